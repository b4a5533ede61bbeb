import type { Chunk } from './read-body.js';
import type { Closing } from './receive.js';
import type { Parsed } from './uploads.js';

/** The members of `http.IncomingMessage` that we use; the root imports no Node module. */
export interface Message {
  url?: string;
  method?: string;
  headers: Record<string, string | string[] | undefined>;
  httpVersionMajor?: number;
  readableDidRead?: boolean;
  readableEnded?: boolean;
  pipe: unknown;
  socket?: Closing & { _httpMessage?: Closing & { shouldKeepAlive: boolean; req?: unknown }; destroy(): void };
  iterator(options: { destroyOnReturn: boolean }): AsyncIterator<Chunk>;
  /** Express's. */
  res?: Closing;
  /** HTTP/2's. */
  stream?: Closing;
}

/** Express's request is a message itself; Fastify's holds it as `raw`; Koa's context and request hold it as `req`. */
export interface NodeRequest extends Parsed {
  raw?: unknown;
  req?: unknown;
  request?: NodeRequest;
  ctx?: NodeRequest;
  params?: unknown;
  query?: unknown;
}

export const isMessage = (value: unknown): value is Message =>
  typeof (value as Message | undefined)?.pipe === 'function' && typeof (value as Message).headers === 'object';

/** The message of a request of `node:http`, Express, Fastify or Koa. */
export function messageOf(source: NodeRequest): Message | undefined {
  if (isMessage(source)) return source;
  const message = isMessage(source.raw) ? source.raw : source.req;
  return isMessage(message) ? message : undefined;
}
