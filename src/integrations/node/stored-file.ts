import { createReadStream, openAsBlob } from 'node:fs';
import { Readable } from 'node:stream';
import { RETYPE } from '../../types/files.js';

/** Where a stored file has its {@link Content}, for either build. */
const CONTENT = Symbol.for('param-mapper.content');

/** What lies on the disk. */
interface Content {
  readonly path: string;
  readonly size: number;
  readonly blob: Blob;
}

export const contentOf = async (path: string, size: number): Promise<Content> => ({
  path,
  size,
  blob: await openAsBlob(path),
});

export const pathOf = (file: File): string | undefined => (Reflect.get(file, CONTENT) as Content | undefined)?.path;

/** A position as `slice` takes it, within a range of that `size`. */
const within = (position: number, size: number): number =>
  position < 0 ? Math.max(size + Math.trunc(position), 0) : Math.min(Math.trunc(position) || 0, size);

/** Members that read a range of the file by themselves. */
function readersOf(content: Content, start: number, end: number): PropertyDescriptorMap {
  const size = end - start;
  const stream = (): ReadableStream =>
    size
      ? (Readable.toWeb(createReadStream(content.path, { start, end: end - 1 })) as ReadableStream)
      : new Blob([]).stream();
  const members = {
    size,
    stream,
    arrayBuffer: () => new Response(stream()).arrayBuffer(),
    bytes: async () => new Uint8Array(await new Response(stream()).arrayBuffer()),
    text: () => new Response(stream()).text(),
    slice(from = 0, to = size, type = '') {
      const first = start + within(from, size);
      return Object.defineProperties(
        new Blob([], { type }),
        readersOf(content, first, Math.max(first, start + within(to, size))),
      );
    },
  };
  return Object.fromEntries(Object.entries(members).map(([name, value]) => [name, { value }]));
}

export function fileOf(content: Content, name: string, type: string): File {
  const { blob, size } = content;
  const file = new File([blob], name, { type });
  // Node 20 takes a file of 4 GiB or more for a shorter one.
  if (file.size !== size) Object.defineProperties(file, readersOf(content, 0, size));
  const retype = (other: string): File => fileOf(content, name, other);
  return Object.defineProperties(file, { [CONTENT]: { value: content }, [RETYPE]: { value: retype } });
}
