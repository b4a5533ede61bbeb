import { mistake } from '../errors/definition-error.js';
import type { Issue } from '../errors/message.js';
import { heard } from '../errors/promises.js';
import { POINTER } from './pointer.js';
import { HttpStatus, MapResult, PROVENANCE } from './result.js';

/** A refusal as RFC 9457 has it. Send it as `application/problem+json`. */
export interface Problem {
  /** The status says all that there is to say of its kind. */
  type: 'about:blank';
  /** The name of the status. */
  title: string;
  /** The HTTP status to answer with. */
  status: HttpStatus;
  /** One for each issue. */
  errors: {
    code: string;
    /** The issue's message. */
    detail: string;
    param: string;
    /** Where it is in a JSON body, as in `#/lines/1/unit_price`. It is left out for any other part of the request. */
    pointer?: string;
  }[];
}

export const PROBLEM_TYPE = 'application/problem+json';

// prettier-ignore
const TITLES: Readonly<Record<number, string>> = {
  400: 'Bad Request', 401: 'Unauthorized', 402: 'Payment Required', 403: 'Forbidden', 404: 'Not Found',
  405: 'Method Not Allowed', 406: 'Not Acceptable', 409: 'Conflict', 410: 'Gone', 412: 'Precondition Failed',
  413: 'Content Too Large', 415: 'Unsupported Media Type', 422: 'Unprocessable Content', 423: 'Locked',
  424: 'Failed Dependency', 428: 'Precondition Required', 429: 'Too Many Requests', 451: 'Unavailable For Legal Reasons',
  500: 'Internal Server Error', 501: 'Not Implemented', 502: 'Bad Gateway', 503: 'Service Unavailable',
  504: 'Gateway Timeout',
};

/** The problem details (RFC 9457) for a result that has issues, or for a `RequestError`. */
export function toProblem(refusal: { readonly issues: readonly Issue[]; readonly status: number }): Problem {
  const { issues, status } = Object(heard(refusal)) as typeof refusal;
  if (!Array.isArray(issues) || !(status >= 400))
    mistake('toProblem()', 'takes a result that is not ok, or a RequestError. Let any other error pass.');
  (refusal as Partial<MapResult>)[PROVENANCE]?.report?.notePointers();
  const errors = issues.map((issue: Issue) => {
    const pointer: string | undefined = Reflect.get(issue, POINTER);
    return { code: issue.code, detail: issue.message, param: issue.param, ...(pointer && { pointer }) };
  });
  return { type: 'about:blank', title: TITLES[status] ?? 'Error', status, errors };
}
