import { mistake } from '../errors/definition-error.js';
import type { ValueKind } from '../types/value-type.js';
import { compare, type Ordered } from './compare.js';
import type { ConstraintDefinition } from './constraint.js';
import { type Rule, rule } from './rule.js';

type Bounds = { min?: Ordered; max?: Ordered };

function bounded(
  name: string,
  demands: [number: string, date: string],
  details: Bounds,
  test: Rule<Ordered>['judge'],
): Rule<Ordered> {
  const bounds = Object.values(details);
  const [low, high] = [bounds[0]!, bounds.at(-1)!];
  if (
    low === undefined ||
    high === undefined ||
    compare(low, high) > 0 ||
    bounds.some(
      (bound) =>
        Number.isNaN(compare(bound, bound instanceof Date ? low : 0)) || bound instanceof Date !== low instanceof Date,
    )
  ) {
    mistake(`${name}(${bounds.join(', ')})`, 'needs numbers, bigints, decimal text or Dates, the lowest first.');
  }
  const isDate = low instanceof Date;
  const kinds: ValueKind[] = isDate ? ['date'] : ['number', 'bigint', 'decimal'];
  // JSON has no bigint, and issues are sent as JSON.
  const shown = Object.entries(details).map(([key, bound]) => [key, typeof bound === 'bigint' ? String(bound) : bound]);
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
