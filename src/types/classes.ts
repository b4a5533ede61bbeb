/** A class whose instances are `T`. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** Tells a class from a plain function: by its syntax or, where a compiler has rewritten that, by a method. */
export const isClassWith = (value: unknown, ...methods: string[]): value is Class =>
  typeof value === 'function' &&
  (/^class\b/.test(Function.prototype.toString.call(value)) || methods.some((method) => value.prototype?.[method]));

/** For messages only: a minifier may have changed it. */
export const nameOf = (type: { readonly name: string }): string => type.name || 'An unnamed class';
