import { defaultMessage } from '../errors/message.js';
import { type Compare, compare, type Ordered, orderOf } from '../types/order.js';
import type { ConstraintDefinition } from './constraint.js';
import { COMPARABLE, equalityRule, type Judge, rule } from './rule.js';

/** Passes a value equal to that of the sibling `property`. */
export const sameAs = (property: string): ConstraintDefinition<unknown> =>
  equalityRule(
    'same_as',
    { needs: [property], details: { other: property }, kinds: COMPARABLE, compares: 'equality' },
    (identity) => (value, other) =>
      value === other || (typeof value !== 'bigint' && identity(value) === identity(other)),
  );

/** For what a handler gives, whose order is not known before it is there. */
const compareAny: Compare = (a, b) => (orderOf([a, b])?.compare ?? compare)(a, b);

/** `holds` is given a number that is below zero if the value comes before its sibling's. */
function ordered(
  name: 'before' | 'after' | 'not_before' | 'not_after',
  property: string,
  holds: (order: number) => boolean,
): ConstraintDefinition<Ordered> {
  const judgeBy =
    (compareValues: Compare): Judge<Ordered> =>
    (value, other) =>
      other === undefined || other === null || holds(compareValues(value, other as Ordered));
  return rule(
    name,
    {
      needs: [property],
      details: { other: property },
      kinds: ['date', 'number', 'bigint', 'decimal'],
      suits: (type) => !!type.order,
      compares: 'order',
      messageForDates: defaultMessage(`${name}:date`),
      judgeFor: (type) => judgeBy(type.order?.compare ?? compareAny),
    },
    judgeBy(compareAny),
  );
}

/** Passes a value below that of the sibling `property`, or any value if that is absent. */
export const before = (property: string): ConstraintDefinition<Ordered> =>
  ordered('before', property, (order) => order < 0);

/** Passes a value above that of the sibling `property`, or any value if that is absent. */
export const after = (property: string): ConstraintDefinition<Ordered> =>
  ordered('after', property, (order) => order > 0);

/** Passes a value equal to or above that of the sibling `property`, or any value if that is absent. */
export const notBefore = (property: string): ConstraintDefinition<Ordered> =>
  ordered('not_before', property, (order) => order >= 0);

/** Passes a value equal to or below that of the sibling `property`, or any value if that is absent. */
export const notAfter = (property: string): ConstraintDefinition<Ordered> =>
  ordered('not_after', property, (order) => order <= 0);
