import { type ReadAs, ParamGroup } from './input.js';
import type { Limits } from './limits.js';
import { pairsOf } from './query.js';
import { ParamTree, treeOf } from './tree.js';

/** A form in UTF-8, whose names are nested only if someone asks for them. */
export class FormText extends ParamGroup {
  private tree: ParamTree | undefined;

  constructor(
    readonly text: string,
    readonly limits: Limits,
    /** The names that a scan has looked for, and what was sent under each. */
    readonly names: readonly string[],
    readonly slots: readonly unknown[],
  ) {
    super();
  }

  child(key: string, readAs?: ReadAs): unknown {
    const index = this.names.indexOf(key);
    return index < 0 ? this.parse().child(key, readAs) : this.slots[index];
  }

  keys(): string[] {
    return this.parse().keys();
  }

  private parse(): ParamTree {
    return (this.tree ??= treeOf(pairsOf(this.text), this.limits));
  }
}
