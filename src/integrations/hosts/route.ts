// What the adapters for Express, Fastify and Hono have in common.

import '../../foreign/plug-in.js';
import { checkOptionNames, checkTypes } from '../../errors/definition-error.js';
import type { ListSpec, Mappable } from '../../mapper/calls.js';
import { execute } from '../../mapper/execute.js';
import { CALL_OPTIONS, callSettings, type MapOptions, withOptions } from '../../mapper/options.js';
import type { MapResult, Result } from '../../result/result.js';
import type { ValueOf } from '../../types/type-spec.js';
import { coreOf, type MapperOption } from '../mapper-option.js';
import type { Mapping } from '../schema/openapi/whole-request.js';

/** What a route maps to: a class, a union or a list. */
export type Target = Mappable<object> | ListSpec;

/** The first argument of `mapped`. `T` is the instance, or else the list as it is written. */
export type TargetOf<T> = Mappable<T> | (T & ListSpec);

type InstanceOf<T, IsPartial> = T extends ListSpec ? ValueOf<T> : true extends IsPartial ? Partial<T> : T;

/** What the handler gets. */
export type Output<T, IsResult, IsPartial> = IsResult extends true
  ? Result<InstanceOf<T, IsPartial>>
  : InstanceOf<T, IsPartial>;

/** The options of `mapped`: those of a call, but that `context` is made for each request. */
export interface RouteOptions<Request, IsResult extends boolean = boolean, IsPartial extends boolean = boolean>
  extends Omit<MapOptions, 'context' | 'route' | 'signal'>, MapperOption {
  /** Makes `ctx.context` from the request; it may be async. */
  readonly context?: (request: Request) => unknown;
  /** Gives a call's options for this request, such as `messages` or `current`; it may be async. Those of the route win. */
  readonly perRequest?: (request: Request) => MapOptions | undefined | PromiseLike<MapOptions | undefined>;
  /** For PATCH: what was not sent is not required, has no default, and is no key of the instance. */
  readonly partial?: IsPartial | undefined;
  /** Gives the handler a `Result` and never refuses the request, so that it can show a form again. */
  readonly result?: IsResult;
  /** What the OpenAPI operation says beside what the class does, such as its `summary` and its `responses`. */
  readonly openapi?: object;
}

const OWN_OPTIONS = ['mapper', 'perRequest', 'result', 'openapi', 'onRefusal'];
const OPTIONS = [...CALL_OPTIONS.filter((name) => name !== 'route' && name !== 'signal'), ...OWN_OPTIONS];

/** One route's class and options. */
export class MappedRoute<Request extends object> implements Mapping {
  readonly sendsProblems: boolean;
  readonly #call: MapOptions;

  constructor(
    readonly dto: Target,
    readonly options: RouteOptions<Request> & { readonly onRefusal?: unknown },
  ) {
    checkOptionNames('mapped()', options, OPTIONS);
    checkTypes('mapped()', options, {
      context: 'function',
      perRequest: 'function',
      onRefusal: 'function',
      result: 'boolean',
      openapi: 'object',
    });
    const { context: _context, ...call } = options;
    this.#call = call;
    this.sendsProblems = !options.result && !options.onRefusal;
    // This finds a faulty option now. The class is planned later, since its handlers may not be registered yet.
    withOptions(coreOf(options.mapper).settings, call, true);
  }

  /** It rejects with the reason of `gone`, once the client has. */
  async check(request: Request, gone: AbortSignal): Promise<MapResult> {
    const { mapper, perRequest, context } = this.options;
    const core = coreOf(mapper);
    const own = await perRequest?.(request);
    const settings = withOptions(own ? callSettings(core.settings, own) : core.settings, this.#call, true);
    settings.context = (await context?.(request)) ?? settings.context;
    settings.signal = settings.signal ? AbortSignal.any([settings.signal, gone]) : gone;
    return execute(core.programFor(this.dto), request, settings);
  }

  /** What the handler gets; nothing if the request is refused. */
  outputOf(result: MapResult): object | undefined {
    return this.options.result ? result : result.value;
  }

  /** A host may copy it into a document that nothing completes. */
  toJSON(): undefined {
    return undefined;
  }
}

/** Where a middleware has its route, in either build. */
export const ROUTE = Symbol.for('param-mapper.route');

export const routesIn = (handlers: readonly unknown[]): MappedRoute<never>[] =>
  handlers.flatMap((handler) => Object(handler)[ROUTE] ?? []);
