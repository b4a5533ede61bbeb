import { mistake } from '../errors/definition-error.js';
import { viewFetchRequest } from './fetch-request.js';
import { type Input, keysIn, ParamGroup } from './groups.js';
import type { Limits } from './limits.js';
import { viewNodeRequest } from './node-request.js';
import { asData, pairsIn } from './pairs.js';
import { NOTHING, Parts, RequestPart } from './parts.js';
import { scanQuery } from './query.js';
import type { RequestView } from './request.js';
import { nestNames, treeOf } from './tree.js';

/** A query string, `URL`, `URLSearchParams`, `FormData`, `Map`, plain object, CGI-style object, or request. */
export type Source = string | object | null | undefined;

function toInput(source: unknown, names: readonly string[], limits: Limits): Input {
  if (source instanceof ParamGroup) return source;
  if (typeof source === 'string') return scanQuery(source, names, limits);
  const pairs = pairsIn(source);
  return pairs ? treeOf(pairs, limits) : nestNames(source as Input, limits, names);
}

function toPart(part: unknown, names: readonly string[], limits: Limits): Input {
  if (part === undefined || part === null || part === '') return NOTHING;
  const input = toInput(part, names, limits);
  return input instanceof ParamGroup || keysIn(input).length ? input : NOTHING;
}

/** Data cannot hold a function, so it cannot pass for a request whatever its keys. */
const isData = (source: unknown): boolean =>
  typeof source === 'object' &&
  source !== null &&
  typeof (source as { param?: unknown }).param !== 'function' &&
  Object.getPrototypeOf(source) === Object.prototype;

export const viewRequest = (source: unknown): RequestView | undefined =>
  typeof source === 'object' && source ? (viewNodeRequest(source) ?? viewFetchRequest(source)) : undefined;

/** What a call's options tell the sources. */
export interface Reading {
  readonly limits: Limits;
  readonly route: object | undefined;
  readonly signal: AbortSignal | undefined;
}

/**
 * Turns any source into params; into a promise of them if a body has to be read. `names` are the class's own, which
 * are found quickest.
 */
export function readSource(source: unknown, names: readonly string[], reading: Reading): Input | Promise<Input> {
  if (reading.route === undefined) {
    if (typeof source === 'string') return toInput(source, names, reading.limits);
    if (isData(source)) return nestNames(source as Input, reading.limits, names);
  }
  return readOther(source, names, reading);
}

function readOther(
  source: unknown,
  names: readonly string[],
  { limits, route, signal }: Reading,
): Input | Promise<Input> {
  if (source instanceof Promise) mistake('The source', 'is a promise. Await it first.');
  const only = source instanceof RequestPart ? source.part : undefined;
  const request = isData(source) ? undefined : viewRequest(only ? (source as RequestPart).request : source);
  const routeParams = route ?? request?.route;
  const routePart = routeParams ? toPart(routeParams, names, limits) : undefined;
  if (!request) {
    const input = toInput(source, names, limits);
    return routePart ? new Parts({ route: routePart, body: input, query: input, header: undefined }) : input;
  }
  const query = toPart(request.query, names, limits);
  const withBody = (body: unknown): Parts =>
    new Parts({ route: routePart, body: toPart(asData(body), names, limits), query, header: request.header }, only);
  const body = only && only !== 'body' ? undefined : request.body(limits, signal);
  return body instanceof Promise ? body.then(withBody) : withBody(body);
}
