import { Refusal, faultOf } from '../errors/fault.js';
import { MULTIPART } from './body.js';
import { type Format, JSON_FORMAT, MULTIPART_FORMAT, FORM_FORMAT } from './input.js';
import { isJsonType } from './json-part.js';
import type { RequestView } from './parts.js';

export function formatOfBody(view: RequestView): Format {
  const type = view.header('content-type') ?? '';
  if (isJsonType(type)) return JSON_FORMAT;
  return type.toLowerCase().startsWith(MULTIPART) ? MULTIPART_FORMAT : FORM_FORMAT;
}

/** Under `strict: 'json'`, a body is JSON, or multipart if it may hold a file. */
export function refuseOtherThanJson(view: RequestView, hasFiles: boolean): void {
  const format = formatOfBody(view);
  if (format === JSON_FORMAT || (format === MULTIPART_FORMAT && hasFiles)) return;
  const types = Object.freeze(['application/json', ...(hasFiles ? [MULTIPART] : [])]);
  throw new Refusal(faultOf('malformed:not_json', { types }, 415));
}

/** Whether a client puts params into the body of a request with this method, and not into its query. */
export const takesBody = (method = 'POST'): boolean => /^(?:POST|PUT|PATCH)$/i.test(method);
