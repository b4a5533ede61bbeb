import { Fault, Refusal } from '../errors/fault.js';
import { markedCharset } from '../types/byte-order-mark.js';
import { decodeText, orRefuse, refuseUnsupported, roughText } from './charset.js';
import { type HeaderValue, parseHeader } from './headers.js';
import { isJsonType } from './json-part.js';
import { jsonAllowance, parseJson } from './json.js';
import type { Limits } from './limits.js';
import { partsOf } from './multipart.js';
import { charsetNamedIn, pairsOf } from './query.js';
import { ParamTree, treeOf } from './tree.js';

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
  const declared = (isText ? undefined : markedCharset(body)) ?? type.parameters.get('charset');
  if (type.value === FORM) return parseForm(body, declared, limits);
  return parseJsonBody(isText ? body : orRefuse(decodeText(body, declared)), limits);
}

function parseForm(body: Uint8Array | string, declared: string | undefined, limits: Limits): ParamTree {
  const isText = typeof body === 'string';
  const charset = declared ?? charsetNamedIn(isText ? body : roughText(body));
  const text = isText ? body : orRefuse(decodeText(body, charset));
  // An encoder escapes every line break, so a bare one at the end is that of a file which was sent as the body.
  const query = /[\r\n]/.test(text.slice(text.trimEnd().length)) ? text.trimEnd() : text;
  return treeOf(pairsOf(query, charset), limits);
}
