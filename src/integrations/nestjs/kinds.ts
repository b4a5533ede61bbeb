import type { Paramtype } from '@nestjs/common';

export type Part = 'body' | 'query' | 'route';

/**
 * Where an argument's value comes from. `other` is anything else that the client has sent, `custom` is a decorator of the
 * app's, and `app` is what no client can set.
 */
export type Source = Part | 'headers' | 'cookies' | 'uploads' | 'raw body' | 'other' | 'message' | 'custom' | 'app';

/** What each of a transport's decorators reads, by the number that Nest gives it. */
export type Sources = Readonly<Record<number, Source>>;

export const HTTP_SOURCES: Sources = {
  0: 'app', // @Req()
  1: 'app', // @Res()
  2: 'app', // @Next()
  3: 'body',
  4: 'query',
  5: 'route',
  6: 'headers',
  7: 'app', // @Session()
  8: 'uploads',
  9: 'uploads',
  10: 'other', // @HostParam()
  11: 'other', // @Ip()
  12: 'raw body',
  14: 'cookies',
  15: 'cookies',
};

/** The number of `@Payload()`, `@MessageBody()` and `@Args()`. */
export const MESSAGE = 3;

/** The others are `@Ctx()` and a gRPC call. */
export const MICROSERVICE_SOURCES: Sources = { [MESSAGE]: 'message', 6: 'app', 9: 'app' };

/** The others are `@ConnectedSocket()` and `@Ack()`. */
export const GATEWAY_SOURCES: Sources = { 0: 'app', [MESSAGE]: 'message', 13: 'app' };

/** The others are `@Parent()`, `@Context()` and `@Info()`. */
export const GRAPHQL_SOURCES: Sources = { 0: 'app', 1: 'app', 2: 'app', [MESSAGE]: 'message' };

const PIPE_TYPES: Partial<Record<Source, Paramtype>> = {
  body: 'body',
  query: 'query',
  route: 'param',
  'raw body': 'body',
  message: 'body',
};

/** What a pipe is told that it has been given. */
export const pipeTypeOf = (source: Source): Paramtype => PIPE_TYPES[source] ?? 'custom';

/** Nest runs no pipe on the rest. */
export const takesPipes = (source: Source): boolean => source !== 'headers' && source !== 'other';

export const asPart = (source: Source | undefined): Part | undefined =>
  source === 'body' || source === 'query' || source === 'route' ? source : undefined;
