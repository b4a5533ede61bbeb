import type { Fault } from '../errors/fault.js';
import { objectOf } from '../types/entries.js';
import { isBlank } from '../types/text.js';
import { childOf, type Input, isInput, keysIn, type ReadAs } from './input.js';
import { type Budget, exceed } from './limits.js';
import { ParamTree } from './tree.js';
import { asRaw, asSingle, hasStrayNames, type Raw, readItems, type Single, unlabelled } from './values.js';
import { spend, WORK } from './work.js';

/** Data in plain objects and arrays, for code that knows nothing of our groups. */
export type Plain = Single | Fault | undefined | Plain[] | { [key: string]: Plain };

/** Copies what was sent, at one depth of it, within the limits. */
export class Copier {
  constructor(
    readonly budget: Budget,
    /** May change each value. */
    readonly rewrite: (value: Single) => Plain,
    readonly depth = 0,
    /** Where it is given, each object is copied once, however often it is asked for. */
    readonly copies?: Map<Input, Plain>,
  ) {}

  /** Copies anything. With no shape to say otherwise, indexes make a list. */
  any(raw: Raw): Plain {
    if (!Array.isArray(raw) && !isInput(raw)) return this.rewrite(asSingle(unlabelled(raw)));
    const isObject = raw instanceof ParamTree && hasStrayNames(raw) && raw.values.every(isBlank);
    const list = isObject ? undefined : this.list(raw, copyAny, 'aside');
    return list ?? this.object(raw as Input, copyAny, () => 'aside');
  }

  /** Copies a list; `undefined` if this is no list, or just one value. */
  list(raw: Raw, copy: CopyMember, readAs: ReadAs): Plain[] | undefined {
    const items = (Array.isArray(raw) || isInput(raw)) && readItems(raw, readAs)?.items;
    if (!items) return undefined;
    const inner = this.#enter(raw, items.length);
    return items.map((item) => copy(item, inner, ''));
  }

  object(input: Input, copy: CopyMember, readAsFor: (key: string) => ReadAs): Plain {
    const known = this.copies?.get(input);
    if (known) return known;
    const keys = keysIn(input);
    const inner = this.#enter(input, keys.length);
    const object = objectOf(
      keys,
      keys.map((key) => copy(asRaw(childOf(input, key, readAsFor(key))), inner, key)),
    );
    this.copies?.set(input, object);
    return object;
  }

  #enter(copied: Input | Raw, size: number): Copier {
    const { budget, rewrite, depth, copies } = this;
    if (depth > budget.limits.depth) exceed('depth', budget.limits);
    spend(budget, size * WORK.value + (copied instanceof ParamTree ? WORK.nestedNames : WORK.copiedObject));
    return new Copier(budget, rewrite, depth + 1, copies);
  }
}

export type CopyMember = (member: Raw, inner: Copier, key: string) => Plain;

const copyAny: CopyMember = (member, inner) => inner.any(member);
