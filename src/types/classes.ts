/** A class whose instances are `T`. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** Tells a class from a plain function: by its syntax or, where a compiler has rewritten that, by a method. */
export const isClassWith = (value: unknown, ...methods: string[]): value is Class =>
  typeof value === 'function' &&
  (/^class\b/.test(Function.prototype.toString.call(value)) || methods.some((method) => value.prototype?.[method]));

/** For messages only: a minifier may have changed it. */
export const nameOf = (type: { readonly name: string }): string => type.name || 'An unnamed class';

/** A class and its ancestors, the eldest first. */
export function lineage(type: Class): Class[] {
  if (!type.prototype) return [];
  return [...lineage(Object.getPrototypeOf(type) as Class), type];
}

/** What every object inherits, such as `toString`, is not a value of this one. */
export function valueIn(instance: object, key: string): unknown {
  const isInherited = key in Object.prototype && !Object.hasOwn(instance, key);
  return isInherited ? undefined : Reflect.get(instance, key);
}
