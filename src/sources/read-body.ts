import { faultOf } from '../errors/fault.js';
import { type HeaderReader, parseBody, readableType } from './body.js';
import { refuseUnsupported } from './charset.js';
import { exceed, type Limits } from './limits.js';
import { type Chunks, collect } from './streams.js';

const CUT_SHORT = faultOf('malformed:cut_short');
const NOT_COMPRESSED = faultOf('malformed:compression');

/** Fed in slices, since a stream may inflate all of a chunk before it looks at who is reading. */
const SLICE_BYTES = 4096;

function compressionOf(header: HeaderReader): 'gzip' | 'deflate' | undefined {
  const sent = header('content-encoding') ?? '';
  const encoding = sent
    .trim()
    .toLowerCase()
    .replace(/^x-gzip$/, 'gzip');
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

async function inflate(
  bytes: Uint8Array,
  header: HeaderReader,
  limits: Limits,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const format = bytes.length && compressionOf(header);
  if (!format) return bytes;
  // Some clients send deflate without the zlib wrapper.
  const { readable, writable } = new DecompressionStream(
    format === 'deflate' && !hasZlibHeader(bytes) ? 'deflate-raw' : format,
  );
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  async function feed(): Promise<void> {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) await writer.write(bytes.slice(at, at + SLICE_BYTES));
    await writer.close();
  }
  // The reader meets the same error.
  feed().catch(() => {});
  const stop = (): void => void reader.cancel().catch(() => {});
  return collect({ next: () => reader.read(), stop }, limits, NOT_COMPRESSED, signal);
}

/** Reads and inflates a body, and stops at the first sign that it is too long or of a kind that we do not read. */
export async function readBytes(
  chunks: Chunks,
  header: HeaderReader,
  limits: Limits,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  let isChecked = false;
  async function next(): ReturnType<Chunks['next']> {
    if (Number(header('content-length')) > limits.bodyBytes) exceed('bodyBytes', limits);
    const chunk = await chunks.next();
    if (isChecked || !chunk.value?.length) return chunk;
    isChecked = true;
    compressionOf(header);
    readableType(header);
    return chunk;
  }
  return inflate(await collect({ next, stop: chunks.stop }, limits, CUT_SHORT, signal), header, limits, signal);
}

/** Parses a body that the framework has read but not parsed. It gives a promise if that has to be inflated. */
export function parseHeld(body: Uint8Array | string, header: HeaderReader, limits: Limits): unknown {
  if (typeof body === 'string' || !isStillCompressed(body, header)) return parseBody(body, header, limits);
  return inflate(body, header, limits).then((bytes) => parseBody(bytes, header, limits));
}
