import { type HeaderReader, parseBody } from './body.js';
import { isInput, keysIn } from './groups.js';
import { isJsonType } from './json-part.js';
import type { Limits } from './limits.js';
import { refuseJson } from './names.js';
import { queryOf } from './query.js';
import { parseHeld, readBytes } from './read-body.js';
import type { RequestView } from './request.js';
import { type Parsed, refuseConsumed, withUploads } from './uploads.js';

/** The members of `http.IncomingMessage` that we use; the root imports no Node module. */
interface Message {
  url?: string;
  headers: Record<string, string | string[] | undefined>;
  httpVersionMajor?: number;
  readableDidRead?: boolean;
  readableEnded?: boolean;
  pipe: unknown;
  socket?: { _httpMessage?: { shouldKeepAlive: boolean }; destroy(): void };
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

/** A parser of text drops a byte-order mark. */
const BOM_BYTES = 3;

const isMessage = (value: unknown): value is Message =>
  typeof (value as Message | undefined)?.pipe === 'function' && typeof (value as Message).headers === 'object';

/** A stream can be read only once, so its bytes stay with the request, for any later call on it. */
const BYTES = Symbol.for('param-mapper.body');

/** How much of a refused body is read and dropped. A client that is still sending may otherwise never see the answer. */
const MAX_DRAINED = 64 * 1024 * 1024;

/** Leaves the connection fit for the next request, or has it closed after the answer. */
async function drain(
  { socket, headers, httpVersionMajor }: Message,
  chunks: ReturnType<Message['iterator']>,
): Promise<void> {
  const closeAfterAnswer = (): void => {
    if (socket?._httpMessage) socket._httpMessage.shouldKeepAlive = false;
    else if (httpVersionMajor !== 2) socket?.destroy();
  };
  if (Number(headers['content-length']) > MAX_DRAINED) closeAfterAnswer();
  for (let size = 0, chunk; !(chunk = await chunks.next()).done;) {
    if ((size += chunk.value.length) > MAX_DRAINED) return closeAfterAnswer();
  }
}

function readBody(
  message: Message & { [BYTES]?: Promise<Uint8Array> },
  header: HeaderReader,
  limits: Limits,
  signal?: AbortSignal,
): Promise<unknown> {
  if (!message[BYTES]) {
    // Destroying the stream would close the socket before the refusal is sent.
    const chunks = message.iterator({ destroyOnReturn: false });
    const stop = (): void => void drain(message, chunks).catch(() => {});
    message[BYTES] = readBytes({ next: () => chunks.next(), stop }, header, limits, signal);
  }
  return message[BYTES].then((bytes) => parseBody(bytes, header, limits));
}

function bodyOf(
  message: Message,
  parsed: Wrapper,
  header: HeaderReader,
  limits: Limits,
  signal?: AbortSignal,
): unknown {
  const { body } = parsed;
  const isAnnounced = Number(header('content-length')) > 0 || !!header('transfer-encoding');
  // Express 4 and Koa leave `{}` where their parser passed over the body.
  const isUnparsed = body === undefined || body === null || (isInput(body) && !keysIn(body).length);
  const isUnread = !message.readableDidRead && !message.readableEnded;
  // HTTP/2 need not announce a body.
  const mayHaveBody = isAnnounced || (message.httpVersionMajor === 2 && !!header('content-type'));
  if (isUnparsed && (BYTES in message || (isUnread && mayHaveBody))) return readBody(message, header, limits, signal);
  if (body instanceof Uint8Array) return parseHeld(body, header, limits);
  if (typeof body === 'string') return isJsonString(body, parsed, header) ? body : parseBody(body, header, limits);
  const type = header('content-type') ?? '';
  if (/^multipart\//i.test(type) && (body !== undefined || isAnnounced)) return withUploads(parsed, limits);
  if (body === undefined && isAnnounced) refuseConsumed();
  if (/urlencoded/i.test(type) && isInput(body)) keysIn(body).forEach((name) => refuseJson(name));
  return body;
}

/** Whether a JSON parser has given this text, which is then shorter than the body; or else it is the body itself. */
function isJsonString(text: string, { raw }: Wrapper, header: HeaderReader): boolean {
  const type = header('content-type') ?? '';
  if (!isJsonType(type)) return false;
  const length = Number(header('content-length'));
  const isComparable = length > 0 && !header('content-encoding') && !/charset=(?!"?utf-?8)/i.test(type);
  // Of the frameworks' own JSON parsers, only Fastify's takes a string.
  if (!isComparable) return !!raw;
  const missing = length - new TextEncoder().encode(text).length;
  return missing > 0 && (missing !== BOM_BYTES || !!raw);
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
