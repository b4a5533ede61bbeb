import { compare, type Ordered } from '../types/order.js';
import type { ConstraintDefinition } from './constraint.js';
import { COMPARABLE, equalityRule, rule } from './rule.js';

/** Passes a value equal to that of the sibling `property`. */
export const sameAs = (property: string): ConstraintDefinition<unknown> =>
  equalityRule(
    'same_as',
    'be the same as {other}',
    { needs: [property], details: { other: property }, kinds: COMPARABLE, compares: 'equality' },
    (identity) => (value, other) =>
      value === other || (typeof value !== 'bigint' && identity(value) === identity(other)),
  );

const ordered = (name: string, property: string, sign: number): ConstraintDefinition<Ordered> =>
  rule(
    name,
    `be ${name} {other}`,
    {
      needs: [property],
      details: { other: property },
      kinds: ['date', 'number', 'bigint', 'decimal'],
      suits: (type) => !!type.order,
      compares: 'order',
    },
    (value: Ordered, other) => other === undefined || other === null || compare(value, other as Ordered) * sign > 0,
  );

/** Passes a value below that of the sibling `property`, or any value if that is absent. */
export const before = (property: string): ConstraintDefinition<Ordered> => ordered('before', property, -1);

/** Passes a value above that of the sibling `property`, or any value if that is absent. */
export const after = (property: string): ConstraintDefinition<Ordered> => ordered('after', property, 1);
