import type { MessageKey } from '../errors/english.js';
import { Fault, Refusal } from '../errors/fault.js';
import { defaultMessage, sizeInWords } from '../errors/message.js';
import type { Reception } from './multipart/store.js';

/** How much a request may hold. Past a limit, a `limit` issue names it. */
export interface Limits {
  /** Bytes in a body that is read here, but for stored uploads that have a `fileSize`. Default 10 MiB. */
  readonly bodyBytes: number;
  /** Params in a request. Default 100,000. */
  readonly params: number;
  /** Levels of nested objects and lists. Default 32. */
  readonly depth: number;
  /** Items in one list. Default 10,000. */
  readonly items: number;
  /** Issues in one answer. Default 100. */
  readonly issues: number;
  /** The work of mapping a request, as the manual reckons it. Default 20 million, or 200 for each param if that is more. */
  readonly work: number;
}

export const WORK_PER_PARAM = 200;

export const DEFAULT_LIMITS: Limits = {
  bodyBytes: 10 * 1024 * 1024,
  params: 100_000,
  depth: 32,
  items: 10_000,
  issues: 100,
  work: 100_000 * WORK_PER_PARAM,
};

export function limitFault(limit: keyof Limits, limits: Limits, workKey: MessageKey = 'limit:nesting'): Fault {
  const max = limits[limit];
  const key = limit === 'work' ? workKey : (`limit:${limit}` as const);
  const message = defaultMessage(key, limit === 'bodyBytes' ? { size: sizeInWords(max) } : undefined);
  return new Fault('limit', message, { limit, max }, limit === 'issues' ? 400 : 413);
}

/** Ends the call: past these limits, going on would be the very cost that they guard against. */
export function exceed(limit: keyof Limits, limits: Limits): never {
  throw new Refusal(limitFault(limit, limits));
}

/** Each issue and each submitted value below a key repeats it, so a long one would be multiplied. */
export const MAX_KEY_LENGTH = 1024;

/** What one call may still use. Nothing is ever given back, so timing has no say in the answer. */
export interface Budget {
  readonly limits: Limits;
  readonly signal: AbortSignal | undefined;
  /** None unless uploads are stored. */
  readonly reception: Reception | undefined;
  /** How many more params its lists may add. */
  spareParams: number;
  /** How many more params the JSON texts within its params may hold. */
  spareJsonParams: number;
  spareWork: number;
}

export const budgetOf = ({
  limits,
  signal,
  reception,
}: Pick<Budget, 'limits'> & Partial<Pick<Budget, 'signal' | 'reception'>>): Budget => ({
  limits,
  signal,
  reception,
  spareParams: limits.params - 1,
  spareJsonParams: limits.params,
  spareWork: limits.work,
});
