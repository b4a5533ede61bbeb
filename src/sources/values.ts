import { Fault, faultOf } from '../errors/fault.js';
import type { Labels } from '../errors/outcome.js';
import { LongNumber } from '../types/decimal-text.js';
import { toFile } from '../types/files.js';
import { isBlank } from '../types/text.js';
import {
  childOf,
  type Input,
  isInput,
  JsonObject,
  keysIn,
  Layers,
  type ReadAs,
  ownValue,
  ParamGroup,
} from './input.js';
import { JsonPart, TypedPart } from './json-part.js';
import { INDEX, type ParamName } from './names.js';
import { ParamTree } from './tree.js';

// Reading unwraps: `[['a']]` read twice would be `'a'`, past whatever ran in between. So what has been read has a type
// of its own, which no reader takes.

declare const STAGE: unique symbol;

/** What was sent under a name, in any spelling: a value, repeats, a list, an object, or the fault of its bytes. */
export interface Raw {
  readonly [STAGE]: 'raw';
}

/** One value that has been read but not converted, or the fault that reading it found. */
export interface Single {
  readonly [STAGE]: 'single';
}

/** For what the app's own code has made of the input, which is then read as if it had been sent. */
export const asRaw = (made: unknown): Raw => made as Raw;

/** For what a filter has made of one value. */
export const asSingle = (made: unknown): Single => made as Single;

export const MULTIPLE = faultOf('multiple');

/** What was sent under a declared name. */
export function readParam(input: Input, name: ParamName): Raw | undefined {
  const { keys } = name;
  if (keys.length !== 1 || name.isPrefix || input instanceof ParamGroup) return readPath(input, name);
  return asRaw(ownValue(input, keys[0] as string));
}

function readPath(input: Input, name: ParamName): Raw | undefined {
  if (input instanceof Layers) return input.first(readParam, name);
  if (input instanceof JsonObject) return asRaw(input.child(name.text));
  let sent: unknown = input;
  for (const key of name.keys) {
    const hasKeys = sent === input || isInput(sent) || (Array.isArray(sent) && INDEX.test(key));
    if (!hasKeys) return undefined;
    sent = childOf(sent as Input, key, name.readAs);
  }
  if (!name.isPrefix || !isInput(sent)) return asRaw(sent);
  if (!(sent instanceof ParamTree)) return undefined;
  return asRaw(sent.values.length > 1 ? sent.values : sent.values[0]);
}

/** A list's items, in order. */
export interface Items<Item = Raw> {
  readonly items: readonly Item[];
  readonly labels?: Labels;
}

const byIndex = (a: string, b: string): number => a.length - b.length || Number(a > b) - Number(a < b);

/** Whether a name has a value of its own, beside other names that go on from it, as `x` has in `x=a&x.exact=b`. */
export const hasStrayNames = (raw: ParamTree): boolean =>
  raw.isDotted && raw.values.length > 0 && !raw.keys().some((key) => !key || INDEX.test(key));

/** The segments of a route's wildcard, which are one path unless a list is declared. */
export class Segments extends Array<unknown> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }
}

/** Reads a list in any spelling; one value is a list of one. An object with other keys than indexes is no list. */
export function readItems(raw: Raw, readAs?: ReadAs): Items | undefined {
  if (Array.isArray(raw)) return { items: raw };
  if (!isInput(raw)) return { items: [raw] };
  if (raw instanceof ParamTree && hasStrayNames(raw)) return { items: raw.values.map(asRaw) };
  const keys = keysIn(raw);
  if (!keys.length || !keys.every((key) => INDEX.test(key))) return undefined;
  const items = keys.sort(byIndex).map((key) => asRaw(childOf(raw, key, readAs)));
  if (raw instanceof ParamTree) for (const unnumbered of raw.values) items.push(asRaw(unnumbered));
  return { items, labels: keys };
}

/** Stands for a list where one value should be. No type takes it, and no later stage can unwrap it. */
export const NOT_SINGLE = asSingle(Object.create({ [Symbol.toStringTag]: 'NotSingle' }));

export const isList = (raw: Raw): boolean => Array.isArray(raw) || (isInput(raw) && !!readItems(raw));

/** Where one value is read, a part that has a media type is its text. */
export const unlabelled = (raw: Raw): Raw =>
  raw instanceof JsonPart || raw instanceof TypedPart ? asRaw(raw.text) : raw;

const isSame = (a: unknown, b: unknown): boolean =>
  a === b || (a instanceof LongNumber && b instanceof LongNumber && a.text === b.text);

/** Reads one value. Repeats of it, and blanks beside it, change nothing. What is no one value is left for its type to refuse. */
export const readSingle = (raw: Raw | undefined): Single =>
  typeof raw === 'object' && raw !== null ? singleIn(raw) : asSingle(raw);

function singleIn(raw: Raw): Single {
  if (raw instanceof Segments) return asSingle(raw.join('/'));
  const items = readItems(raw)?.items;
  if (!items) return asSingle(raw);
  if (!items.length) return NOT_SINGLE;
  const sent = items.map(unlabelled).filter((item) => !isBlank(item));
  const [first] = sent;
  if (first === undefined) return asSingle(unlabelled(items[0] ?? asRaw(null)));
  if (sent.some((item) => !isSame(item, first)))
    return asSingle(sent.find((item) => item instanceof Fault) ?? MULTIPLE);
  return isList(first) ? NOT_SINGLE : asSingle(first);
}

/** Reads one value, which is a `File` if it is an upload in any form. */
export function readUpload(raw: Raw): Single {
  const file = toFile(raw);
  if (file) return asSingle(file);
  const single = readSingle(raw);
  return asSingle(toFile(single) ?? single);
}

/** Reads each repeat that is not blank. */
export const readRepeats = (raw: Raw): Single[] =>
  (readItems(raw)?.items ?? [raw])
    .map(unlabelled)
    .filter((item) => !isBlank(item))
    .map(asSingle);

/** Reads an object, unless a list or a value stands there. Indexes make a list, unless some of its `names` are numbers. */
export function readObject(raw: Raw, names: readonly string[]): Input | undefined {
  if (!isInput(raw)) return undefined;
  if (!(raw instanceof ParamTree)) return raw;
  const isListed = !hasStrayNames(raw) && isList(raw) && !names.some((name) => INDEX.test(name));
  if (isListed || !raw.values.every(isBlank)) return undefined;
  return raw;
}
