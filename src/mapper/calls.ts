// The types of the five calls.
import type { Unstated } from '../constraints/constraint.js';
import type { KnownHandlers } from '../handlers/handler.js';
import type { Result } from '../result/result.js';
import type { Source } from '../sources/source.js';
import type { Class } from '../types/classes.js';
import type { TypeSpec, ValueOf } from '../types/type-spec.js';
import type { UnionType } from '../types/unions.js';
import type { MapOptions } from './options.js';

/** What a call maps to: a mapped class, or a `unionOf` such classes. */
export type Mappable<T> = Class<T> | UnionType<T>;

/** What a call maps to when the body is a list: `[Line]`. */
export type ListSpec = readonly [TypeSpec];

/** What each of the calls gives for a `Value`. */
interface CallResults<Value> {
  map: Promise<Value>;
  check: Promise<Result<Value>>;
  mapSync: Value;
  checkSync: Result<Value>;
}

// A wrapper's arguments get their types, and `mapRequest<Order>` its meaning, only while all the signatures have the same
// type parameter. The third takes such a wrapper's first argument. The last is what `Parameters` and `ReturnType` see.
type MapCall<Name extends keyof CallResults<unknown>> = {
  <const T extends object>(list: T & ListSpec, source: Source, options?: MapOptions): CallResults<ValueOf<T>>[Name];
  <T extends object>(dto: Mappable<T>, source: Source, options?: MapOptions): CallResults<T>[Name];
  <T extends object>(dto: Mappable<T> | (T & ListSpec), source: Source, options?: MapOptions): CallResults<T>[Name];
  <T extends object>(dto: Mappable<T>, source: Source, options?: MapOptions): CallResults<T>[Name];
};

type ParamResult<Name> = Promise<Name extends keyof KnownHandlers ? KnownHandlers[Name] | undefined : unknown>;

/** The five calls, with one set of names, limits and default options. They need no `this`. */
export interface Mapper {
  /** Maps a request to an instance. It rejects with a `RequestError` if the request has issues. */
  readonly mapRequest: MapCall<'map'>;
  /** Maps a request to a {@link Result}. Bad input never makes it reject. */
  readonly checkRequest: MapCall<'check'>;
  /** `mapRequest` without a promise. On meeting one, it throws a `DefinitionError`. */
  readonly mapRequestSync: MapCall<'mapSync'>;
  /** `checkRequest` without a promise. On meeting one, it throws a `DefinitionError`. */
  readonly checkRequestSync: MapCall<'checkSync'>;
  /** Reads one param with no class: what the handler of that name gives, else its text; `undefined` if it is absent. */
  readonly mapParam: <Name extends string>(name: Name, source: Source, options?: MapOptions) => ParamResult<Name>;
}

type WithContext<Context> = MapOptions & { readonly context: Context };

/**
 * A signature with this as its `this` can never be called. It lets such a mapper stand wherever a `Mapper` is taken, and
 * it is what `tsc` prints for a call that has no options.
 */
type Uncallable = 'param-mapper: this mapper needs the option context';

type ContextCall<Name extends keyof CallResults<unknown>, Context> = {
  <T extends object>(this: Uncallable, dto: T, source: Source, options?: MapOptions): Unstated;
  <const T extends ListSpec>(list: T, source: Source, options: WithContext<Context>): CallResults<ValueOf<T>>[Name];
  <T extends object>(dto: Mappable<T>, source: Source, options: WithContext<Context>): CallResults<T>[Name];
};

/** What `createMapper<Context>()` gives: a {@link Mapper} whose calls must be given a `context` of that type. */
export interface ContextMapper<Context> {
  /** Maps a request to an instance. It rejects with a `RequestError` if the request has issues. */
  readonly mapRequest: ContextCall<'map', Context>;
  /** Maps a request to a {@link Result}. Bad input never makes it reject. */
  readonly checkRequest: ContextCall<'check', Context>;
  /** `mapRequest` without a promise. On meeting one, it throws a `DefinitionError`. */
  readonly mapRequestSync: ContextCall<'mapSync', Context>;
  /** `checkRequest` without a promise. On meeting one, it throws a `DefinitionError`. */
  readonly checkRequestSync: ContextCall<'checkSync', Context>;
  /** Reads one param with no class: what the handler of that name gives, else its text; `undefined` if it is absent. */
  readonly mapParam: {
    (this: Uncallable, name: string, source: Source, options?: MapOptions): Unstated;
    <Name extends string>(name: Name, source: Source, options: WithContext<Context>): ParamResult<Name>;
  };
}
