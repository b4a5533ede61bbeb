import type { Application, NextFunction, Request, RequestHandler, Response, Router } from 'express';
import type { Unstated } from '../../constraints/constraint.js';
import { mistake } from '../../errors/definition-error.js';
import { PROBLEM_TYPE, toProblem } from '../../result/problem.js';
import type { Result } from '../../result/result.js';
import { documentOf, type Info, type Mounted, type OpenApiDocument } from '../hosts/document.js';
import { passesOnNode } from '../hosts/node-route.js';
import { MappedRoute, type Output, ROUTE, type RouteOptions, routesIn, type TargetOf } from '../hosts/route.js';

export type { OpenApiDocument } from '../hosts/document.js';

/** The options of {@link mapped}. */
export interface MappedOptions<
  IsResult extends boolean = false,
  IsPartial extends boolean = false,
> extends RouteOptions<Request, IsResult, IsPartial> {
  /** Answers a refused request, in place of problem details. It may throw, for your error handler. */
  readonly onRefusal?: (result: Result<object>, request: Request, response: Response) => unknown;
}

function sendProblem(result: Result<object>, _request: Request, response: Response): void {
  response.type(PROBLEM_TYPE).json(toProblem(result));
}

/** Maps the whole request, and gives the next handler the instance as `request.body`. */
export function mapped<const T extends object, IsResult extends boolean = false, IsPartial extends boolean = false>(
  dto: TargetOf<T>,
  options: MappedOptions<IsResult, IsPartial> = {},
): RequestHandler<Unstated, Unstated, Output<T, NoInfer<IsResult>, NoInfer<IsPartial>>> {
  const route = new MappedRoute<Request>(dto, options);
  const { onRefusal = sendProblem } = options;

  const passes = (request: Request, response: Response): Promise<boolean> =>
    passesOnNode(route, request, response, async (result) => {
      const answer = await onRefusal(result, request, response.status(result.status));
      if (answer !== undefined && answer !== response && !response.headersSent) response.json(answer);
    });

  function middleware(request: Request, response: Response, next: NextFunction): void {
    // Express takes `next(undefined)` and `next('route')` for no error, and would go on to a handler.
    const fail = (error: unknown): void => next(error && typeof error === 'object' ? error : new Error(String(error)));
    passes(request, response).then((isPassed) => isPassed && next(), fail);
  }
  return Object.assign(middleware, { [ROUTE]: route });
}

/** An entry of a router's stack. */
interface Layer {
  readonly handle: { readonly stack?: readonly Layer[] };
  readonly route?: { readonly path: unknown; readonly stack: readonly Layer[] };
  readonly method?: string;
  /** Where it is mounted. Only the newer routers of Express 5 keep this. */
  readonly rawPath?: unknown;
}

/** Express 4 has the router under another name. */
const stackOf = (app: Unstated): readonly Layer[] =>
  app.stack ?? (app.lazyrouter ? app._router : app.router)?.stack ?? [];

/** A RegExp has no spelling in OpenAPI. */
const pathsBelow = (base: string, path: unknown): string[] =>
  [path]
    .flat()
    .flatMap((it) => (typeof it === 'string' ? (base + it.replace(/(:\w+)\([^)]*\)/g, '$1')).replace(/\/$/, '') : []));

/** OpenAPI has no optional part in a path, so one with `{/:id}` or `/:id?` is several. */
function withAndWithoutOptions(path: string): string[] {
  const found = /(?<!\\)\{([^{}]*)\}|(\/:\w+)\?/.exec(path);
  if (!found) return [path];
  const [before, after] = [path.slice(0, found.index), path.slice(found.index + found[0].length)];
  return [before + after, before + (found[1] ?? found[2]) + after].flatMap(withAndWithoutOptions);
}

const inOpenApi = (path: string): string =>
  path.replace(
    /\\(.)|[:*]"([^"]+)"|[:*](\w+)|\*/g,
    (_, literal, quoted, name) => literal ?? `{${quoted ?? name ?? 'rest'}}`,
  ) || '/';

function mountedIn(stack: readonly Layer[], base: string, named: readonly unknown[]): Mounted[] {
  return stack.flatMap(({ route, handle, rawPath }): Mounted[] => {
    if (route) {
      const found = route.stack.flatMap(({ method = 'all', handle }) =>
        routesIn([handle]).map((it) => ({ method, route: it })),
      );
      const paths = pathsBelow(base, route.path).flatMap(withAndWithoutOptions).map(inOpenApi);
      return paths.flatMap((path) => found.map((it) => ({ ...it, path })));
    }
    const inner = named.includes(handle) ? [] : (handle.stack ?? []);
    if (rawPath === undefined && mountedIn(inner, base, named).length)
      mistake('openApi()', "cannot tell where a router is mounted. Name it: openApi(app, info, { '/api': router }).");
    return pathsBelow(base, rawPath).flatMap((path) => mountedIn(inner, path, named));
  });
}

/** The OpenAPI document of the app's mapped routes. `mounts` names the path of each app within it, and of each router on Express 4. */
export function openApi(
  app: Application | Router,
  info: Info,
  mounts: Readonly<Record<string, Application | Router>> = {},
): OpenApiDocument {
  const all = [['', app] as const, ...Object.entries(mounts)];
  return documentOf(
    all.flatMap(([base, it]) => mountedIn(stackOf(it), base.replace(/\/$/, ''), Object.values(mounts))),
    info,
  );
}
