import { mistake } from '../errors/definition-error.js';
import { unlessAborted, heard } from '../errors/promises.js';
import { type HeaderReader } from './body.js';
import type { Budget } from './limits.js';
import type { RequestView } from './parts.js';
import { queryOf } from './query.js';
import { parseAgain, type Chunks } from './read-body.js';
import {
  type Closing,
  type Received,
  storesFiles,
  keepWith,
  whenClosed,
  receive,
  receivedBy,
  parseReceived,
} from './receive.js';

/** Hono's `c.req`. */
interface HonoRequest {
  raw: Request;
  bodyCache: { arrayBuffer?: unknown; formData?: Promise<FormData>; text?: Promise<string> };
  param(): Record<string, string>;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** What Hono's context has on Node. */
interface NodeBindings {
  readonly incoming?: { readonly socket?: Closing };
  readonly outgoing?: Closing;
}

// By its members: `instanceof` fails on polyfills, and naming `Request` makes Node load its whole fetch module.
const isFetchRequest = (source: unknown): source is Request =>
  typeof (source as Request | undefined)?.clone === 'function' &&
  typeof (source as Request).headers?.get === 'function';

/** About what a stream keeps for each chunk that nobody has read yet. */
const BYTES_PER_CHUNK = 256;
const MAX_WASTED_BYTES = 1_000_000;

function readBody(request: Request, header: HeaderReader, budget: Budget, env: NodeBindings | undefined): Received {
  // A clone leaves the body for others to read, but so keeps all of it in memory.
  const isShared = !storesFiles(header, budget);
  const reader = (isShared ? request.clone() : request).body!.getReader();
  const stop = (): void => void Promise.allSettled([reader.cancel(), isShared && request.body!.cancel()]);
  let wasted = 0;

  async function next(): ReturnType<Chunks['next']> {
    const chunk = await (isShared ? reader.read() : unlessAborted(reader.read(), request.signal));
    wasted += BYTES_PER_CHUNK - (chunk.value?.length ?? 0);
    if (isShared && wasted > MAX_WASTED_BYTES && !request.bodyUsed && !request.body!.locked) {
      keepWith(request, received);
      heard(request.body!.cancel());
    }
    return chunk;
  }

  function whenOver(listener: () => void): void {
    request.signal?.addEventListener('abort', listener);
    if (env?.outgoing) whenClosed([env.outgoing, env.incoming?.socket], listener);
  }

  const received = receive({ chunks: { next, stop }, header, whenOver }, budget);
  if (!isShared) keepWith(request, received);
  return received;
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
    holder: request,
    query: queryOf(request.url),
    hasBody: () => !!request.body && header('content-length') !== '0',
    header,
    body(budget) {
      const earlier = receivedBy(request);
      if (earlier) return parseReceived(earlier, header, budget);
      const { env } = source as { env?: NodeBindings };
      if (!request.bodyUsed)
        return request.body ? parseReceived(readBody(request, header, budget, env), header, budget) : undefined;
      if (hono) return readCachedBody(hono, header, budget);
      const fix = 'Map the request first, or pass what was read as the source.';
      mistake("The request's body", `has been read already. ${fix}`);
    },
  };
}
