import { isMessageKey } from '../errors/english.js';
import { defaultMessage, type Message } from '../errors/message.js';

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
