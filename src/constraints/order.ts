import { mistake } from '../errors/definition-error.js';
import { endsOf } from '../types/facts.js';
import { BY_INSTANT, BY_SIZE, compare, type Ordered } from '../types/order.js';
import type { ValueKind, ValueType } from '../types/value-type.js';
import type { ConstraintDefinition } from './constraint.js';
import { asDetail, type Judge, type Rule, rule } from './rule.js';

/** Each rule's demand of a number and of a date, and whether it leaves its bound out. */
const SORTS = {
  range: { ofNumber: 'be from {min} to {max}', ofDate: 'be from {min} to {max}', isOpen: false },
  lt: { ofNumber: 'be less than {max}', ofDate: 'be before {max}', isOpen: true },
  le: { ofNumber: 'be at most {max}', ofDate: 'be {max} or earlier', isOpen: false },
  gt: { ofNumber: 'be more than {min}', ofDate: 'be after {min}', isOpen: true },
  ge: { ofNumber: 'be at least {min}', ofDate: 'be {min} or later', isOpen: false },
};

function bounded(
  name: keyof typeof SORTS,
  range: { min?: Ordered; max?: Ordered },
  judge: Judge<Ordered>,
): Rule<Ordered> {
  const { ofNumber, ofDate, isOpen } = SORTS[name];
  const given = Object.values(range);
  const order = [BY_SIZE, BY_INSTANT].find((it) => given.every(it.takes));
  const isReversed = range.min !== undefined && range.max !== undefined && compare(range.min, range.max) > 0;
  if (!order || isReversed) {
    mistake(`${name}(${given.join(', ')})`, 'needs numbers, bigints, decimal text or Dates, the lowest first.');
  }
  const isDate = order === BY_INSTANT;
  const kinds: ValueKind[] = isDate ? ['date'] : ['number', 'bigint', 'decimal'];
  const suits = (type: ValueType): boolean => type.order === order;
  const details = Object.fromEntries(Object.entries(range).map(([side, bound]) => [side, asDetail(bound)]));
  const bounds = { on: 'value', ends: endsOf(range, isOpen) } as const;
  return rule(name, isDate ? ofDate : ofNumber, { kinds, suits, details, bounds }, judge);
}

/** Passes values from `min` to `max`, both included. */
export const range = (min: Ordered, max: Ordered): ConstraintDefinition<Ordered> =>
  bounded('range', { min, max }, (value) => compare(value, min) >= 0 && compare(value, max) <= 0);

/** Passes values below `max`. */
export const lt = (max: Ordered): ConstraintDefinition<Ordered> =>
  bounded('lt', { max }, (value) => compare(value, max) < 0);

/** Passes values up to and including `max`. */
export const le = (max: Ordered): ConstraintDefinition<Ordered> =>
  bounded('le', { max }, (value) => compare(value, max) <= 0);

/** Passes values above `min`. */
export const gt = (min: Ordered): ConstraintDefinition<Ordered> =>
  bounded('gt', { min }, (value) => compare(value, min) > 0);

/** Passes values from `min` up. */
export const ge = (min: Ordered): ConstraintDefinition<Ordered> =>
  bounded('ge', { min }, (value) => compare(value, min) >= 0);
