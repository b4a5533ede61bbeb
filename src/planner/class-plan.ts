import { mistake, orMistake } from '../errors/definition-error.js';
import type { Plan, Property } from '../plan/plan.js';
import { isAmbient, paramsOf } from '../plan/properties.js';
import { type Class, nameOf, valueIn } from '../types/classes.js';
import { planChecks } from './checks.js';
import type { Outer, Planning } from './draft.js';
import { extension } from './extension.js';
import { mergeDeclarations } from './inherit.js';
import { paramNameOf } from './merged.js';
import { externalOf, findTargets, paramNamesOf, planExternal, planProperty, unreadProperty } from './property.js';
import { construct } from './registry.js';
import { planPresence, planSteps, siblingNamed } from './siblings.js';

/** Marks each scalar whose name another declared name goes on from. */
function markStems(properties: Property[]): Property[] {
  const nested = properties.flatMap(paramsOf).filter(({ keys }) => keys.length > 1);
  return properties.map((property) => {
    const { param, shape } = property;
    const longer = nested.filter(({ keys }) => keys.length > param.keys.length);
    const isStem = longer.some(({ keys }) => param.keys.every((key, at) => key === keys[at]));
    if (!isStem || !shape || shape.hasParamsBelow) return Object.freeze(property);
    return Object.freeze({ ...property, param: { ...param, isStem } });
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

export function planClass(type: Class, planning: Planning, outer?: Outer, isShared = false): Plan {
  const owner = mergeDeclarations(type, isShared);
  const { registry } = planning;
  if (!isShared) registry.container.complete?.(type, owner);
  const subject = nameOf(type);
  const specimen = construct(type, subject, 'A mapped class needs a constructor that takes none.');
  extension.verify(type, specimen);
  const labelOf = (key: string): string => {
    const { param, fields } = owner.properties.get(key) ?? {};
    return param?.label ?? fields?.label ?? paramNameOf(owner, key);
  };
  const paramsByKey = new Map<string, string[]>();
  const ofClass = { ...planning, owner, outer, isShared, labelOf, params: paramsByKey };
  const drafts = [...owner.properties].map(([key, declared]) => {
    const draft = {
      ...ofClass,
      declared,
      key,
      options: { locale: outer?.locale, ...declared.fields, ...declared.param },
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
  const properties = markStems(planned);

  const ofInstance = owner.constraints.filter(({ only }) => !only).map(({ spec }) => spec);
  const checks = planChecks(ofInstance, { registry, subject, labelOf, type: 'object', isList: false });
  const needed = checks.map(({ needs }) => needs.map((key) => siblingNamed(properties, key, subject)));
  const steps = planSteps(properties);
  const pairs = steps.flatMap(({ part, property, needs }) =>
    part === 'last' ? [] : needs.map((it) => [property, it]),
  );
  const presence = planPresence(owner, properties, subject);
  const params = properties.filter((property) => !isAmbient(property)).flatMap(paramsOf);
  return {
    type: type as Plan['type'],
    // Not frozen, since V8 walks a frozen array several times more slowly.
    properties,
    steps,
    linked: [...needed, ...pairs],
    presence,
    hasLateRules: presence.length > 0 || properties.some((it) => it.presence.partial || it.isSet),
    hasLastChecks: properties.some((it) => it.lastCheck),
    whole: { ...unreadProperty(type, '', subject, ''), laterChecks: checks },
    isShared,
    unknown: owner.options.unknown,
    names: [...new Set(params.flatMap(({ keys }) => keys.slice(0, 1)))],
    hasNesting: params.some(({ keys }) => keys.length > 1) || properties.some(({ shape }) => shape?.hasParamsBelow),
  };
}
