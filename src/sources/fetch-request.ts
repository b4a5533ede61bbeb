import { mistake } from '../errors/definition-error.js';
import { type HeaderReader, parseBody } from './body.js';
import type { Budget } from './limits.js';
import type { RequestView } from './parts.js';
import { queryOf } from './query.js';
import { parseAgain, readBytes } from './read-body.js';

/** Hono's `c.req`. */
interface HonoRequest {
  raw: Request;
  bodyCache: { arrayBuffer?: unknown; formData?: Promise<FormData>; text?: Promise<string> };
  param(): Record<string, string>;
  arrayBuffer(): Promise<ArrayBuffer>;
}

// By its members: `instanceof` fails on polyfills, and naming `Request` makes Node load its whole fetch module.
const isFetchRequest = (source: unknown): source is Request =>
  typeof (source as Request | undefined)?.clone === 'function' &&
  typeof (source as Request).headers?.get === 'function';

async function readBody(request: Request, header: HeaderReader, budget: Budget): Promise<unknown> {
  // A clone leaves the body for others to read.
  const reader = request.clone().body!.getReader();
  const stop = (): void => void Promise.allSettled([reader.cancel(), request.body!.cancel()]);
  return parseBody(await readBytes({ next: () => reader.read(), stop }, header, budget), header, budget);
}

async function readCachedBody(hono: HonoRequest, header: HeaderReader, budget: Budget): Promise<unknown> {
  const { arrayBuffer, formData, text } = hono.bodyCache;
  if (!arrayBuffer && formData) return formData;
  const body = !arrayBuffer && text ? await text : new Uint8Array(await hono.arrayBuffer());
  return parseAgain(body, header, budget);
}

/** Views a Fetch `Request`, or Hono's `c` or `c.req`. */
export function viewFetchRequest(source: object): RequestView | undefined {
  const candidate = ((source as { req?: unknown }).req ?? source) as HonoRequest;
  const hono = isFetchRequest(candidate.raw) && typeof candidate.param === 'function' ? candidate : undefined;
  const request = hono?.raw ?? source;
  if (!isFetchRequest(request)) return undefined;
  const header: HeaderReader = (name) => request.headers.get(name) ?? undefined;
  return {
    route: hono?.param(),
    method: request.method,
    query: queryOf(request.url),
    hasBody: () => !!request.body && header('content-length') !== '0',
    header,
    body(budget) {
      if (!request.bodyUsed) return request.body ? readBody(request, header, budget) : undefined;
      if (hono) return readCachedBody(hono, header, budget);
      const fix = 'Map the request first, or pass what was read as the source.';
      mistake("The request's body", `has been read already. ${fix}`);
    },
  };
}
