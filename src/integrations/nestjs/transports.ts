import {
  BadRequestException,
  type HttpException,
  IntrinsicException,
  NotFoundException,
  PayloadTooLargeException,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import type { Issue } from '../../errors/message.js';

/** One call of a handler. */
export interface Call {
  /** The HTTP request that it came by, if any. */
  readonly request: object | undefined;
  /** What a request-scoped provider gets as `REQUEST`. */
  readonly scope: object;
  /** The app's own code has called a pipe, which shows us nothing but the value. */
  readonly isByHand?: true;
  /** What a message or a query has brought. */
  readonly payload: unknown;
  /** The transport's own kind of error. */
  refusal(issues: readonly Issue[], status: number): unknown;
}

export interface Transport {
  /** Its arguments come from the parts of an HTTP request. */
  readonly isHttp: boolean;
  /** What the transport calls a handler with, in its terms. */
  callOf(given: readonly unknown[]): Call;
}

const EXCEPTIONS = new Map<number, [new (body: object) => HttpException, string]>([
  [404, [NotFoundException, 'Not Found']],
  [413, [PayloadTooLargeException, 'Payload Too Large']],
  [415, [UnsupportedMediaTypeException, 'Unsupported Media Type']],
]);

const messagesOf = (issues: readonly Issue[]): string[] => issues.map(({ message }) => message);

export function httpRefusal(issues: readonly Issue[], status: number): HttpException {
  const [Exception, error] = EXCEPTIONS.get(status) ?? [BadRequestException, 'Bad Request'];
  return new Exception({ statusCode: status, error, message: messagesOf(issues), issues });
}

export const HTTP: Transport = {
  isHttp: true,
  callOf: ([request]) => ({
    request: request as object,
    scope: request as object,
    payload: undefined,
    refusal: httpRefusal,
  }),
};

/** GraphQL shows an error's `extensions` to the client, and Nest does not log one that is intrinsic. */
function graphQlRefusal(issues: readonly Issue[]): Error {
  const error = new IntrinsicException(messagesOf(issues).join(' '));
  return Object.assign(error, { extensions: { code: 'BAD_USER_INPUT', issues } });
}

/** GraphQL, and any other library that has Nest bind its handlers. */
export const EXTERNAL: Transport = {
  isHttp: false,
  callOf([first, args, context, info]) {
    const isGraphQl = typeof info === 'object' && info !== null && 'fieldNodes' in info;
    if (!isGraphQl) return { request: undefined, scope: {}, payload: first, refusal: httpRefusal };
    const scope = Object(context) as { req?: object };
    return { request: scope.req ?? scope, scope, payload: args, refusal: graphQlRefusal };
  },
};

type Exception = new (error: object) => Error;

const refusalBy =
  (Exception: Exception): Call['refusal'] =>
  (issues) =>
    new Exception({ status: 'error', message: messagesOf(issues), issues });

export function microservices(RpcException: Exception): Transport {
  const refusal = refusalBy(RpcException);
  return {
    isHttp: false,
    callOf([data, context]) {
      const scope = { data, context, getData: () => data, getContext: () => context };
      return { request: undefined, scope, payload: data, refusal };
    },
  };
}

export function gateways(WsException: Exception): Transport {
  const refusal = refusalBy(WsException);
  return {
    isHttp: false,
    callOf: ([client, data]) => ({ request: undefined, scope: { client, data }, payload: data, refusal }),
  };
}
