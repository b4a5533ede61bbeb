import { isMessageKey } from '../../errors/english.js';
import { type Message, defaultMessage } from '../../errors/message.js';

/** Other names that are in use for a media type, after the one that is registered or most usual. */
const SYNONYMS = [
  'image/jpeg image/jpg image/pjpeg',
  'image/bmp image/x-ms-bmp',
  'image/x-icon image/vnd.microsoft.icon',
  'audio/mp4 audio/x-m4a audio/m4a',
  'audio/mpeg audio/mp3',
  'audio/wav audio/x-wav audio/wave audio/vnd.wave',
  'audio/flac audio/x-flac',
  'audio/aiff audio/x-aiff',
  'video/vnd.avi video/x-msvideo video/avi',
  'video/matroska video/x-matroska',
  'application/xml text/xml',
  'application/rtf text/rtf',
  'application/zip application/x-zip-compressed',
  'application/gzip application/x-gzip',
  'application/vnd.rar application/x-rar-compressed',
  'text/csv application/csv',
].map((names) => names.split(' '));

export const usualName = (type: string): string =>
  SYNONYMS.find((names) => names.includes(type.toLowerCase()))?.[0] ?? type.toLowerCase();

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
