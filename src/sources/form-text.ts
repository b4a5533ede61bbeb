import { type Manner, ParamGroup } from './groups.js';
import type { Limits } from './limits.js';
import { pairsOf } from './query.js';
import { ParamTree, treeOf } from './tree.js';

/** A form in UTF-8, whose names are nested only if someone asks for them. */
export class FormText extends ParamGroup {
  readonly text: string;
  readonly limits: Limits;
  /** The names that a scan has looked for, and what was sent under each. */
  readonly names: readonly string[];
  readonly slots: readonly unknown[];
  private tree: ParamTree | undefined;

  constructor(text: string, limits: Limits, names: readonly string[], slots: readonly unknown[]) {
    super();
    this.text = text;
    this.limits = limits;
    this.names = names;
    this.slots = slots;
    this.tree = undefined;
  }

  child(key: string, manner?: Manner): unknown {
    const index = this.names.indexOf(key);
    return index < 0 ? this.parse().child(key, manner) : this.slots[index];
  }

  keys(): string[] {
    return this.parse().keys();
  }

  private parse(): ParamTree {
    return (this.tree ??= treeOf(pairsOf(this.text), this.limits));
  }
}
