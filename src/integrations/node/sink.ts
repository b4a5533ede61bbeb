import { randomUUID } from 'node:crypto';
import { createWriteStream, mkdirSync, rmSync, type WriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { heard } from '../../errors/promises.js';
import type { FileSink } from '../../sources/multipart/store.js';
import { contentOf, fileOf } from './stored-file.js';

export const OWNER_ONLY = 0o600;

/** How much may wait for the disk before the sender does. */
const BUFFERED_BYTES = 262_144;

/** The files of this process that are still there. */
const paths = new Set<string>();

function removeAll(): void {
  for (const path of paths) rmSync(path, { force: true });
}

async function removeFile(path: string): Promise<void> {
  await rm(path, { force: true }).catch((error) => process.emitWarning(error));
  paths.delete(path);
  if (!paths.size) process.off('exit', removeAll);
}

/** Where nothing tells us that a response has ended, a file goes once nothing can read it any more. */
const forgotten = new FinalizationRegistry(removeFile);

/** One upload on its way to the disk. */
export class DiskSink implements FileSink {
  readonly #path: string;
  readonly #stream: WriteStream;
  readonly #written: Promise<void>;

  constructor(dir: string) {
    // A cleaner may have removed the folder since the last upload.
    mkdirSync(dir, { recursive: true, mode: 0o700 });
    this.#path = join(dir, `upload-${randomUUID()}`);
    this.#stream = createWriteStream(this.#path, { flags: 'wx', mode: OWNER_ONLY, highWaterMark: BUFFERED_BYTES });
    this.#written = heard(finished(this.#stream));
    if (!paths.size) process.on('exit', removeAll);
    paths.add(this.#path);
  }

  write(bytes: Uint8Array): void {
    if (bytes.length) this.#stream.write(bytes);
  }

  drained(): Promise<void> | undefined {
    const stream = this.#stream;
    if (stream.errored) return this.#written;
    // A stream that is removed meanwhile never drains.
    return stream.writableNeedDrain ? new Promise((resolve, reject) => this.#whenDrained(resolve, reject)) : undefined;
  }

  #whenDrained(resolve: () => void, reject: (error: Error) => void): void {
    const stream = this.#stream;
    function settle(): void {
      stream.off('drain', settle).off('close', settle);
      if (stream.errored) reject(stream.errored);
      else resolve();
    }
    stream.on('drain', settle).on('close', settle);
  }

  async close(): ReturnType<FileSink['close']> {
    this.#stream.end();
    await this.#written;
    const content = await contentOf(this.#path, this.#stream.bytesWritten);
    forgotten.register(content, this.#path, this);
    return (name, type) => fileOf(content, name, type);
  }

  async remove(): Promise<void> {
    forgotten.unregister(this);
    this.#stream.destroy();
    // Until it is closed, it may not even have been made.
    await this.#written.catch(() => {});
    await removeFile(this.#path);
  }
}
