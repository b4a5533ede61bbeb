import { EXACT_DIGITS } from '../types/long-number.js';
import { parseExactly } from './exact-json.js';
import { exceed, exceedAllowance, type Limits, mostContainers } from './limits.js';

/** How much JSON may still be parsed. One allowance may serve several texts. */
export interface JsonAllowance {
  readonly limits: Limits;
  params: number;
  containers: number;
}

export const jsonAllowance = (limits: Limits): JsonAllowance => ({
  limits,
  params: limits.params,
  containers: mostContainers(limits),
});

/** What a pass over the text has found. */
interface Scan {
  readonly keys: number;
  /** A number may be too long for a double. */
  readonly hasLongNumber: boolean;
}

/** Counts on the text, since `JSON.parse` would first build all of it. A comma parts two params. */
function scan(json: string, allowance: JsonAllowance, firstDepth: number): Scan {
  const { limits } = allowance;
  let { params, containers } = allowance;
  let keys = 0;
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
      for (at++; at < json.length && json.charCodeAt(at) !== 34; at++) if (json.charCodeAt(at) === 92) at++;
    } else if (code === 44 && --params < 1) exceed('params', limits);
    else if (code === 91 || code === 123) {
      if (++depth > limits.depth) exceed('depth', limits);
      if (--containers < 0) exceedAllowance('nesting', limits);
    } else if (code === 93 || code === 125) depth--;
    else if (code === 58) keys++;
    else if (digits && (code | 32) === 101) hasLongNumber = true;
    digits = 0;
  }
  allowance.params = params;
  allowance.containers = containers;
  return { keys, hasLongNumber };
}

function countKeys(data: unknown): number {
  if (typeof data !== 'object' || !data) return 0;
  const values = Object.values(data);
  return values.reduce((count: number, value) => count + countKeys(value), Array.isArray(data) ? 0 : values.length);
}

export type Parsed =
  { readonly data: unknown; readonly problem?: undefined } | { readonly problem: 'syntax' | 'repeated key' };

/** Parses JSON that stands at `depth` in its request. Past a limit, it ends the call. */
export function parseJson(json: string, allowance: JsonAllowance, depth = 0): Parsed {
  const { keys, hasLongNumber } = scan(json, allowance, depth);
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch {
    // The parser's own message would quote the text.
    return { problem: 'syntax' };
  }
  // `JSON.parse` keeps the last of a repeated key, where a proxy before us may have judged the first.
  if (countKeys(data) < keys) return { problem: 'repeated key' };
  return { data: hasLongNumber ? parseExactly(json) : data };
}
