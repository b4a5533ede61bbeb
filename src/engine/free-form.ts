import { Fault, faultOf, typeFault } from '../errors/fault.js';
import type { Frame, Run } from '../plan/plan.js';
import { REPEATED_KEY } from '../sources/body.js';
import { childOf, type Input, isInput, keysIn } from '../sources/input.js';
import { JsonPart, TypedPart } from '../sources/json-part.js';
import { parseJson } from '../sources/json.js';
import { exceed } from '../sources/limits.js';
import { ParamTree } from '../sources/tree.js';
import { asRaw, type Raw, unlabelled } from '../sources/values.js';
import { spend, WORK } from '../sources/work.js';
import { LongNumber } from '../types/decimal-text.js';
import { objectOf } from '../types/entries.js';
import type { JsonValue } from '../types/json.js';
import { toDouble } from '../types/numbers.js';
import { isBlank } from '../types/text.js';
import { admitItems, UNNUMBERED } from './lists.js';
import { spendOn } from './objects.js';

const NOT_JSON = typeFault('json', 'json');
const TOO_LONG = typeFault('json', 'json_number');
const PROTOTYPE_KEY = typeFault('json', 'json_key');
export const VALUE_AND_KEYS = faultOf('multiple:value_and_keys');

/** The keys of an object whose keys are data, counted against the limits. */
export function freeKeysOf(input: Input, run: Run, depth: number): string[] | Fault {
  if (depth > run.limits.depth) exceed('depth', run.limits);
  const keys = keysIn(input);
  spendOn(input, 0, run);
  if (input instanceof ParamTree) {
    if (keys.includes('')) return UNNUMBERED;
    if (!input.values.every(isBlank)) return VALUE_AND_KEYS;
  }
  return admitItems(keys.length, run) ?? keys;
}

function copyItems(items: readonly unknown[], run: Run, depth: number): JsonValue[] | Fault {
  // Pushing onto an empty array would make room for seventeen.
  const copies = new Array<JsonValue>(items.length);
  for (let index = 0; index < items.length; index++) {
    const copy = copyFreeForm(asRaw(items[index]), run, depth + 1);
    if (copy instanceof Fault) return copy;
    copies[index] = copy;
  }
  return copies;
}

function copyArray(items: readonly unknown[], run: Run, depth: number): JsonValue | Fault {
  if (depth > run.limits.depth) exceed('depth', run.limits);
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
  spend(run, WORK.copiedObject);
  const isList = input instanceof ParamTree && arePositions(found);
  const keys = isList ? found.map((_, position) => String(position)) : found;
  const members = keys.map((key) => childOf(input, key, 'asSent'));
  const copies = copyItems(members, run, depth);
  if (isList || copies instanceof Fault) return copies;
  return objectOf(keys, copies);
}

/** A deep copy of any JSON value, or of a form's nested names. `depth` is that of the value itself. */
export function copyFreeForm(raw: Raw, run: Run, depth: number): JsonValue | Fault {
  const sent: unknown = raw;
  if (typeof sent === 'string' || typeof sent === 'boolean' || sent === null) return sent;
  if (typeof sent === 'number' && Number.isFinite(sent)) return sent;
  if (sent instanceof LongNumber) return toDouble(sent.text) ?? TOO_LONG;
  if (Array.isArray(sent)) return copyArray(sent, run, depth);
  if (isInput(sent)) return copyObject(sent, run, depth);
  if (sent instanceof JsonPart) return copyFreeForm(parseJsonText(sent.text, { run, depth }), run, depth);
  if (sent instanceof TypedPart) return sent.text instanceof Fault ? NOT_JSON : sent.text;
  return sent instanceof Fault ? sent : NOT_JSON;
}

const BAD_JSON = faultOf('malformed:json');

/** The text of a param or a part, if it begins as a JSON object or array does. */
export function jsonTextIn(raw: Raw): string | undefined {
  const text: unknown = typeof raw === 'object' ? unlabelled(raw) : raw;
  return typeof text === 'string' && /^\s*[[{]/.test(text) ? text : undefined;
}

/** Gives what the text holds, or its fault, as if that had been sent. */
export function parseJsonText(text: string, { run, depth }: Pick<Frame, 'run' | 'depth'>): Raw {
  // Text within parsed text is parsed too, so its length has to count.
  spend(run, text.length * WORK.characterOfJsonText);
  const parsed = parseJson(text, run, depth);
  if (parsed.problem) return asRaw(parsed.problem === 'syntax' ? BAD_JSON : REPEATED_KEY);
  return asRaw(parsed.data);
}
