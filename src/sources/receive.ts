import { mistake } from '../errors/definition-error.js';
import { Refusal } from '../errors/fault.js';
import { type HeaderReader, MULTIPART, readableType } from './body.js';
import { type HeaderValue, parseHeader } from './headers.js';
import { type Budget, exceed } from './limits.js';
import { type RawPart, pairsOfParts } from './multipart/parts.js';
import { type Storing, MultipartReader } from './multipart/reader.js';
import { StoredFiles, type Reception } from './multipart/store.js';
import { type Chunks, withinBodyBytes, eachChunk, CUT_SHORT, readBytes, parseAgain } from './read-body.js';
import { treeOf } from './tree.js';

/** A body that has been read from a stream. A stream can be read only once, so this stays with the request. */
export interface Received {
  readonly content: Promise<Uint8Array | Multipart>;
  readonly files: StoredFiles | undefined;
  /** That of the call which has read it. */
  readonly reception: Reception | undefined;
}

interface Multipart {
  readonly parts: readonly RawPart[];
  /** How much of it counts against `bodyBytes`. */
  readonly size: number;
}

/** Where a request keeps it, for either build. */
export const RECEIVED = Symbol.for('param-mapper.received');

export const receivedBy = (request: object): Received | undefined => Reflect.get(request, RECEIVED);

export const keepWith = (request: object, value: Received): boolean =>
  Reflect.defineProperty(request, RECEIVED, { value });

/** A request's body as it comes. */
export interface Incoming {
  readonly chunks: Chunks;
  readonly header: HeaderReader;
  /** Has `listener` called when the response has ended, or the client has gone. */
  whenOver(listener: () => void): void;
}

/** Compressed multipart is inflated as a whole first. */
function streamedType(header: HeaderReader): HeaderValue | undefined {
  const sent = header('content-type') ?? '';
  const type =
    /^\s*multipart/i.test(sent) && /^(?:identity)?$/i.test(header('content-encoding') ?? '')
      ? parseHeader(sent)
      : undefined;
  return type?.value === MULTIPART && type.parameters.get('boundary') ? type : undefined;
}

/** Whether the files of this body would be stored. */
export const storesFiles = (header: HeaderReader, { reception }: Budget): boolean =>
  !!reception && !!streamedType(header);

/** A chunk is cut up no further than this before the store is waited for, which bounds the files that are open. */
const SLICE_BYTES = 262_144;

async function receiveParts(
  { chunks, header }: Incoming,
  type: HeaderValue,
  budget: Budget,
  storing?: Storing,
): Promise<Uint8Array | Multipart> {
  const reader = new MultipartReader(type, budget.limits, storing);
  const read = storing ? chunks : withinBodyBytes(chunks, header, budget);
  await eachChunk(read, budget, CUT_SHORT, async (chunk) => {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      if (storing?.files.isRemoved) throw new Refusal(CUT_SHORT);
      reader.push(chunk.subarray(at, at + SLICE_BYTES));
      reader.checkSize();
      await reader.caughtUp();
    }
  });
  if (!reader.counted) return new Uint8Array();
  reader.finish();
  return { parts: reader.parts, size: reader.counted };
}

/** Begins to read a body. */
export function receive(incoming: Incoming, budget: Budget): Received {
  const { chunks, header, whenOver } = incoming;
  const { reception } = budget;
  const type = streamedType(header);
  if (!type) return { content: readBytes(chunks, header, budget), files: undefined, reception };
  if (!reception) return { content: receiveParts(incoming, type, budget), files: undefined, reception };
  const files = new StoredFiles(reception.uploads);
  whenOver(() => void files.remove());
  return { content: receiveParts(incoming, type, budget, { files, places: reception.places }), files, reception };
}

/** Parses a body that this call or an earlier one has read, perhaps under a higher limit. */
export async function parseReceived(received: Received, header: HeaderReader, budget: Budget): Promise<unknown> {
  const { files } = received;
  const { reception, limits } = budget;
  const isLater = reception !== received.reception;
  if (isLater && files?.isRemoved)
    mistake("The request's uploads", 'have been removed, as after a refusal. Map the request with one call.');
  if (files) reception?.hold(files);
  const content = await received.content;
  if (!('parts' in content)) return parseAgain(content, header, budget);
  // The client has gone.
  if (files?.isRemoved) throw new Refusal(CUT_SHORT);
  if (content.size > limits.bodyBytes) exceed('bodyBytes', limits);
  return treeOf(pairsOfParts(content.parts, readableType(header), budget, isLater), limits);
}

/** A response or a socket of Node's. */
export interface Closing {
  readonly destroyed?: boolean;
  readonly closed?: boolean;
  once(event: 'close', listener: () => void): unknown;
  off(event: 'close', listener: () => void): unknown;
}

/** Calls `listener` when the first of these closes. A response that waits for its turn on a connection does not tell of that one's end. */
export function whenClosed(streams: readonly (Closing | undefined)[], listener: () => void): void {
  function close(): void {
    for (const stream of streams) stream?.off('close', close);
    listener();
  }
  if (streams.some((stream) => stream?.closed)) listener();
  else for (const stream of streams) stream?.once('close', close);
}
