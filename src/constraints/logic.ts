import { mistake } from '../errors/definition-error.js';
import type { ConstraintSpec } from './constraint.js';

/** Constraints joined by {@link and}, {@link or}, {@link not} or {@link all}. */
export interface Logic {
  /** The name of the function that made it. */
  readonly logic: 'and' | 'or' | 'not' | 'all';
  /** The constraints that it joins. */
  readonly operands: readonly ConstraintSpec[];
}

function join(logic: Logic['logic'], operands: ConstraintSpec[]): Logic {
  if (!operands.length) mistake(`${logic}()`, 'needs at least one constraint.');
  return { logic, operands };
}

/** Passes when each constraint passes. It stops at the first that fails, and reports that one. */
export const and = (...constraints: ConstraintSpec[]): Logic => join('and', constraints);

/** Passes when one of the constraints passes, trying them in order. */
export const or = (...constraints: ConstraintSpec[]): Logic => join('or', constraints);

/** Passes when the constraint fails. */
export const not = (constraint: ConstraintSpec): Logic => join('not', [constraint]);

/** Passes when each constraint passes. It runs them all, and reports each one that fails. */
export const all = (...constraints: ConstraintSpec[]): Logic => join('all', constraints);
