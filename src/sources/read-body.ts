import { type Fault, faultOf, Refusal } from '../errors/fault.js';
import { unlessAborted, type MaybePromise } from '../errors/promises.js';
import { type HeaderReader, parseBody, readableType } from './body.js';
import { Gatherer } from './bytes.js';
import { refuseUnsupported } from './charset.js';
import { type Budget, exceed } from './limits.js';

export type Chunk = Uint8Array | string;

/** A body's chunks, from a web or a Node stream. */
export interface Chunks {
  next(): Promise<{ done?: boolean | undefined; value?: Chunk | undefined }>;
  /** Stops the reading early, and leaves the connection fit to carry an answer. */
  stop(): void;
}

/** Hands each of a stream's chunks to `take`, and stops the stream if that throws. `broken` is for a stream that fails. */
export async function eachChunk(
  chunks: Chunks,
  { signal }: Budget,
  broken: Fault,
  take: (chunk: Uint8Array) => MaybePromise<void>,
): Promise<void> {
  const next = (): ReturnType<Chunks['next']> =>
    chunks.next().catch((error) => Promise.reject(error instanceof Refusal ? error : new Refusal(broken)));
  try {
    for (let chunk; !(chunk = await unlessAborted(next(), signal)).done;) {
      const taken = take(typeof chunk.value === 'string' ? new TextEncoder().encode(chunk.value) : chunk.value!);
      if (taken) await unlessAborted(Promise.resolve(taken), signal);
    }
  } catch (error) {
    chunks.stop();
    throw error;
  }
}

/** Joins a stream's chunks, and stops as soon as they are too many bytes. */
async function collect(chunks: Chunks, budget: Budget, broken: Fault): Promise<Uint8Array> {
  const { limits } = budget;
  const bytes = new Gatherer();
  await eachChunk(chunks, budget, broken, (chunk) => {
    if (bytes.size + chunk.length > limits.bodyBytes) exceed('bodyBytes', limits);
    bytes.add(chunk);
  });
  return bytes.take();
}

/** The chunks, which fail at once if the body is announced as too long. */
export const withinBodyBytes = (chunks: Chunks, header: HeaderReader, { limits }: Budget): Chunks =>
  Number(header('content-length')) > limits.bodyBytes
    ? { ...chunks, next: async () => exceed('bodyBytes', limits) }
    : chunks;

export const CUT_SHORT = faultOf('malformed:cut_short');
const NOT_COMPRESSED = faultOf('malformed:compression');

/** Fed in slices, since a stream may inflate all of a chunk before it looks at who is reading. */
const SLICE_BYTES = 4096;

function compressionOf(header: HeaderReader): 'gzip' | 'deflate' | undefined {
  const sent = header('content-encoding') ?? '';
  const encoding = sent.trim().toLowerCase();
  if (encoding === 'x-gzip') return 'gzip';
  if (encoding === 'gzip' || encoding === 'deflate') return encoding;
  if (encoding && encoding !== 'identity') refuseUnsupported('encoding', sent);
  return undefined;
}

const hasGzipHeader = ({ 0: first, 1: second }: Uint8Array): boolean => first === 0x1f && second === 0x8b;
const hasZlibHeader = ([first = 0, second = 0]: Uint8Array): boolean =>
  (first & 0x8f) === 8 && (first * 256 + second) % 31 === 0;

/** Whether the bytes that a parser has left are still compressed. Express inflates them, and Fastify does not. */
const isStillCompressed = (bytes: Uint8Array, header: HeaderReader): boolean =>
  (hasGzipHeader(bytes) || (bytes[0] === 0x78 && hasZlibHeader(bytes))) &&
  /gzip|deflate/i.test(header('content-encoding') ?? '');

async function inflate(bytes: Uint8Array, header: HeaderReader, budget: Budget): Promise<Uint8Array> {
  const format = bytes.length && compressionOf(header);
  if (!format) return bytes;
  // Some clients send deflate without the zlib wrapper.
  const isRaw = format === 'deflate' && !hasZlibHeader(bytes);
  const { readable, writable } = new DecompressionStream(isRaw ? 'deflate-raw' : format);
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  async function feed(): Promise<void> {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) await writer.write(bytes.slice(at, at + SLICE_BYTES));
    await writer.close();
  }
  // The reader meets the same error.
  feed().catch(() => {});
  const stop = (): void => void reader.cancel().catch(() => {});
  return collect({ next: () => reader.read(), stop }, budget, NOT_COMPRESSED);
}

/** Reads and inflates a body, and stops at the first sign that it is too long or of a kind that we do not read. */
export async function readBytes(chunks: Chunks, header: HeaderReader, budget: Budget): Promise<Uint8Array> {
  let isChecked = false;
  async function next(): ReturnType<Chunks['next']> {
    const chunk = await chunks.next();
    if (isChecked || !chunk.value?.length) return chunk;
    isChecked = true;
    compressionOf(header);
    readableType(header);
    return chunk;
  }
  return inflate(
    await collect(withinBodyBytes({ next, stop: chunks.stop }, header, budget), budget, CUT_SHORT),
    header,
    budget,
  );
}

/** Parses a body that an earlier call has read, perhaps under a higher limit. */
export function parseAgain(body: Uint8Array | string, header: HeaderReader, budget: Budget): unknown {
  const size = typeof body === 'string' ? new TextEncoder().encode(body).length : body.length;
  if (size > budget.limits.bodyBytes) exceed('bodyBytes', budget.limits);
  return parseHeld(body, header, budget);
}

/** Parses a body that the framework has read but not parsed. It gives a promise if that has to be inflated. */
export function parseHeld(body: Uint8Array | string, header: HeaderReader, budget: Budget): unknown {
  if (typeof body === 'string' || !isStillCompressed(body, header)) return parseBody(body, header, budget);
  return inflate(body, header, budget).then((bytes) => parseBody(bytes, header, budget));
}
