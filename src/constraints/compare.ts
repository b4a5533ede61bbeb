import { compareNumerals } from '../types/decimal-text.js';

/** What can be put in order. Text is taken as an exact decimal. */
export type Ordered = number | bigint | string | Date;

/** Below zero if `a` comes first, above if `b` does; NaN if they have no order. */
export const compare = (a: Ordered, b: Ordered): number =>
  typeof a === 'number' && typeof b === 'number' ? a - b : compareMixed(a, b);

function compareMixed(a: Ordered, b: Ordered): number {
  if (a instanceof Date || b instanceof Date) return a instanceof Date && b instanceof Date ? +a - +b : NaN;
  return b === Infinity || b === -Infinity ? -b : compareNumerals(String(a), String(b));
}
