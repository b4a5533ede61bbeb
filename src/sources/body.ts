import { faultOf, Refusal } from '../errors/fault.js';
import { markedCharset } from '../types/files.js';
import { CHARSET_PARAM, decodeText, isUtf8, orRefuse, refuseUnsupported, roughText } from './charset.js';
import { FormText } from './form-text.js';
import { type HeaderValue, parseHeader } from './headers.js';
import type { ParamGroup } from './input.js';
import { isJsonType } from './json-part.js';
import { parseJson } from './json.js';
import type { Budget, Limits } from './limits.js';
import { pairsOfParts } from './multipart/parts.js';
import { partsIn } from './multipart/reader.js';
import { charsetNamedIn, pairsOf } from './query.js';
import { treeOf } from './tree.js';
import { parseUsualJson } from './usual-json.js';

const BAD_JSON = faultOf('malformed:json_body');

export const REPEATED_KEY = faultOf('multiple:json_key');

const FORM = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

const spellingsOf = (type: string): string[] => [type, `${type}; charset=utf-8`, `${type};charset=UTF-8`];
const USUAL_TYPES = new Map(['application/json', FORM].flatMap(spellingsOf).map((sent) => [sent, parseHeader(sent)]));

/** Gives a request's header by its lower-case name. */
export type HeaderReader = (name: string) => string | undefined;

/** The body's Content-Type, once it is known to be one that we read. */
export function readableType(header: HeaderReader): HeaderValue {
  const sent = header('content-type') ?? '';
  const usual = USUAL_TYPES.get(sent);
  if (usual) return usual;
  const type = parseHeader(sent);
  if (type.value === FORM || type.value === MULTIPART || isJsonType(type.value)) return type;
  refuseUnsupported(type.value ? 'media_type' : 'no_media_type', type.value);
}

export function parseJsonBody(json: string, budget: Budget): unknown {
  const parsed = parseJson(json, budget);
  // The JSON texts within a body's params have an allowance of their own.
  budget.spareJsonParams = budget.limits.params;
  if (parsed.problem) throw new Refusal(parsed.problem === 'syntax' ? BAD_JSON : REPEATED_KEY);
  return parsed.data;
}

/** Parses a body that has been read, or read and decoded, but no more. */
export function parseBody(body: Uint8Array | string, header: HeaderReader, budget: Budget): unknown {
  if (!body.length) return undefined;
  const { limits } = budget;
  const type = readableType(header);
  const isText = typeof body === 'string';
  if (type.value === MULTIPART)
    return treeOf(
      pairsOfParts(partsIn(isText ? new TextEncoder().encode(body) : body, type, limits), type, budget),
      limits,
    );
  const declared = (isText ? undefined : markedCharset(body)) ?? type.parameters.get('charset');
  if (type.value === FORM) return parseForm(body, declared, limits);
  if (isText) return parseJsonBody(body, budget);
  const json = orRefuse(decodeText(body, declared));
  return (isUtf8(declared) ? parseUsualJson(json, body, budget) : undefined) ?? parseJsonBody(json, budget);
}

function parseForm(body: Uint8Array | string, declared: string | undefined, limits: Limits): ParamGroup {
  const isText = typeof body === 'string';
  const charset = declared ?? charsetNamedIn(isText ? body : roughText(body));
  const text = isText ? body : orRefuse(decodeText(body, charset));
  // An encoder escapes every line break, so a bare one at the end is that of a file which was sent as the body.
  const query = /[\r\n]/.test(text.slice(text.trimEnd().length)) ? text.trimEnd() : text;
  const isUsual = isUtf8(charset) && !query.includes(CHARSET_PARAM);
  return isUsual ? new FormText(query, limits, [], []) : treeOf(pairsOf(query, charset), limits);
}
