import { mistake } from '../errors/definition-error.js';
import { EXTRACT, type MarkedFilter, SPLITS } from '../filters/filter.js';
import { NAMED_FILTERS } from '../filters/named.js';
import type { Usage } from '../types/value-type.js';
import type { Filtering } from './plan.js';
import type { Registry } from './registry.js';

const BUILT_IN = new Set<unknown>(Object.values(NAMED_FILTERS));

/** Holds a user's filter to its contract, so that the engines need not. */
function guarded(filter: MarkedFilter, subject: string, maySplit: boolean): MarkedFilter {
  return (text) => {
    const result: unknown = filter(text);
    if (typeof result === 'string') return result;
    if (maySplit && Array.isArray(result) && result.every((item) => typeof item === 'string')) return result;
    mistake(
      subject,
      `has a filter that did not return text${maySplit ? ' or a list of texts' : ''}. To convert or to wait, use a handler.`,
    );
  };
}

export function planFilters(
  specs: readonly unknown[],
  usage: Usage,
  registry: Registry,
  subject: string,
): Filtering | undefined {
  const filters = specs.map((spec) => {
    const filter = registry.resolve('filter', spec, subject) as MarkedFilter;
    if (typeof filter !== 'function') mistake(subject, 'has a filter that is neither a name nor a function.');
    if (filter[SPLITS] && !usage.inList)
      mistake(subject, 'is no list, but has the filter split. Write { type: [String] }.');
    if (BUILT_IN.has(filter) || filter[EXTRACT] || filter[SPLITS]) return filter;
    return guarded(filter, subject, usage.inList);
  });
  if (!filters.length) return undefined;
  const numeric = filters.findIndex((filter) => filter[EXTRACT]);
  return { filters, usage, firstNumeric: numeric < 0 ? undefined : numeric };
}

/** A numeric filter leaves canonical text, which no locale may read a second time. */
export function usageAfter(filtering: Filtering | undefined, usage: Usage): Usage {
  if (filtering?.firstNumeric === undefined) return usage;
  return { ...usage, locale: null };
}
