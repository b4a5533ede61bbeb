import { mistake } from '../errors/definition-error.js';
import { isThenable, type MaybePromise } from '../errors/promises.js';
import { type Class, lineage, nameOf } from '../types/classes.js';

const known = new WeakMap<Class, boolean>();

/** Whether a handler or constraint class takes something in its constructor, or has NestJS set a property. */
export function needsInjection(type: Class): boolean {
  if (!known.has(type)) {
    const hasArguments = lineage(type).some(({ length }) => length > 0);
    known.set(type, hasArguments || Reflect.hasMetadata('self:properties_metadata', type));
  }
  return !!known.get(type);
}

/** Calls an instance that was made with no arguments. It may do without them, so only a `TypeError` is put down to that. */
export function uninjected<Own, T>(type: Class, instance: Own, work: (it: Own) => MaybePromise<T>): MaybePromise<T> {
  function explain(error: unknown): never {
    if (!(error instanceof TypeError)) throw error;
    const fix = 'In NestJS, inject ParamMapper and map with that. Elsewhere, give an instance in place of the class.';
    mistake(nameOf(type), `was made without its dependencies, and has failed (${String(error)}). ${fix}`, error);
  }
  try {
    const result = work(instance);
    return isThenable(result) ? (Promise.resolve(result).catch(explain) as Promise<T>) : result;
  } catch (error) {
    explain(error);
  }
}
