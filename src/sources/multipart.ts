import { Fault, Refusal } from '../errors/fault.js';
import { bytesOf, decoderFor, decodeText, orRefuse } from './charset.js';
import { type HeaderValue, parseHeader } from './headers.js';
import { unescape } from './escapes.js';
import { isJsonType, labelledJson, withBytes } from './json-part.js';
import { exceedAllowance, type Limits, mostFiles } from './limits.js';
import type { Pair } from './tree.js';

// Not `Response.formData()`: that reads every field as UTF-8, whatever its charset, and puts U+FFFD for bad bytes.

const BROKEN = new Fault('malformed', '{label} has a multipart body that is cut short or not well-formed.');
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

function readPart(head: string, content: Uint8Array, charset: string | undefined): Pair {
  const header = (name: RegExp): HeaderValue => parseHeader(name.exec(head)?.[1] ?? '');
  const { parameters } = header(/^content-disposition:(.*)/im);
  const type = header(/^content-type:(.*)/im);
  if (/base64|quoted/.test(header(/^content-transfer-encoding:(.*)/im).value)) refuse();
  const name = unquote(parameters.get('name') ?? refuse());
  const encodedName = /^utf-8'[^']*'(.*)/i.exec(parameters.get('filename*') ?? '')?.[1];
  const fileName = encodedName === undefined ? parameters.get('filename') : orRefuse(unescape(encodedName));
  if (fileName === undefined) {
    const text = decodeText(content, type.parameters.get('charset') ?? charset);
    return [name, isJsonType(type.value) ? labelledJson(text) : text];
  }
  // A form may have thousands of file inputs that were left alone.
  if (!fileName && !content.length) return [name, (noFile ??= new File([], ''))];
  // RFC 7578 has the receiver drop any directories from the name.
  const file = new File([content as BlobPart], unquote(fileName).replace(/^[^]*[\\/]/, ''), { type: type.value });
  return [name, withBytes(file, content)];
}

/** The fields and files of a multipart/form-data body, as RFC 7578 lays them out. */
export function* partsOf(bytes: Uint8Array, contentType: HeaderValue, limits: Limits): Iterable<Pair> {
  let spareFiles = mostFiles(limits);
  const charset = contentType.parameters.get('charset');
  const decodeHead = decoderFor(charset ?? 'utf-8');
  const delimiter = bytesOf(`\r\n--${contentType.parameters.get('boundary') || refuse()}`);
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
    const head = orRefuse(decodeHead(bytes.subarray(at, headEnd)));
    if (!/^[ \t]*\r\n/.test(head)) refuse();
    const [name, value] = readPart(head, bytes.subarray(headEnd + BLANK_LINE.length, end), charset);
    const isFile = value instanceof File && value !== noFile;
    if (isFile && --spareFiles < 0) exceedAllowance('files', limits);
    yield [name, value];
  }
}
