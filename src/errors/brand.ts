/**
 * Makes `instanceof` hold across the ESM and the CJS build, which are two copies of each class.
 * Subclasses keep the ordinary test.
 */
export function brand(type: abstract new (...args: never[]) => Error, name: string): void {
  const mark = Symbol.for(`param-mapper.${name}`);
  Object.defineProperties(type.prototype, {
    [mark]: { value: true },
    name: { value: name, writable: true, configurable: true },
  });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: object, value: unknown): boolean {
      return this === type ? mark in Object(value) : Function.prototype[Symbol.hasInstance].call(this, value);
    },
  });
}
