import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onDisk } from 'param-mapper/node';
import { onTestFinished } from 'vitest';
import { post } from './outcome.js';
import { formDataOf } from './servers.js';

/** A folder for uploads until the test ends. `opened` counts the files that were ever begun there. */
export function disk() {
  const root = mkdtempSync(join(tmpdir(), 'uploads-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const store = onDisk({ dir: root });
  const seen = { opened: 0, written: 0 };
  function open() {
    const sink = store.open();
    const write = sink.write.bind(sink);
    seen.opened++;
    return Object.assign(sink, { write: (bytes) => ((seen.written += bytes.length), write(bytes)) });
  }
  return { dir: root, uploads: { open }, seen, left: () => readdirSync(root) };
}

export const fileOf = (size, name = 'a.bin') => new File([Buffer.alloc(size, 'abc\r\n--')], name);

export const sample = (name, type = '') => new File([readFileSync(`test/files/${name}`)], name, { type });

export const form = (...entries) => post(formDataOf(entries));

/** The same request, with its body in chunks of these sizes in turn. */
export async function inChunks(request, sizes) {
  const bytes = new Uint8Array(await request.arrayBuffer());
  function* chunks() {
    for (let at = 0, turn = 0; at < bytes.length;) yield bytes.slice(at, (at += sizes[turn++ % sizes.length]));
  }
  return post(ReadableStream.from(chunks()), request.headers.get('content-type'));
}
