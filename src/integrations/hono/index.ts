import type { Context, Env, MiddlewareHandler } from 'hono';
import { findTargetHandler } from 'hono/utils/handler';
import type { Unstated } from '../../constraints/constraint.js';
import { PROBLEM_TYPE, toProblem } from '../../result/problem.js';
import type { Result } from '../../result/result.js';
import { receivedBy } from '../../sources/receive.js';
import { documentOf, type Info, type OpenApiDocument } from '../hosts/document.js';
import {
  MappedRoute,
  type Output,
  ROUTE,
  type RouteOptions,
  routesIn,
  type Target,
  type TargetOf,
} from '../hosts/route.js';
import { mistake } from '../../errors/definition-error.js';

export type { OpenApiDocument } from '../hosts/document.js';

/** The options of {@link mapped}. */
export interface MappedOptions<
  E extends Env = Unstated,
  IsResult extends boolean = false,
  IsPartial extends boolean = false,
> extends RouteOptions<Context<E>, IsResult, IsPartial> {
  /** Answers a refused request, in place of problem details. It may throw, for `app.onError`. */
  readonly onRefusal?: (result: Result<object>, c: Context<E>) => Response | Promise<Response>;
}

/** The one instance is valid under each of these names, whichever parts of the request it was read from. */
const TARGETS = ['json', 'query', 'form'] as const;

type Plain = string | number | boolean | undefined;

/** Hono's client writes no nested names, so a query and a form hold only such `Value`s, and lists of them. */
type Flat<Input, Value> = { [Key in keyof Input]: Extract<Input[Key], Value | Value[]> };

/** What Hono's client takes. It would read a union of the three as all of them, so each is optional. */
type ClientInput<Input> = unknown extends Input
  ? { [Name in (typeof TARGETS)[number]]?: Unstated }
  : { json?: Input; query?: Flat<Input, Plain>; form?: Flat<Input, Plain | Blob> };

type Mapping<E extends Env, Path extends string, Input, Value> = MiddlewareHandler<
  E,
  Path,
  { in: ClientInput<NoInfer<Input>>; out: { [Name in (typeof TARGETS)[number]]: Value } }
>;

const seen = new WeakSet<Context>();

/** What servers log for a client that has closed the connection. */
const GONE = 499;

const sendProblem = (result: Result<object>, c: Context): Response =>
  c.json(toProblem(result), result.status, { 'content-type': PROBLEM_TYPE });

/** Off Node, only the response's own body tells when it has ended. It may be streaming an upload. */
async function removeUploadsAfter(c: Context): Promise<void> {
  const files = c.env?.outgoing ? undefined : receivedBy(c.req.raw)?.files;
  if (!files) return;
  if (!c.res.body) return files.remove();
  const { readable, writable } = new TransformStream();
  const remove = (): Promise<void> => files.remove();
  c.res.body.pipeTo(writable).then(remove, remove);
  c.res = new Response(readable, c.res);
}

// Once `Input` is stated, `tsc` infers no other type argument. So `result` and `partial` pick a signature instead.
/** Maps the whole request, and gives the handler the instance as `c.req.valid('json')`. `mapped<Task, Input>` types the client too. */
export function mapped<
  const T extends object,
  Input = Unstated,
  E extends Env = Unstated,
  Path extends string = string,
>(dto: TargetOf<T>, options?: MappedOptions<E>): Mapping<E, Path, Input, Output<T, false, false>>;
/** Maps what was sent, for a PATCH. */
export function mapped<
  const T extends object,
  Input = Unstated,
  E extends Env = Unstated,
  Path extends string = string,
>(dto: TargetOf<T>, options: MappedOptions<E, false, boolean>): Mapping<E, Path, Input, Output<T, false, true>>;
/** Gives the handler a `Result`. */
export function mapped<
  const T extends object,
  Input = Unstated,
  E extends Env = Unstated,
  Path extends string = string,
>(
  dto: TargetOf<T>,
  options: MappedOptions<E, true> & { readonly result: true },
): Mapping<E, Path, Input, Output<T, true, false>>;
/** Gives the handler a `Result` of what was sent. */
export function mapped<
  const T extends object,
  Input = Unstated,
  E extends Env = Unstated,
  Path extends string = string,
>(
  dto: TargetOf<T>,
  options: MappedOptions<E, true, boolean> & { readonly result: true },
): Mapping<E, Path, Input, Output<T, true, true>>;
/** For options whose `result` is not known to be `true`. */
export function mapped<
  const T extends object,
  Input = Unstated,
  E extends Env = Unstated,
  Path extends string = string,
  IsResult extends boolean = boolean,
  IsPartial extends boolean = false,
>(
  dto: TargetOf<T>,
  options?: MappedOptions<E, IsResult, IsPartial>,
): Mapping<E, Path, Input, Output<T, NoInfer<IsResult>, NoInfer<IsPartial>>>;
export function mapped(dto: Target, options: MappedOptions<Unstated, boolean, boolean> = {}): MiddlewareHandler {
  const route = new MappedRoute<Context>(dto, options);
  const { onRefusal = sendProblem }: Pick<MappedOptions, 'onRefusal'> = options;
  const middleware: MiddlewareHandler<Unstated> = async (c, next) => {
    if (seen.has(c))
      mistake(
        `${c.req.method} ${c.req.path}`,
        'is mapped twice, and one instance would replace the other. Join the classes with intersectionOf.',
      );
    seen.add(c);
    const { signal } = c.req.raw;
    const result = await route.check(c, signal).catch((error) => (signal.aborted ? undefined : Promise.reject(error)));
    if (!result) return new Response(null, { status: GONE });
    const output = route.outputOf(result);
    if (!output) return onRefusal(result as Result<object>, c);
    for (const target of TARGETS) c.req.addValidatedData(target, output);
    await next();
    return removeUploadsAfter(c);
  };
  return Object.assign(middleware, { [ROUTE]: route });
}

/** A path as OpenAPI writes it. That has no optional param, so one that ends in `/:id?` is two. */
function pathsOf(path: string): string[] {
  let wildcards = 0;
  const written = path.replace(
    /(?<=\/)(?::([^/{?]+)(?:\{.*?\})?|\*)\??(?=\/|$)/g,
    (_, name) => `{${name ?? `rest${wildcards++ || ''}`}}`,
  );
  return path.endsWith('?') ? [written.replace(/\/[^/]*$/, '') || '/', written] : [written];
}

/** As much of an app as its document needs. */
interface App {
  readonly routes: readonly { readonly method: string; readonly path: string; readonly handler: Unstated }[];
}

/** The OpenAPI document of the app's mapped routes, and of those of the apps within it. */
export function openApi({ routes }: App, info: Info): OpenApiDocument {
  // `use` serves many routes, and is none itself.
  const own = routes.filter(({ method, path }) => method !== 'ALL' || !path.endsWith('*'));
  const mounted = own.flatMap(({ method, path, handler }) =>
    routesIn([findTargetHandler(handler)]).flatMap((route) =>
      pathsOf(path).map((it) => ({ route, method: method.toLowerCase(), path: it })),
    ),
  );
  return documentOf(mounted, info);
}
