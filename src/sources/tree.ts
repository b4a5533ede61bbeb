import { faultOf } from '../errors/fault.js';
import { childOf, type Input, isInput, JsonObject, keysIn, type ReadAs, ParamGroup } from './input.js';
import { exceed, type Limits } from './limits.js';
import { isNested, isPath, keyEnd, keyStart, nextKeyStart, NO_KEY, refuseJson } from './names.js';

const UNPAIRED = faultOf('malformed:bracket');

/** A value, and where in its name the keys that still lead to it begin. They are cut out only when they are needed. */
interface Entry {
  readonly name: string;
  readonly at: number;
  readonly value: unknown;
  /** The name came with no `=`. */
  readonly isBare?: boolean | undefined;
}

const sentIn = ({ value, isBare }: Entry, readAs: ReadAs): unknown => (isBare && readAs === 'flag' ? 'true' : value);

/**
 * Flat names such as `lines[0][sku]`, nested one level at a time as a class asks for them. What no class declares is
 * never built, and since keys live in a Map, neither `__proto__` nor a huge index means anything special.
 */
export class ParamTree extends ParamGroup {
  /** What was sent under this group's own name, beside the names that go on from it. */
  readonly values: unknown[] = [];
  /** Whether each of its keys came after a dot. */
  isDotted = true;
  readonly #branches = new Map<string, Entry[] | ParamTree>();
  /** Names whose brackets do not pair, by their next key. They are unknown params, but among free keys they would be lost data. */
  #broken: Map<string, Entry[]> | undefined;

  /** With `hasWholeKeys`, a key in brackets goes on to the closing one. */
  constructor(private readonly hasWholeKeys = false) {
    super();
  }

  /** Adds a value under one key, whatever characters that has. */
  addKey(key: string, value: unknown): void {
    this.#branch(key, { name: key, at: NO_KEY, value, isBare: false });
  }

  /** Adds a value under a name, which may be a path. */
  add([name, value, isBare]: Pair, limits?: Limits): void {
    if (!isPath(name)) {
      if (name.includes('[')) this.#noteBroken(name);
      return this.#branch(name, { name, at: NO_KEY, value, isBare });
    }
    const start = keyStart(name, 0);
    if (limits) checkDepth(name, start, limits);
    this.#follow({ name, at: start, value, isBare });
  }

  #follow({ name, at, value, isBare }: Entry): void {
    if (at !== NO_KEY) {
      this.isDotted &&= name[at - 1] === '.';
      const end = this.hasWholeKeys && name[at - 1] === '[' ? name.indexOf(']', at) : keyEnd(name, at);
      this.#branch(name.slice(at, end), { name, at: keyStart(name, end + 1), value, isBare });
    } else if (Array.isArray(value)) {
      for (const item of value) this.values.push(item);
    } else if (isInput(value)) {
      this.isDotted = false;
      for (const key of keysIn(value)) this.add([key, childOf(value, key)]);
    } else {
      this.values.push(value);
    }
  }

  #noteBroken(name: string, from = 0): void {
    const at = keyStart(name, from);
    if (at === NO_KEY) return;
    const end = keyEnd(name, at);
    const key = name.slice(at, end);
    const entries = (this.#broken ??= new Map()).get(key) ?? [];
    entries.push({ name, at: end + 1, value: undefined });
    this.#broken.set(key, entries);
  }

  #branch(key: string, entry: Entry): void {
    const entries = this.#branches.get(key) as Entry[] | undefined;
    if (entries) entries.push(entry);
    else this.#branches.set(key, [entry]);
  }

  child(key: string, readAs?: ReadAs): unknown {
    const broken = this.#broken?.get(key);
    if (broken && readAs === 'asSent') return UNPAIRED;
    const entries = this.#branches.get(key);
    if (!Array.isArray(entries)) return entries;
    if (entries.every(({ at }) => at === NO_KEY)) {
      const isListed = readAs === 'asSent' && entries.some(({ name }) => name !== key && name.endsWith('[]'));
      const values = entries.map((entry) => sentIn(entry, readAs));
      if (values.length === 1 && !isListed) return values[0];
      // `flat` is slow, and seldom needed.
      return values.some(Array.isArray) ? values.flat() : values;
    }
    const tree = new ParamTree(readAs === 'asSent');
    for (const entry of entries)
      tree.#follow(entry.isBare && entry.at === NO_KEY ? { ...entry, value: sentIn(entry, readAs) } : entry);
    for (const { name, at } of broken ?? []) tree.#noteBroken(name, at);
    if (readAs !== 'aside') this.#branches.set(key, tree);
    return tree;
  }

  keys(): string[] {
    return [...this.#branches.keys()];
  }
}

function checkDepth(path: string, start: number, limits: Limits): void {
  // Each key takes at least two characters.
  if (path.length <= limits.depth * 2) return;
  for (let at = start, depth = 0; at !== NO_KEY; at = nextKeyStart(path, at), depth++) {
    if (depth > limits.depth) exceed('depth', limits);
  }
}

export type Pair = readonly [name: string, value: unknown, isBare?: boolean];

/** Nests names that may as well be JSON's keys. */
export function nestPairs(pairs: Iterable<Pair>, limits: Limits, isForm = false): ParamTree {
  const tree = new ParamTree();
  let count = 0;
  for (const [name, value, isBare] of pairs) {
    if (!count && isForm) refuseJson(String(name), isBare);
    if (++count > limits.params) exceed('params', limits);
    if (value !== undefined) tree.add([String(name), value, isBare], limits);
  }
  return tree;
}

/** Nests a form's names. */
export const treeOf = (pairs: Iterable<Pair>, limits: Limits): ParamTree => nestPairs(pairs, limits, true);

/**
 * Nests an object's flat names, if it has any. `expected` only saves time: names that come in that order are known
 * to be plain without a look at their characters.
 */
export function nestNames(input: Input, limits: Limits, expected: readonly string[] = []): Input {
  if (input instanceof ParamGroup) return input;
  let count = 0;
  let next = 0;
  for (const name in input) {
    if (++count > limits.params) exceed('params', limits);
    if (next < expected.length && name === expected[next]) next++;
    else if (isNested(name)) return nestPairs(Object.entries(input), limits);
  }
  return input;
}

/** Takes an object's keys as they are. That needs no more than the object itself, unless a class has names that are paths. */
export function withWholeKeys(input: Input, limits: Limits, hasPaths: boolean): Input {
  if (input instanceof ParamGroup) return input;
  if (Object.keys(input).length > limits.params) exceed('params', limits);
  return hasPaths ? new JsonObject(input) : input;
}
