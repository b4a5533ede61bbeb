import type { MapOptions, MapperOptions } from '../../mapper/options.js';

/** The options of `ParamMapperModule`: those of `createMapper`, but that `context` is made for each request. */
export interface ParamMapperOptions extends Omit<MapperOptions, 'context' | 'route' | 'signal'> {
  /** Makes `ctx.context` from the platform's request; it may be async. Default: `{ request }`. */
  context?(request: unknown): unknown;
}

/** The options of `@Mapped`: those of a call, and one more. */
export interface MappedOptions extends MapOptions {
  /** Gives the argument a `Result` and never refuses the request, so that the controller can show a form again. */
  readonly result?: boolean;
}

/** The injection token of the module's options. */
export const OPTIONS = Symbol.for('param-mapper.options');
