import { Fault, typeFault } from '../errors/fault.js';
import type { ValueType } from './value-type.js';

const NOT_FILE = typeFault('file', 'file');
const SENT_AS_TEXT = typeFault('file', 'file_as_text');

/** The members of multer's and of Fastify's uploads, when those are held in memory. */
interface Upload {
  buffer?: unknown;
  _buf?: unknown;
  originalname?: string;
  filename?: string;
  mimetype?: string;
}

/** An upload as a web `File`. Each form needs real bytes, so JSON cannot forge one. */
export function toFile(raw: unknown): File | undefined {
  if (raw instanceof Blob) return raw instanceof File ? raw : new File([raw], 'blob', { type: raw.type });
  const upload = Object(raw) as Upload;
  const bytes = raw instanceof Uint8Array ? raw : (upload.buffer ?? upload._buf);
  if (!(bytes instanceof Uint8Array)) return undefined;
  const name = upload.originalname ?? upload.filename ?? (bytes.length ? 'blob' : '');
  return new File([bytes as BlobPart], name, { type: upload.mimetype });
}

const OUT_OF_REACH = Symbol.for('param-mapper.out-of-reach');

/** Stands for an upload whose content we do not have. That matters only to a class that declares it, which gets what `why` gives. */
export function outOfReach(name: string, type: string, why: () => Fault): File {
  // A nameless file, or one of JSON, would be looked into for a property of any type.
  const file = new File([Uint8Array.of(0)], name || 'blob', { type: /json/i.test(type) ? '' : type });
  return Object.assign(file, { [OUT_OF_REACH]: why });
}

/** A stored file has a function here that gives it anew, with another media type. */
export const RETYPE = Symbol.for('param-mapper.retype');

export function withType(file: File, type: string): File {
  if (file.type === type) return file;
  const retype: ((type: string) => File) | undefined = Reflect.get(file, RETYPE);
  return retype?.(type) ?? new File([file], file.name, { type, lastModified: file.lastModified });
}

function convert(raw: unknown): File | Fault {
  const file = toFile(raw);
  if (!file) return typeof raw === 'string' ? SENT_AS_TEXT : NOT_FILE;
  return (file as { [OUT_OF_REACH]?(): Fault })[OUT_OF_REACH]?.() ?? file;
}

export const fileValueType: ValueType<File> = {
  kind: 'file',
  convert,
  schema: {
    keywords: { type: 'string', contentMediaType: 'application/octet-stream' },
    openApiKeywords: { type: 'string', format: 'binary' },
  },
  control: { input: 'file' },
};

/** The charset that a byte-order mark announces. As in browsers, it beats the declared one. */
export function markedCharset({ 0: first, 1: second, 2: third }: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}
