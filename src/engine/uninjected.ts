import { mistake } from '../errors/definition-error.js';
import { isThenable, type MaybePromise } from '../errors/promises.js';
import { type Class, lineage, nameOf } from '../types/classes.js';

const madeWithout = new WeakSet<object>();

/** Notes an instance that was made with no arguments, if its class takes some, or has NestJS set a property. */
export function noteMadeBare(type: Class, instance: object): object {
  const hasArguments = lineage(type).some(({ length }) => length > 0);
  if (hasArguments || Reflect.hasMetadata('self:properties_metadata', type)) madeWithout.add(instance);
  return instance;
}

export const lacksDependencies = (instance: unknown): boolean => madeWithout.has(instance as object);

/** Calls an instance that was made with no arguments. It may do without them, so only a `TypeError` is put down to that. */
export function uninjected<Own, T>(type: Class, instance: Own, work: (it: Own) => MaybePromise<T>): MaybePromise<T> {
  function explain(error: unknown): never {
    if (!(error instanceof TypeError)) throw error;
    const fix =
      'In NestJS, inject ParamMapper and map with that. Elsewhere, use createMapper({ resolve }), or give an instance.';
    mistake(nameOf(type), `was made without its dependencies, and has failed (${String(error)}). ${fix}`, error);
  }
  try {
    const result = work(instance);
    return isThenable(result) ? (Promise.resolve(result).catch(explain) as Promise<T>) : result;
  } catch (error) {
    explain(error);
  }
}
