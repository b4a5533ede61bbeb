import { Fault, typeFault } from '../errors/fault.js';
import { EXTRACT, type MarkedFilter, SPLITS } from '../filters/filter.js';
import type { Filtering } from '../plan/plan.js';
import { isBlankText } from '../types/blank.js';
import { toDecimalText } from '../types/decimal-text.js';
import type { Site, Spelling } from '../types/value-type.js';

export const EMPTIED = new Fault('type', '{label} has none of the characters that it may hold.', {
  expected: 'string',
});
const NO_NUMBER = typeFault('number', 'one clear number of the expected kind');

const CANONICAL_SITE: Site = { locale: null, inList: false };

/** How many more items the filters may cut. Below zero, they stop. */
export interface Room {
  left: number;
}

function applyFilter(filter: MarkedFilter, raw: unknown, spelling: Spelling, site: Site, room: Room): unknown {
  if (typeof raw === 'string' && filter[SPLITS]) return filter[SPLITS](raw, Math.min(room.left * 10 + 10, 2 ** 32 - 1));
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
  room: Room = { left: 0 },
  from = 0,
  isPiece = false,
): unknown {
  if (room.left < 0) return raw;
  const wasBlank = typeof raw === 'string' && isBlankText(raw);
  let current = raw;
  let currentSite = site;
  for (let index = from; index < filters.length; index++) {
    const filter = filters[index]!;
    if (wasBlank && (isPiece || filter[EXTRACT])) continue;
    current = applyFilter(filter, current, spelling, currentSite, room);
    if (filter[EXTRACT]) currentSite = CANONICAL_SITE;
    if (Array.isArray(current) && typeof raw === 'string') {
      if ((room.left -= current.length - 1) < 0) return raw;
      return current.flatMap((piece) =>
        applyFilters(piece, { filters, site: currentSite }, spelling, room, index + 1, true),
      );
    }
  }
  return typeof current === 'string' && !wasBlank && isBlankText(current) ? EMPTIED : current;
}
