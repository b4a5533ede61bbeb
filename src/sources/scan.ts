import { isBlankText } from '../types/text.js';
import { CHARSET_PARAM } from './charset.js';
import { FormText } from './form-text.js';
import { ParamGroup } from './input.js';
import type { Limits } from './limits.js';
import { Cursor, pairsOf } from './query.js';
import { treeOf } from './tree.js';

// The quick way to read a query string or a form: in one pass, led by the names that the class declares. It knows only
// the usual spellings, and gives up at any other, so that the tree has the one say on what those mean.

/** The params of one class. */
export interface Layout {
  /** The first key of each. */
  readonly names: readonly string[];
  readonly members: readonly Member[];
}

/** What lies under one name: text, an object, or a list of either. */
export interface Member {
  readonly isList: boolean;
  readonly layout: Layout | undefined;
}

/** Only text that is sent under its plain name is read here. */
export const ANY_OTHER: Member = { isList: false, layout: undefined };

/** Only the tree counts its objects and lists as work, so a form goes to it unless they are a small part of the limit. */
const mostGroups = ({ work }: Limits): number => work / 1000;

type Holder = Record<string, unknown>;

/** The state of one scan. Plain functions on it are quicker to start than a class with private methods. */
interface Scan {
  readonly cursor: Cursor;
  spareGroups: number;
  /** Where the last nested key was found among its class's names. Params mostly come in the order of their declaration. */
  last: number;
  hasUnnumbered: boolean;
}

/** Steps over one of the `names`, and gives its position, or -1. */
function readKey(cursor: Cursor, names: readonly string[], first: number): number {
  const { text, at: start } = cursor;
  const code = text.charCodeAt(start);
  for (let tried = 0, index = first; tried < names.length; tried++, index++) {
    if (index >= names.length) index = 0;
    const name = names[index] as string;
    const end = start + name.length;
    if (name.charCodeAt(0) !== code || end >= text.length) continue;
    let at = 1;
    while (at < name.length && name.charCodeAt(at) === text.charCodeAt(start + at)) at++;
    if (at < name.length || !endsKey(text.charCodeAt(end))) continue;
    cursor.at = end;
    return index;
  }
  return -1;
}

/** An odd name may be another spelling of a declared one, `_charset_`, or the start of JSON. */
function skipUndeclared(cursor: Cursor): boolean {
  const { text } = cursor;
  let { at } = cursor;
  if (text.charCodeAt(at) === 95 && text.startsWith(CHARSET_PARAM, at)) return false;
  while (at < text.length && isPlain(text.charCodeAt(at))) at++;
  if (at === text.length || text.charCodeAt(at) !== 61) return false;
  const end = text.indexOf('&', at);
  cursor.at = end < 0 ? text.length : end;
  return true;
}

/** Steps over `[` or `]`, which browsers escape. */
function skipBracket(cursor: Cursor, code: 91 | 93): boolean {
  const { text, at } = cursor;
  const isEscaped =
    at + 2 < text.length &&
    text.charCodeAt(at) === 37 &&
    text.charCodeAt(at + 1) === 53 &&
    text.charCodeAt(at + 2) === code - 25;
  if (isEscaped) cursor.at += 3;
  return isEscaped || cursor.skip(code);
}

/** Steps over the `0]` of `[0]`, and gives the number, or -1. */
function readIndex(cursor: Cursor): number {
  const { text, at: start } = cursor;
  let index = 0;
  let at = start;
  for (let digit; at < text.length && (digit = text.charCodeAt(at) - 48) >= 0 && digit <= 9; at++)
    index = index * 10 + digit;
  cursor.at = at;
  const isNumber = at === start + 1 || (at > start && text.charCodeAt(start) !== 48);
  return isNumber && skipBracket(cursor, 93) ? index : -1;
}

/** Reads the rest of a pair, whose name has led to `held`. Gives what is held now, or `undefined` to give up. */
function readMember(scan: Scan, held: unknown, { isList, layout }: Member, depth: number): unknown {
  if (isList || layout) {
    if (depth < 1 || (held === undefined && --scan.spareGroups < 0)) return undefined;
    if (!layout) return readItem(scan, held as unknown[] | undefined);
    return isList
      ? readRow(scan, (held ?? []) as unknown[], layout, depth - 1)
      : readObject(scan, (held ?? {}) as Holder, layout, depth);
  }
  const { cursor } = scan;
  if (!cursor.skip(61)) return undefined;
  if (held === undefined) return cursor.read();
  const repeats = Array.isArray(held) ? held : [held];
  repeats.push(cursor.read());
  return repeats;
}

function readItem(scan: Scan, list: unknown[] | undefined): unknown[] | undefined {
  const { cursor } = scan;
  const isPlainName = cursor.skip(61);
  const isNumbered = !isPlainName && skipBracket(cursor, 91) && !skipBracket(cursor, 93);
  // Numbered items come first, whatever their order in the text.
  if (isNumbered && (scan.hasUnnumbered || readIndex(cursor) !== (list?.length ?? 0))) return undefined;
  scan.hasUnnumbered ||= !isNumbered;
  if (!isPlainName && !cursor.skip(61)) return undefined;
  const item = cursor.read();
  if (typeof item !== 'string') return undefined;
  // One blank alone is no list of one blank, and only the tree tells the two apart.
  if (!list) return isBlankText(item) ? undefined : [item];
  list.push(item);
  return list;
}

function readRow(scan: Scan, list: unknown[], layout: Layout, depth: number): unknown[] | undefined {
  const index = skipBracket(scan.cursor, 91) ? readIndex(scan.cursor) : -1;
  if (index < 0 || index > list.length || depth < 1) return undefined;
  if (index === list.length) {
    list.push({});
    if (--scan.spareGroups < 0) return undefined;
  }
  return readObject(scan, list[index] as Holder, layout, depth) && list;
}

function readObject(scan: Scan, object: Holder, { names, members }: Layout, depth: number): Holder | undefined {
  const { cursor } = scan;
  const isBracketed = skipBracket(cursor, 91);
  if (!isBracketed && !cursor.skip(46)) return undefined;
  const index = readKey(cursor, names, scan.last + 1);
  if (index < 0 || (isBracketed && !skipBracket(cursor, 93))) return undefined;
  scan.last = index;
  const name = names[index] as string;
  const member = readMember(scan, object[name], members[index] as Member, depth - 1);
  object[name] = member;
  return member === undefined ? undefined : object;
}

const isText = ({ isList, layout }: Member): boolean => !isList && layout === undefined;

/** What was sent under each of the names, unless the text has to go to the tree. */
function readSlots(text: string, { names, members }: Layout, limits: Limits): unknown[] | undefined {
  const slots = new Array<unknown>(names.length);
  const cursor = new Cursor(text);
  const scan = { cursor, spareGroups: mostGroups(limits), last: 0, hasUnnumbered: false };
  for (let count = 1, guess = 0; cursor.next(); count++) {
    const index = readKey(cursor, names, guess);
    if (count > limits.params || (index < 0 && !skipUndeclared(cursor))) return undefined;
    if (index < 0) continue;
    // A list's name may well come again.
    guess = members[index]?.isList ? index : index + 1;
    const isOneText = slots[index] === undefined && isText(members[index] as Member) && cursor.skip(61);
    if (isOneText) slots[index] = cursor.read();
    else if ((slots[index] = readMember(scan, slots[index], members[index] as Member, limits.depth)) === undefined)
      return undefined;
  }
  return slots;
}

/** `=`, `[`, `]`, `.` and `%`. */
const endsKey = (code: number): boolean => code === 61 || code === 91 || code === 93 || code === 46 || code === 37;

/** Letters, digits, `_` and `-`. */
const isPlain = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95 || code === 45;

/** Whether a declared name reads the same whether or not it is decoded, and can be a key of a plain object. */
export const isScannable = (name: string): boolean =>
  /^[A-Za-z_][\w-]*$/.test(name) && !(name in Object.prototype) && name !== CHARSET_PARAM;

/** Reads a query string or a form in UTF-8. */
export function scanQuery(text: string, layout: Layout | undefined, limits: Limits): ParamGroup {
  const slots = layout && readSlots(text, layout, limits);
  return slots ? new FormText(text, limits, layout.names, slots) : treeOf(pairsOf(text), limits);
}
