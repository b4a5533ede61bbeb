import { mistake } from '../errors/definition-error.js';
import { viewFetchRequest } from './fetch-request.js';
import { type Input, isInput, keysIn, ListInput, ParamGroup } from './groups.js';
import type { Limits } from './limits.js';
import { viewNodeRequest } from './node-request.js';
import { asData, pairsIn } from './pairs.js';
import { NOTHING, Parts, ViewedRequest } from './parts.js';
import { scanQuery } from './query.js';
import type { RequestView } from './request.js';
import { nestNames, treeOf } from './tree.js';
import { Segments } from './values.js';

/** A query string, `URL`, `URLSearchParams`, `FormData`, `Map`, plain object, CGI-style object, or request. */
export type Source = string | object | null | undefined;

/** What a call maps to. */
export interface Expected {
  /** The class's own names, which are found quickest. */
  readonly names: readonly string[];
  readonly isList: boolean;
}

function toInput(source: unknown, expected: Expected, limits: Limits): Input {
  if (source instanceof ParamGroup) return source;
  if (typeof source === 'string') return scanQuery(source, expected.names, limits);
  if (expected.isList && Array.isArray(source)) return new ListInput(source);
  const pairs = pairsIn(source);
  return pairs ? treeOf(pairs, limits) : nestNames(source as Input, limits, expected.names);
}

function toPart(part: unknown, expected: Expected, limits: Limits): Input {
  if (part === undefined || part === null || part === '') return NOTHING;
  const input = toInput(part, expected, limits);
  return input instanceof ParamGroup || keysIn(input).length ? input : NOTHING;
}

function toBody(body: unknown, expected: Expected, { limits, strict }: Reading): Input {
  // PHP writes an empty object as `[]`.
  if (Array.isArray(body) && !body.length && !expected.isList && !strict) return NOTHING;
  return toPart(asData(body), expected, limits);
}

/** Express 5 gives a wildcard as an array. */
function withSegments(route: unknown): unknown {
  if (!isInput(route) || !Object.values(route).some(Array.isArray)) return route;
  const entries = Object.entries(route).map(([name, sent]) => [name, Array.isArray(sent) ? Segments.from(sent) : sent]);
  return Object.fromEntries(entries);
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
  readonly strict: boolean;
  readonly route: object | undefined;
  readonly signal: AbortSignal | undefined;
}

/** Turns any source into params; into a promise of them if a body has to be read. */
export function readSource(source: unknown, expected: Expected, reading: Reading): Input | Promise<Input> {
  if (reading.route === undefined) {
    if (typeof source === 'string') return toInput(source, expected, reading.limits);
    if (isData(source)) return nestNames(source as Input, reading.limits, expected.names);
  }
  return readOther(source, expected, reading);
}

function readOther(source: unknown, expected: Expected, reading: Reading): Input | Promise<Input> {
  const { limits, route, signal } = reading;
  if (source instanceof Promise) mistake('The source', 'is a promise. Await it first.');
  const viewed = source instanceof ViewedRequest ? source : undefined;
  const request = viewed?.view ?? (isData(source) ? undefined : viewRequest(source));
  const routeParams = route ?? request?.route;
  const routePart = routeParams ? toPart(withSegments(routeParams), expected, limits) : undefined;
  if (!request) {
    const input = toInput(source, expected, limits);
    return routePart ? new Parts({ route: routePart, body: input, query: input, header: undefined }) : input;
  }
  const query = toPart(request.query, expected, limits);
  const withBody = (body: unknown): Parts =>
    new Parts({ route: routePart, body: toBody(body, expected, reading), query, header: request.header }, viewed, body);
  const body = request.body(limits, signal);
  return body instanceof Promise ? body.then(withBody) : withBody(body);
}
