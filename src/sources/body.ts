import { Fault, Refusal } from '../errors/fault.js';
import { markedCharset } from '../types/byte-order-mark.js';
import { decoderFor, decodeText, orRefuse, refuseUnsupported } from './charset.js';
import { type HeaderValue, parseHeader } from './headers.js';
import { exceed, exceedAllowance, type Limits, mostContainers } from './limits.js';
import { partsOf } from './multipart.js';
import { pairsOf } from './query.js';
import { treeOf } from './tree.js';

// The parser's own message would quote the body.
const BAD_JSON = new Fault('malformed', '{label} has a body that is not valid JSON.');

const REPEATED_KEY = new Fault('multiple', '{label} has a JSON object with one key twice.');

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

/** Gives a request's header by its lower-case name. */
export type HeaderReader = (name: string) => string | undefined;

/** The body's Content-Type, once it is known to be one that we read. */
export function readableType(header: HeaderReader): HeaderValue {
  const type = parseHeader(header('content-type') ?? '');
  if (type.value === FORM || type.value === MULTIPART || /^application\/(?:.+\+)?json$/.test(type.value)) return type;
  refuseUnsupported('media type', type.value, `Send application/json, ${FORM} or ${MULTIPART}.`);
}

/** Counts on the text, since `JSON.parse` would first build all of it. A comma parts two params. Gives the number of keys. */
function countJson(json: string, limits: Limits): number {
  let keys = 0;
  let depth = -1;
  let params = 1;
  let spareContainers = mostContainers(limits);
  for (let at = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    if (code === 34) {
      for (at++; at < json.length && json.charCodeAt(at) !== 34; at++) if (json.charCodeAt(at) === 92) at++;
    } else if (code === 44 && ++params > limits.params) exceed('params', limits);
    else if (code === 91 || code === 123) {
      if (++depth > limits.depth) exceed('depth', limits);
      if (--spareContainers < 0) exceedAllowance('nested objects and lists', limits);
    } else if (code === 93 || code === 125) depth--;
    else if (code === 58) keys++;
  }
  return keys;
}

function countKeys(data: unknown): number {
  if (typeof data !== 'object' || !data) return 0;
  const values = Object.values(data);
  return values.reduce((count: number, value) => count + countKeys(value), Array.isArray(data) ? 0 : values.length);
}

function parseJson(json: string, limits: Limits): unknown {
  const keys = countJson(json, limits);
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch {
    throw new Refusal(BAD_JSON);
  }
  // `JSON.parse` keeps the last of a repeated key, where a proxy before us may have judged the first.
  if (countKeys(data) < keys) throw new Refusal(REPEATED_KEY);
  return data;
}

/** Parses a body that has been read, or read and decoded, but no more. */
export function parseBody(body: Uint8Array | string, header: HeaderReader, limits: Limits): unknown {
  if (!body.length) return undefined;
  const type = readableType(header);
  const isText = typeof body === 'string';
  if (type.value === MULTIPART)
    return treeOf(partsOf(isText ? new TextEncoder().encode(body) : body, type, limits), limits);
  const charset = (isText ? undefined : markedCharset(body)) ?? type.parameters.get('charset') ?? 'utf-8';
  const text = isText ? body : orRefuse(decodeText(body, charset));
  if (type.value !== FORM) return parseJson(text, limits);
  // An encoder escapes every line break, so a bare one at the end is that of a file which was sent as the body.
  const query = /[\r\n]/.test(text.slice(text.trimEnd().length)) ? text.trimEnd() : text;
  // As in browsers, escapes in a UTF-16 form stand for UTF-8.
  return treeOf(pairsOf(query, /^utf-?(?:8|16)/i.test(charset) ? undefined : decoderFor(charset)), limits);
}
