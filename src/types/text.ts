import { typeFault } from '../errors/fault.js';
import { LongNumber } from './decimal-text.js';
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

/** Text as the source of a RegExp that matches just that. */
export const asPattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** A copy without the flags that make a RegExp remember where its last match ended. */
export const stateless = (pattern: RegExp): RegExp => new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));

/** A handler's RegExp as a type. The value is the pattern's first group, or else its match. */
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

export const isWholeNumber = (raw: unknown): boolean =>
  Number.isSafeInteger(raw) || typeof raw === 'bigint' || (raw instanceof LongNumber && /^-?\d+$/.test(raw.text));

/** A type of text, as a handler's input: JSON clients send an id as a whole number. */
export const takingWholeNumbers = (type: ValueType): ValueType => ({
  ...type,
  convert: (raw, spelling, usage) => type.convert(isWholeNumber(raw) ? String(raw) : raw, spelling, usage),
});

/** Whether text is empty or only white space. Most text is told by its first character. */
export function isBlankText(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== 32) return (code < 32 || code > 126) && text.trim() === '';
  }
  return true;
}

/** For a file input that was left alone, browsers send a nameless, empty part. A server action calls that `undefined`. */
const isNoFile = (file: Partial<File>): boolean => !file.size && (!file.name || file.name === 'undefined');

/** In Node, `Blob` is behind a getter, and is slow to ask about. */
export const isBlob = (raw: unknown): raw is Blob =>
  typeof raw === 'object' && raw !== null && Symbol.toStringTag in raw && raw instanceof Blob;

/** Whether a param counts as absent. */
export function isBlank(raw: unknown): boolean {
  if (typeof raw === 'string') return isBlankText(raw);
  return raw === null || raw === undefined || (isBlob(raw) && isNoFile(raw));
}
