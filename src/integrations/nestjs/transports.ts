import {
  BadRequestException,
  ConflictException,
  ForbiddenException,
  HttpException,
  IntrinsicException,
  NotFoundException,
  PayloadTooLargeException,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import { STATUS_CODES } from 'node:http';
import type { Issue } from '../../errors/message.js';
import {
  GATEWAY_SOURCES,
  GRAPHQL_SOURCES,
  HTTP_SOURCES,
  MESSAGE,
  MICROSERVICE_SOURCES,
  type Source,
  type Sources,
} from './kinds.js';
import { type Problem, PROBLEM_TYPE } from '../../result/problem.js';

/** One call of a handler. */
export interface Call {
  /** The HTTP request that it came by, if any. */
  readonly request: object | undefined;
  /** What a request-scoped provider gets as `REQUEST`. */
  readonly scope: object;
  /** The app's own code has called us, with nothing but a value. */
  readonly isByHand?: true;
  /** What a message or a query has brought. */
  readonly payload: unknown;
  /** What GraphQL tells a resolver about the query. */
  readonly info?: object;
  /** The transport's own kind of error. */
  refusal(issues: readonly Issue[], status: number): unknown;
  /** The same as problem details, where the transport is HTTP. */
  problem?(problem: Problem): unknown;
}

export interface Protocol {
  readonly name: 'http' | 'graphql' | 'message';
  /** None for a decorator that we do not know. */
  sourceOf(type: number): Source | undefined;
}

export interface Transport extends Protocol {
  /** What the transport calls a handler with, in its terms. */
  callOf(given: readonly unknown[]): Call;
}

const protocol = (name: Protocol['name'], sources: Sources): Protocol => ({ name, sourceOf: (type) => sources[type] });

export const MICROSERVICE = protocol('message', MICROSERVICE_SOURCES);
export const GATEWAY = protocol('message', GATEWAY_SOURCES);

const EXCEPTIONS = new Map<number, [new (body: object) => HttpException, string]>([
  [400, [BadRequestException, 'Bad Request']],
  [403, [ForbiddenException, 'Forbidden']],
  [404, [NotFoundException, 'Not Found']],
  [409, [ConflictException, 'Conflict']],
  [413, [PayloadTooLargeException, 'Payload Too Large']],
  [415, [UnsupportedMediaTypeException, 'Unsupported Media Type']],
]);

const messagesOf = (issues: readonly Issue[]): string[] => issues.map(({ message }) => message);

function exceptionOf(body: object, status: number): HttpException {
  const [Exception] = EXCEPTIONS.get(status) ?? [];
  return Exception ? new Exception(body) : new HttpException(body, status);
}

function httpRefusal(issues: readonly Issue[], status: number): HttpException {
  const error = EXCEPTIONS.get(status)?.[1] ?? STATUS_CODES[status] ?? 'Error';
  return exceptionOf({ statusCode: status, error, message: messagesOf(issues), issues }, status);
}

/** Express's response, or Fastify's reply, which has no `json`. */
interface HttpResponse {
  header?(name: string, value: string): unknown;
  json?(body: unknown): unknown;
}

/** On Express, NestJS 11 warns of a media type that was set for an error, and replaces it. So there it is set as the body is sent. */
function sendAsProblem(problem: Problem, response: HttpResponse): void {
  const { json } = response;
  if (!json) return void response.header?.('content-type', PROBLEM_TYPE);
  response.json = (body) => {
    if (body === problem) response.header?.('content-type', PROBLEM_TYPE);
    return json.call(response, body);
  };
}

function httpProblem(problem: Problem, response?: unknown): HttpException {
  if (response) sendAsProblem(problem, response);
  return exceptionOf(problem, problem.status);
}

export const callByHand = (): Call => ({
  request: undefined,
  scope: {},
  payload: undefined,
  refusal: httpRefusal,
  problem: httpProblem,
  isByHand: true,
});

export const HTTP: Transport = {
  ...protocol('http', HTTP_SOURCES),
  callOf: ([request, response]) => ({
    problem: (problem) => httpProblem(problem, response),
    request: request as object,
    scope: request as object,
    payload: undefined,
    refusal: httpRefusal,
  }),
};

/** GraphQL shows an error's `extensions` to the client, and Nest does not log one that is intrinsic. */
function graphQlRefusal(issues: readonly Issue[], status: number): Error {
  const error = new IntrinsicException(messagesOf(issues).join(' '));
  return Object.assign(error, { extensions: { code: status === 403 ? 'FORBIDDEN' : 'BAD_USER_INPUT', issues } });
}

/** A resolver's context; or that of graphql-ws, which has the request that opened the socket. */
interface GraphQlContext {
  readonly req?: GraphQlContext;
  readonly headers?: object;
  readonly extra?: { readonly request?: { readonly headers?: object } };
}

function requestIn(context: GraphQlContext): object {
  const request = context.req ?? context;
  const headers = !request.headers && (request.extra ?? context.extra)?.request?.headers;
  return headers ? { ...request, headers } : request;
}

export const GRAPHQL: Transport = {
  ...protocol('graphql', GRAPHQL_SOURCES),
  callOf(given) {
    // A federation's reference resolver has no arguments, but only the reference.
    const [payload, context, info] = given.length === 3 ? given : given.slice(1);
    const scope: GraphQlContext = Object(context);
    return { request: requestIn(scope), scope, payload, info: Object(info), refusal: graphQlRefusal };
  },
};

/** Any other library that has Nest bind its handlers. Its decorators are as little known to us as the app's own. */
export const EXTERNAL: Transport = {
  name: 'message',
  sourceOf: (type) => (type === MESSAGE ? 'message' : 'custom'),
  callOf: ([payload]) => ({ request: undefined, scope: {}, payload, refusal: httpRefusal }),
};

type Exception = new (error: object) => Error;

const refusalBy =
  (Exception: Exception): Call['refusal'] =>
  (issues) =>
    new Exception({ status: 'error', message: messagesOf(issues), issues });

export function microservices(RpcException: Exception): Transport {
  const refusal = refusalBy(RpcException);
  return {
    ...MICROSERVICE,
    callOf([data, context]) {
      const scope = { data, context, getData: () => data, getContext: () => context };
      return { request: undefined, scope, payload: data, refusal };
    },
  };
}

export function gateways(WsException: Exception): Transport {
  const refusal = refusalBy(WsException);
  return {
    ...GATEWAY,
    callOf: ([client, data]) => ({ request: undefined, scope: { client, data }, payload: data, refusal }),
  };
}
