import type { Fault } from '../errors/fault.js';
import { isBlob } from '../types/text.js';
import { decodeText } from './charset.js';
import { jsonIn } from './json.js';

/** The text of a multipart part that is labelled as JSON. It is parsed only for a property that has a use for that. */
export class JsonPart {
  constructor(readonly text: string) {}

  /** Keeps it from being taken for an object of params. */
  get [Symbol.toStringTag](): string {
    return 'JsonPart';
  }
}

export const isJsonType = (mediaType: string): boolean =>
  mediaType === 'application/json' || /^application\/(?:[^;]+\+)?json\s*(?:;|$)/i.test(mediaType);

export const isJsonFile = (raw: unknown): raw is Blob => isBlob(raw) && isJsonType(raw.type);

/** What a part that is labelled as JSON holds. A JSON string is text like any other. */
export function labelledJson(text: string | Fault): JsonPart | string | Fault {
  if (typeof text !== 'string' || !text.trim()) return text;
  const string = /^\s*"/.test(text) && jsonIn(text);
  return typeof string === 'string' ? string : new JsonPart(text);
}

const knownBytes = new WeakMap<Blob, Uint8Array>();

/** Notes the bytes of a JSON file that was made from them, since a `File` gives its own only through a promise. */
export function withBytes(file: File, bytes: Uint8Array): File {
  if (isJsonType(file.type)) knownBytes.set(file, bytes);
  return file;
}

/** What a JSON file holds, if that can be had at once. */
export function readKnownFile(file: Blob): JsonPart | string | Fault | undefined {
  const bytes = knownBytes.get(file);
  return bytes && labelledJson(decodeText(bytes));
}

export const readFile = async (file: Blob): Promise<JsonPart | string | Fault> =>
  labelledJson(decodeText(new Uint8Array(await file.arrayBuffer())));

/** A part with a media type but no file name. It is a file where one is declared, and otherwise its text. */
export class TypedPart {
  constructor(
    readonly buffer: Uint8Array,
    readonly mimetype: string,
    readonly text: string | Fault,
  ) {}

  get [Symbol.toStringTag](): string {
    return 'TypedPart';
  }
}
