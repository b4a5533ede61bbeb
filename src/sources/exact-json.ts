import { EXACT_DIGITS, LongNumber } from '../types/long-number.js';
import { replaceEach } from '../types/long-text.js';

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
export function parseExactly(json: string): unknown {
  const mark = `${Math.random()}${Math.random()}:`;
  let isInString = false;
  const marked = replaceEach(json, /\\.|"|-?\d[\d.e+-]*/gi, ([token]) => {
    if (token === '"') isInString = !isInString;
    return !isInString && token !== '"' && isLong(token) ? `"${mark}${token}"` : token;
  });
  return revive(JSON.parse(marked), mark);
}
