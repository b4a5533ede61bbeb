const LAST_INDEX = 2 ** 32 - 2;

/** As `Object.fromEntries`, which would take 12 kB for the one key `1000`: V8 makes room for all the numbers below it. */
export function objectOf<T>(entries: readonly (readonly [key: unknown, value: T])[]): Record<string, T> {
  if (!entries.some(([key]) => Number(key) >= 0)) return Object.fromEntries(entries);
  const object = Object.fromEntries([[LAST_INDEX, undefined], ...entries]);
  if (!entries.some(([key]) => String(key) === String(LAST_INDEX))) delete object[LAST_INDEX];
  return object;
}
