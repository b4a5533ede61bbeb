import type { Run } from '../plan/plan.js';

/** One kind of thing that a call remembers, so as to work it out only once. A call that needs none pays for none. */
export class Memo<Key, Kept extends object | undefined> {
  /** What was kept under `key`, made now if nothing was. */
  get(run: Run, key: Key, make: () => Kept): Kept {
    const table = this.tableIn(run);
    let kept = table.get(key);
    if (kept === undefined) table.set(key, (kept = make()));
    return kept;
  }

  tableIn(run: Run): Map<Key, Kept> {
    let table = (run.memos ??= new Map()).get(this);
    if (!table) run.memos.set(this, (table = new Map()));
    return table;
  }
}
