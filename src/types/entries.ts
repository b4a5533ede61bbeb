const LAST_INDEX = 2 ** 32 - 2;

const mayBeIndex = (key: unknown): boolean =>
  typeof key !== 'string' || (key.charCodeAt(0) >= 48 && key.charCodeAt(0) <= 57);

/** As `Object.fromEntries`, which is slow, and would take 12 kB for the one key `1000`: V8 makes room for all the numbers below it. */
export function objectOf<T>(keys: readonly unknown[], values: readonly T[]): Record<string, T> {
  const object: Record<string, T | undefined> = {};
  if (keys.some(mayBeIndex)) {
    object[LAST_INDEX] = undefined;
    delete object[LAST_INDEX];
  }
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at] as string;
    // Assigning could call an inherited setter, or be refused by a frozen prototype.
    if (key in Object.prototype)
      Object.defineProperty(object, key, { value: values[at], writable: true, enumerable: true, configurable: true });
    else object[key] = values[at];
  }
  return object as Record<string, T>;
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
