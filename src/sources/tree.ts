import { childOf, type Input, isInput, keysIn, ParamGroup } from './groups.js';
import { exceed, type Limits } from './limits.js';
import { isNested, keysOf } from './names.js';

/** A value, and the keys from `at` on that still lead to it. */
interface Entry {
  readonly keys: readonly string[];
  readonly at: number;
  readonly value: unknown;
}

/**
 * Flat names such as `lines[0][sku]`, nested one level at a time as a class asks for them. What no class declares is
 * never built, and since keys live in a Map, neither `__proto__` nor a huge index means anything special.
 */
export class ParamTree extends ParamGroup {
  /** What was sent under this group's own name, beside the names that go on from it. */
  readonly values: unknown[] = [];
  readonly #branches = new Map<string, Entry[] | ParamTree>();

  add(keys: readonly string[], at: number, value: unknown): void {
    const key = keys[at];
    if (key !== undefined) {
      const entry = { keys, at: at + 1, value };
      const entries = this.#branches.get(key) as Entry[] | undefined;
      if (entries) entries.push(entry);
      else this.#branches.set(key, [entry]);
    } else if (Array.isArray(value)) {
      for (const item of value) this.values.push(item);
    } else if (isInput(value)) {
      for (const name of keysIn(value)) this.add(keysOf(name), 0, childOf(value, name));
    } else {
      this.values.push(value);
    }
  }

  child(key: string): unknown {
    const entries = this.#branches.get(key);
    if (!Array.isArray(entries)) return entries;
    if (entries.every(({ keys, at }) => at === keys.length)) {
      if (entries.length === 1) return entries[0]!.value;
      const values = entries.map(({ value }) => value);
      // `flat` is slow, and seldom needed.
      return values.some(Array.isArray) ? values.flat() : values;
    }
    const tree = new ParamTree();
    for (const { keys, at, value } of entries) tree.add(keys, at, value);
    this.#branches.set(key, tree);
    return tree;
  }

  keys(): string[] {
    return [...this.#branches.keys()];
  }
}

export type Pair = readonly [name: string, value: unknown];

export function treeOf(pairs: Iterable<Pair>, limits: Limits): ParamTree {
  const tree = new ParamTree();
  let count = 0;
  for (const [name, value] of pairs) {
    if (++count > limits.params) exceed('params', limits);
    // One key for the top, and one to show the excess.
    const keys = keysOf(String(name), limits.depth + 2);
    if (keys.length > limits.depth + 1) exceed('depth', limits);
    if (value !== undefined) tree.add(keys, 0, value);
  }
  return tree;
}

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
    else if (isNested(name)) return treeOf(Object.entries(input), limits);
  }
  return input;
}
