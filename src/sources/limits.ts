import { Fault, Refusal } from '../errors/fault.js';

/** How much a request may hold. Past a limit, a `limit` issue names it. */
export interface Limits {
  /** Bytes in a body that is read here. Default 10 MiB. */
  readonly bodyBytes: number;
  /** Params in a request. Default 100,000. */
  readonly params: number;
  /** Levels of nested objects and lists. Default 32. */
  readonly depth: number;
  /** Items in one list. Default 10,000. */
  readonly items: number;
  /** Issues in one answer. Default 100. */
  readonly issues: number;
}

export const DEFAULT_LIMITS: Limits = {
  bodyBytes: 10 * 1024 * 1024,
  params: 100_000,
  depth: 32,
  items: 10_000,
  issues: 100,
};

const EXCESS: Record<keyof Limits, string> = {
  bodyBytes: 'has a body of more than {max} bytes',
  params: 'has more than {max} params',
  depth: 'is nested more than {max} levels deep',
  items: 'has more than {max} items',
  issues: 'has more issues than the {max} shown',
};

export const limitFault = (limit: keyof Limits, limits: Limits): Fault =>
  new Fault(
    'limit',
    `{label} ${EXCESS[limit]} (the {limit} limit).`,
    { limit, max: limits[limit] },
    limit === 'issues' ? 400 : 413,
  );

/** Ends the call: past these limits, going on would be the very cost that they guard against. */
export function exceed(limit: keyof Limits, limits: Limits): never {
  throw new Refusal(limitFault(limit, limits));
}
