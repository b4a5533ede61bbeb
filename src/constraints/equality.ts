import { toDecimalText } from '../types/decimal-text.js';
import type { Rule } from './rule.js';

/** Gives what two equal values share. */
export type Identity = (value: unknown) => unknown;

/** `Set` and `===` would tell two dates of one instant apart. */
export const identityOf: Identity = (value) => (value instanceof Date ? `\0${+value}` : value);

/** `'1.50'` and `'1.5'` are one amount. */
export const decimalIdentityOf: Identity = (value) =>
  toDecimalText(String(value))?.replace(/\.0+$|(?<=\.\d*[1-9])0+$/, '');

/** A rule that tests for equality, in the two ways that values can be equal. */
export const equalityRule = <Value>(make: (identity: Identity) => Rule<Value>): Rule<Value> => ({
  ...make(identityOf),
  forDecimals: () => make(decimalIdentityOf).judge,
});
