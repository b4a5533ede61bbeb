import { mistake } from '../errors/definition-error.js';
import { type Class, lineage, nameOf } from '../types/classes.js';
import { declarationFor, type Derivation } from './declarations.js';
import { listener } from './listener.js';
import type { ParamOptions } from './options.js';
import { Param } from './params.js';

function derive<T>(how: string, base: Class, derivation: Derivation): new () => T {
  if (!base?.prototype)
    mistake(`${how.toLowerCase()}Of`, 'takes a class. After a circular import, it may be undefined.');
  if (!Array.isArray(derivation.named)) mistake(`${how.toLowerCase()}Of`, 'takes a list of properties.');
  // A real subclass, so that methods, private fields and other libraries' decorators keep working.
  class Derived extends (base as new () => object) {
    constructor() {
      super();
      for (const key of Object.keys(this)) if (!derivation.keeps(key)) Reflect.deleteProperty(this, key);
    }
  }
  declarationFor(Derived).derivation = derivation;
  listener.onClass(Derived);
  return Object.defineProperty(Derived, 'name', { value: `${nameOf(base)}${how}` }) as new () => T;
}

/** A class to extend, whose properties are mapped as the `partial` option maps them. */
export const partialOf = <T extends object>(base: Class<T>): new () => Partial<T> =>
  derive('Partial', base, { named: [], keeps: () => true, isPartial: true });

/** A class to extend, with only these properties. */
export const pickOf = <T extends object, const Key extends keyof T & string>(
  base: Class<T>,
  keys: readonly Key[],
): new () => Pick<T, Key> =>
  derive('Pick', base, { named: keys, keeps: (key) => keys.includes(key as Key), isPartial: false });

/** A class to extend, without these properties. */
export const omitOf = <T extends object, const Key extends keyof T & string>(
  base: Class<T>,
  keys: readonly Key[],
): new () => Omit<T, Key> =>
  derive('Omit', base, { named: keys, keeps: (key) => !keys.includes(key as Key), isPartial: false });

type Intersection<Classes> = Classes extends readonly [Class<infer First>, ...infer Rest]
  ? First & Intersection<Rest>
  : unknown;

/** A class to extend, with the properties, defaults, methods and rules of all of these. */
export function intersectionOf<const Classes extends readonly [Class, ...Class[]]>(
  ...classes: Classes
): new () => Intersection<Classes> {
  if (!classes.length || !classes.every((part) => part?.prototype))
    mistake('intersectionOf', 'takes one or more classes. After a circular import, one of them may be undefined.');
  class Joined {
    constructor() {
      for (const part of classes) {
        for (const [key, value] of Object.entries(Reflect.construct(part, [])))
          if (value !== undefined || !(key in this)) Object.assign(this, { [key]: value });
      }
    }
  }
  for (const { prototype } of classes.flatMap(lineage)) {
    const { constructor: _constructor, ...members } = Object.getOwnPropertyDescriptors(prototype);
    Object.defineProperties(Joined.prototype, members);
  }
  declarationFor(Joined).parts = classes;
  listener.onClass(Joined, classes);
  return Object.defineProperty(Joined, 'name', { value: classes.map(nameOf).join('And') }) as never;
}

/** A class with the one property `name`, for a call that has no class. */
export function holderOf(name: string, options: ParamOptions, className = 'Param'): Class {
  const holder = Object.defineProperty(class {}, 'name', { value: className });
  // `__proto__` may name a param, but no property.
  (Param(name, options) as PropertyDecorator)(holder.prototype, name === '__proto__' ? 'value' : name);
  return holder;
}
