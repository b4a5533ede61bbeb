import type { Condition as DeclaredCondition, Group } from '../decorators/declarations.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import type { MessageKey } from '../errors/english.js';
import { Fault } from '../errors/fault.js';
import { defaultMessage } from '../errors/message.js';
import type { Condition, Plan, PresenceRule, Property } from '../plan/plan.js';
import { isOuterKey, shapesOf, valueTypeIn, withOperands } from '../plan/properties.js';
import { kindsHolding } from '../types/value-type.js';
import type { MergedClass } from './merged.js';
import { outerNeedsOf } from './outer.js';

export function siblingNamed(properties: readonly Property[], key: string, subject: string): Property {
  const keys = properties.map((property) => property.key);
  return properties[keys.indexOf(key)] ?? unknownName(subject, 'sibling', key, keys);
}

export const planCondition = (
  declared: DeclaredCondition,
  properties: readonly Property[],
  subject: string,
): Condition => ({
  ...declared,
  sibling: siblingNamed(properties, declared.sibling, subject),
});

function messageKeyFor(min: number, max: number | undefined): MessageKey {
  if (max === undefined) return 'require_some';
  if (min === max) return 'require_some:exact';
  return min ? 'require_some:range' : 'require_some:max';
}

function planGroup({ keys, count, max }: Group, properties: readonly Property[], subject: string): PresenceRule {
  const members = [...new Set(keys)].map((key) => siblingNamed(properties, key, subject));
  if (count === undefined) return { kind: 'together', properties: members };
  const params = Object.freeze(members.map(({ name }) => name));
  const details = max === undefined ? { count, params } : { min: count, max, params };
  const mentions = { placeholder: 'labels', keys: members.map(({ key }) => key) };
  const message = { ...defaultMessage(messageKeyFor(count, max), { labels: params }), mentions };
  const fault = new Fault('require_some', message, details);
  return { kind: 'some', properties: members, count, max: max ?? Infinity, fault };
}

export function planPresence(merged: MergedClass, properties: readonly Property[], subject: string): PresenceRule[] {
  const conditions = properties.flatMap((property) =>
    (merged.properties.get(property.key)?.conditions ?? []).map((condition): PresenceRule => ({
      ...planCondition(condition, properties, property.subject),
      kind: 'when',
      property,
    })),
  );
  return [...conditions, ...merged.groups.map((group) => planGroup(group, properties, subject))];
}

// A rule between siblings whose types do not fit would never act, or never pass.

function verifyCondition({ value }: Condition, sibling: Property, decorator: string, subject: string): void {
  const type = valueTypeIn(sibling);
  if (value !== undefined && sibling.shape?.levels && !sibling.shape.isList)
    mistake(
      subject,
      `has ${decorator} with a value, but ${sibling.subject} has keys and values. Give it a test instead.`,
    );
  if (value === undefined || !type) return;
  if (!(type.values?.includes(value as string) ?? kindsHolding(value).includes(type.kind))) {
    const fix = "Give it as that property's type has it.";
    mistake(subject, `has ${decorator} with a value that ${sibling.subject} can never hold. ${fix}`);
  }
}

function verifyComparisons(property: Property, resolve: (key: string) => Property | undefined): void {
  for (const check of withOperands(property.laterChecks)) {
    const [key] = check.needs;
    const sibling = key !== undefined && resolve(key);
    if (check.kind !== 'rule' || !check.rule.compares || !sibling) continue;
    const [own, other] = [property, sibling].map(valueTypeIn);
    const trait = check.rule.compares === 'order' ? 'order' : 'kind';
    const fix = 'Both must be single values of one type.';
    if (sibling.shape?.levels || (own && other && own[trait] !== other[trait]))
      mistake(property.subject, `cannot be compared with ${sibling.subject} by ${check.fault.code}. ${fix}`);
  }
}

/** `resolve` gives the property that a key stands for, if that is the one to look at now. */
function verifyRules({ properties, presence }: Plan, resolve: (key: string) => Property | undefined): void {
  function verify(condition: Condition, decorator: string, { subject }: Property): void {
    const sibling = resolve(condition.sibling.key);
    if (sibling) verifyCondition(condition, sibling, decorator, subject);
  }
  for (const rule of presence) if (rule.kind === 'when') verify(rule, 'a @RequiredIf', rule.property);
  for (const property of properties) {
    for (const condition of property.gates?.onlyIf ?? []) verify(condition, 'an @OnlyIf', property);
    verifyComparisons(property, resolve);
  }
}

/** `distinct('sku')` needs rows that have one value under that key. */
function verifyDistinct({ laterChecks, shape, subject }: Property): void {
  for (const check of withOperands(laterChecks)) {
    const by = check.kind === 'rule' ? check.rule.by : undefined;
    if (by === undefined || !shape) continue;
    if (shape.valueType) mistake(subject, `has distinct('${by}'), but its items are single values. Write distinct().`);
    const members = shape.plans.flatMap(({ properties }) => properties);
    const compared = members.filter(({ key }) => key === by);
    if (members.length && !compared.length)
      unknownName(
        subject,
        'property',
        by,
        members.map(({ key }) => key),
      );
    if (
      compared
        .flatMap(shapesOf)
        .some((held) => held.plans.length || ('levels' in held && (held.levels || held.kind === 'json')))
    )
      mistake(subject, `has distinct('${by}'), but that is no single value. Write a constraint with wholeList.`);
  }
}

/** Refuses the rules of a class that do not fit the siblings which they read, and those of classes within it that read its own. */
export function verifySiblings(plan: Plan): void {
  const { properties } = plan;
  verifyRules(plan, (key) => properties.find((it) => it.key === key));
  for (const holder of properties) {
    verifyDistinct(holder);
    for (const need of outerNeedsOf(shapesOf(holder).flatMap(({ plans }) => plans))) {
      if (isOuterKey(need.key)) continue;
      const source = siblingNamed(properties, need.key, holder.subject);
      verifyRules(need.plan, (key) => (key === need.property.key ? source : undefined));
    }
  }
}
