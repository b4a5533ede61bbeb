import { mistake } from '../errors/definition-error.js';
import type { HeaderReader } from './body.js';
import { viewFetchRequest } from './fetch-request.js';
import { childOf, type Input, keysIn, Layers, ParamGroup } from './groups.js';
import { parseCookies } from './headers.js';
import type { Limits } from './limits.js';
import type { ParamName } from './names.js';
import { viewNodeRequest } from './node-request.js';
import { asData, pairsIn } from './pairs.js';
import { scanQuery } from './query.js';
import type { Origin, RequestView } from './request.js';
import { nestNames, treeOf } from './tree.js';
import { readParam } from './values.js';

/** A query string, `URL`, `URLSearchParams`, `FormData`, `Map`, plain object, CGI-style object, or request. */
export type Source = string | object | null | undefined;

/** The params of a source that has parts: route beats body beats query, unless a property is pinned to one. */
export class Parts extends Layers {
  readonly route: Input | undefined;
  readonly body: Input;
  readonly query: Input;
  readonly header: HeaderReader | undefined;
  #cookies: Input | undefined;

  constructor(route: Input | undefined, body: Input, query: Input, header?: HeaderReader, only?: RequestPart['part']) {
    super((only ? [{ route, body, query }[only]] : [route, body, query]).filter((part) => part !== undefined));
    this.route = route;
    this.body = body;
    this.query = query;
    this.header = header;
  }

  has(origin: Origin): boolean {
    return !!(origin === 'header' || origin === 'cookie' ? this.header : this[origin]);
  }

  read(origin: Origin, name: ParamName): unknown {
    if (origin === 'header') return this.header!(name.text.toLowerCase());
    if (origin !== 'cookie') return readParam(this[origin]!, name);
    return childOf((this.#cookies ??= parseCookies(this.header!('cookie') ?? '')), name.text);
  }

  /** The one part that has any params, which is quicker to read than all three; else all three. */
  narrowest(): Input {
    const filled = this.layers.filter((layer) => layer !== NOTHING);
    return filled.length === 1 ? filled[0]! : this;
  }
}

const NOTHING: Input = Object.freeze({});

/** A request of which only one part is read, apart from what properties are pinned to. */
export class RequestPart {
  readonly request: object;
  readonly part: 'route' | 'body' | 'query';

  constructor(request: object, part: RequestPart['part']) {
    this.request = request;
    this.part = part;
  }
}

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

/** Turns any source into params; into a promise of them if a body has to be read. `names` are the class's own, which are found quickest. */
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
    return routePart ? new Parts(routePart, input, input) : input;
  }
  const query = toPart(request.query, names, limits);
  const withBody = (body: unknown): Parts =>
    new Parts(routePart, toPart(asData(body), names, limits), query, request.header, only);
  const body = only && only !== 'body' ? undefined : request.body(limits, signal);
  return body instanceof Promise ? body.then(withBody) : withBody(body);
}
