import { mistake } from '../errors/definition-error.js';
import { viewFetchRequest } from './fetch-request.js';
import { FormText } from './form-text.js';
import { hasNoParams, type Input, isInput, ListInput, ParamGroup } from './groups.js';
import type { Limits } from './limits.js';
import { jsonBodyAlone, viewNodeRequest } from './node-request.js';
import { asData, pairsIn } from './pairs.js';
import { NOTHING, Parts, ViewedRequest } from './parts.js';
import type { RequestView } from './request.js';
import { type Layout, scanQuery } from './scan.js';
import { nestData, nestNames, treeOf } from './tree.js';
import { Segments } from './values.js';

/** A query string, `URL`, `URLSearchParams`, `FormData`, `Map`, plain object, CGI-style object, or request. */
export type Source = string | object | null | undefined;

/** What a call maps to. */
export interface Expected {
  /** The class's own names, which are found quickest. */
  readonly names: readonly string[];
  /** None if a form cannot be read by these names alone. */
  readonly layout: Layout | undefined;
  readonly isList: boolean;
  /** It matters which part of a request a param came in. */
  readonly needsParts: boolean;
}

function toInput(source: unknown, expected: Expected, limits: Limits): Input {
  if (typeof source === 'string') return scanQuery(source, expected.layout, limits);
  if (isData(source)) return nestNames(source as Input, limits, expected.names);
  if (source instanceof FormText) return scanQuery(source.text, expected.layout, limits);
  if (source instanceof ParamGroup) return source;
  if (expected.isList && Array.isArray(source)) return new ListInput(source);
  const pairs = pairsIn(source);
  return pairs ? treeOf(pairs, limits) : nestNames(source as Input, limits, expected.names);
}

function toPart(part: unknown, expected: Expected, limits: Limits): Input {
  if (part === undefined || part === null || part === '') return NOTHING;
  const input = toInput(part, expected, limits);
  return input instanceof ParamGroup || !hasNoParams(input) ? input : NOTHING;
}

function toBody(body: unknown, expected: Expected, { limits, strict }: Reading): Input {
  // PHP writes an empty object as `[]`.
  if (Array.isArray(body) && !body.length && !expected.isList && !strict) return NOTHING;
  return toPart(asData(body), expected, limits);
}

function toRoute(route: unknown, expected: Expected, limits: Limits): Input | undefined {
  if (!route) return undefined;
  if (hasNoParams(route) && (route.constructor ?? Object) === Object) return NOTHING;
  if (!isInput(route) || !Object.values(route).some(Array.isArray)) return toPart(route, expected, limits);
  // Express 5 gives a wildcard as an array.
  const entries = Object.entries(route).map(([name, sent]) => [name, Array.isArray(sent) ? Segments.from(sent) : sent]);
  return toPart(Object.fromEntries(entries), expected, limits);
}

/** Data holds no function, so it cannot pass for a request whatever its keys. Koa's objects have a `get`. */
function isData(source: unknown): source is Record<string, unknown> {
  if (typeof source !== 'object' || source === null || source.constructor !== Object) return false;
  const { param, get, pipe } = source as Record<string, unknown>;
  if (typeof param === 'function') return false;
  const hasNoMethods = typeof get !== 'function' && typeof pipe !== 'function';
  return hasNoMethods || Object.getPrototypeOf(source) === Object.prototype;
}

/** For a call that knows nothing of its class. */
export const ANY_CLASS: Expected = { names: [], layout: undefined, isList: false, needsParts: true };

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
    if (typeof source === 'string') return scanQuery(source, expected.layout, reading.limits);
    if (isData(source)) return nestData(source, reading.limits, expected.names);
    const body = !expected.needsParts && !reading.strict && jsonBodyAlone(source);
    if (body) return nestData(body, reading.limits, expected.names);
  } else if (isData(source)) return readOther(source, expected, reading);
  if (source instanceof ViewedRequest) return readRequest(source, expected, reading);
  const view = viewRequest(source);
  return view ? readRequest(new ViewedRequest(view), expected, reading) : readOther(source, expected, reading);
}

function readOther(source: unknown, expected: Expected, reading: Reading): Input | Promise<Input> {
  if (source instanceof Promise) mistake('The source', 'is a promise. Await it first.');
  const route = toRoute(reading.route, expected, reading.limits);
  const input = toInput(source, expected, reading.limits);
  return route ? new Parts({ route, body: input, query: input, header: undefined }) : input;
}

function readRequest(viewed: ViewedRequest, expected: Expected, reading: Reading): Input | Promise<Input> {
  const body = viewed.view.body(reading.limits, reading.signal);
  if (body instanceof Promise) return body.then((data) => joinParts(viewed, data, expected, reading));
  return joinParts(viewed, body, expected, reading);
}

function joinParts(viewed: ViewedRequest, data: unknown, expected: Expected, reading: Reading): Input {
  const { view, only, isClaimed } = viewed;
  const route = toRoute(reading.route ?? view.route, expected, reading.limits);
  // jQuery sends `{}` for no data.
  const hasNoQuery = !view.query || view.query === '?{}';
  const query = hasNoQuery ? NOTHING : toPart(view.query, expected, reading.limits);
  const needsParts = expected.needsParts || reading.strict || isClaimed || (route && route !== NOTHING);
  const isBodyAlone = !needsParts && query === NOTHING && (only ?? 'body') === 'body';
  if (isBodyAlone && isData(data)) return nestData(data, reading.limits, expected.names);
  const body = toBody(data, expected, reading);
  if (isBodyAlone) return body;
  if (!needsParts && body === NOTHING && (only ?? 'query') === 'query') return query;
  return new Parts({ route, body, query, header: (name) => view.header(name) }, viewed, data);
}
