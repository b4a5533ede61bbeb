import { Fault, faultOf, Refusal } from '../../errors/fault.js';
import { isBlank } from '../../types/text.js';
import { CHARSET_PARAM, decoderFor, decodeText, orRefuse, roughText, unescape } from '../charset.js';
import { type HeaderValue, parseHeader } from '../headers.js';
import { isJsonType, labelledJson, TypedPart, withBytes } from '../json-part.js';
import type { Budget } from '../limits.js';
import type { Pair } from '../tree.js';
import { spend, WORK } from '../work.js';
import { refuseBroken } from './cutter.js';

// Not `Response.formData()`: that reads every field as UTF-8, whatever its charset, and puts U+FFFD for bad bytes.

const NOT_TEXT_PART = faultOf('malformed:part_bytes');

// Browsers escape just these three in a name.
const unquote = (name: string): string => name.replace(/%(?:22|0d|0a)/gi, decodeURIComponent);

let noFile: File | undefined;

/** Gives a file that was not kept in memory, or the fault for not keeping it. `isLater` is for a further call on the request. */
export type Elsewhere = (name: string, type: string, isLater: boolean) => File | Fault;

/** A part's headers as they were sent, and its content. */
export type RawPart = readonly [head: Uint8Array, content: Uint8Array | Elsewhere];

const DISPOSITION = /\r\ncontent-disposition:([^\r\n]*)/i;
const CONTENT_TYPE = /\r\ncontent-type:([^\r\n]*)/i;
const TRANSFER_ENCODING = /\r\ncontent-transfer-encoding:([^\r\n]*)/i;

const unfolded = (head: string): string => head.replace(/\r\n[ \t]+/g, ' ');
const headerIn = (head: string, name: RegExp): HeaderValue => parseHeader(name.exec(head)?.[1] ?? '');

function fileNameIn({ parameters }: HeaderValue): string | undefined {
  const [, charset, escaped] = /^(utf-8|iso-8859-1)'[^']*'([^]*)/i.exec(parameters.get('filename*') ?? '') ?? [];
  return charset ? orRefuse(unescape(escaped ?? '', decoderFor(charset))) : parameters.get('filename');
}

function readField(content: Uint8Array, type: HeaderValue, charset: string | undefined): Pair[1] {
  const text = decodeText(content, type.parameters.get('charset') ?? charset);
  if (isJsonType(type.value)) return labelledJson(text);
  const isText = !type.value || type.value === 'text/plain' || isBlank(text);
  if (!isText) return new TypedPart(content, type.value, text);
  return text instanceof Fault ? NOT_TEXT_PART : text;
}

export function refuseEncoded(transferEncoding = ''): void {
  const [unsupported] = /base64|quoted-printable/.exec(transferEncoding.toLowerCase()) ?? [];
  if (unsupported) throw new Refusal(faultOf('malformed:part_encoding', { unsupported }));
}

/** What a part's headers say. */
export interface Head {
  readonly name: string;
  readonly fileName: string | undefined;
  readonly type: HeaderValue;
}

export function readHead(head: string): Head {
  if (!/^[ \t]*\r\n/.test(head)) refuseBroken();
  const lines = unfolded(head);
  const disposition = headerIn(lines, DISPOSITION);
  refuseEncoded(headerIn(lines, TRANSFER_ENCODING).value);
  const name = unquote(disposition.parameters.get('name') ?? refuseBroken());
  return { name, fileName: fileNameIn(disposition), type: headerIn(lines, CONTENT_TYPE) };
}

/** A part with no file name is a file too, where one is declared, if it has a media type other than those of text. */
export const mayBeFile = ({ fileName, type }: Head): boolean =>
  fileName !== undefined || !(!type.value || type.value === 'text/plain' || isJsonType(type.value));

// RFC 7578 has the receiver drop any directories from the name.
const baseName = (fileName: string): string => unquote(fileName).replace(/^[^]*[\\/]/, '');

function readContent({ fileName, type }: Head, content: Uint8Array, charset: string | undefined): unknown {
  if (fileName === undefined) return readField(content, type, charset);
  // A form may have thousands of file inputs that were left alone.
  if (!fileName && !content.length) return (noFile ??= new File([], ''));
  return withBytes(new File([content as BlobPart], baseName(fileName), { type: type.value }), content);
}

/** What the form's `_charset_` part says, wherever that stands. */
export function charsetNamedBy(parts: Iterable<RawPart>): string | undefined {
  for (const [head, content] of parts) {
    const isNamed =
      head.includes(95) && headerIn(unfolded(roughText(head)), DISPOSITION).parameters.get('name') === CHARSET_PARAM;
    if (isNamed && typeof content !== 'function') return roughText(content).trim() || undefined;
  }
  return undefined;
}

/** The fields and files of a multipart/form-data body, as RFC 7578 has them. */
export function* pairsOfParts(
  parts: readonly RawPart[],
  { parameters }: HeaderValue,
  budget: Budget,
  isLater = false,
): Iterable<Pair> {
  const charset = parameters.get('charset') ?? charsetNamedBy(parts);
  const decodeHead = decoderFor(charset ?? 'utf-8');
  for (const [headBytes, content] of parts) {
    const head = readHead(orRefuse(decodeHead(headBytes)));
    const value =
      typeof content === 'function'
        ? content(baseName(head.fileName ?? 'blob'), head.type.value, isLater)
        : readContent(head, content, charset);
    const isFile = (value instanceof File && value !== noFile) || value instanceof TypedPart;
    if (isFile) spend(budget, WORK.file, 'limit:files');
    yield [head.name, value];
  }
}
