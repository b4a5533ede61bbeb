import { mistake } from '../errors/definition-error.js';
import { Refusal } from '../errors/fault.js';
import { andThen, heard } from '../errors/promises.js';
import { viewFetchRequest } from './fetch-request.js';
import { FormText } from './form-text.js';
import {
  DATA_FORMAT,
  FORM_FORMAT,
  type Format,
  hasNoParams,
  type Input,
  isInput,
  JSON_FORMAT,
  JSON_OR_DATA,
  keysIn,
  ListInput,
  ParamGroup,
} from './input.js';
import type { Budget, Limits } from './limits.js';
import { formatOfBody, refuseOtherThanJson, takesBody } from './media-type.js';
import { refuseJson } from './names.js';
import { jsonBodyAlone, viewNodeRequest } from './node-request.js';
import { asData, hasPairs, NOT_LIST, NOT_PARAMS, pairsIn } from './pairs.js';
import { Excerpt, NOTHING, Parts, type RequestView, ViewedRequest } from './parts.js';
import { type Layout, scanQuery } from './scan.js';
import { nestNames, treeOf, withWholeKeys } from './tree.js';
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
  /** One of its names is a path, such as `sort.by`. */
  readonly hasPaths: boolean;
  readonly hasFiles: boolean;
  /** It reads the body, whatever the method. */
  readonly needsBody: boolean;
  /** The part that all its params are pinned to, if there is one. The tag of a union lies there too. */
  readonly part?: 'body' | 'query' | undefined;
  /** The params that a route may call by another name. */
  readonly routeNames?: readonly (readonly [inRoute: string, param: string])[];
}

function fromData(data: Input, { names }: Expected, limits: Limits): Input {
  const input = nestNames(data, limits, names);
  if (input === data) return input;
  // A form parser makes one name with no value of a JSON text.
  const [[name = '', value] = []] = Object.entries(data);
  if (value === '') refuseJson(name);
  return input;
}

function toInput(source: unknown, expected: Expected, limits: Limits): Input {
  if (typeof source === 'string') return scanQuery(source, expected.layout, limits);
  if (isData(source)) return fromData(source, expected, limits);
  if (source instanceof FormText) return scanQuery(source.text, expected.layout, limits);
  if (source instanceof ParamGroup) return source;
  if (heard(source) instanceof Promise) mistake('The source', 'is a promise. Await it first.');
  if (expected.isList && Array.isArray(source)) return new ListInput(source);
  const pairs = pairsIn(source);
  return pairs ? treeOf(pairs, limits) : fromData(source as Input, expected, limits);
}

function toPart(part: unknown, expected: Expected, limits: Limits): Input {
  if (part === undefined || part === null || part === '') return NOTHING;
  const input = toInput(part, expected, limits);
  return input instanceof ParamGroup || !hasNoParams(input) ? input : NOTHING;
}

/** The top of exact JSON is an object, or the list that is expected. */
function toJsonInput(data: unknown, expected: Expected, limits: Limits): Input {
  if (data === undefined) return NOTHING;
  if (expected.isList && Array.isArray(data)) return new ListInput(data);
  if (expected.isList || !isInput(data)) throw new Refusal(expected.isList ? NOT_LIST : NOT_PARAMS);
  return withWholeKeys(data, limits, expected.hasPaths);
}

function toBody(body: unknown, expected: Expected, format: Format, { limits, strict, isExact }: Reading): Input {
  if (isExact && format & JSON_OR_DATA) return toJsonInput(body, expected, limits);
  if (format === JSON_FORMAT && isData(body))
    return hasNoParams(body) ? NOTHING : nestNames(body, limits, expected.names);
  // PHP writes an empty object as `[]`.
  if (Array.isArray(body) && !body.length && !expected.isList && !strict) return NOTHING;
  return toPart(asData(body), expected, limits);
}

function withOwnNames(route: object, { routeNames }: Expected): object {
  if (!routeNames?.length) return route;
  const params = hasPairs(route) ? Object.fromEntries(pairsIn(route) ?? []) : route;
  const found = routeNames.filter(([inRoute]) => Object.hasOwn(params, inRoute));
  if (!found.length) return route;
  return { ...Object.fromEntries(found.map(([inRoute, name]) => [name, Reflect.get(params, inRoute)])), ...params };
}

function toRoute(given: unknown, expected: Expected, limits: Limits): Input | undefined {
  if (!given) return undefined;
  const route = typeof given === 'object' ? withOwnNames(given, expected) : given;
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

export const viewRequest = (source: unknown): RequestView | undefined =>
  typeof source === 'object' && source ? (viewNodeRequest(source) ?? viewFetchRequest(source)) : undefined;

/** What a call's options tell the sources. */
export interface Reading {
  readonly limits: Limits;
  readonly strict: boolean;
  readonly isExact: boolean;
  readonly route: object | undefined;
  readonly signal: AbortSignal | undefined;
}

/** A source that has been read. */
export interface Sent {
  /** The params of a class at the top. */
  readonly root: Input;
  readonly format: Format;
  /** None if it does not matter which part a param came in. */
  readonly parts: Parts | undefined;
  /** The key of the body that it lay under, if it is not the body itself. */
  readonly key?: string | undefined;
}

const alone = (root: Input, format: Format): Sent => ({ root, format, parts: undefined });

function inParts(parts: Parts): Sent {
  const root = parts.narrowest();
  return { root, format: parts.formatOf(root), parts };
}

type MaybeSent = Sent | Promise<Sent>;

/** Turns any source into params; into a promise of them if a body has to be read. */
export function readSource(source: unknown, expected: Expected, reading: Reading, budget: Budget): MaybeSent {
  if (typeof source === 'string') return readOther(source, FORM_FORMAT, expected, reading);
  if (isData(source)) return readOther(source, DATA_FORMAT, expected, reading);
  const body = reading.route === undefined && !expected.needsParts && !reading.isExact && jsonBodyAlone(source);
  if (body) return alone(nestNames(body, reading.limits, expected.names), JSON_FORMAT);
  if (source instanceof Excerpt)
    return { ...readOther(source.data, source.format, expected, reading), key: source.key };
  const view = source instanceof ViewedRequest ? source.view : viewRequest(source);
  if (!view) return readOther(source, isOtherData(source) ? DATA_FORMAT : FORM_FORMAT, expected, reading);
  const viewed = source instanceof ViewedRequest ? source : new ViewedRequest(view);
  const data = reading.isExact ? readExactBody(viewed, expected, budget) : view.body(budget);
  if (data instanceof Promise) return data.then((read) => joinParts(viewed, read, expected, reading));
  return joinParts(viewed, data, expected, reading);
}

/** What JSON could have given, beside a plain object. */
const isOtherData = (source: unknown): boolean =>
  source === null || Array.isArray(source) || (isInput(source) && !(source instanceof ParamGroup) && !hasPairs(source));

function readExactBody({ view, only }: ViewedRequest, expected: Expected, budget: Budget): unknown {
  const isRead = takesBody(view.method) || expected.needsBody || only === 'body';
  // JSON that no property reads may still hold unknown names.
  if (!isRead && !(view.hasBody() && formatOfBody(view) === JSON_FORMAT)) return undefined;
  // It is refused before it is read, where the request tells that there is one.
  if (view.hasBody()) refuseOtherThanJson(view, expected.hasFiles);
  return andThen(view.body(budget), (data) => {
    const isEmpty = data === undefined || data === null || (isInput(data) && !keysIn(data).length);
    if (!isEmpty && view.header('content-type')) refuseOtherThanJson(view, expected.hasFiles);
    return isEmpty && !view.hasBody() ? undefined : data;
  });
}

const toExcerpt = (data: unknown, format: Format, expected: Expected, { limits, isExact }: Reading): Input =>
  isExact && format & JSON_OR_DATA ? toJsonInput(data, expected, limits) : toInput(data, expected, limits);

function readOther(source: unknown, format: Format, expected: Expected, reading: Reading): Sent {
  const input = toExcerpt(source, format, expected, reading);
  if (!reading.route) return alone(input, format);
  const route = toRoute(reading.route, expected, reading.limits);
  return inParts(new Parts(route, input, input, format));
}

function formatOf(view: RequestView, data: unknown, { isExact }: Reading): Format {
  if (!isExact) return data ? formatOfBody(view) : FORM_FORMAT;
  // A request that was made by hand may have a body and no headers.
  return data === undefined || !view.header('content-type') ? DATA_FORMAT : formatOfBody(view);
}

function joinParts(viewed: ViewedRequest, data: unknown, expected: Expected, reading: Reading): Sent {
  const { view, only, isClaimed } = viewed;
  const route = toRoute(reading.route ?? view.route, expected, reading.limits);
  // jQuery sends `{}` for no data.
  const hasNoQuery = !view.query || view.query === '?{}';
  const query = hasNoQuery ? NOTHING : toPart(view.query, expected, reading.limits);
  const format = formatOf(view, data, reading);
  const body = toBody(data, expected, format, reading);
  const header = (name: string): string | undefined => view.header(name);
  if (viewed.value) {
    const excerpt = viewed.value;
    const value = toExcerpt(excerpt.data, excerpt.format, expected, reading);
    const parts = { route, query, body, ...(only && { [only]: value }) };
    const bodyFormat = only === 'body' ? excerpt.format : format;
    const all = new Parts(parts.route, parts.body, parts.query, bodyFormat, header, viewed, value);
    return { root: value, format: excerpt.format, parts: all, key: excerpt.key };
  }
  const ofMethod = takesBody(view.method) ? 'body' : 'query';
  const main = reading.isExact ? (expected.part ?? ofMethod) : undefined;
  const needsParts = expected.needsParts || isClaimed || (route && route !== NOTHING);
  if (!needsParts && query === NOTHING && (only ?? main ?? 'body') === 'body') return alone(body, format);
  if (!needsParts && body === NOTHING && (only ?? main ?? 'query') === 'query') return alone(query, FORM_FORMAT);
  return inParts(new Parts(route, body, query, format, header, { only, isClaimed, main }));
}
