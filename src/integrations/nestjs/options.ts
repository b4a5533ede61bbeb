import type { Unstated } from '../../constraints/constraint.js';
import type { Issue } from '../../errors/message.js';
import type { MapOptions, MapperOptions } from '../../mapper/options.js';

/** The options of `ParamMapperModule`: those of `createMapper`, but that `context` is made for each request. */
export interface ParamMapperOptions extends Omit<MapperOptions, 'context' | 'route' | 'signal'> {
  /** Makes `ctx.context` from the platform's request; it may be async. Default: `{ request }`. */
  context?(request: Unstated): unknown;
  /** Gives a call's options for this request, such as `messages` or `timeZone`; it may be async. Those of `@Mapped` win. */
  perRequest?(request: Unstated): MapOptions | undefined | PromiseLike<MapOptions | undefined>;
  /** Makes what is thrown for a refused HTTP or GraphQL request. */
  exceptionFactory?(issues: readonly Issue[], status: number): unknown;
  /** Answers a refused HTTP request with problem details (RFC 9457), unless there is an `exceptionFactory`. */
  readonly problems?: boolean;
  /** Leaves the properties that have none of our decorators to the app's `ValidationPipe`. */
  readonly gradual?: boolean;
  /** Stops the app at an argument that nothing checks, runs each pipe once, and maps whatever the pipes give. */
  readonly enforce?: boolean;
}

/** The options of `@Mapped`: those of a call, and one more. */
export interface MappedOptions extends MapOptions {
  /** Gives the argument a `Result` and never refuses the request, so that the controller can show a form again. */
  readonly result?: boolean;
}

/** The injection token of the module's options. */
export const OPTIONS = Symbol.for('param-mapper.options');

/** Those that are `createMapper`'s. */
export function mapperOptionsOf(options: ParamMapperOptions): MapperOptions {
  const {
    context: _context,
    perRequest: _perRequest,
    exceptionFactory: _factory,
    gradual: _gradual,
    enforce: _enforce,
    problems: _problems,
    ...rest
  } = options;
  return rest;
}
