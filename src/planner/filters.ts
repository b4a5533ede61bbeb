import { mistake } from '../errors/definition-error.js';
import { heard } from '../errors/promises.js';
import { EXTRACT, type MarkedFilter, SPLITS } from '../filters/filter.js';
import { NAMED_FILTERS, WHITE_SPACE_FILTERS } from '../filters/named.js';
import type { Filtering } from '../plan/rules.js';
import { isClassWith } from '../types/classes.js';
import type { Usage } from '../types/value-type.js';
import { type Draft, filtersFor } from './draft.js';

const BUILT_IN = new Set<unknown>(Object.values(NAMED_FILTERS));

/** Holds a user's filter to its contract, so that the engines need not. */
function guarded(filter: MarkedFilter, subject: string, maySplit: boolean): MarkedFilter {
  return (text) => {
    const result: unknown = heard(filter(text));
    if (typeof result === 'string') return result;
    if (maySplit && Array.isArray(result) && result.every((item) => typeof item === 'string')) return result;
    const wanted = maySplit ? 'text or a list of texts' : 'text';
    mistake(subject, `has a filter that did not return ${wanted}. To convert or to wait, use a handler.`);
  };
}

/** The filters of the param `name`. `becomesText` says that a JSON number is taken as its digits there, as an id is. */
export function planFilters(name: string, usage: Usage, becomesText: boolean, draft: Draft): Filtering | undefined {
  const { registry, subject, declared } = draft;
  const specs = filtersFor(draft, name);
  const filters = specs.map((spec) => {
    const filter = registry.resolve('filter', spec, subject) as MarkedFilter;
    if (typeof filter !== 'function' || isClassWith(filter))
      mistake(subject, 'has a filter that is neither a name nor a function.');
    if (filter[SPLITS] && !usage.inList)
      mistake(subject, 'is no list, but has the filter split. Write { type: [String] }.');
    if (BUILT_IN.has(filter) || filter[EXTRACT] || filter[SPLITS]) return filter;
    return guarded(filter, subject, usage.inList);
  });
  if (!filters.length) return undefined;
  // A class's filters are for its text, so a number that stays one meets only the numeric ones among them.
  const firstOwn = becomesText ? 0 : filters.length - declared.filters.length;
  const ofNumbers = filters.filter((it, at) => it[EXTRACT] ?? (at >= firstOwn && !WHITE_SPACE_FILTERS.includes(it)));
  const numeric = filters.findIndex((filter) => filter[EXTRACT]);
  return { filters, usage, firstNumeric: numeric < 0 ? undefined : numeric, ofNumbers };
}

/** A numeric filter leaves canonical text, which no locale may read a second time. */
export const usageAfter = (filtering: Filtering | undefined, usage: Usage): Usage =>
  filtering?.firstNumeric === undefined ? usage : { ...usage, locale: null };
