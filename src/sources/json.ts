import { EXACT_DIGITS, LongNumber } from '../types/decimal-text.js';
import { replaceEach } from '../types/long-text.js';
import { type Budget, exceed } from './limits.js';
import { spend, WORK } from './work.js';

/** What a pass over the text has found. */
interface Counted {
  readonly keys: number;
  /** A number may be too long for a double. */
  readonly hasLongNumber: boolean;
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** V8 gives an object with a number for a key a table of its own. */
export const beginsWithDigit = (text: string, at = 0): boolean =>
  isDigit(text.charCodeAt(at)) || (text.charCodeAt(at) === 92 && text.startsWith('u003', at + 1));

/** Keys that are all different take far more memory than usual ones. So one text gets only a part of the limit. */
export function spendOnJson(budget: Budget, groups: number, numberKeys: number): void {
  if (groups > budget.limits.work / 40) exceed('work', budget.limits);
  spend(budget, (groups + numberKeys) * WORK.parsedObject);
}

/** Counts on the text, since `JSON.parse` would first build all of it. A comma parts two params. */
function count(json: string, budget: Budget, firstDepth: number): Counted {
  const { limits } = budget;
  let params = budget.spareJsonParams;
  let groups = 0;
  let keys = 0;
  let numberKeys = 0;
  let textStart = 0;
  let depth = firstDepth - 1;
  let digits = 0;
  let hasLongNumber = false;
  for (let at = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    if (code >= 46 && code <= 57) {
      hasLongNumber ||= ++digits > EXACT_DIGITS;
      continue;
    }
    if (code === 34) {
      for (textStart = ++at; at < json.length && json.charCodeAt(at) !== 34; at++) if (json.charCodeAt(at) === 92) at++;
    } else if (code === 44 && --params < 1) exceed('params', limits);
    else if (code === 91 || code === 123) {
      if (++depth > limits.depth) exceed('depth', limits);
      groups++;
    } else if (code === 93 || code === 125) depth--;
    else if (code === 58) {
      keys++;
      if (beginsWithDigit(json, textStart)) numberKeys++;
    } else if (digits && (code | 32) === 101) hasLongNumber = true;
    digits = 0;
  }
  budget.spareJsonParams = params;
  spendOnJson(budget, groups, numberKeys);
  return { keys, hasLongNumber };
}

function countKeys(data: unknown): number {
  if (typeof data !== 'object' || !data) return 0;
  const values = Object.values(data);
  return values.reduce((sum: number, value) => sum + countKeys(value), Array.isArray(data) ? 0 : values.length);
}

/** The data, or `undefined` if the text is no JSON. The parser's own message would quote the text. */
export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

type ParsedJson =
  { readonly data: unknown; readonly problem?: undefined } | { readonly problem: 'syntax' | 'repeated key' };

/** Parses JSON that stands at `depth` in its request. Past a limit, it ends the call. */
export function parseJson(json: string, budget: Budget, depth = 0): ParsedJson {
  const { keys, hasLongNumber } = count(json, budget, depth);
  const data = jsonIn(json);
  if (data === undefined) return { problem: 'syntax' };
  // `JSON.parse` keeps the last of a repeated key, where a proxy before us may have judged the first.
  if (countKeys(data) < keys) return { problem: 'repeated key' };
  return { data: hasLongNumber ? parseExactly(json) : data };
}

function isLong(numeral: string): boolean {
  const size = Math.abs(Number(numeral));
  const digits = numeral.replace(/e.*/i, '').replace(/\D/g, '');
  const first = digits.search(/[1-9]/);
  if (first < 0) return false;
  // Below this size, a double has fewer digits.
  return size < 1e-307 || size >= 10 ** EXACT_DIGITS || /[1-9]/.test(digits.slice(first + EXACT_DIGITS));
}

function revive(data: unknown, mark: string): unknown {
  if (typeof data === 'string') return data.startsWith(mark) ? new LongNumber(data.slice(mark.length)) : data;
  if (typeof data !== 'object' || !data) return data;
  const members = data as Record<string, unknown>;
  for (const key of Object.keys(members)) members[key] = revive(members[key], mark);
  return members;
}

/**
 * Parses JSON that is known to be valid, and keeps the digits of each long number. Before Node 21, `JSON.parse` does not
 * show those, so they go through it as strings, with a mark that no sender can know.
 */
function parseExactly(json: string): unknown {
  const mark = `${Math.random()}${Math.random()}:`;
  let isInString = false;
  const marked = replaceEach(json, /\\.|"|-?\d[\d.e+-]*/gi, ([token]) => {
    if (token === '"') isInString = !isInString;
    return !isInString && token !== '"' && isLong(token) ? `"${mark}${token}"` : token;
  });
  return revive(JSON.parse(marked), mark);
}
