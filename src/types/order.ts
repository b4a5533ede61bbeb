import { compareDecimals, toDecimalText } from './decimal-text.js';

/** What can be put in order. Text is taken as an exact decimal. */
export type Ordered = number | bigint | string | Date;

/** Below zero if `a` comes first, above if `b` does; NaN if they have no order. */
export type Compare = (a: Ordered, b: Ordered) => number;

/** How the values of some types are ordered. Types can be compared with each other if they have the same one. */
export interface Order {
  /** Whether a constraint can have this as its bound. */
  takes(bound: unknown): boolean;
  readonly compare: Compare;
}

/** Orders numbers of any kind, exactly, and dates. */
export const compare: Compare = (a, b) => (typeof a === 'number' && typeof b === 'number' ? a - b : compareMixed(a, b));

function compareMixed(a: Ordered, b: Ordered): number {
  if (a instanceof Date && b instanceof Date) return +a - +b;
  if (a instanceof Date || b instanceof Date) return NaN;
  if (b === Infinity || b === -Infinity) return -b;
  if (typeof a === 'bigint' && typeof b === 'bigint') return Number(a - b);
  const left = exactText(a);
  if (left === undefined) return NaN;
  // Each item of a list may be compared with one long sibling, which is slow to spell. A digit is under four bits.
  const isFarLarger = typeof b === 'bigint' && BigInt.asIntN(left.length * 4 + 1, b) !== b;
  if (isFarLarger) return -Math.sign(Number(b));
  const right = exactText(b);
  return right === undefined ? NaN : compareDecimals(left, right);
}

const exactText = (value: Ordered): string | undefined => toDecimalText(String(value));

export const BY_SIZE: Order = { compare, takes: (bound) => !Number.isNaN(compare(0, bound as Ordered)) };
export const BY_INSTANT: Order = { compare, takes: (bound) => !Number.isNaN(compare(new Date(0), bound as Ordered)) };
