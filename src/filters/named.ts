import type { FilterFunction } from './filter.js';
import { decimal, dollars, integer, negDecimal, negInteger, posDecimal, posInteger } from './numeric.js';
import { alphanum, digit, lc, newlines, phone, quotemeta, sqlWildcard, strip, trim, uc, ucfirst } from './text.js';

/**
 * Your own filters' names, for the type checker:
 * `declare module 'param-mapper' { interface KnownFilters { slug: true } }`.
 */
export interface KnownFilters {}

// prettier-ignore
export const NAMED_FILTERS = {
  trim, strip, newlines, digit, alphanum,
  integer, pos_integer: posInteger, neg_integer: negInteger, decimal, pos_decimal: posDecimal, neg_decimal: negDecimal,
  dollars, phone, sql_wildcard: sqlWildcard, quotemeta, lc, uc, ucfirst,
};

/** They change only white space, so they leave a number, or any canonical spelling, as it is. */
export const WHITE_SPACE_FILTERS: readonly unknown[] = [trim, strip, newlines];

/** Whatever `@Filter` takes: a name or a function. */
export type FilterSpec = keyof typeof NAMED_FILTERS | keyof KnownFilters | FilterFunction;
