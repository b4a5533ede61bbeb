import type { Fault } from '../errors/fault.js';
import { detached, SLICE_LENGTH, swap } from '../types/long-text.js';
import { CHARSET_PARAM, type Decode, decoderFor, orRefuse, unescape } from './charset.js';
import type { Pair } from './tree.js';

/** Up to this length, a loop is quicker than `swap`. */
const SHORT = 24;

function spaced(text: string, start: number, end: number): string {
  if (end - start > SHORT) return swap(text.slice(start, end), '+', ' ');
  let result = '';
  let from = start;
  for (let at = start; at < end; at++) {
    if (text.charCodeAt(at) !== 43) continue;
    result += `${text.slice(from, at)} `;
    from = at + 1;
  }
  return result + text.slice(from, end);
}

/** Steps through a query string. `URLSearchParams` would decode all of it, and put U+FFFD for bad bytes. */
export class Cursor {
  at: number;

  constructor(
    readonly text: string,
    readonly decode?: Decode,
  ) {
    this.at = text.charCodeAt(0) === 63 ? 1 : 0;
  }

  /** Goes to the start of the next pair, if there is one. */
  next(): boolean {
    const { text } = this;
    while (this.at < text.length && text.charCodeAt(this.at) === 38) this.at++;
    return this.at < text.length;
  }

  /** Steps over the character with this code, if it is next. */
  skip(code: number): boolean {
    const isNext = this.at < this.text.length && this.text.charCodeAt(this.at) === code;
    if (isNext) this.at++;
    return isNext;
  }

  /** Reads and decodes up to the end of the pair, or to the character with the code `stop`. */
  read(stop = 38): string | Fault {
    const { text, at: start } = this;
    let hasPlus = false;
    let hasPercent = false;
    let at = start;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 43 && code !== stop) continue;
      if (code === 38 || code === stop) break;
      if (code === 43) hasPlus = true;
      else if (code === 37) hasPercent = true;
    }
    this.at = at;
    const piece = hasPlus ? spaced(text, start, at) : text.slice(start, at);
    // The app may keep a value for long, and should not keep a large body with it.
    const read = text.length > SLICE_LENGTH ? detached(piece) : piece;
    return hasPercent ? unescape(read, this.decode) : read;
  }
}

/** What a form's `_charset_` param says. A browser fills that in. */
export const charsetNamedIn = (query: string): string | undefined =>
  query.includes(CHARSET_PARAM) ? /(?:^\??|&)_charset_=([\w.:-]+)/.exec(query)?.[1] : undefined;

/** As in browsers, escapes in a UTF-16 form stand for UTF-8. */
const escapesIn = (charset = 'utf-8'): Decode | undefined =>
  /^utf-?(?:8|16)/i.test(charset) ? undefined : decoderFor(charset);

/** A value with bad bytes is given as its fault, and becomes an issue of the param that reads it. */
export function* pairsOf(query: string, charset = charsetNamedIn(query)): Iterable<Pair> {
  for (const cursor = new Cursor(query, escapesIn(charset)); cursor.next();) {
    const name = orRefuse(cursor.read(61));
    const isBare = !cursor.skip(61);
    yield [name, cursor.read(), isBare];
  }
}

/** The query of a whole or partial URL, with its `?`. */
export function queryOf(url: string): string {
  const start = url.indexOf('?');
  if (start < 0) return '';
  const end = url.indexOf('#');
  return url.slice(start, end < 0 ? url.length : end);
}
