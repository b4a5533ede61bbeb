import { Fault, faultOf, Refusal } from '../errors/fault.js';
import { isBlank } from '../types/text.js';
import { bytesOf, CHARSET_PARAM, decoderFor, decodeText, orRefuse, roughText, unescape } from './charset.js';
import { type HeaderValue, parseHeader } from './headers.js';
import { isJsonType, labelledJson, TypedPart, withBytes } from './json-part.js';
import { type Budget, spend } from './limits.js';
import type { Pair } from './tree.js';

// Not `Response.formData()`: that reads every field as UTF-8, whatever its charset, and puts U+FFFD for bad bytes.

const BROKEN = faultOf('malformed:multipart');
const NOT_TEXT_PART = faultOf('malformed:part_bytes');
const MAX_HEAD_BYTES = 16_384;
const BLANK_LINE = bytesOf('\r\n\r\n');

function refuse(): never {
  throw new Refusal(BROKEN);
}

/** Linear for a delimiter: its first byte, CR, is nowhere else in it, so no failed match is scanned twice. */
function find(bytes: Uint8Array, sought: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(13, from); at >= 0; at = bytes.indexOf(13, at + 1)) {
    let matched = 1;
    while (matched < sought.length && bytes[at + matched] === sought[matched]) matched++;
    if (matched === sought.length) return at;
  }
  return -1;
}

// Browsers escape just these three in a name.
const unquote = (name: string): string => name.replace(/%(?:22|0d|0a)/gi, decodeURIComponent);

let noFile: File | undefined;

/** A part's headers and its content, as they were sent. */
type RawPart = readonly [head: Uint8Array, content: Uint8Array];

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

function readPart(head: string, content: Uint8Array, charset: string | undefined): Pair {
  const disposition = headerIn(head, DISPOSITION);
  const type = headerIn(head, CONTENT_TYPE);
  refuseEncoded(headerIn(head, TRANSFER_ENCODING).value);
  const name = unquote(disposition.parameters.get('name') ?? refuse());
  const fileName = fileNameIn(disposition);
  if (fileName === undefined) return [name, readField(content, type, charset)];
  // A form may have thousands of file inputs that were left alone.
  if (!fileName && !content.length) return [name, (noFile ??= new File([], ''))];
  // RFC 7578 has the receiver drop any directories from the name.
  const file = new File([content as BlobPart], unquote(fileName).replace(/^[^]*[\\/]/, ''), { type: type.value });
  return [name, withBytes(file, content)];
}

function* cut(bytes: Uint8Array, boundary: string): Iterable<RawPart> {
  const delimiter = bytesOf(`\r\n--${boundary}`);
  const nextDelimiter = (from: number): number => {
    const at = find(bytes, delimiter, from);
    return at < 0 ? refuse() : at;
  };
  // The first delimiter needs no line break before it, but may have a byte-order mark.
  const start = bytes[0] === 0xef ? 1 : -2;
  let end = delimiter.every((byte, at) => at < 2 || bytes[start + at] === byte) ? start : nextDelimiter(0);
  for (let at = end + delimiter.length; bytes[at] !== 45 || bytes[at + 1] !== 45; at = end + delimiter.length) {
    end = nextDelimiter(at);
    const headEnd = find(bytes.subarray(0, Math.min(end + 2, at + MAX_HEAD_BYTES)), BLANK_LINE, at);
    if (headEnd < 0) refuse();
    yield [bytes.subarray(at, headEnd), bytes.subarray(headEnd + BLANK_LINE.length, end)];
  }
}

/** What the form's `_charset_` part says, wherever that stands. */
function charsetNamedBy(parts: Iterable<RawPart>): string | undefined {
  for (const [head, content] of parts) {
    const isNamed =
      head.includes(95) && headerIn(unfolded(roughText(head)), DISPOSITION).parameters.get('name') === CHARSET_PARAM;
    if (isNamed) return roughText(content).trim() || undefined;
  }
  return undefined;
}

/** The fields and files of a multipart/form-data body, as RFC 7578 lays them out. */
export function* partsOf(bytes: Uint8Array, { parameters }: HeaderValue, budget: Budget): Iterable<Pair> {
  const boundary = parameters.get('boundary') || refuse();
  const charset = parameters.get('charset') ?? charsetNamedBy(cut(bytes, boundary));
  const decodeHead = decoderFor(charset ?? 'utf-8');
  for (const [headBytes, content] of cut(bytes, boundary)) {
    const head = orRefuse(decodeHead(headBytes));
    if (!/^[ \t]*\r\n/.test(head)) refuse();
    const [name, value] = readPart(unfolded(head), content, charset);
    const isFile = (value instanceof File && value !== noFile) || value instanceof TypedPart;
    if (isFile) spend(budget, 0, 4, 'limit:files');
    yield [name, value];
  }
}
