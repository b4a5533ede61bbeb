import { copyFile, link } from 'node:fs/promises';
import { createWriteStream, constants } from 'node:fs';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { checkOptionNames, checkTypes, mistake } from '../../errors/definition-error.js';
import type { Uploads } from '../../sources/multipart/store.js';
import { receivedBy } from '../../sources/receive.js';
import { viewRequest } from '../../sources/source.js';
import { DiskSink, OWNER_ONLY } from './sink.js';
import { pathOf } from './stored-file.js';

/** The options of {@link onDisk}. */
export interface DiskOptions {
  /** The folder for the files, which is made if it is missing. Default: the system's folder for temporary files. */
  readonly dir?: string | undefined;
}

/** For the `uploads` option: writes each upload to disk as it arrives, and removes it when the response has ended. */
export function onDisk(options: DiskOptions = {}): Uploads {
  checkOptionNames('onDisk()', options, ['dir']);
  checkTypes('onDisk()', options, { dir: 'string' });
  const dir = resolve(options.dir ?? tmpdir());
  return { open: () => new DiskSink(dir) };
}

/**
 * Keeps an upload under this path, which must not exist yet. Only its owner can read it. On the same file system as the
 * uploads, nothing is copied.
 */
export async function keepFile(file: File, path: string): Promise<void> {
  if (!(file instanceof Blob)) mistake('keepFile()', 'takes a File first, and then the path to keep it under.');
  const stored = pathOf(file);
  if (!stored) return pipeline(file.stream() as never, createWriteStream(path, { flags: 'wx', mode: OWNER_ONLY }));
  await link(stored, path).catch(() => copyFile(stored, path, constants.COPYFILE_EXCL));
}

/** Removes a request's uploads now. It is needed only for a Fetch `Request`, whose response we cannot see. */
export async function removeUploads(request: object): Promise<void> {
  const view = viewRequest(request) ?? mistake('removeUploads()', 'takes the request that was mapped.');
  await receivedBy(view.holder)?.files?.remove();
}
