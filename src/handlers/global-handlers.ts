import { checkTypes } from '../errors/definition-error.js';
import type { Handler } from './handler.js';

interface GlobalHandlers {
  readonly byName: Map<string, Handler>;
  /** Rises with each change to the handlers or to a class in use; plans of an older revision are made again. */
  revision: number;
  /** Those that a plan rests on. */
  classesInUse: WeakSet<object>;
}

const KEY = Symbol.for('param-mapper.handlers');
const NONE = { byName: new Map(), revision: 0, classesInUse: new WeakSet() };

/** On `globalThis`, so that the ESM and the CJS build share it. An older release may have made it, with fewer members. */
export const globalHandlers: GlobalHandlers = ((globalThis as Record<symbol, GlobalHandlers | undefined>)[KEY] ??=
  NONE);
globalHandlers.classesInUse ??= NONE.classesInUse;

/** A further decorator on a class that is in use must renew the plans. */
export function noteDecorated(type: object): void {
  if (globalHandlers.classesInUse.has(type)) globalHandlers.revision++;
}

/** Adds handlers for every mapper, by name. A name that is already there is replaced. */
export function registerHandlers(handlers: Readonly<Record<string, Handler>>): void {
  checkTypes('registerHandlers()', { argument: handlers ?? false }, { argument: 'object' });
  for (const [name, handler] of Object.entries(handlers)) globalHandlers.byName.set(name, handler);
  globalHandlers.revision++;
}
