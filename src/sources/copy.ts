import type { Fault } from '../errors/fault.js';
import { isBlank } from '../types/blank.js';
import { rounded } from '../types/long-number.js';
import { childOf, type Input, isInput, keysIn, type Manner } from './groups.js';
import { type Budget, exceed, GROUP_WORDS, MEMBER_WORDS, spend } from './limits.js';
import { ParamTree } from './tree.js';
import { asRaw, asSingle, hasStrayNames, type Raw, readItems, type Single, unlabelled } from './values.js';

/** Data in plain objects and arrays, for code that knows nothing of our groups. */
export type Plain = Single | Fault | undefined | Plain[] | { [key: string]: Plain };

/** Copies what was sent, at one depth of it, within the limits. */
export class Copier {
  readonly budget: Budget;
  /** May change each value. */
  readonly rewrite: (value: Single) => Plain;
  readonly depth: number;

  constructor(budget: Budget, rewrite: Copier['rewrite'], depth = 0) {
    this.budget = budget;
    this.rewrite = rewrite;
    this.depth = depth;
  }

  /** Copies anything. With no shape to say otherwise, indexes make a list. */
  any(raw: Raw): Plain {
    if (!Array.isArray(raw) && !isInput(raw)) return this.rewrite(asSingle(rounded(unlabelled(raw))));
    const isObject = raw instanceof ParamTree && hasStrayNames(raw) && raw.values.every(isBlank);
    return (
      (isObject ? undefined : this.list(raw, copyAny, 'aside')) ?? this.object(raw as Input, copyAny, () => 'aside')
    );
  }

  /** Copies a list; `undefined` if this is no list, or just one value. */
  list(raw: Raw, copy: CopyMember, manner: Manner): Plain[] | undefined {
    const items = (Array.isArray(raw) || isInput(raw)) && readItems(raw, manner)?.items;
    if (!items) return undefined;
    const inner = this.#enter(raw, items.length);
    return items.map((item) => copy(item, inner, ''));
  }

  object(input: Input, copy: CopyMember, mannerOf: (key: string) => Manner): Plain {
    const keys = keysIn(input);
    const inner = this.#enter(input, keys.length);
    return Object.fromEntries(keys.map((key) => [key, copy(asRaw(childOf(input, key, mannerOf(key))), inner, key)]));
  }

  #enter(container: Raw | Input, size: number): Copier {
    const { budget, rewrite, depth } = this;
    if (depth > budget.limits.depth) exceed('depth', budget.limits);
    spend(size * MEMBER_WORDS, budget);
    if (container instanceof ParamTree) spend(GROUP_WORDS, budget);
    return new Copier(budget, rewrite, depth + 1);
  }
}

type CopyMember = (member: Raw, inner: Copier, key: string) => Plain;

const copyAny: CopyMember = (member, inner) => inner.any(member);
