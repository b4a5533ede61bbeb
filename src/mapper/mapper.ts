import type { Unstated } from '../constraints/constraint.js';
import { holderOf } from '../decorators/derived.js';
import { mistake } from '../errors/definition-error.js';
import { RequestError } from '../errors/request-error.js';
import { type MapResult, PROVENANCE } from '../result/result.js';
import type { Source } from '../sources/source.js';
import type { ContextMapper, Mapper } from './calls.js';
import { Core } from './core.js';
import { type Concluded, execute, type Program } from './execute.js';
import type { MapOptions, MapperOptions } from './options.js';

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

// The first signature can be called only with no `Context`. The last is what `ReturnType` sees. All three have the same type
// parameter, since a wrapper's argument gets its type only then.
/** Makes the five calls with their own handlers, filters, constraints, limits and default options. */
export function createMapper<Context = unknown>(
  this: unknown extends Context ? unknown : never,
  options?: MapperOptions,
): Mapper;
/** With `createMapper<Context>()`, each call must be given a `context` of that type. */
export function createMapper<Context = unknown>(options?: MapperOptions): ContextMapper<Context>;
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export function createMapper<_Context = unknown>(options?: MapperOptions): Mapper;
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

let made: Mapper | undefined;

/** It is made on first use, so that importing the library does no work for it. */
export const defaultMapper = (): Mapper => (made ??= createMapper());

/** Maps a request to an instance. It rejects with a `RequestError` if the request has issues. */
export const mapRequest: Mapper['mapRequest'] = (dto: Unstated, source: Source, options?: MapOptions): Unstated =>
  defaultMapper().mapRequest(dto, source, options);
/** Maps a request to a {@link Result}. Bad input never makes it reject. */
export const checkRequest: Mapper['checkRequest'] = (dto: Unstated, source: Source, options?: MapOptions): Unstated =>
  defaultMapper().checkRequest(dto, source, options);
/** {@link mapRequest} without a promise. On meeting one, it throws a `DefinitionError`. */
export const mapRequestSync: Mapper['mapRequestSync'] = (
  dto: Unstated,
  source: Source,
  options?: MapOptions,
): Unstated => defaultMapper().mapRequestSync(dto, source, options);
/** {@link checkRequest} without a promise. On meeting one, it throws a `DefinitionError`. */
export const checkRequestSync: Mapper['checkRequestSync'] = (
  dto: Unstated,
  source: Source,
  options?: MapOptions,
): Unstated => defaultMapper().checkRequestSync(dto, source, options);
/** Reads one param with no class: what the handler of that name gives, else its text; `undefined` if it is absent. */
export const mapParam: Mapper['mapParam'] = (name: Unstated, source: Source, options?: MapOptions): Unstated =>
  defaultMapper().mapParam(name, source, options);
