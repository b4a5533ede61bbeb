import type { Fault } from '../errors/fault.js';
import { swap } from '../types/long-text.js';
import { CHARSET_PARAM, type Decode, decoderFor, orRefuse } from './charset.js';
import { unescape } from './escapes.js';
import { type Manner, ParamGroup } from './groups.js';
import { exceed, type Limits } from './limits.js';
import { type Pair, type ParamTree, treeOf } from './tree.js';

const PLUS = 1;
const PERCENT = 2;
const NESTING = 4;
/** Up to this length, a loop is quicker than `swap`. */
const SHORT = 24;

/** Steps through a query string's pairs. `URLSearchParams` would decode them all, and put U+FFFD for bad bytes. */
class Cursor {
  /** Where the pair's name begins and ends, and where the pair ends. */
  start = 0;
  equals = 0;
  end: number;
  /** Which of PLUS, PERCENT and NESTING the name and the value hold. */
  inName = 0;
  inValue = 0;
  readonly text: string;

  constructor(text: string) {
    this.text = text;
    this.end = text.startsWith('?') ? 0 : -1;
  }

  next(): boolean {
    const { text } = this;
    let at = this.end + 1;
    while (at < text.length && text.charCodeAt(at) === 38) at++;
    if (at >= text.length) return false;
    this.start = at;
    let equals = -1;
    let seen = 0;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 91) continue;
      if (code === 38) break;
      if (code === 61 && equals < 0) {
        equals = at;
        this.inName = seen;
        seen = 0;
      } else if (code === 43) seen |= PLUS;
      else if (code === 37) seen |= PERCENT;
      else if (code === 46 || code === 91) seen |= NESTING;
    }
    if (equals < 0) this.inName = seen;
    this.inValue = seen;
    this.equals = equals < 0 ? at : equals;
    this.end = at;
    return true;
  }

  decode(start: number, end: number, seen: number, decode?: Decode): string | Fault {
    const text = seen & PLUS ? this.spaced(start, end) : this.text.slice(start, end);
    return seen & PERCENT ? unescape(text, decode) : text;
  }

  value(decode?: Decode): string | Fault {
    return this.decode(this.equals + 1, this.end, this.inValue, decode);
  }

  spaced(start: number, end: number): string {
    const { text } = this;
    if (end - start > SHORT) return swap(text.slice(start, end), '+', ' ');
    let spaced = '';
    let from = start;
    for (let at = start; at < end; at++) {
      if (text.charCodeAt(at) !== 43) continue;
      spaced += `${text.slice(from, at)} `;
      from = at + 1;
    }
    return spaced + text.slice(from, end);
  }
}

/** What a form's `_charset_` param says. A browser fills that in. */
export const charsetNamedIn = (query: string): string | undefined =>
  query.includes(CHARSET_PARAM) ? /(?:^|[?&])_charset_=([\w.:-]+)/.exec(query)?.[1] : undefined;

/** As in browsers, escapes in a UTF-16 form stand for UTF-8. */
const escapesIn = (charset = 'utf-8'): Decode | undefined =>
  /^utf-?(?:8|16)/i.test(charset) ? undefined : decoderFor(charset);

/** A value with bad bytes is given as its fault, and becomes an issue of the param that reads it. */
export function* pairsOf(query: string, charset = charsetNamedIn(query)): Iterable<Pair> {
  const decode = escapesIn(charset);
  for (const cursor = new Cursor(query); cursor.next();) {
    const name = orRefuse(cursor.decode(cursor.start, cursor.equals, cursor.inName, decode));
    yield [name, cursor.value(decode), cursor.equals === cursor.end];
  }
}

/** A query string of which only some names have been read. The rest is parsed if it is ever asked for. */
export class ScannedQuery extends ParamGroup {
  readonly names: readonly string[];
  /** What was sent under each of the `names`. */
  readonly slots: readonly unknown[];
  readonly #query: string;
  readonly #limits: Limits;
  #tree: ParamTree | undefined;

  constructor(query: string, names: readonly string[], slots: unknown[], limits: Limits) {
    super();
    this.names = names;
    this.slots = slots;
    this.#query = query;
    this.#limits = limits;
  }

  child(key: string, manner?: Manner): unknown {
    const index = this.names.indexOf(key);
    return index < 0 ? this.#parse().child(key, manner) : this.slots[index];
  }

  keys(): string[] {
    return this.#parse().keys();
  }

  #parse(): ParamTree {
    return (this.#tree ??= treeOf(pairsOf(this.#query), this.#limits));
  }
}

function indexOfName({ text, start, equals }: Cursor, names: readonly string[], guess: number): number {
  // Params mostly come in the order of their declaration, so begin where the last one was found.
  for (let tried = 0, index = guess; tried < names.length; tried++, index = index + 1 < names.length ? index + 1 : 0) {
    const name = names[index]!;
    if (name.length !== equals - start) continue;
    let at = 0;
    while (at < name.length && name.charCodeAt(at) === text.charCodeAt(start + at)) at++;
    if (at === name.length) return index;
  }
  return -1;
}

/** Whether an undeclared name may change how the whole is read: as `_charset_` does, or the start of JSON. */
function isOdd({ text, start }: Cursor): boolean {
  const code = text.charCodeAt(start);
  return code === 95 ? text.startsWith(CHARSET_PARAM, start) : code >= 123 || code <= 32;
}

/** Reads a query string in one pass, decoding only the values of `names`. A nested or escaped name takes the long way. */
export function scanQuery(query: string, names: readonly string[], limits: Limits): ParamGroup {
  const slots = new Array<unknown>(names.length);
  let count = 0;
  let last = 0;
  for (const cursor = new Cursor(query); cursor.next();) {
    if (cursor.inName || cursor.equals === cursor.end) return treeOf(pairsOf(query), limits);
    if (++count > limits.params) exceed('params', limits);
    const index = indexOfName(cursor, names, last);
    if (index < 0 && isOdd(cursor)) return treeOf(pairsOf(query), limits);
    if (index < 0) continue;
    const earlier = slots[(last = index)];
    if (earlier === undefined) slots[index] = cursor.value();
    else if (Array.isArray(earlier)) earlier.push(cursor.value());
    else slots[index] = [earlier, cursor.value()];
  }
  return new ScannedQuery(query, names, slots, limits);
}

/** The query of a whole or partial URL, with its `?`. */
export const queryOf = (url: string): string => /^[^?#]*(\?[^#]*)/.exec(url)?.[1] ?? '';
