import { type HeaderReader, parseBody } from './body.js';
import { childOf, hasNoParams, isInput } from './input.js';
import { isJsonType } from './json-part.js';
import type { Budget } from './limits.js';
import { refuseJson } from './names.js';
import { isMessage, type Message, messageOf, type NodeRequest } from './node-message.js';
import type { RequestView } from './parts.js';
import { queryOf } from './query.js';
import { type Chunk, parseHeld } from './read-body.js';
import { keepWith, parseReceived, receive, type Received, RECEIVED, receivedBy, whenClosed } from './receive.js';
import { refuseConsumed, withUploads } from './uploads.js';

/** A parser of text drops a byte-order mark. */
const BOM_BYTES = 3;

/** How much of a refused body is read and dropped. A client that is still sending may otherwise never see the answer. */
const MAX_DRAINED = 64 * 1024 * 1024;

/** Leaves the connection fit for the next request, or has it closed after the answer. */
async function drain({ socket, headers, httpVersionMajor }: Message, chunks: AsyncIterator<Chunk>): Promise<void> {
  const closeAfterAnswer = (): void => {
    if (socket?._httpMessage) socket._httpMessage.shouldKeepAlive = false;
    else if (httpVersionMajor !== 2) socket?.destroy();
  };
  if (Number(headers['content-length']) > MAX_DRAINED) closeAfterAnswer();
  for (let size = 0, chunk; !(chunk = await chunks.next()).done;) {
    if ((size += chunk.value.length) > MAX_DRAINED) return closeAfterAnswer();
  }
}

function whenAnswered(message: Message, listener: () => void): void {
  const { socket } = message;
  const current = socket?._httpMessage;
  const response = message.res ?? message.stream ?? (current?.req === message ? current : undefined);
  if (response) return whenClosed([response, message.stream ? undefined : socket], listener);
  // On this connection, an earlier request is still being answered.
  if (current && !socket.destroyed) current.once('close', () => whenAnswered(message, listener));
  else if (socket) whenClosed([socket], listener);
}

function readBody(message: Message, header: HeaderReader, budget: Budget): Promise<unknown> {
  if (!receivedBy(message)) {
    // Destroying the stream would close the socket before the refusal is sent.
    const iterator = message.iterator({ destroyOnReturn: false });
    const chunks = { next: () => iterator.next(), stop: (): void => void drain(message, iterator).catch(() => {}) };
    keepWith(message, receive({ chunks, header, whenOver: (listener) => whenAnswered(message, listener) }, budget));
  }
  return parseReceived(receivedBy(message) as Received, header, budget);
}

/** Whether a parser has given an object that is all there is to the body. An empty one may stand for a body that it has passed over. */
function isParsedJson(body: unknown, headers: Message['headers']): body is Record<string, unknown> {
  if (body?.constructor !== Object || headers['content-type'] !== 'application/json') return false;
  for (const _key in body) return true;
  return false;
}

const isNothing = (part: unknown): boolean =>
  part === undefined ||
  (typeof part === 'object' && part !== null && (part.constructor ?? Object) === Object && hasNoParams(part));

/** The body of the commonest request: one of Express's, with parsed JSON and no other params. */
export function jsonBodyAlone(source: unknown): Record<string, unknown> | undefined {
  if (!isMessage(source)) return undefined;
  const { body, headers, params, url = '' } = source as Message & NodeRequest;
  const isAlone =
    isParsedJson(body, headers) && isNothing(params) && !url.includes('?') && isNothing((source as NodeRequest).query);
  return isAlone ? body : undefined;
}

/** Express gives each request a prototype of its own, which makes each of its members slow to read. So each is read once. */
class NodeView implements RequestView {
  readonly route: unknown;
  readonly query: unknown;
  readonly message: Message;
  readonly headers: Message['headers'];
  readonly parsed: NodeRequest;

  constructor(source: NodeRequest, message: Message, query: unknown) {
    this.route = source.params ?? source.ctx?.params;
    // Frameworks' parsers differ, cut long queries short and garble bad bytes.
    this.query = query ?? (queryOf(message.url ?? '') || source.query);
    this.message = message;
    this.headers = message.headers;
    // On Koa's context, `body` is the response's.
    this.parsed = message !== source && message === source.req ? (source.request ?? source) : source;
  }

  get holder(): object {
    return this.message;
  }

  get method(): string | undefined {
    return this.message.method;
  }

  hasBody(): boolean {
    return Number(this.header('content-length')) > 0 || !!this.header('transfer-encoding');
  }

  header(name: string): string | undefined {
    return Object.hasOwn(this.headers, name) ? this.headers[name]?.toString() : undefined;
  }

  body(budget: Budget): unknown {
    const { body } = this.parsed;
    return isParsedJson(body, this.headers) ? body : bodyOf(this, budget);
  }
}

function bodyOf(view: NodeView, budget: Budget): unknown {
  const { message, parsed } = view;
  const { body } = parsed;
  const header: HeaderReader = (name) => view.header(name);
  if (body instanceof Uint8Array) return parseHeld(body, header, budget);
  if (typeof body === 'string') return isJsonString(body, parsed, header) ? body : parseBody(body, header, budget);
  const type = header('content-type') ?? '';
  // Express 4 and Koa leave `{}` where their parser passed over the body.
  if (body === undefined || body === null || (isInput(body) && hasNoParams(body))) {
    const isAnnounced = view.hasBody();
    // HTTP/2 need not announce a body.
    const mayHaveBody = isAnnounced || (message.httpVersionMajor === 2 && !!type);
    if (RECEIVED in message || (mayHaveBody && !message.readableDidRead && !message.readableEnded))
      return readBody(message, header, budget);
    if (body === undefined && !isAnnounced) return undefined;
  }
  if (/^multipart\//i.test(type)) return withUploads(parsed, budget.limits);
  if (body === undefined) refuseConsumed();
  if (/urlencoded/i.test(type) && isInput(body)) for (const name in body) refuseJson(name, childOf(body, name) === '');
  return body;
}

/** Whether a JSON parser has given this text, which is then shorter than the body; or else it is the body itself. */
function isJsonString(text: string, { raw }: NodeRequest, header: HeaderReader): boolean {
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
export function viewNodeRequest(source: NodeRequest): RequestView | undefined {
  const message = messageOf(source);
  return message && new NodeView(source, message, undefined);
}

/** Views what is known to be a request of Express or Fastify, with this query. */
export const viewKnownRequest = (request: NodeRequest, query: unknown): RequestView =>
  new NodeView(request, (isMessage(request.raw) ? request.raw : request) as Message, query);
