import { typeFault } from '../errors/fault.js';
import { hasText, LongNumber } from './long-number.js';
import type { ValueType } from './value-type.js';

export const NOT_TEXT = typeFault('string', 'string');
const NOT_PRINTABLE = typeFault('printable', 'printable');
export const NO_MATCH = typeFault('pattern', 'pattern');

// eslint-disable-next-line no-control-regex -- they are what it keeps out
const PRINTABLE = /^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]*$/;

export const stringType: ValueType<string> = {
  kind: 'text',
  convert: (raw) => (typeof raw === 'string' ? raw : NOT_TEXT),
  schema: { keywords: { type: 'string' }, checkedAs: 'string' },
  control: { input: 'text' },
};

export const printableType: ValueType<string> = {
  ...stringType,
  pattern: PRINTABLE,
  convert: (raw) => (typeof raw === 'string' && PRINTABLE.test(raw) ? raw : NOT_PRINTABLE),
};

/** A copy without the flags that make a RegExp remember where its last match ended. */
export const stateless = (pattern: RegExp): RegExp => new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));

/** Untaints as Perl does: the value is the pattern's first group, or else its match. */
export function captureType(pattern: RegExp): ValueType<string> {
  const regExp = stateless(pattern);
  return {
    ...stringType,
    pattern: regExp,
    convert(raw) {
      const match = typeof raw === 'string' ? regExp.exec(raw) : null;
      return match ? (match[1] ?? match[0]) : NO_MATCH;
    },
  };
}

/** A type of text, as a handler's input: JSON clients send an id as a whole number. */
export const takingWholeNumbers = (type: ValueType): ValueType => ({
  ...type,
  convert(raw, spelling, usage) {
    const isWhole =
      Number.isSafeInteger(raw) || typeof raw === 'bigint' || (raw instanceof LongNumber && /^-?\d+$/.test(raw.text));
    return type.convert(isWhole ? String(raw) : raw, spelling, usage);
  },
});

/** Stands for a type that also takes a JSON number or boolean as text, as `@Type(() => String)` asks. */
export const COERCED_TEXT = Object.freeze({ coerced: true });

export const coercedTextType: ValueType<string> = {
  ...stringType,
  convert: (raw) => (hasText(raw) ? String(raw) : NOT_TEXT),
};
