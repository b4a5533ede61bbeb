import { mistake } from '../errors/definition-error.js';
import type { ValueKind } from '../types/value-type.js';
import { compare, type Ordered } from './compare.js';
import type { ConstraintDefinition } from './constraint.js';
import { asDetail, type Rule, rule } from './rule.js';

type Bounds = { min?: Ordered; max?: Ordered };

function bounded(
  name: string,
  demands: [number: string, date: string],
  details: Bounds,
  test: Rule<Ordered>['judge'],
): Rule<Ordered> {
  const bounds = Object.values(details);
  const isDate = bounds[0] instanceof Date;
  const isOrdered = (bound: Ordered): boolean => !Number.isNaN(compare(bound, isDate ? new Date(0) : 0));
  if (!bounds.every(isOrdered) || compare(bounds[0]!, bounds.at(-1)!) > 0) {
    mistake(`${name}(${bounds.join(', ')})`, 'needs numbers, bigints, decimal text or Dates, the lowest first.');
  }
  const kinds: ValueKind[] = isDate ? ['date'] : ['number', 'bigint', 'decimal'];
  const shown = Object.entries(details).map(([key, bound]) => [key, asDetail(bound)]);
  return rule(name, demands[+isDate]!, { kinds, details: Object.fromEntries(shown) }, test);
}

/** Passes values from `min` to `max`, both included. */
export const range = (min: Ordered, max: Ordered): ConstraintDefinition<Ordered> =>
  bounded(
    'range',
    ['be from {min} to {max}', 'be from {min} to {max}'],
    { min, max },
    (value) => compare(value, min) >= 0 && compare(value, max) <= 0,
  );

/** Passes values below `max`. */
export const lt = (max: Ordered): ConstraintDefinition<Ordered> =>
  bounded('lt', ['be less than {max}', 'be before {max}'], { max }, (value) => compare(value, max) < 0);

/** Passes values up to and including `max`. */
export const le = (max: Ordered): ConstraintDefinition<Ordered> =>
  bounded('le', ['be at most {max}', 'be {max} or earlier'], { max }, (value) => compare(value, max) <= 0);

/** Passes values above `min`. */
export const gt = (min: Ordered): ConstraintDefinition<Ordered> =>
  bounded('gt', ['be more than {min}', 'be after {min}'], { min }, (value) => compare(value, min) > 0);

/** Passes values from `min` up. */
export const ge = (min: Ordered): ConstraintDefinition<Ordered> =>
  bounded('ge', ['be at least {min}', 'be {min} or later'], { min }, (value) => compare(value, min) >= 0);
