import type { Class } from '../types/classes.js';
import type { ParamOptions } from './options.js';
import { Param } from './params.js';

/** A class with the one property `name`, for a call that has no class. */
export function holderOf(name: string, options: ParamOptions, className = 'Param'): Class {
  const holder = Object.defineProperty(class {}, 'name', { value: className });
  // `__proto__` may name a param, but no property.
  (Param(name, options) as PropertyDecorator)(holder.prototype, name === '__proto__' ? 'value' : name);
  return holder;
}
