import { type FilterFunction, SPLITS } from './filter.js';

/** Removes white space from both ends. */
export const trim = (text: string): string => text.trim();

/** Turns each run of white space into one space. */
export const strip = (text: string): string => text.replace(/\s+/g, ' ');

/** Keeps only the digits; full-width ones become ASCII. */
export const digit = (text: string): string => text.replace(/[^\d０-９]/g, '').normalize('NFKC');

/** Keeps only letters, marks and digits, of any script, and the underscore. */
export const alphanum = (text: string): string => text.replace(/[^\p{L}\p{M}\p{Nd}_]/gu, '');

/** Keeps only digits, white space, `( ) , . # -`, and a `+` that leads the number. */
export function phone(text: string): string {
  const kept = text.replace(/[^\d０-９\s(),.#+-]/g, '').normalize('NFKC');
  const start = /^[\s(]*\+/.exec(kept)?.[0] ?? '';
  return start + kept.slice(start.length).replaceAll('+', '');
}

/** Turns each `*` into SQL's `%`. It escapes nothing. */
export const sqlWildcard = (text: string): string => text.replaceAll('*', '%');

/** Puts a backslash before each ASCII character that is not a letter, a digit or the underscore. */
export const quotemeta = (text: string): string => text.replace(/[^\w\x80-\uffff]/g, '\\$&');

/** Turns to lower case. */
export const lc = (text: string): string => text.toLowerCase();

/** Turns to upper case. */
export const uc = (text: string): string => text.toUpperCase();

/** Turns the first character to upper case. */
export const ucfirst = (text: string): string =>
  text.replace(/^./u, (first) => {
    // One character can become two, of which only the first is a capital: ß gives Ss.
    const [capital, ...rest] = first.toUpperCase();
    return capital + rest.join('').toLowerCase();
  });

/** A filter for lists that cuts the text into items. The filters after it act on each item. */
export function split(separator: string | RegExp): (text: string) => string[] {
  // An optional group in a RegExp gives `undefined` between the items.
  const filter: FilterFunction = (text) => text.split(separator).filter((item) => item !== undefined);
  return Object.assign(filter as (text: string) => string[], { [SPLITS]: true });
}

/** A filter that replaces as `String.prototype.replace` does: a RegExp needs the `g` flag to replace every match. */
export function replace(pattern: string | RegExp, replacement: string): (text: string) => string {
  // A fresh copy, since a sticky RegExp remembers where its last match ended.
  return (text) =>
    text.replace(pattern instanceof RegExp && pattern.sticky ? new RegExp(pattern) : pattern, replacement);
}
