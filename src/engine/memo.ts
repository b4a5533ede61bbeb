import type { Run } from '../plan/plan.js';

/** One kind of thing that a call remembers, so as to work it out only once. A call that needs none pays for none. */
export class Memo<Key, Kept> {
  /** What was kept under `key`, made now if nothing was. */
  get(run: Run, key: Key, make: () => Kept): Kept {
    const table = this.tableIn(run);
    if (!table.has(key)) table.set(key, make());
    return table.get(key) as Kept;
  }

  tableIn(run: Run): Map<Key, Kept> {
    run.memos ??= new Map();
    if (!run.memos.has(this)) run.memos.set(this, new Map());
    return run.memos.get(this) as Map<Key, Kept>;
  }
}
