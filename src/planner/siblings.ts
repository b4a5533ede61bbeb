import { mistake, unknownName } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import { defaultMessage } from '../errors/message.js';
import type { MergedClass } from '../plan/merged.js';
import { type Presence, type Property, shapesOf, type Step } from '../plan/plan.js';
import { checkComparisons, fitCondition } from './fit.js';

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

/** The siblings that a property's handler needs, and those that its checks need. */
function needsOf(property: Property, properties: readonly Property[]): Record<'value' | 'checks', Property[]> {
  const resolve = (keys: string[]): Property[] =>
    [...new Set(keys)].map((key) => siblingNamed(properties, key, property.subject));
  return {
    value: resolve(shapesOf(property).flatMap(({ needs }) => needs)),
    checks: resolve(property.laterChecks.flatMap(({ needs }) => needs)),
  };
}

function refuseCircle(property: Property, properties: readonly Property[]): void {
  const reached = new Set(needsOf(property, properties).value);
  for (const sibling of reached)
    for (const next of Object.values(needsOf(sibling, properties)).flat()) reached.add(next);
  if (reached.has(property))
    mistake(property.subject, 'has a handler whose needs lead back to it. Drop one of those needs.');
}

/** Orders the work so that what a step needs comes before it. Checks may need each other; a handler may not. */
export function planSteps(properties: readonly Property[]): Step[] {
  for (const property of properties) {
    for (const check of property.laterChecks)
      checkComparisons(check, property, (key) => siblingNamed(properties, key, property.subject));
    refuseCircle(property, properties);
  }

  const forHandlers = new Set(properties.flatMap((property) => needsOf(property, properties).value));
  const independent = properties.filter((property) => !Object.values(needsOf(property, properties)).flat().length);
  const steps: Step[] = [];
  const begun = new Set<Property>();
  const visit = (property: Property): void => {
    if (begun.has(property)) return;
    begun.add(property);
    const needs = needsOf(property, properties);
    const add = (part: Step['part'], siblings: Property[]): void => {
      siblings.forEach(visit);
      steps.push({ part, property, needs: siblings });
    };
    add('value', needs.value);
    if (property.laterChecks.length) add('checks', needs.checks);
    // A handler must not see a sibling that is yet to fail, so these rules cannot wait for the whole instance.
    if (property.instanceRules && forHandlers.has(property))
      add(
        'rules',
        independent.filter((it) => it !== property),
      );
  };
  properties.forEach(visit);
  return steps;
}

export function planPresence(merged: MergedClass, properties: readonly Property[], subject: string): Presence[] {
  const conditions = properties.flatMap((property) =>
    (merged.properties.get(property.key)?.conditions ?? []).map((condition): Presence => {
      const sibling = siblingNamed(properties, condition.sibling, property.subject);
      return { ...fitCondition(condition, sibling, property.subject), kind: 'when', property, sibling };
    }),
  );
  const groups = merged.groups.map(({ keys, count }): Presence => {
    const members = [...new Set(keys)].map((key) => siblingNamed(properties, key, subject));
    if (count === undefined) return { kind: 'together', properties: members };
    const details = { count, params: Object.freeze(members.map(({ name }) => name)) };
    const mentions = { placeholder: 'labels', keys: members.map(({ key }) => key) };
    const message = { ...defaultMessage('require_some', { labels: details.params }), mentions };
    return { kind: 'some', properties: members, count, fault: new Fault('require_some', message, details) };
  });
  return [...conditions, ...groups];
}
