import { mistake, shown } from '../errors/definition-error.js';
import { isMessageKey } from '../errors/english.js';
import { defaultMessage, type Message, sizeInWords } from '../errors/message.js';
import { markedCharset } from '../types/files.js';
import type { ConstraintDefinition } from './constraint.js';
import { checkSizes, rule } from './rule.js';

/** Passes a file of at most `maxBytes`. */
export function fileSize(maxBytes: number): ConstraintDefinition<File> {
  checkSizes('fileSize', maxBytes);
  const ownMessage = defaultMessage('file_size', { size: sizeInWords(maxBytes) });
  const traits = { kinds: ['file'] as const, details: { max: maxBytes }, ownMessage };
  return rule('file_size', traits, (file: File) => file.size <= maxBytes);
}

const SNIFFED_BYTES = 4096;

/** Text has no signature, so all that its content tells is whether it is markup, JSON or neither. */
function textTypes(bytes: Uint8Array): string[] {
  const start = new TextDecoder(markedCharset(bytes)).decode(bytes.subarray(0, SNIFFED_BYTES)).trimStart();
  // eslint-disable-next-line no-control-regex -- the bytes that the MIME Sniffing standard calls binary
  if (/[\0-\x08\x0b\x0e-\x1a\x1c-\x1f]/.test(start)) return [];
  if (/^<[a-z!?]/i.test(start)) {
    const root = /<(?![?!])([a-z]+)/i.exec(start)?.[1];
    return [root === 'svg' ? 'image/svg+xml' : start.startsWith('<?xml') ? 'application/xml' : 'text/html'];
  }
  const plain = ['text/plain', 'text/csv', 'text/tab-separated-values', 'text/markdown'];
  return /^[[{]/.test(start) ? [...plain, 'application/json'] : plain;
}

async function typesOf(file: File): Promise<string[]> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  // A byte-order mark looks like the start of an MPEG frame.
  if (markedCharset(bytes)) return textTypes(bytes);
  // Loaded on first use: most apps never need it, and it is slow to import.
  const { fileTypeFromBuffer } = await import('file-type');
  const found = await fileTypeFromBuffer(bytes).catch(() => undefined);
  return found && found.ext !== 'xml' ? [found.mime] : textTypes(bytes);
}

// An SVG can hold scripts, so it has to be asked for by name.
const covers = (allowed: string, type: string): boolean =>
  allowed === type || (allowed === type.replace(/\/.*/, '/*') && !/svg|html/.test(type));

/** Passes a file whose content is of one of these media types, such as `application/pdf` or `image/*`. */
export function fileType(...types: string[]): ConstraintDefinition<File> {
  if (!types.length || !types.every((type) => /^[a-z]+\/(?:\*|[\w.+-]+)$/.test(shown(type))))
    mistake(`fileType(${shown(...types)})`, "needs media types, such as 'image/png' or 'image/*'.");
  const traits = {
    kinds: ['file'] as const,
    details: { types: Object.freeze(types) },
    ownMessage: defaultMessage('file_type', { formats: [...new Set(types.map(formatName))] }),
    isAsync: true as const,
    attributes: { accept: types.join() },
  };
  return rule('file_type', traits, async (file: File) =>
    (await typesOf(file)).some((type) => types.some((allowed) => covers(allowed, type))),
  );
}

/** For the common media types whose subtype is not what people call the format. */
const KNOWN: readonly [types: RegExp, name: string][] = [
  [/wordprocessingml\.document$/, 'DOCX'],
  [/spreadsheetml\.sheet$/, 'XLSX'],
  [/presentationml\.presentation$/, 'PPTX'],
  [/opendocument\.text$/, 'ODT'],
  [/opendocument\.spreadsheet$/, 'ODS'],
  [/opendocument\.presentation$/, 'ODP'],
  [/\/msword$/, 'DOC'],
  [/\.ms-excel$/, 'XLS'],
  [/\.ms-powerpoint$/, 'PPT'],
  [/msvideo$|\.avi$/, 'AVI'],
  [/^text\/plain$/, 'TXT'],
  [/^text\/tab-separated-values$/, 'TSV'],
  [/^audio\/mpeg$/, 'MP3'],
  [/^video\/quicktime$/, 'MOV'],
];

/** What a message calls a media type: `image/svg+xml` is SVG, and `image/*` is the word "image". */
export function formatName(type: string): string | Message {
  const word = type.replace(/^(image|audio|video|text)\/\*$/, 'word:$1');
  if (isMessageKey(word)) return defaultMessage(word);
  const [, subtype] = /\/(?:x-)?([a-z\d]+)(?:\+\w+)?$/.exec(type) ?? [];
  return KNOWN.find(([types]) => types.test(type))?.[1] ?? subtype?.toUpperCase() ?? type;
}
