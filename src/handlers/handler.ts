import type { ConstraintContext, FailOptions, Unstated } from '../constraints/constraint.js';
import type { MaybePromise } from '../errors/promises.js';
import type { Class } from '../types/classes.js';
import type { MapType } from '../types/records.js';
import type { ScalarSpec, TypeSpec, ValueOf } from '../types/type-spec.js';

/** What a handler may know and do beside its id. */
export interface HandlerContext<Context = unknown> extends ConstraintContext<Context> {
  /** The property's `args` option. */
  readonly args: unknown;
  /** Ends the load with an issue. In `message`, `{label}` stands for the param. */
  fail(code: string, message?: string, options?: FailOptions): never;
}

/** Turns a checked id into a value, usually a domain object. A class with these members serves too. */
export interface HandlerDefinition<Value = unknown, Id = Unstated, Context = Unstated> {
  /** The class that it gives. Once registered, it serves every property of this type. */
  readonly type?: Class<Value>;
  /** What an id must be: a type, read as `strict`, or a RegExp whose first group (else its match) is the id. */
  readonly input?: ScalarSpec | RegExp | (string & {});
  /** Sibling properties to settle first; their values are in `ctx.values`. */
  readonly needs?: readonly string[];
  /** The params to read, from the param's name. The id is then a record of them. */
  fields?(name: string): readonly string[];
  /** Gives the value; `null` or `undefined` is a `not_found` issue. */
  load?(id: Id, ctx: HandlerContext<Context>): MaybePromise<Value | null | undefined>;
  /** Gives the values of all the ids in a request at once; an id that the Map lacks is a `not_found` issue. */
  loadMany?(ids: Id[], ctx: HandlerContext<Context>): MaybePromise<ReadonlyMap<Id, Value | null | undefined>>;
  /** The most ids for one call of `loadMany`. */
  readonly batchSize?: number;
  /** The way back, for `toParams`: the id, or a record of the fields. */
  toParam?(value: Value): string | number | bigint | Readonly<Record<string, string | number>>;
}

/** A handler whose `loadMany` gives rows, as an ORM does. */
export interface KeyedHandler<Value = unknown, Id = Unstated, Context = Unstated> extends Omit<
  HandlerDefinition<Value, Id, Context>,
  'loadMany'
> {
  /** The property that holds a row's id, or a function that gives it. */
  readonly key: string | ((row: Unstated) => unknown);
  /** Gives the rows for all the ids in a request, in any order; an id that has none is a `not_found` issue. */
  loadMany(ids: Id[], ctx: HandlerContext<Context>): MaybePromise<readonly Value[]>;
}

type LoadFunction<Value> = (id: Unstated, ctx: HandlerContext<Unstated>) => MaybePromise<Value | null | undefined>;

/** A handler in any of its forms, other than a name. */
export type Handler<Value = unknown> =
  | HandlerDefinition<Value>
  | KeyedHandler<Value>
  | LoadFunction<Value>
  | Class<HandlerDefinition<Value> | KeyedHandler<Value>>
  | LazyHandler<Value>;

/** A handler that is imported when its param first arrives, made by {@link lazy}. */
export interface LazyHandler<Value = unknown> {
  /** Imports it. */
  readonly lazy: () => PromiseLike<Handler<Value> | { readonly default: Handler<Value> }>;
}

/**
 * Your registered handlers' names and what each gives, for the type checker:
 * `declare module 'param-mapper' { interface KnownHandlers { customer: Customer } }`. While it is empty, any name compiles.
 */
export interface KnownHandlers {}

/** A handler, or the name of a registered one. */
export type HandlerSpec = Handler | ([keyof KnownHandlers] extends [never] ? string : keyof KnownHandlers);

// prettier-ignore
/** What a handler gives; `never`, which fits any property, where that is not known. */
export type LoadedBy<H> =
  H extends string ? (H extends keyof KnownHandlers ? KnownHandlers[H] : never)
  : H extends readonly [infer Item] ? LoadedBy<Item>[]
  : H extends LazyHandler<infer Value> ? Known<Value>
  : H extends Class<infer Instance> ? LoadedBy<Instance>
  : H extends LoadFunction<infer Value> ? Known<Value>
  : H extends KeyedHandler<infer Value> ? Known<Value>
  : H extends HandlerDefinition<infer Value> ? Known<Value>
  : never;

type Known<Value> = unknown extends Value ? never : NonNullable<Value>;

type IdSpec = ScalarSpec | RegExp;
type IdOf<Input> = Input extends RegExp ? string : ValueOf<Input>;
type IdsOf<Input> = Record<string, IdOf<Input> | undefined>;

type OtherMembers<Value, Id, Context> = Omit<HandlerDefinition<Value, Id, Context>, 'input' | 'fields'>;

/** Gives a handler its types: the id's from `input`, and the value's from `load`. It changes nothing at run time. */
export function defineHandler<const Input extends IdSpec = StringConstructor, Value = unknown, Context = unknown>(
  handler: Omit<KeyedHandler<Value, IdOf<Input>, Context>, 'input' | 'fields'> & { input?: Input },
): KeyedHandler<Value, IdOf<Input>, Context>;
export function defineHandler<
  const Input extends IdSpec = StringConstructor,
  Value = Record<string, IdOf<Input>>,
  Context = unknown,
>(
  handler: OtherMembers<Value, IdsOf<Input>, Context> & { input?: Input; fields: (name: string) => readonly string[] },
): HandlerDefinition<Value, IdsOf<Input>, Context>;
export function defineHandler<const Input extends IdSpec = StringConstructor, Value = IdOf<Input>, Context = unknown>(
  handler: OtherMembers<Value, IdOf<Input>, Context> & { input?: Input },
): HandlerDefinition<Value, IdOf<Input>, Context>;
export function defineHandler(handler: object): object {
  return handler;
}

/** A handler that is imported when its param first arrives: `lazy(() => import('./customer.js'))`, by its default export. */
export const lazy = <Value>(load: LazyHandler<Value>['lazy']): LazyHandler<Value> => ({ lazy: load });

export const isLazy = (handler: unknown): handler is LazyHandler =>
  typeof (handler as LazyHandler | null)?.lazy === 'function';

/** A type that reads one param, a class that a handler loads, or that handler. */
type KeySpec = Exclude<ScalarSpec, 'json'> | Class | (() => Class) | HandlerDefinition | KeyedHandler;

// prettier-ignore
type KeyOf<Key> =
  Key extends Class<{ load: unknown } | { loadMany: unknown }> ? LoadedBy<Key>
  : Key extends TypeSpec ? ValueOf<Key>
  : LoadedBy<Key>;

/** A type for a `Map` whose keys are converted or loaded: `mapOf(Product, 'integer')` reads `qty[907]=2`. */
export function mapOf<const Key extends KeySpec, const T extends TypeSpec>(
  key: Key,
  type: T,
): MapType<Map<KeyOf<Key>, ValueOf<T>>> {
  return { mapOf: type, key };
}
