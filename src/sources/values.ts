import { Fault } from '../errors/fault.js';
import { isBlank } from '../types/blank.js';
import { childOf, type Input, isInput, keysIn, Layers } from './groups.js';
import { type Budget, exceed, GROUP_WORDS, spend } from './limits.js';
import type { ParamName } from './names.js';
import { ParamTree } from './tree.js';

const MULTIPLE = new Fault('multiple', '{label} was sent more than once, with different values.');

/** What was sent under a declared name. */
export function readParam(input: Input, name: ParamName): unknown {
  if (input instanceof Layers) return input.first(readParam, name);
  let raw: unknown = input;
  for (const key of name.keys) {
    if (raw !== input && !isInput(raw) && !(Array.isArray(raw) && INDEX.test(key))) return undefined;
    raw = childOf(raw as Input, key);
  }
  if (!name.isStem || !isInput(raw)) return raw;
  return raw instanceof ParamTree && raw.values.length ? raw.values : undefined;
}

/** A list's items in order and, where they are not just 0, 1, 2, the indexes that the request gave them. */
export interface Items {
  readonly items: readonly unknown[];
  readonly labels?: readonly (string | number)[] | undefined;
}

const INDEX = /^(?:0|[1-9]\d{0,31})$/;

/** Reads a list in any spelling; one value is a list of one. An object with other keys than indexes is no list. */
export function readItems(raw: unknown): Items | undefined {
  if (Array.isArray(raw)) return { items: raw };
  if (!isInput(raw)) return { items: [raw] };
  const keys = keysIn(raw);
  if (!keys.length || !keys.every((key) => INDEX.test(key))) return undefined;
  keys.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  return {
    items: [...keys.map((key) => childOf(raw, key)), ...(raw instanceof ParamTree ? raw.values : [])],
    labels: keys,
  };
}

/** Stands for a list where one value should be. No type takes it, and no later stage can unwrap it. */
export const NOT_SINGLE = Object.freeze({ [Symbol.toStringTag]: 'NotSingle' });

export const isList = (raw: unknown): boolean => Array.isArray(raw) || (isInput(raw) && !!readItems(raw));

/** Reads one value. Repeats of it, and blanks beside it, change nothing. What is no one value is left for its type to refuse. */
export function readSingle(raw: unknown): unknown {
  const items = typeof raw === 'object' && raw !== null ? readItems(raw)?.items : undefined;
  if (!items) return raw;
  if (!items.length) return NOT_SINGLE;
  const sent = items.filter((item) => !isBlank(item));
  if (!sent.length) return items[0] ?? null;
  if (!sent.every((item) => item === sent[0])) return sent.find((item) => item instanceof Fault) ?? MULTIPLE;
  return isList(sent[0]) ? NOT_SINGLE : sent[0];
}

/** Reads an object, unless a list or a value stands in its place. Indexes make a list, unless some of its `names` are numbers. */
export function readObject(raw: unknown, names: readonly string[]): Input | undefined {
  if (!(raw instanceof ParamTree)) return isInput(raw) ? raw : undefined;
  const isListed = isList(raw) && !names.some((name) => INDEX.test(name));
  return raw.values.every(isBlank) && !isListed ? raw : undefined;
}

/** A copy in plain objects and arrays, for code that knows nothing of our groups. `visit` may rewrite each value. */
export function plainCopy(raw: unknown, budget: Budget, visit: (value: unknown) => unknown, depth = 0): unknown {
  if (!Array.isArray(raw) && !isInput(raw)) return visit(raw);
  if (depth > budget.limits.depth) exceed('depth', budget.limits);
  spend(raw instanceof ParamTree ? GROUP_WORDS * 2 : 8, budget);
  const copy = (inner: unknown): unknown => plainCopy(inner, budget, visit, depth + 1);
  const input = raw as Input;
  return (
    readItems(raw)?.items.map(copy) ?? Object.fromEntries(keysIn(input).map((key) => [key, copy(childOf(input, key))]))
  );
}
