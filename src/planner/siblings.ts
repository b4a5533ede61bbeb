import type { Condition } from '../decorators/declarations.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import { defaultMessage } from '../errors/message.js';
import type { PresenceRule, Property, Step } from '../plan/plan.js';
import { shapesOf } from '../plan/properties.js';
import type { Check } from '../plan/rules.js';
import { kindsHolding, type ValueType } from '../types/value-type.js';
import type { MergedClass } from './merged.js';

export function siblingNamed(properties: readonly Property[], key: string, subject: string): Property {
  const keys = properties.map((property) => property.key);
  return properties[keys.indexOf(key)] ?? unknownName(subject, 'sibling', key, keys);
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

/** All that these properties need, directly or through others. */
function reachedFrom(starts: Property[], properties: readonly Property[]): Set<Property> {
  const allNeeds = (property: Property): Property[] => Object.values(needsOf(property, properties)).flat();
  const reached = new Set(starts.flatMap(allNeeds));
  for (const sibling of reached) for (const next of allNeeds(sibling)) reached.add(next);
  return reached;
}

function refuseCircle(property: Property, properties: readonly Property[]): void {
  const { value } = needsOf(property, properties);
  if (value.includes(property) || reachedFrom(value, properties).has(property))
    mistake(property.subject, 'has a handler whose needs lead back to it. Drop one of those needs.');
}

/** Orders the work so that what a step needs comes before it. Checks may need each other; a handler may not. */
export function planSteps(properties: readonly Property[]): Step[] {
  for (const property of properties) {
    for (const check of property.laterChecks)
      checkComparisons(check, property, (key) => siblingNamed(properties, key, property.subject));
    refuseCircle(property, properties);
  }

  const needed = reachedFrom([...properties], properties);
  const steps: Step[] = [];
  const begun = new Set<Property>();
  const unfinished = new Set<Property>();
  function canComeFirst(other: Property): boolean {
    const reached = [...reachedFrom([other], properties)];
    return !reached.length || ![other, ...reached].some((it) => unfinished.has(it));
  }
  const visit = (property: Property): void => {
    if (begun.has(property)) return;
    begun.add(property);
    unfinished.add(property);
    const needs = needsOf(property, properties);
    const isNeeded = needed.has(property);
    const add = (part: Step['part'], siblings: Property[]): void => {
      siblings.forEach(visit);
      steps.push({ part, property, needs: siblings, isNeeded });
    };
    add('value', needs.value);
    if (property.laterChecks.length) add('checks', needs.checks);
    // Nothing may see a sibling that is yet to fail, so its last check cannot wait for the whole instance.
    if (property.lastCheck)
      add(
        'last',
        properties.filter((it) => isNeeded && it !== property && canComeFirst(it)),
      );
    unfinished.delete(property);
  };
  properties.forEach(visit);
  return steps;
}

export function planPresence(merged: MergedClass, properties: readonly Property[], subject: string): PresenceRule[] {
  const conditions = properties.flatMap((property) =>
    (merged.properties.get(property.key)?.conditions ?? []).map((condition): PresenceRule => {
      const sibling = siblingNamed(properties, condition.sibling, property.subject);
      return { ...fitCondition(condition, sibling, property.subject), kind: 'when', property, sibling };
    }),
  );
  const groups = merged.groups.map(({ keys, count }): PresenceRule => {
    const members = [...new Set(keys)].map((key) => siblingNamed(properties, key, subject));
    if (count === undefined) return { kind: 'together', properties: members };
    const details = { count, params: Object.freeze(members.map(({ name }) => name)) };
    const mentions = { placeholder: 'labels', keys: members.map(({ key }) => key) };
    const message = { ...defaultMessage('require_some', { labels: details.params }), mentions };
    return { kind: 'some', properties: members, count, fault: new Fault('require_some', message, details) };
  });
  return [...conditions, ...groups];
}

// A rule between siblings whose types do not fit would never act, or never pass.

const valueTypeIn = ({ shape, fieldSet }: Property): ValueType | undefined => (shape ?? fieldSet)?.valueType;

/** A `@RequiredIf`, with its test made to suit the sibling's type. */
export function fitCondition(condition: Condition, sibling: Property, subject: string): Condition {
  const { value } = condition;
  const type = valueTypeIn(sibling);
  const fix = 'Give it a test instead.';
  if (value !== undefined && sibling.shape?.levels && !sibling.shape.isList)
    mistake(subject, `has a @RequiredIf with a value, but ${sibling.subject} has keys and values. ${fix}`);
  if (value === undefined || !type) return condition;
  if (!(type.values?.includes(value as string) ?? kindsHolding(value).includes(type.kind))) {
    const fix = "Give it as that property's type has it.";
    mistake(subject, `has a @RequiredIf with a value that ${sibling.subject} can never hold. ${fix}`);
  }
  const { identity } = type;
  if (!identity) return condition;
  return { ...condition, test: (held) => [held].flat().map(identity).includes(identity(value)) };
}

/** Refuses a built-in that compares a property with a sibling of another kind. */
export function checkComparisons(check: Check, property: Property, siblingNamed: (key: string) => Property): void {
  if ('operands' in check) for (const operand of check.operands) checkComparisons(operand, property, siblingNamed);
  const [key] = check.needs;
  if (check.kind !== 'rule' || !check.rule.compares || key === undefined) return;
  const sibling = siblingNamed(key);
  const [own, other] = [property, sibling].map(valueTypeIn);
  const trait = check.rule.compares === 'order' ? 'order' : 'kind';
  const fix = 'Both must be single values of one type.';
  if (sibling.shape?.levels || (own && other && own[trait] !== other[trait]))
    mistake(property.subject, `cannot be compared with ${sibling.subject} by ${check.fault.code}. ${fix}`);
}
