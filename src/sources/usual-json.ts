import { EXACT_DIGITS } from '../types/decimal-text.js';
import { hasNoParams } from './input.js';
import { beginsWithDigit, jsonIn, spendOnJson } from './json.js';
import type { Budget } from './limits.js';

// The quick way to parse a body. It proves, with far less work than a scan of each character, that the body is within the
// limits and has no repeated key and no long number. Where it cannot, the scan has its say.

/** A body that gives up is parsed twice, so a long one is scanned straight away. */
const MAX_LENGTH = 200_000;

const BARE = {};
const LOW_BITS = 0x7f7f7f7f;

/** Counts the colons, four bytes at a time. Each key has one. */
function colonsIn(bytes: Uint8Array): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let count = 0;
  let at = 0;
  for (const last = bytes.length - 8; at <= last; at += 8) {
    const marks = colonMarks(words.getInt32(at, true)) + colonMarks(words.getInt32(at + 4, true));
    count = (count + (Math.imul(marks, 0x01010101) >>> 24)) | 0;
  }
  for (; at < bytes.length; at++) if (bytes[at] === 58) count++;
  return count;
}

/** Gives 1 in each of the four bytes that is a colon, and 0 in the others. */
function colonMarks(word: number): number {
  const differs = word ^ 0x3a3a3a3a;
  return (~(((differs & LOW_BITS) + LOW_BITS) | 0 | differs) >>> 7) & 0x01010101;
}

/** Counts those that follow a quote or white space, as a key's does. Those of times and URLs do not. */
function keyColonsIn(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 1; at < bytes.length; at++) if (bytes[at] === 58 && (bytes[at - 1] as number) <= 34) count++;
  return count;
}

const isNumeric = (byte = 0): boolean => byte >= 46 && byte <= 57;

/** A numeral of more than 15 characters lies across one of every 15 bytes. One that a quote or a letter precedes is text. */
function mayHaveLongNumber(bytes: Uint8Array): boolean {
  for (let at = EXACT_DIGITS; at < bytes.length; at += EXACT_DIGITS) {
    if (!isNumeric(bytes[at])) continue;
    let start = at;
    let end = at;
    while (start > 0 && isNumeric(bytes[start - 1])) start--;
    while (end < bytes.length && isNumeric(bytes[end])) end++;
    if (end - start > EXACT_DIGITS && bytes[start - 1] !== 34) return true;
    at = end - 1;
  }
  return false;
}

/** What parsed data holds. */
class Tally {
  keys = 0;
  groups = 0;
  numberKeys = 0;
  /** It is too deep, or has a number that an exponent has made too large to be exact. */
  isOdd = false;
  /** An exponent may have made a number too small to be exact. */
  hasZero = false;

  constructor(readonly maxDepth: number) {}

  addNumber(number: number): void {
    const size = Math.abs(number);
    if (size < 1e-307) this.hasZero = true;
    else if (size >= 1e15) this.isOdd = true;
  }

  add(data: unknown, depth: number): void {
    if (typeof data === 'number') return this.addNumber(data);
    if (typeof data !== 'object' || data === null) return;
    this.groups++;
    if (depth > this.maxDepth) this.isOdd = true;
    else if (Array.isArray(data)) for (let at = 0; at < data.length; at++) this.add(data[at], depth + 1);
    else this.addMembers(data as Record<string, unknown>, depth + 1);
  }

  addMembers(data: Record<string, unknown>, depth: number): void {
    for (const key in data) {
      const member = data[key];
      this.keys++;
      if (beginsWithDigit(key)) this.numberKeys++;
      if (typeof member === 'number') this.addNumber(member);
      else if (typeof member === 'object') this.add(member, depth);
    }
  }
}

/** Gives the data, or `undefined` where it cannot tell that all is well. `bytes` are the text in UTF-8. */
export function parseUsualJson(json: string, bytes: Uint8Array, budget: Budget): unknown {
  const { limits } = budget;
  // Each param takes two characters.
  if (json.length > Math.min(limits.params * 2 - 2, MAX_LENGTH) || mayHaveLongNumber(bytes)) return undefined;
  const data = jsonIn(json);
  // Were Object.prototype to have keys, they would be counted too.
  if (data === undefined || !hasNoParams(BARE)) return undefined;
  const tally = new Tally(limits.depth);
  tally.add(data, 0);
  const isDoubtful = tally.isOdd || (tally.hasZero && /\d[eE]-\d{3}/.test(json));
  // `JSON.parse` keeps one of a repeated key, so the text would have more keys than the data.
  const hasAllKeys = tally.keys === colonsIn(bytes) || tally.keys === keyColonsIn(bytes);
  if (!hasAllKeys || isDoubtful) return undefined;
  spendOnJson(budget, tally.groups, tally.numberKeys);
  return data;
}
