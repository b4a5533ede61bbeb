import { holderOf } from '../decorators/derived.js';
import { mistake } from '../errors/definition-error.js';
import { RequestError } from '../errors/request-error.js';
import type { KnownHandlers } from '../handlers/handler.js';
import { PROVENANCE, type MapResult, type Result } from '../result/result.js';
import type { Source } from '../sources/source.js';
import type { Class } from '../types/classes.js';
import type { TypeSpec, ValueOf } from '../types/type-spec.js';
import type { UnionType } from '../types/unions.js';
import { Core } from './core.js';
import { type Concluded, execute, type Program } from './execute.js';
import type { MapOptions, MapperOptions } from './options.js';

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
  readonly mapParam: <Name extends string>(
    name: Name,
    source: Source,
    options?: MapOptions,
  ) => Promise<Name extends keyof KnownHandlers ? KnownHandlers[Name] | undefined : unknown>;
}

/** Lets the integrations reach a mapper's plans, in either build. */
export const CORE = Symbol.for('param-mapper.core');

export function valueOf(result: MapResult): object {
  if (result.value) return result.value;
  result[PROVENANCE].report?.notePointers();
  throw new RequestError(result.issues, result.status);
}

/** What reads one param with no class. */
export function paramProgram(core: Core, name: string): Program {
  if (typeof name !== 'string') mistake('mapParam()', "takes a param's name first.");
  const reading = core.planner.registry.hasHandler(name) ? { handler: name } : { type: String };
  return core.interpreted(holderOf(name, { ...reading, optional: true }));
}

/** Makes the five calls with their own handlers, filters, constraints, limits and default options. */
export function createMapper(options: MapperOptions = {}): Mapper {
  const core = new Core(options);
  const check = (dto: object, source: Source, given: MapOptions | undefined, syncCall?: string): Concluded =>
    execute(core.programFor(dto), source, core.settingsFor(given), syncCall);

  const calls: Record<keyof Mapper, (dto: never, source: Source, given?: MapOptions) => unknown> = {
    async mapRequest(dto, source, given) {
      const result = check(dto, source, given);
      return valueOf(result instanceof Promise ? await result : result);
    },
    // An async function would wrap the promise in another, which takes three turns to follow it.
    checkRequest(dto, source, given) {
      try {
        return Promise.resolve(check(dto, source, given));
      } catch (error) {
        return Promise.reject(error);
      }
    },
    mapRequestSync: (dto, source, given) => valueOf(check(dto, source, given, 'mapRequestSync') as MapResult),
    checkRequestSync: (dto, source, given) => check(dto, source, given, 'checkRequestSync'),
    async mapParam(name: string, source, given) {
      const program = paramProgram(core, name);
      const result = await execute(program, source, core.settingsFor({ ...given, unknown: 'drop' }));
      return Object.values(valueOf(result))[0];
    },
  };
  return Object.defineProperty(calls, CORE, { value: core }) as Mapper;
}

export const defaultMapper = createMapper();

/** Maps a request to an instance. It rejects with a `RequestError` if the request has issues. */
export const mapRequest = defaultMapper.mapRequest;
/** Maps a request to a {@link Result}. Bad input never makes it reject. */
export const checkRequest = defaultMapper.checkRequest;
/** {@link mapRequest} without a promise. On meeting one, it throws a `DefinitionError`. */
export const mapRequestSync = defaultMapper.mapRequestSync;
/** {@link checkRequest} without a promise. On meeting one, it throws a `DefinitionError`. */
export const checkRequestSync = defaultMapper.checkRequestSync;
/** Reads one param with no class: what the handler of that name gives, else its text; `undefined` if it is absent. */
export const mapParam = defaultMapper.mapParam;
