import { Fault, faultOf, typeFault } from '../errors/fault.js';
import { childOf, type Input, isInput, keysIn } from '../sources/groups.js';
import { JsonPart, TypedPart } from '../sources/json-part.js';
import { exceed, GROUP_WORDS, MEMBER_WORDS, spend } from '../sources/limits.js';
import { ParamTree } from '../sources/tree.js';
import { asRaw, type Raw } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import { toDecimalText } from '../types/decimal-text.js';
import type { JsonValue } from '../types/json.js';
import { LongNumber } from '../types/long-number.js';
import { parseJsonText } from './json-text.js';
import { admitItems, UNNUMBERED } from './lists.js';
import type { Run } from './run.js';

const NOT_JSON = typeFault('json', 'json');
const TOO_LONG = typeFault('json', 'json_number');
const PROTOTYPE_KEY = typeFault('json', 'json_key');
export const VALUE_AND_KEYS = faultOf('multiple:value_and_keys');

/** The keys of an object whose keys are data, counted against the limits. */
export function freeKeysOf(input: Input, run: Run, depth: number): string[] | Fault {
  if (depth > run.limits.depth) exceed('depth', run.limits);
  const keys = keysIn(input);
  spend(keys.length * MEMBER_WORDS, run);
  if (input instanceof ParamTree) {
    spend(GROUP_WORDS, run);
    if (keys.includes('')) return UNNUMBERED;
    if (!input.values.every(isBlank)) return VALUE_AND_KEYS;
  }
  return admitItems(keys.length, run) ?? keys;
}

function copyItems(items: readonly unknown[], run: Run, depth: number): JsonValue[] | Fault {
  const copies: JsonValue[] = [];
  for (const item of items) {
    const copy = copyFreeForm(asRaw(item), run, depth + 1);
    if (copy instanceof Fault) return copy;
    copies.push(copy);
  }
  return copies;
}

function copyArray(items: readonly unknown[], run: Run, depth: number): JsonValue | Fault {
  if (depth > run.limits.depth) exceed('depth', run.limits);
  spend(items.length * MEMBER_WORDS, run);
  return admitItems(items.length, run) ?? copyItems(items, run, depth);
}

/** A form's keys make a list only if they are all of its positions. Any others would be lost. */
export function arePositions(keys: readonly string[]): boolean {
  const present = new Set(keys);
  return keys.every((_, position) => present.has(String(position)));
}

function copyObject(input: Input, run: Run, depth: number): JsonValue | Fault {
  const found = freeKeysOf(input, run, depth);
  if (found instanceof Fault) return found;
  if (found.includes('__proto__')) return PROTOTYPE_KEY;
  const isList = input instanceof ParamTree && arePositions(found);
  const keys = isList ? found.map((_, position) => String(position)) : found;
  const members = keys.map((key) => childOf(input, key, 'asSent'));
  const copies = copyItems(members, run, depth);
  if (isList || copies instanceof Fault) return copies;
  return Object.fromEntries(keys.map((key, index) => [key, copies[index] ?? null]));
}

/** A long fraction may lose its last digits, but a whole number is often an id. */
function toDouble(text: string): number | Fault {
  const number = Number(text);
  const isChanged = /^-?\d+$/.test(text) && toDecimalText(String(number)) !== text;
  return isChanged || !Number.isFinite(number) ? TOO_LONG : number;
}

/** A deep copy of any JSON value, or of a form's nested names. `depth` is that of the value itself. */
export function copyFreeForm(raw: Raw, run: Run, depth: number): JsonValue | Fault {
  const sent: unknown = raw;
  if (typeof sent === 'string' || typeof sent === 'boolean' || sent === null) return sent;
  if (typeof sent === 'number' && Number.isFinite(sent)) return sent;
  if (sent instanceof LongNumber) return toDouble(sent.text);
  if (Array.isArray(sent)) return copyArray(sent, run, depth);
  if (isInput(sent)) return copyObject(sent, run, depth);
  if (sent instanceof JsonPart) return copyFreeForm(parseJsonText(sent.text, { run, depth }), run, depth);
  if (sent instanceof TypedPart) return sent.text instanceof Fault ? NOT_JSON : sent.text;
  return sent instanceof Fault ? sent : NOT_JSON;
}
