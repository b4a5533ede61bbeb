import { mistake } from '../errors/definition-error.js';
import { hasNestParam } from '../foreign/nest.js';
import { planChecks } from '../plan/checks.js';
import type { Outer, Planning } from '../plan/draft.js';
import { mergeDeclarations } from '../plan/inherit.js';
import { paramNameOf } from '../plan/naming.js';
import { isAmbient, paramsOf, type Plan, type Property } from '../plan/plan.js';
import { construct } from '../plan/registry.js';
import { type Class, nameOf, valueIn } from '../types/classes.js';
import { externalOf, planExternal } from './external.js';
import { findTargets, paramNamesOf, planProperty } from './property.js';
import { planPresence, planSteps, siblingNamed } from './siblings.js';

/** Marks each scalar whose name another declared name goes on from. */
function markStems(properties: Property[]): Property[] {
  const nested = properties.flatMap(paramsOf).filter(({ keys }) => keys.length > 1);
  return properties.map((property) => {
    const { param, shape } = property;
    const isStem = nested.some(
      ({ keys }) => keys.length > param.keys.length && param.keys.every((key, at) => key === keys[at]),
    );
    if (!isStem || !shape || shape.hasParamsBelow) return Object.freeze(property);
    return Object.freeze({ ...property, param: { ...param, isStem } });
  });
}

const designTypeOf = (type: Class, key: string): Class | undefined =>
  Reflect.getMetadata('design:type', type.prototype, key);

export function planClass(type: Class, planning: Planning, outer?: Outer, isShared = false): Plan {
  const owner = mergeDeclarations(type, isShared);
  const { registry, planFor, planWithin, afterwards } = planning;
  const subject = nameOf(type);
  const specimen = construct(type, subject, 'A mapped class needs a constructor that takes none.');
  const stray = Object.keys(specimen).find((key) => hasNestParam(type, key));
  if (stray)
    mistake(
      `${subject}.${stray}`,
      "has NestJS's decorator for an argument. For a property, import Param from 'param-mapper'.",
    );
  const labelOf = (key: string): string => {
    const { param, fields } = owner.properties.get(key) ?? {};
    return param?.label ?? fields?.label ?? paramNameOf(owner, key);
  };
  const paramsByKey = new Map<string, string[]>();
  const drafts = [...owner.properties].map(([key, declared]) => {
    const draft = {
      registry,
      planFor,
      planWithin,
      afterwards,
      owner,
      outer,
      isShared,
      declared,
      labelOf,
      key,
      params: paramsByKey,
      options: { locale: outer?.locale, ...declared.fields, ...declared.param },
      subject: `${subject}.${key}`,
      name: paramNameOf(owner, key),
      initial: valueIn(specimen, key),
      designType: designTypeOf(type, key) ?? (declared.part && designTypeOf(declared.part.type, key)),
    };
    const external = externalOf(declared, isShared);
    if (external) return { draft, external };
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
  const checks = planChecks(ofInstance, {
    registry,
    subject,
    labelOf,
    type: 'object',
    isList: false,
  });
  const needed = checks.map(({ needs }) => needs.map((key) => siblingNamed(properties, key, subject)));
  const steps = planSteps(properties);
  const presence = planPresence(owner, properties, subject);
  const params = properties.filter((property) => !isAmbient(property)).flatMap(paramsOf);
  return {
    type: type as Plan['type'],
    // Not frozen, since V8 walks a frozen array several times more slowly.
    properties,
    steps,
    linked: [
      ...needed,
      ...steps
        .filter(({ part }) => part !== 'rules')
        .flatMap(({ property, needs }) => needs.map((sibling) => [property, sibling])),
    ],
    presence,
    hasLateRules:
      presence.length > 0 ||
      properties.some(({ isPartial, instanceRules, isSet }) => isPartial || instanceRules || isSet),
    checks,
    isShared,
    unknown: owner.options.unknown,
    names: [...new Set(params.flatMap(({ keys }) => keys.slice(0, 1)))],
    hasNesting: params.some(({ keys }) => keys.length > 1) || properties.some(({ shape }) => shape?.hasParamsBelow),
  };
}
