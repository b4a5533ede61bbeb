import { markedCharset } from '../../types/files.js';
import { usualName } from './names.js';
import { officeTypeOf } from './office.js';
import { isAudioMp4, isAudioWebm } from './tracks.js';
import { FileWindow, asLatin1 } from './window.js';
import { openXmlTypeOf } from './zip.js';

const SNIFFED_BYTES = 4096;

const PLAIN = ['text/plain', 'text/csv', 'text/tab-separated-values', 'text/markdown'];

/** The elements by which the MIME Sniffing standard tells HTML. */
const HTML_ROOT = /^(?:html|head|script|iframe|h1|div|font|table|a|style|title|b|body|br|p)$/i;

function markupTypes(start: string): string[] {
  const root = /<(?![?!])(?:[\w.-]+:)?([a-z][\w.-]*)/i.exec(start)?.[1] ?? 'html';
  if (root === 'svg') return ['image/svg+xml'];
  if (start.startsWith('<?xml')) return root === 'html' ? ['application/xml', 'text/html'] : ['application/xml'];
  return HTML_ROOT.test(root) ? ['text/html'] : ['text/html', 'application/xml'];
}

/** Text has no signature, so all that its content tells is whether it is markup, JSON or neither. None if it is no text. */
function textTypes(head: Uint8Array): string[] {
  const start = new TextDecoder(markedCharset(head)).decode(head).trimStart();
  // Those that the MIME Sniffing standard calls binary, but for what old programs write in a CSV: a vertical tab, and a last Ctrl-Z.
  // eslint-disable-next-line no-control-regex -- they are what is looked for
  if (/[\0-\x08\x0e-\x19\x1c-\x1f]|\x1a(?!$)/.test(start)) return [];
  if (/^<[a-z!?]/i.test(start)) return markupTypes(start);
  return /^[[{]/.test(start) ? [...PLAIN, 'application/json'] : PLAIN;
}

/** Documents that may be written in ASCII alone, but that nobody would call text. */
const DOCUMENT = /^(?:%PDF-|\{\\rtf|%!PS|!<arch>)/;

/** Text that begins so is of the format which that signature stands for. Any other signature at its start is chance. */
const OWN_FORMAT = /^(?:BEGIN:V|WEBVTT|-----BEGIN |REGEDIT4|solid |GIF8[79]a)/;

/** What else a file of this type is, or what it is more exactly; the most usual name first. */
async function withKin(type: string, file: FileWindow): Promise<string[]> {
  if (type === 'application/x-cfb') return [(await officeTypeOf(file)) ?? type, type];
  if (type === 'application/zip') return [(await openXmlTypeOf(file)) ?? type, type];
  if (type === 'video/mp4' && (await isAudioMp4(file))) return ['audio/mp4', type];
  if (type === 'video/webm' && (await isAudioWebm(file))) return ['audio/webm', type];
  if (type.endsWith('codecs=opus')) return ['audio/ogg', 'audio/opus'];
  if (type === 'image/apng') return ['image/png', type];
  if (type === 'video/x-m4v') return ['video/mp4', type];
  return /^image\/hei/.test(type) ? [type, 'image/heic', 'image/heif'] : [type];
}

/** The media types that a file's content is of. Only as much of it is read as that takes. */
export async function typesOf(blob: Blob): Promise<string[]> {
  const file = new FileWindow(blob);
  const head = await file.read(0, SNIFFED_BYTES);
  const asText = textTypes(head);
  const start = asLatin1(head.subarray(0, 16));
  const isDocument = DOCUMENT.test(start);
  // A byte-order mark looks like the start of an MPEG frame.
  if (markedCharset(head) || (asText.length && !isDocument && !OWN_FORMAT.test(start))) return asText;
  // Loaded on first use: most apps never need it, and it is slow to import.
  const { fileTypeFromBlob } = await import('file-type');
  const found = await fileTypeFromBlob(file as unknown as Blob).catch(() => undefined);
  const types = found && found.ext !== 'xml' ? await withKin(found.mime, file) : [];
  if (file.failure) throw file.failure.error;
  return [...types.map(usualName), ...(isDocument && found ? [] : asText)];
}
