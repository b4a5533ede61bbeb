import { Fault, typeFault } from '../errors/fault.js';
import { EXTRACT, type MarkedFilter } from '../filters/filter.js';
import type { Filtering } from '../plan/plan.js';
import { isBlankText } from '../types/blank.js';
import { toDecimalText } from '../types/decimal-text.js';
import type { Site, Spelling } from '../types/value-type.js';

export const EMPTIED = new Fault('type', '{label} has none of the characters that it may hold.', {
  expected: 'string',
});
const NO_NUMBER = typeFault('number', 'one clear number of the expected kind');

const CANONICAL_SITE: Site = { locale: null, inList: false };

function applyFilter(filter: MarkedFilter, raw: unknown, spelling: Spelling, site: Site): unknown {
  const extract = filter[EXTRACT];
  if (typeof raw === 'string') return extract ? (extract(raw, spelling, site) ?? NO_NUMBER) : filter(raw);
  if (!extract || typeof raw !== 'number') return raw;
  const text = extract(toDecimalText(String(raw)) ?? '', spelling, CANONICAL_SITE);
  return text === undefined ? NO_NUMBER : Number(text);
}

/** Filters one value. The result is an array where a filter has cut it into items, which may be blank. */
export function applyFilters(
  raw: unknown,
  { filters, site }: Filtering,
  spelling: Spelling,
  from = 0,
  isPiece = false,
): unknown {
  const wasBlank = typeof raw === 'string' && isBlankText(raw);
  let current = raw;
  let currentSite = site;
  for (let index = from; index < filters.length; index++) {
    const filter = filters[index]!;
    if (wasBlank && (isPiece || filter[EXTRACT])) continue;
    current = applyFilter(filter, current, spelling, currentSite);
    if (filter[EXTRACT]) currentSite = CANONICAL_SITE;
    if (Array.isArray(current) && typeof raw === 'string') {
      return current.flatMap((piece) => applyFilters(piece, { filters, site: currentSite }, spelling, index + 1, true));
    }
  }
  return typeof current === 'string' && !wasBlank && isBlankText(current) ? EMPTIED : current;
}
