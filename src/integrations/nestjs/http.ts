import { arePositions } from '../../engine/free-form.js';
import { Fault } from '../../errors/fault.js';
import type { CallSettings } from '../../mapper/options.js';
import { Copier, type Plain } from '../../sources/copy.js';
import { isInput, keysIn, ParamGroup } from '../../sources/input.js';
import { budgetOf } from '../../sources/limits.js';
import { paramName } from '../../sources/names.js';
import { viewKnownRequest } from '../../sources/node-request.js';
import { NOTHING, type RequestView, ViewedRequest } from '../../sources/parts.js';
import { pairsOf, queryOf } from '../../sources/query.js';
import { type Expected, readSource } from '../../sources/source.js';
import { type Parsed, withUploads } from '../../sources/uploads.js';
import { asRaw, type Raw } from '../../sources/values.js';
import { rounded } from '../../types/decimal-text.js';
import type { Part } from './kinds.js';

/** Express's request, or Fastify's. */
export interface HttpRequest extends Parsed {
  readonly url?: string;
  readonly query?: unknown;
  readonly params?: unknown;
}

/** Whether the object holds just what a flat parser makes of the query string. */
function isAsParsed(query: unknown, text: string): boolean {
  if (!isInput(query)) return false;
  const counts = new Map<string, number>();
  const members = query as Record<string, unknown>;
  try {
    for (const [name, sent] of pairsOf(text)) {
      const count = counts.get(name) ?? 0;
      const held = members[name];
      const isSame = (Array.isArray(held) ? held[count] : !count && held) === sent;
      if (!isSame && !(sent instanceof Fault)) return false;
      counts.set(name, count + 1);
    }
  } catch {
    // A name has bad bytes, for which the query string is refused.
    return true;
  }
  return Object.keys(members).every((name) => counts.get(name) === [members[name]].flat().length);
}

/** The query string says more than a parser's object does, so it is read unless the app has changed that object. */
function queryIn(request: HttpRequest, query: unknown): unknown {
  const text = queryOf(request.url ?? '');
  return query === undefined || isAsParsed(query, text) ? text : query;
}

/** The request as middleware, guards and interceptors have left it. */
export function viewOf(request: HttpRequest): RequestView {
  // Express parses the query anew whenever it is asked, unless the app has put one in its place.
  return viewKnownRequest(request, queryIn(request, Object.hasOwn(request, 'query') ? request.query : undefined));
}

export const withoutBody = (view: RequestView): RequestView =>
  changed(view, { hasBody: () => false, body: () => undefined });

function copyOf(raw: Raw, copier: Copier): Plain {
  const isList = Array.isArray(raw) || (raw instanceof ParamGroup && arePositions(keysIn(raw)));
  const list = isList && copier.list(raw, copyOf, 'aside');
  if (list) return list;
  return isInput(raw) ? copier.object(raw, copyOf, () => 'aside') : copier.any(raw);
}

/** What we have parsed ourselves, as the plain data that a pipe expects. */
function asPlain(parsed: unknown, settings: CallSettings): unknown {
  return copyOf(asRaw(parsed), new Copier(budgetOf(settings), rounded));
}

/** One part, as Nest would hand it to a pipe. A body that no parser has read is read now. */
export async function partIn(
  request: HttpRequest,
  view: RequestView,
  part: Part,
  settings: CallSettings,
): Promise<unknown> {
  if (part === 'route') return request.params;
  if (part === 'query') return request.query;
  return request.body ?? asPlain(await view.body(budgetOf(settings)), settings) ?? request.body;
}

/** What lies under one name of a part, in whatever way it was spelt. */
export async function memberIn(view: RequestView, part: Part, key: string, settings: CallSettings): Promise<unknown> {
  const viewed = new ViewedRequest(part === 'body' ? view : withoutBody(view));
  const isExact = settings.isExact && part === 'body';
  const { parts } = await readSource(viewed, ANY_CLASS, { ...settings, isExact }, budgetOf(settings));
  return asPlain(parts?.read(part, paramName(key)), settings);
}

/** The request with one part as the app's pipes have left it. */
export function withPart(request: HttpRequest, view: RequestView, part: Part, piped: unknown): RequestView {
  if (part === 'route') return changed(view, { route: piped ?? NOTHING });
  if (part === 'query') return changed(view, { query: queryIn(request, piped ?? NOTHING) });
  if (piped === request.body) return view;
  const hasUploads = request.body && /^multipart\//i.test(view.header('content-type') ?? '');
  const { file, files } = request;
  return changed(view, {
    body: ({ limits }) => (hasUploads ? withUploads({ body: piped, file, files }, limits) : piped),
  });
}

/** The view with another query, or another way to its body. */
export const changed = (view: RequestView, changes: Partial<RequestView>): RequestView => ({
  route: view.route,
  method: view.method,
  holder: view.holder,
  hasBody: () => view.hasBody(),
  query: view.query,
  header: (name) => view.header(name),
  body: (budget) => view.body(budget),
  ...changes,
});

/** For a call that knows nothing of its class. */
const ANY_CLASS: Expected = {
  names: [],
  layout: undefined,
  isList: false,
  needsParts: true,
  hasPaths: false,
  hasFiles: true,
  needsBody: true,
};
