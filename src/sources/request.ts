import type { HeaderReader } from './body.js';
import type { Limits } from './limits.js';

/** The parts of a request that a property can be pinned to. */
export const ORIGINS = ['route', 'query', 'body', 'header', 'cookie'] as const;
export type Origin = (typeof ORIGINS)[number];

/** Any framework's request, as far as we need it. */
export interface RequestView {
  readonly route: unknown;
  /** The query string or, where the URL has none, whatever the framework holds. */
  readonly query: unknown;
  readonly header: HeaderReader;
  /** The body's params; a promise of them if it is yet to be read. */
  body(limits: Limits, signal: AbortSignal | undefined): unknown;
}
