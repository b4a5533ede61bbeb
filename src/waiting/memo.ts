/** What holds memos: one call. */
export interface Memory {
  memos: Map<object, Map<unknown, unknown>> | undefined;
}

/** One kind of thing that a call remembers. A call that needs none pays for none. */
export class Memo<Key, Kept> {
  /** What was kept under `key`, made now if nothing was. */
  get(memory: Memory, key: Key, make: () => Kept): Kept {
    const table = this.#tableIn(memory);
    if (!table.has(key)) table.set(key, make());
    return table.get(key) as Kept;
  }

  find(memory: Memory, key: Key): Kept | undefined {
    return memory.memos?.get(this)?.get(key) as Kept | undefined;
  }

  set(memory: Memory, key: Key, kept: Kept): void {
    this.#tableIn(memory).set(key, kept);
  }

  #tableIn(memory: Memory): Map<unknown, unknown> {
    memory.memos ??= new Map();
    let table = memory.memos.get(this);
    if (!table) memory.memos.set(this, (table = new Map()));
    return table;
  }
}
