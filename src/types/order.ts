import { compareDecimals, textIn, toDecimalText, withoutTrailingZeros } from './decimal-text.js';
import { wallClock } from './time-zone.js';

/** What can be put in order. Text is an exact decimal, a day, a time or a month. */
export type Ordered = number | bigint | string | Date;

/** Below zero if `a` comes first, above if `b` does; NaN if they have no order. */
export type Compare = (a: Ordered, b: Ordered) => number;

/** How the values of some types are ordered. Types can be compared with each other if they have the same one. */
export interface Order {
  /** Tells it from the others, also where a rule comes from the ESM build and a type from the CJS one. */
  readonly name: 'size' | 'instant' | 'day' | 'month' | 'time';
  /** Whether a constraint can have this as its bound. */
  takes(bound: unknown): boolean;
  readonly compare: Compare;
  /** Its values are earlier and later, rather than less and more. */
  readonly isOfTime?: true;
  /** The value at which an instant lies, where that is not the instant itself. */
  at?(instant: Date, timeZone: string | undefined): Ordered;
}

/** Orders numbers of any kind, exactly, and dates. */
export const compare: Compare = (a, b) => (typeof a === 'number' && typeof b === 'number' ? a - b : compareMixed(a, b));

function compareMixed(a: Ordered, b: Ordered): number {
  if (a instanceof Date && b instanceof Date) return a.getTime() - b.getTime();
  if (a instanceof Date || b instanceof Date) return NaN;
  if (b === Infinity || b === -Infinity) return -b;
  if (typeof a === 'bigint' && typeof b === 'bigint') return Number(a - b);
  const left = exactText(a);
  if (left === undefined) return NaN;
  // Rounding keeps the order, unless it makes the two equal.
  const rough = typeof b === 'number' && Number(left) - b;
  if (rough) return rough;
  // Each item of a list may be compared with one long sibling, which is slow to spell. A digit is under four bits.
  const isFarLarger = typeof b === 'bigint' && BigInt.asIntN(left.length * 4 + 1, b) !== b;
  if (isFarLarger) return -Math.sign(Number(b));
  const right = exactText(b);
  return right === undefined ? NaN : compareDecimals(left, right);
}

const exactText = (value: Ordered): string | undefined =>
  toDecimalText(typeof value === 'string' ? value : textIn(value));

export const BY_SIZE: Order = { name: 'size', compare, takes: (bound) => !Number.isNaN(compare(0, bound as Ordered)) };
export const BY_INSTANT: Order = {
  name: 'instant',
  compare,
  isOfTime: true,
  takes: (bound) => bound instanceof Date && !Number.isNaN(bound.getTime()),
};

/** The order of texts that are a piece of an ISO date, from the position `start` to `end`. */
function calendarOrder(name: Order['name'], pattern: RegExp, start: number, end: number): Order {
  const takes = (bound: unknown): boolean => typeof bound === 'string' && pattern.test(bound);
  // A time may leave out its seconds.
  const full = (text: Ordered): string => (name === 'time' ? `${text}:00`.slice(0, 8) : (text as string));
  const compareTexts = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
  return {
    name,
    takes,
    isOfTime: true,
    compare: (a, b) => (takes(a) && takes(b) ? compareTexts(full(a), full(b)) : NaN),
    at: (instant, timeZone) => wallClock(instant, timeZone).slice(start, end),
  };
}

const DAY_TEXT = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/;
export const MONTH_TEXT = /^\d{4}-(?:0[1-9]|1[0-2])$/;
export const TIME_TEXT = /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?$/;

export const BY_DAY = calendarOrder('day', DAY_TEXT, 0, 10);
export const BY_MONTH = calendarOrder('month', MONTH_TEXT, 0, 7);
export const BY_TIME = calendarOrder('time', TIME_TEXT, 11, 19);

const ORDERS = [BY_SIZE, BY_INSTANT, BY_DAY, BY_MONTH, BY_TIME];

/** The order that all these values belong to, if there is one. */
export const orderOf = (values: readonly unknown[]): Order | undefined =>
  ORDERS.find((order) => values.every(order.takes));

/** Gives what two equal values share. */
export type Identity = (value: unknown) => unknown;

export const identityOf: Identity = (value) => {
  // `Set` and `===` would tell two dates of one instant apart.
  if (value instanceof Date) return `\0${+value}`;
  // V8 hashes only the low bits of a bigint, so a sender could make all of them collide.
  return typeof value === 'bigint' ? `\0n${value.toString(16)}` : value;
};

/** `'1.50'` and `'1.5'` are one amount. */
export const decimalIdentityOf: Identity = (value) => {
  const decimal = toDecimalText(textIn(value));
  return decimal && withoutTrailingZeros(decimal);
};
