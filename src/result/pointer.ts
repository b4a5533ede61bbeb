import { paramsOf } from '../plan/properties.js';
import { JSON_OR_DATA } from '../sources/input.js';
import { paramName } from '../sources/names.js';
import type { Sent } from '../sources/source.js';
import { readParam } from '../sources/values.js';
import type { IssuePlace } from './location.js';

/** Where an issue keeps its JSON Pointer, in either build. It is no part of the issue that is shown or compared. */
export const POINTER = Symbol.for('param-mapper.pointer');

function isInJsonBody(at: IssuePlace, { parts, format }: Sent): boolean {
  const { property, keys } = at.anchor ?? at;
  const from = property?.intake.from;
  if (!parts || (parts.value && !from)) return !!(format & JSON_OR_DATA);
  if (!(parts.format & JSON_OR_DATA) || from)
    return !!(parts.format & JSON_OR_DATA) && parts[from as 'body'] === parts.body;
  const names = property ? paramsOf(property) : keys.slice(0, 1).map(paramName);
  const layers = property ? parts.layers : [parts.body, parts.query];
  const part = layers.find((layer) => names.some((name) => readParam(layer, name) !== undefined));
  // What is missing belongs in the body, if that is read.
  return part ? part === parts.body : parts.layers.includes(parts.body) && parts.main !== 'query';
}

const escaped = (key: string): string =>
  encodeURI(
    key
      .replace(/\p{Cs}/gu, '\ufffd')
      .replaceAll('~', '~0')
      .replaceAll('/', '~1'),
  ).replaceAll('#', '%23');

/** The place as a JSON Pointer in a URI's fragment (RFC 6901), if it lies in a JSON body. */
export function pointerTo(at: IssuePlace, sent: Sent): string | undefined {
  if (!isInJsonBody(at, sent)) return undefined;
  const keys = sent.key === undefined ? at.keys : [sent.key, ...at.keys];
  return ['#', ...keys.map(escaped)].join('/');
}
