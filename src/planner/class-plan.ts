import { mistake, orMistake } from '../errors/definition-error.js';
import type { Plan, Property } from '../plan/plan.js';
import { isAmbient, isOuterKey, paramsOf, shapesOf, UP } from '../plan/properties.js';
import type { Check } from '../plan/rules.js';
import type { ParamName } from '../sources/names.js';
import { type Class, nameOf, valueIn } from '../types/classes.js';
import { planChecks } from './checks.js';
import { isParamsPart, type Outer, type Planning } from './draft.js';
import { extension } from './extension.js';
import { mergeDeclarations } from './inherit.js';
import { type MergedClass, paramNameOf } from './merged.js';
import { Dependencies } from './order.js';
import { externalOf, findTargets, paramNamesOf, planExternal, planProperty, unreadProperty } from './property.js';
import { specimenOf } from './registry.js';
import { planCondition, planPresence, siblingNamed, verifySiblings } from './siblings.js';

/** Marks each scalar whose name another declared name goes on from. */
function markPrefixes(properties: Property[]): Property[] {
  const nested = properties.flatMap(paramsOf).filter(({ keys }) => keys.length > 1);
  function marked(param: ParamName): ParamName {
    const longer = nested.filter(({ keys }) => keys.length > param.keys.length);
    const isPrefix = longer.some(({ keys }) => param.keys.every((key, at) => key === keys[at]));
    return isPrefix ? { ...param, isPrefix } : param;
  }
  return properties.map((property) => {
    const { param, shape, intake } = property;
    if (!nested.length || !shape || shape.hasParamsBelow) return property;
    return { ...property, param: marked(param), intake: { ...intake, aliases: intake.aliases.map(marked) } };
  });
}

const designTypeOf = (type: Class, key: string): Class | undefined =>
  Reflect.getMetadata('design:type', type.prototype, key);

function canSet(instance: object, key: string): boolean {
  for (let holder = instance; holder; holder = Object.getPrototypeOf(holder)) {
    const found = Object.getOwnPropertyDescriptor(holder, key);
    if (found) return !!found.set || (!!found.writable && (holder === instance || Object.isExtensible(instance)));
  }
  return Object.isExtensible(instance);
}

/** The keys such as `../currency` that the class's rules name. */
function outerKeysIn(owner: MergedClass, properties: readonly Property[], checks: readonly Check[]): string[] {
  const conditions = [...owner.properties.values()].flatMap((it) => [...it.conditions, ...it.onlyIf]);
  const needers = [...properties.flatMap((it) => [...shapesOf(it), ...it.laterChecks]), ...checks];
  const keys = [...needers.flatMap(({ needs }) => needs), ...conditions.map(({ sibling }) => sibling)];
  return [...new Set([...keys, ...owner.groups.flatMap((group) => group.keys)])].filter(isOuterKey);
}

/** Adds what names other properties, which is why they are frozen only now. */
function finishProperties(properties: Property[], owner: MergedClass): void {
  for (const property of properties) {
    const { onlyIf = [], allowIf = [] } = owner.properties.get(property.key) ?? {};
    const conditions = onlyIf.map((condition) => planCondition(condition, properties, property.subject));
    const gates = onlyIf.length || allowIf.length ? { onlyIf: conditions, allowIf } : undefined;
    Object.freeze(Object.assign(property, { gates }));
  }
}

function currentAmong(properties: readonly Property[]): Property | undefined {
  const [current, second] = properties.filter(({ presence }) => presence.isCurrent);
  if (current && second) mistake(second.subject, `has current: true, and so has ${current.subject}. Keep one.`);
  if (current && (current.shape?.levels || !shapesOf(current).every(({ handler }) => handler)))
    mistake(current.subject, 'has current: true, but no handler that loads one record. Give it one.');
  return current;
}

/** What can be known only once the classes within this one are planned. */
function finishPlan(plan: Plan): void {
  const { properties, whole, current } = plan;
  verifySiblings(plan);
  const dependencies = new Dependencies(properties);
  const steps = dependencies.steps(current);
  const groups = whole.laterChecks.map(({ needs }) => needs.map((key) => siblingNamed(properties, key, whole.subject)));
  const hasOwnScope = !!current || properties.some(({ gates, external }) => gates ?? external === 'outer');
  const isScoped = hasOwnScope || steps.some(({ innerNeeds }) => innerNeeds.length);
  Object.freeze(Object.assign(plan, { steps, links: dependencies.links(groups), isScoped }));
}

/** Where a class stands. */
interface Standing {
  readonly outer?: Outer;
  readonly isNested?: boolean;
  /** Another validator has its other properties. */
  readonly isShared?: boolean;
}

/** Fills in the plan of a class. Another may hold that `plan` already, where classes refer to each other. */
export function planClass(type: Class, planning: Planning, plan: Plan, standing: Standing): Plan {
  const { outer, isNested, isShared = false } = standing;
  const { registry } = planning;
  const owner = { ...mergeDeclarations(type, isShared), naming: registry.naming };
  if (!isShared) registry.container.complete?.(type, owner);
  const subject = nameOf(type);
  const specimen = specimenOf(type);
  extension.verify(type, specimen);
  const labelOf = (key: string): string => {
    const { param, fields } = owner.properties.get(key) ?? {};
    return param?.label ?? fields?.label ?? paramNameOf(owner, key).replaceAll(UP, '');
  };
  const paramsByKey = new Map<string, string[]>();
  const ofClass = { ...planning, owner, outer, isShared, labelOf, params: paramsByKey };
  const drafts = [...owner.properties].map(([key, declared]) => {
    const pin = owner.options.from ?? declared.part?.from;
    const from = declared.param?.from ?? declared.fields?.from;
    const draft = {
      ...ofClass,
      declared,
      key,
      options: {
        locale: outer?.locale,
        ...declared.fields,
        ...declared.param,
        from: from ?? (isNested && isParamsPart(pin) ? undefined : pin),
      },
      part: from ?? pin,
      subject: `${subject}.${key}`,
      name: paramNameOf(owner, key),
      initial: orMistake(`${subject}.${key}`, 'could not be read from a new instance', () => valueIn(specimen, key)),
      designType: designTypeOf(type, key) ?? (declared.part && designTypeOf(declared.part.type, key)),
    };
    const external = externalOf(declared, isShared);
    if (external) return { draft, external };
    if (!canSet(specimen, key))
      mistake(draft.subject, 'cannot be set on a new instance. Give it a setter, or freeze it only after mapping.');
    const targets = findTargets(draft);
    paramsByKey.set(key, paramNamesOf(draft, targets));
    return { draft, targets };
  });
  const planned = drafts.map(({ draft, targets, external }, index) => {
    const holder = draft.declared.part?.type ?? type;
    return targets ? planProperty(draft, targets, holder, index) : planExternal(draft, external, holder, index);
  });
  const properties = markPrefixes(planned);

  const ofInstance = owner.constraints.filter(({ only }) => !only).map(({ spec }) => spec);
  const checks = planChecks(ofInstance, { registry, subject, labelOf, type: 'object', isList: false });
  for (const key of outerKeysIn(owner, properties, checks))
    properties.push({
      ...unreadProperty(type, key, `${subject}.${key}`, key),
      index: properties.length,
      external: 'outer',
    });
  finishProperties(properties, owner);
  const presence = planPresence(owner, properties, subject);
  const params = properties.filter((property) => !isAmbient(property)).flatMap(paramsOf);
  const hasPaths = params.some(({ text, keys }) => text !== keys[0]);
  planning.afterwards(() => finishPlan(plan));
  return Object.assign<Plan, Plan>(plan, {
    type: type as Plan['type'],
    // Not frozen, since V8 walks a frozen array several times more slowly.
    properties,
    steps: [],
    links: [],
    current: currentAmong(properties),
    isScoped: false,
    presence,
    hasLateRules: presence.length > 0 || properties.some((it) => it.presence.partial || it.isSet),
    hasLastChecks: properties.some((it) => it.lastCheck),
    whole: { ...unreadProperty(type, '', subject, ''), laterChecks: checks },
    isShared,
    unknown: owner.options.unknown,
    strict: owner.options.strict,
    hasPaths,
    names: [...new Set(params.flatMap(({ keys }) => keys.slice(0, 1)))],
    hasNesting: hasPaths || properties.some(({ shape }) => shape?.hasParamsBelow),
  });
}
