import { Fault, faultOf, Refusal } from '../errors/fault.js';
import { defaultMessage, sizeInWords } from '../errors/message.js';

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

export function limitFault(limit: keyof Limits, limits: Limits): Fault {
  const max = limits[limit];
  const message = defaultMessage(`limit:${limit}`, limit === 'bodyBytes' ? { size: sizeInWords(max) } : undefined);
  return new Fault('limit', message, { limit, max }, limit === 'issues' ? 400 : 413);
}

/** Ends the call: past these limits, going on would be the very cost that they guard against. */
export function exceed(limit: keyof Limits, limits: Limits): never {
  throw new Refusal(limitFault(limit, limits));
}

// Objects and lists cost memory, however few params are in them. Their allowance rises with the params limit.

const allowanceOf = (limits: Limits): number => Math.max(limits.params, DEFAULT_LIMITS.params);

/** How many objects and lists a JSON text may hold. */
export const mostContainers = (limits: Limits): number => allowanceOf(limits) * 3;

/** The words of memory that mapping may take: one for each property of an object, and {@link GROUP_WORDS} for each group. */
export const mostWords = (limits: Limits): number => allowanceOf(limits) * 100;

/** What it costs to nest the flat names of one object or list. */
export const GROUP_WORDS = 40;

/** What it costs to copy one key or item. */
export const MEMBER_WORDS = 12;

/** What a record or a map costs beside its entries. */
export const RECORD_WORDS = 50;

/** What it costs to keep a record's keys as they were sent, for the issues of later checks. */
export const KEPT_KEYS_WORDS = 100;

/** What each piece of pending work costs, until it has settled. */
export const WAITING_WORDS = 30;

/** How many files a multipart body may hold. To make and read one takes as long as for a hundred other params. */
export const mostFiles = (limits: Limits): number => allowanceOf(limits) / 10;

export function exceedAllowance(what: 'nesting' | 'files', limits: Limits): never {
  throw new Refusal(faultOf(`limit:${what}`, { limit: 'params', max: limits.params }, 413));
}

/** What one call may still use. */
export interface Budget {
  readonly limits: Limits;
  /** How many more params its lists may add. */
  spareParams: number;
  /** How many more words of memory its objects and lists may take. */
  spareWords: number;
}

export function spend(words: number, budget: Budget): void {
  if ((budget.spareWords -= words) < 0) exceedAllowance('nesting', budget.limits);
}

/** Each issue and each submitted value below a key repeats it, so a long one would be multiplied. */
export const MAX_KEY_LENGTH = 1024;
