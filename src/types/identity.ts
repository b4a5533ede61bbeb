import { toDecimalText, withoutTrailingZeros } from './decimal-text.js';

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
  const decimal = toDecimalText(String(value));
  return decimal && withoutTrailingZeros(decimal);
};
