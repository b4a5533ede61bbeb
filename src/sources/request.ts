import type { Limits } from './limits.js';

/** The parts of a request that a property can be pinned to. */
export const ORIGINS = ['route', 'query', 'body', 'header', 'cookie'] as const;
export type Origin = (typeof ORIGINS)[number];

/** Any framework's request, as far as we need it. */
export interface RequestView {
  readonly route: unknown;
  /** The query string or, where the URL has none, whatever the framework holds. */
  readonly query: unknown;
  /** Gives a header by its lower-case name. */
  header(name: string): string | undefined;
  /** The body's params; a promise of them if it is yet to be read. */
  body(limits: Limits, signal: AbortSignal | undefined): unknown;
}

/** The view with another query, or another way to its body. */
export const changed = (view: RequestView, changes: Partial<RequestView>): RequestView => ({
  route: view.route,
  query: view.query,
  header: (name) => view.header(name),
  body: (limits, signal) => view.body(limits, signal),
  ...changes,
});
