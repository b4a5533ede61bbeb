import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerBase,
  RawServerDefault,
  RouteOptions as FastifyRoute,
  RouteShorthandOptions,
} from 'fastify';
import type { Unstated } from '../../constraints/constraint.js';
import { mistake } from '../../errors/definition-error.js';
import { PROBLEM_TYPE, toProblem } from '../../result/problem.js';
import type { Result } from '../../result/result.js';
import { completed } from '../hosts/document.js';
import { passesOnNode } from '../hosts/node-route.js';
import { MappedRoute, type Output, ROUTE, type RouteOptions, routesIn, type TargetOf } from '../hosts/route.js';
import type { OpenApi } from '../schema/openapi/document.js';
import { OpenApiWriter } from '../schema/openapi/writer.js';

/** The options of {@link mapped}. */
export interface MappedOptions<
  IsResult extends boolean = false,
  IsPartial extends boolean = false,
> extends RouteOptions<FastifyRequest, IsResult, IsPartial> {
  /** Answers a refused request, in place of problem details. It may throw, for your error handler. */
  readonly onRefusal?: (result: Result<object>, request: FastifyRequest, reply: FastifyReply) => unknown;
}

type OptionsWith<Body, Server extends RawServerBase> = RouteShorthandOptions<
  Server,
  RawRequestDefaultExpression<Server>,
  RawReplyDefaultExpression<Server>,
  { Body: Body }
>;

/** Where a route's `schema` has its class. `@fastify/swagger` copies such a key into the operation. */
const MARK = 'x-param-mapper';

const routeIn = (schema: object | undefined): MappedRoute<never> | undefined => schema && Reflect.get(schema, MARK);

function sendProblem(result: Result<object>, _request: FastifyRequest, reply: FastifyReply): void {
  // Text is not cut down by a response schema that the route has for its own errors.
  reply.type(PROBLEM_TYPE).send(JSON.stringify(toProblem(result)));
}

/** A route's options, which map the whole request and give the handler the instance as `request.body`. Fastify's own go `beside`. */
export function mapped<
  const T extends object,
  IsResult extends boolean = false,
  IsPartial extends boolean = false,
  Server extends RawServerBase = RawServerDefault,
>(
  dto: TargetOf<T>,
  options: MappedOptions<IsResult, IsPartial> = {},
  beside: RouteShorthandOptions = {},
): OptionsWith<Output<T, NoInfer<IsResult>, NoInfer<IsPartial>>, Server> {
  const route = new MappedRoute<FastifyRequest>(dto, options);
  const { onRefusal = sendProblem } = options;

  const passes = (request: FastifyRequest, reply: FastifyReply): Promise<boolean> =>
    passesOnNode(route, request, reply.raw, async (result) => {
      const answer = await onRefusal(result, request, reply.status(result.status));
      if (answer !== undefined && !reply.sent) reply.send(answer);
    });

  // After an async hook, Fastify goes on to the handler unless an answer has been sent.
  function hook(request: FastifyRequest, reply: FastifyReply, done: (error?: Error) => void): void {
    passes(request, reply).then(
      (isPassed) => isPassed && done(),
      (error) => done(error || new Error(String(error))),
    );
  }
  const preHandler = [beside.preHandler ?? [], Object.assign(hook, { [ROUTE]: route })].flat();
  // The last mark is still there when the app has spread these options, and replaced the other two.
  return { ...beside, schema: { ...beside.schema, [MARK]: route }, preHandler, [ROUTE]: route } as never;
}

function checkRoute(options: FastifyRoute): void {
  const { method, url, schema, preHandler } = options;
  const [route] = routesIn([options]);
  if (!route) return;
  options.schema = { ...schema, [MARK]: route } as FastifyRoute['schema'];
  const fix = "Give Fastify's own options as the third argument of mapped().";
  if (!routesIn([preHandler].flat()).includes(route))
    mistake(`${method} ${url}`, `has a preHandler in place of that of mapped(), so nothing would check it. ${fix}`);
}

/** A plug-in that lets forms and uploads through to mapped routes. A parser that the app has for them comes first. */
export async function paramMapper(app: FastifyInstance): Promise<void> {
  app.addHook('onRoute', checkRoute);
  app.addContentTypeParser(/^(?:multipart\/form-data|application\/x-www-form-urlencoded)/i, (request, _body, done) => {
    const isRead = request.is404 || routeIn(request.routeOptions.schema);
    done(isRead ? null : Object.assign(new Error('Unsupported Media Type'), { statusCode: 415 }));
  });
}
// As fastify-plugin does, so that it holds for the whole app.
Object.assign(paramMapper, { [Symbol.for('skip-override')]: true });

/** For the option of that name of `@fastify/swagger`: adds what the mapped routes take to its document. */
export function transformObject(documents: { openapiObject: object } | { swaggerObject: object }): Unstated {
  if (!('openapiObject' in documents))
    mistake('transformObject', 'writes OpenAPI 3. Give @fastify/swagger the option openapi.');
  const document = documents.openapiObject as OpenApi;
  const writer = new OpenApiWriter(document.openapi, document.components.schemas);
  for (const [path, operations] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(operations)) {
      const route = routeIn(Object(operation));
      if (!route) continue;
      // Swagger has taken each param of the path for text.
      const own = { ...operation, parameters: operation.parameters?.filter((it) => it.in !== 'path') };
      Reflect.deleteProperty(own, MARK);
      const hasOwnAnswers = Reflect.has(route.options.openapi ?? {}, 'responses');
      const isGuessed =
        Object(own.responses[200]).description === 'Default Response' && !Object(own.responses[200]).content;
      if (hasOwnAnswers && isGuessed)
        own.responses = Object.fromEntries(Object.entries(own.responses).filter(([status]) => status !== '200'));
      operations[method] = completed(writer, method, path, own, [route]);
    }
  }
  writer.finish();
  return document;
}
