import { Fault, Refusal } from '../errors/fault.js';
import { markedCharset } from '../types/byte-order-mark.js';
import { decoderFor, decodeText, orRefuse, refuseUnsupported } from './charset.js';
import { type HeaderValue, parseHeader } from './headers.js';
import { jsonAllowance, parseJson } from './json.js';
import { isJsonType } from './json-part.js';
import type { Limits } from './limits.js';
import { partsOf } from './multipart.js';
import { pairsOf } from './query.js';
import { treeOf } from './tree.js';

const BAD_JSON = new Fault('malformed', '{label} has a body that is not valid JSON.');

export const REPEATED_KEY = new Fault('multiple', '{label} has a JSON object with one key twice.');

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

/** Gives a request's header by its lower-case name. */
export type HeaderReader = (name: string) => string | undefined;

/** The body's Content-Type, once it is known to be one that we read. */
export function readableType(header: HeaderReader): HeaderValue {
  const type = parseHeader(header('content-type') ?? '');
  if (type.value === FORM || type.value === MULTIPART || isJsonType(type.value)) return type;
  refuseUnsupported('media type', type.value, `Send application/json, ${FORM} or ${MULTIPART}.`);
}

export function parseJsonBody(json: string, limits: Limits): unknown {
  const parsed = parseJson(json, jsonAllowance(limits));
  if (parsed.problem) throw new Refusal(parsed.problem === 'syntax' ? BAD_JSON : REPEATED_KEY);
  return parsed.data;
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
  if (type.value !== FORM) return parseJsonBody(text, limits);
  // An encoder escapes every line break, so a bare one at the end is that of a file which was sent as the body.
  const query = /[\r\n]/.test(text.slice(text.trimEnd().length)) ? text.trimEnd() : text;
  // As in browsers, escapes in a UTF-16 form stand for UTF-8.
  return treeOf(pairsOf(query, /^utf-?(?:8|16)/i.test(charset) ? undefined : decoderFor(charset)), limits);
}
