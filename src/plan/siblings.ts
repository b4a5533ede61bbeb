import { mistake, unknownName } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import { checkComparisons, fitCondition } from './fit.js';
import type { MergedClass } from './inherit.js';
import { leafOf, type Presence, type Property, type Step } from './plan.js';

export function siblingNamed(properties: readonly Property[], key: string, subject: string): Property {
  const sibling = properties.find((property) => property.key === key);
  return (
    sibling ??
    unknownName(
      subject,
      'sibling',
      key,
      properties.map((property) => property.key),
    )
  );
}

function handlerNeeds({ shape, fieldSet }: Property): string[] {
  return [shape && leafOf(shape), fieldSet].flatMap((part) => {
    const handler = part && 'handler' in part ? part.handler : undefined;
    return handler && 'needs' in handler ? handler.needs : [];
  });
}

/** Orders the work so that what a step needs comes before it. Checks may need each other; a handler may not. */
export function planSteps(properties: readonly Property[]): Step[] {
  const resolve = (property: Property, keys: string[]): Property[] =>
    [...new Set(keys)].map((key) => siblingNamed(properties, key, property.subject));
  const forHandler = properties.map((property) => resolve(property, handlerNeeds(property)));
  const forChecks = properties.map((property) =>
    resolve(
      property,
      property.laterChecks.flatMap(({ needs }) => needs),
    ),
  );

  for (const property of properties) {
    for (const check of property.laterChecks)
      checkComparisons(check, property, (key) => siblingNamed(properties, key, property.subject));
    const reached = new Set(forHandler[property.index]);
    for (const { index } of reached)
      for (const next of [...forHandler[index]!, ...forChecks[index]!]) reached.add(next);
    if (reached.has(property))
      mistake(property.subject, 'has a handler whose needs lead back to it. Drop one of those needs.');
  }

  const steps: Step[] = [];
  const begun = new Set<Property>();
  const visit = (property: Property): void => {
    if (begun.has(property)) return;
    begun.add(property);
    const add = (part: Step['part'], needs: Property[]): void => {
      needs.forEach(visit);
      steps.push({ part, property, needs });
    };
    add('value', forHandler[property.index]!);
    if (property.laterChecks.length) add('checks', forChecks[property.index]!);
  };
  properties.forEach(visit);
  return steps;
}

export function planPresence(merged: MergedClass, properties: readonly Property[], subject: string): Presence[] {
  const conditions = properties.flatMap((property) =>
    merged.properties.get(property.key)!.conditions.map((condition): Presence => {
      const sibling = siblingNamed(properties, condition.sibling, property.subject);
      return { ...fitCondition(condition, sibling, property.subject), kind: 'when', property, sibling };
    }),
  );
  const groups = merged.groups.map(({ keys, count }): Presence => {
    const members = [...new Set(keys)].map((key) => siblingNamed(properties, key, subject));
    if (count === undefined) return { kind: 'together', properties: members };
    const details = { count, params: Object.freeze(members.map(({ name }) => name)) };
    const fault = new Fault('require_some', '{label} must have at least {count} of: {params}.', details);
    return { kind: 'some', properties: members, count, fault };
  });
  return [...conditions, ...groups];
}
