import type { Handler } from './handler.js';

interface GlobalHandlers {
  readonly byName: Map<string, Handler>;
  /** Rises with each change to the handlers or to a class in use; plans of an older revision are made again. */
  revision: number;
}

/** On `globalThis`, so that the ESM and the CJS build share it. */
export const globalHandlers: GlobalHandlers = ((globalThis as Record<symbol, GlobalHandlers | undefined>)[
  Symbol.for('param-mapper.handlers')
] ??= { byName: new Map(), revision: 0 });

/** Adds handlers for every mapper, by name. A name that is already there is replaced. */
export function registerHandlers(handlers: Readonly<Record<string, Handler>>): void {
  for (const [name, handler] of Object.entries(handlers)) globalHandlers.byName.set(name, handler);
  globalHandlers.revision++;
}
