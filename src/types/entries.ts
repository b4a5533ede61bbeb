const LAST_INDEX = 2 ** 32 - 2;

/** As `Object.fromEntries`, which would take 12 kB for the one key `1000`: V8 makes room for all the numbers below it. */
export function objectOf<T>(entries: readonly (readonly [key: unknown, value: T])[]): Record<string, T> {
  if (!entries.some(([key]) => Number(key) >= 0)) return Object.fromEntries(entries);
  const object = Object.fromEntries([[LAST_INDEX, undefined], ...entries]);
  if (!entries.some(([key]) => String(key) === String(LAST_INDEX))) delete object[LAST_INDEX];
  return object;
}

/** A value, and all that it holds at any depth. No getter is called. */
export function reachableFrom(root: unknown): Set<unknown> {
  const reached = new Set([root]);
  for (const member of reached) {
    if (typeof member !== 'object' || !member || ArrayBuffer.isView(member)) continue;
    if (member instanceof Map || member instanceof Set) for (const value of member.values()) reached.add(value);
    for (const { value } of Object.values(Object.getOwnPropertyDescriptors(member))) reached.add(value);
  }
  return reached;
}
