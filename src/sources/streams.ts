import { type Fault, Refusal } from '../errors/fault.js';
import { exceed, type Limits } from './limits.js';

/** A body's chunks, from a web or a Node stream. */
export interface Chunks {
  next(): Promise<{ done?: boolean | undefined; value?: Uint8Array | string | undefined }>;
  /** Stops the reading early, and leaves the connection fit to carry an answer. */
  stop(): void;
}

/** Rejects as soon as the signal is aborted, however long the promise takes. */
export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Joins a stream's chunks, and stops as soon as they are too many bytes. `broken` is for a stream that fails. */
export async function collect(
  chunks: Chunks,
  limits: Limits,
  broken: Fault,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  const next = (): ReturnType<Chunks['next']> =>
    chunks.next().catch((error) => Promise.reject(error instanceof Refusal ? error : new Refusal(broken)));
  try {
    for (let chunk; !(chunk = await unlessAborted(next(), signal)).done;) {
      const part = typeof chunk.value === 'string' ? new TextEncoder().encode(chunk.value) : chunk.value!;
      if ((size += part.length) > limits.bodyBytes) exceed('bodyBytes', limits);
      parts.push(part);
    }
  } catch (error) {
    chunks.stop();
    throw error;
  }
  if (parts.length === 1) return parts[0]!;
  const bytes = new Uint8Array(size);
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  return bytes;
}
