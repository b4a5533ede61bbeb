import { mistake } from '../errors/definition-error.js';
import { type HeaderReader, parseBody } from './body.js';
import { isInput, keysIn } from './groups.js';
import type { Limits } from './limits.js';
import { queryOf } from './query.js';
import type { RequestView } from './request.js';
import { readBytes } from './streams.js';
import { type Parsed, withUploads } from './uploads.js';

/** The members of `http.IncomingMessage` that we use; the root imports no Node module. */
interface Message {
  url?: string;
  headers: Record<string, string | string[] | undefined>;
  httpVersionMajor?: number;
  readableDidRead?: boolean;
  readableEnded?: boolean;
  pipe: unknown;
  iterator(options: { destroyOnReturn: boolean }): AsyncIterator<Uint8Array | string>;
}

/** Express's request is a message itself; Fastify's holds it as `raw`; Koa's context and request hold it as `req`. */
interface Wrapper extends Parsed {
  raw?: unknown;
  req?: unknown;
  request?: Wrapper;
  ctx?: Wrapper;
  params?: unknown;
  query?: unknown;
}

const isMessage = (value: unknown): value is Message =>
  typeof (value as Message | undefined)?.pipe === 'function' && typeof (value as Message).headers === 'object';

/** A stream can be read only once, so its bytes stay with the request, for any later call on it. */
const BYTES = Symbol.for('param-mapper.body');

function readBody(
  message: Message & { [BYTES]?: Promise<Uint8Array> },
  header: HeaderReader,
  limits: Limits,
  signal?: AbortSignal,
): Promise<unknown> {
  if (!message[BYTES]) {
    // Destroying the stream would close the socket before the refusal is sent.
    const chunks = message.iterator({ destroyOnReturn: false });
    const stop = (): void => void chunks.return?.().catch(() => {});
    message[BYTES] = readBytes({ next: () => chunks.next(), stop }, header, limits, signal);
  }
  return message[BYTES].then((bytes) => parseBody(bytes, header, limits));
}

function bodyOf(message: Message, parsed: Parsed, header: HeaderReader, limits: Limits, signal?: AbortSignal): unknown {
  const { body } = parsed;
  const isAnnounced = Number(header('content-length')) > 0 || !!header('transfer-encoding');
  // Express 4 and Koa leave `{}` where their parser passed over the body.
  const isUnparsed = body === undefined || body === null || (isInput(body) && !keysIn(body).length);
  const isUnread = !message.readableDidRead && !message.readableEnded;
  // HTTP/2 need not announce a body.
  const mayHaveBody = isAnnounced || (message.httpVersionMajor === 2 && !!header('content-type'));
  if (isUnparsed && (BYTES in message || (isUnread && mayHaveBody))) return readBody(message, header, limits, signal);
  if (typeof body === 'string' || body instanceof Uint8Array) return parseBody(body, header, limits);
  if (body === undefined && isAnnounced) {
    mistake("The request's body", 'has been read already, but is not in its "body". Pass what was read as the source.');
  }
  return /^multipart\//i.test(header('content-type') ?? '') ? withUploads(parsed, limits) : body;
}

/** Views a request of `node:http`, Express, Fastify or Koa. */
export function viewNodeRequest(source: Wrapper): RequestView | undefined {
  const message = [source, source.raw, source.req].find(isMessage);
  if (!message) return undefined;
  const header: HeaderReader = (name) =>
    Object.hasOwn(message.headers, name) ? message.headers[name]?.toString() : undefined;
  // On Koa's context, `body` is the response's.
  const parsed = message === source.req ? (source.request ?? source) : source;
  return {
    route: source.params ?? source.ctx?.params,
    // Frameworks' parsers differ, cut long queries short and garble bad bytes.
    query: queryOf(message.url ?? '') || source.query,
    header,
    body: (limits, signal) => bodyOf(message, parsed, header, limits, signal),
  };
}
