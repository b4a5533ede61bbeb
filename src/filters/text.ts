import { mistake } from '../errors/definition-error.js';
import { bySlices, replaceEach, replaceWith, SLICE_LENGTH, swap } from '../types/long-text.js';
import { SPLITS } from './filter.js';
import { expandTemplate } from './template.js';

const without = (text: string, unwanted: RegExp): string => replaceWith(text, unwanted, '');

/** Removes white space from both ends. */
export const trim = (text: string): string => text.trim();

/** Turns each run of white space into one space. */
export const strip = (text: string): string => replaceWith(text, /\s{2,}|[^\S ]/g, ' ');

/** Turns CRLF and CR into LF, so that a textarea's text is as long as the browser counted. */
export const newlines = (text: string): string => replaceWith(text, /\r\n?/g, '\n');

/** Keeps only the digits; full-width ones become ASCII. */
export const digit = (text: string): string => without(text, /[^\d０-９]+/g).normalize('NFKC');

/** Keeps only letters, marks and digits, of any script, and the underscore. */
export const alphanum = (text: string): string => without(text, /[^\p{L}\p{M}\p{Nd}_]+/gu);

/** Keeps only digits, white space, `( ) , . # -`, and a `+` that leads the number. */
export function phone(text: string): string {
  const kept = without(text, /[^\d０-９\s(),.#+-]+/g).normalize('NFKC');
  const start = /^[\s(]*\+/.exec(kept)?.[0] ?? '';
  return start + without(kept.slice(start.length), /\++/g);
}

/** Turns each `*` into SQL's `%`. It escapes nothing. */
export const sqlWildcard = (text: string): string => swap(text, '*', '%');

/** Puts a backslash before each ASCII character that is not a letter, a digit or the underscore. */
export const quotemeta = (text: string): string =>
  bySlices(text, (slice) => slice.replace(/[^\w\x80-\uffff]/g, '\\$&'));

/** Turns to lower case. */
export const lc = (text: string): string => text.toLowerCase();

/** Turns to upper case. */
export const uc = (text: string): string => text.toUpperCase();

/** Turns the first character to upper case. */
export function ucfirst(text: string): string {
  const [first = ''] = text;
  const upper = first.toUpperCase();
  if (upper.length === 1) return upper + text.slice(first.length);
  // One character can become two, of which only the first is a capital: ß gives Ss.
  const [capital = '', ...rest] = upper;
  return capital + rest.join('').toLowerCase() + text.slice(first.length);
}

function checkPattern(subject: string, pattern: unknown): void {
  if (typeof pattern !== 'string' && !(pattern instanceof RegExp)) mistake(subject, 'takes text or a RegExp first.');
}

/** A filter for lists that cuts the text into items. The filters after it act on each item. */
export function split(separator: string | RegExp): (text: string) => string[] {
  checkPattern('split()', separator);
  // An optional group in a RegExp gives `undefined` between the items.
  const cut = (text: string, most?: number): string[] => {
    const pieces = text.split(separator, most);
    const isCutShort = pieces.length === most;
    return isCutShort || typeof separator === 'string' ? pieces : pieces.filter((piece) => piece !== undefined);
  };
  return Object.assign((text: string) => cut(text), { [SPLITS]: cut });
}

/** A filter that replaces as `String.prototype.replace` does: a RegExp needs the `g` flag to replace every match. */
export function replace(pattern: string | RegExp, replacement: string): (text: string) => string {
  checkPattern('replace()', pattern);
  if (typeof pattern === 'string') return (text) => text.replace(pattern, replacement);
  if (typeof replacement !== 'string') mistake('replace()', 'takes its replacement as text.');
  const expand = expandTemplate(replacement, pattern);
  return (text) => {
    if (pattern.global && text.length > SLICE_LENGTH) return replaceEach(text, new RegExp(pattern), expand);
    // A fresh copy, since a sticky RegExp remembers where its last match ended.
    return text.replace(pattern.sticky ? new RegExp(pattern) : pattern, replacement);
  };
}
