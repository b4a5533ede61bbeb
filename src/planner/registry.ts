import type { ConstraintSpec } from '../constraints/constraint.js';
import { NAMED_CONSTRAINTS } from '../constraints/named.js';
import type { DtoOptions } from '../decorators/options.js';
import { noteMadeBare } from '../engine/uninjected.js';
import { checkCount, checkTypes, mistake, orMistake, unknownName } from '../errors/definition-error.js';
import { heard } from '../errors/promises.js';
import type { FilterFunction } from '../filters/filter.js';
import { NAMED_FILTERS } from '../filters/named.js';
import { globalHandlers } from '../handlers/global-handlers.js';
import { type Handler, isLazy, type LazyHandler } from '../handlers/handler.js';
import type { AnyHandler, PlannedHandler, PlannedLazyHandler, Provided, Supply } from '../plan/rules.js';
import { type Class, isClassWith, nameOf } from '../types/classes.js';
import { captureType, stringType, takingWholeNumbers } from '../types/text.js';
import { valueTypeOf } from '../types/type-spec.js';
import { isAsyncFunction } from '../waiting/scheduler.js';
import type { MergedClass } from './merged.js';

/** A mapper's own names, which override the global and the built-in ones. */
export interface Names {
  /** Handlers, by name. */
  readonly handlers?: Readonly<Record<string, Handler>>;
  /** Filters, by name. */
  readonly filters?: Readonly<Record<string, FilterFunction>>;
  /** Constraints, by name. */
  readonly constraints?: Readonly<Record<string, ConstraintSpec>>;
  /** How a property's name is spelt in the request, for every class that has no `naming` of its own. */
  readonly naming?: DtoOptions['naming'];
}

/** Makes the instances of handler and constraint classes that planning reads. */
export interface Container {
  instanceOf(type: Class): object;
  /** Does whatever `instanceOf` would otherwise have to wait for. */
  prepare?(type: Class, supply: Supply | undefined): Promise<unknown>;
  /** Adds what the host's own decorators say about a class. */
  readonly complete?: ((type: Class, merged: MergedClass) => void) | undefined;
}

const construct = (type: Class, subject: string, fix: string): object =>
  orMistake(subject, 'could not be made with no arguments', () => new (type as new () => object)(), fix);

/** A new instance of a mapped class, which shows its defaults. */
export const specimenOf = (type: Class): object =>
  construct(type, nameOf(type), 'A mapped class needs a constructor that takes none.');

/** The `resolve` option of a mapper. */
export type Resolve = ((type: never) => object | undefined) | undefined;

/** The instance that the app has for a class, if it has one. */
export function resolved(type: Class, resolve: Resolve): object | undefined {
  const instance: unknown = heard(resolve?.(type as never)) ?? undefined;
  if (instance === undefined || (typeof instance === 'object' && !(instance instanceof Promise)))
    return instance as object;
  mistake('The resolve option', `gave no instance for ${nameOf(type)}. Return one at once, or undefined.`);
}

export function plainContainer(resolve: Resolve): Container {
  const instances = new WeakMap<Class, object>();
  const make = (type: Class): object =>
    noteMadeBare(type, construct(type, nameOf(type), 'Give an instance in place of the class.'));
  return {
    instanceOf(type) {
      const instance = instances.get(type) ?? resolved(type, resolve) ?? make(type);
      instances.set(type, instance);
      return instance;
    },
  };
}

const isHandlerClass = (handler: unknown): handler is Class => isClassWith(handler, 'load', 'loadMany');

/** Finds filters, constraints and handlers by name, for one mapper and one revision of the global handlers. */
export class Registry {
  readonly #named: Record<'filter' | 'constraint' | 'handler', Map<string, unknown>>;
  readonly #ownHandlerNames: string[];
  readonly naming: Names['naming'];
  /** One plan for each handler, so that properties which share it also share its loads. */
  readonly #handlers = new WeakMap<object, AnyHandler>();

  constructor(
    { filters, constraints, handlers, naming }: Names,
    readonly container: Container,
  ) {
    this.#named = {
      filter: new Map(Object.entries({ ...NAMED_FILTERS, ...filters })),
      constraint: new Map<string, unknown>([
        ...NAMED_CONSTRAINTS.map((rule) => [rule.name, rule] as const),
        ...Object.entries({ ...constraints }),
      ]),
      handler: new Map([...globalHandlers.byName, ...Object.entries({ ...handlers })]),
    };
    this.naming = naming;
    this.#ownHandlerNames = Object.keys({ ...handlers });
  }

  /** Gives what a name stands for; anything but a name stands for itself. */
  resolve(kind: 'filter' | 'constraint' | 'handler', spec: unknown, subject: string): unknown {
    if (typeof spec !== 'string') return spec;
    const named = this.#named[kind];
    const fix = ` Add yours with ${kind === 'handler' ? 'registerHandlers() or ' : ''}createMapper({ ${kind}s }).`;
    return named.get(spec) ?? unknownName(subject, kind, spec, named.keys(), fix);
  }

  provide<T>(type: Class): Provided<T> {
    return { instance: this.container.instanceOf(type) as T, type };
  }

  hasHandler(name: string): boolean {
    return this.#named.handler.has(name);
  }

  /** The names of the handlers that serve a class, one for each handler; the mapper's own hide the global ones. */
  handlersFor(type: unknown): string[] {
    const serving = [...this.#named.handler].filter(([, handler]) => {
      const definition = isHandlerClass(handler) ? this.container.instanceOf(handler) : handler;
      return (definition as { type?: unknown } | undefined)?.type === type;
    });
    const own = serving.filter(([name]) => this.#ownHandlerNames.includes(name));
    return [...new Map((own.length ? own : serving).map(([name, handler]) => [handler, name])).values()];
  }

  /** The handler that serves a class, if one does. */
  handlerFor(type: unknown, subject: string): AnyHandler | undefined {
    if (typeof type !== 'function') return undefined;
    const names = this.handlersFor(type);
    if (!names.length) return undefined;
    if (names.length === 1) return this.handler(names[0], subject);
    const fix = `Say which: @Param({ handler: '${names[0]}' }).`;
    mistake(subject, `could be loaded by the handlers ${names.join(' or ')}. ${fix}`);
  }

  handler(spec: unknown, subject: string): AnyHandler {
    const handler: object = Object(this.resolve('handler', spec, subject));
    let planned = this.#handlers.get(handler);
    planned ??= isLazy(handler) ? this.#planLazy(handler, subject) : this.#plan(handler, subject);
    this.#handlers.set(handler, planned);
    return planned;
  }

  #plan(handler: unknown, subject: string): PlannedHandler {
    const bare = typeof handler === 'function' ? { load: handler } : handler;
    const provided: Provided<PlannedHandler['instance']> = isHandlerClass(handler)
      ? this.provide(handler)
      : { instance: Object(bare) };
    const { input, load, loadMany, fields, needs = [] } = provided.instance;
    if (![input, load, loadMany, fields].some(Boolean))
      mistake(subject, 'has a handler with no load, loadMany or input. For a class to convert to, write { type }.');
    const methods = { load: 'function', loadMany: 'function', fields: 'function', toParam: 'function' } as const;
    checkTypes(`${subject}'s handler`, provided.instance, { ...methods, needs: 'list' });
    if (loadMany) checkCount(`${subject}'s handler`, 'batchSize', provided.instance.batchSize);
    const waits = isAsyncFunction(loadMany ?? load);
    if (input === 'json') return { ...provided, waits, needs, input: undefined };
    const type = input instanceof RegExp ? captureType(input) : valueTypeOf(input ?? String);
    if (!type) mistake(subject, "has a handler whose input is neither a RegExp nor a type such as 'integer'.");
    const isText = input instanceof RegExp || type === stringType;
    return { ...provided, waits, needs, input: isText ? takingWholeNumbers(type) : type };
  }

  #planLazy({ lazy }: LazyHandler, subject: string): PlannedLazyHandler {
    let loading: Promise<PlannedHandler> | undefined;
    const load = async (supply: Supply | undefined): Promise<PlannedHandler> => {
      const module: unknown = await lazy();
      // Node gives a CommonJS module's default export wrapped twice.
      const unwrap = (value: unknown): unknown => (value as { default?: unknown } | undefined)?.default ?? value;
      const handler = unwrap(unwrap(module));
      if (isHandlerClass(handler)) await this.container.prepare?.(handler, supply);
      const loaded = this.#plan(handler, subject);
      const why = 'which must be known before any param arrives';
      if (loaded.needs.length || loaded.instance.fields)
        mistake(subject, `has a lazy handler with needs or fields, ${why}. Import it directly.`);
      return (planned.loaded = loaded);
    };
    // A failed import is tried again by the next request.
    const planned: PlannedLazyHandler = {
      load: (supply) => (loading ??= load(supply).finally(() => (loading = undefined))),
    };
    return planned;
  }
}
