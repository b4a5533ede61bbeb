import { cachedByName } from './intl-cache.js';
import { DAY } from './time-zone.js';

/** What a word in a date stands for. One word can be both: Spanish `mar` is March and Tuesday. */
export interface Meaning {
  month?: number;
  weekday?: number;
}

interface DateStyle {
  /** The locale's words for dates; those that only join the parts, such as `de` and `年`, mean nothing. */
  readonly words: ReadonlyMap<string, Meaning>;
  /** The part that its all-number dates begin with. */
  readonly first: string | undefined;
  /** Whether its people may count years from another era, as in Thailand and Iran. */
  readonly hasOwnCalendar: boolean;
}

/** Keeps `normalize`, whose time is more than linear, quick. */
export const MAX_DATE_LENGTH = 100;

export const tokensOf = (text: string): string[] =>
  text
    .normalize()
    .toLowerCase()
    .match(/\d+|[\p{L}\p{M}]+|[^\s.,/'-]/gu) ?? [];

/** Also where the word is a name as well: in `5日`, `日` is not Sunday. */
const FILLER: Meaning = { month: NaN, weekday: NaN };

// Many languages inflect a month's name within a date, so look at it both alone and there.
const LAYOUTS: Intl.DateTimeFormatOptions[] = [
  { month: 'long' },
  { month: 'short' },
  { dateStyle: 'full' },
  { year: 'numeric', month: 'short', day: 'numeric', weekday: 'short' },
];

function meaningOfPart({ type, value }: Intl.DateTimeFormatPart, date: Date): Meaning {
  if (type === 'month' && !/\d/.test(value)) return { month: date.getUTCMonth() + 1 };
  if (type === 'weekday') return { weekday: date.getUTCDay() };
  return FILLER;
}

export const dateStyle = cachedByName('locale', 'en-GB', (locale): DateStyle => {
  const format = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
    new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC', calendar: 'gregory', numberingSystem: 'latn' });
  const words = new Map<string, Meaning>();
  for (const dates of LAYOUTS.map(format)) {
    for (let month = 1; month <= 12; month++) {
      // Steps of 30 days meet every month and every weekday.
      const date = new Date((month * 30 - 15) * DAY);
      for (const part of dates.formatToParts(date)) {
        const meaning = meaningOfPart(part, date);
        for (const word of tokensOf(part.value)) words.set(word, merge(words.get(word), meaning));
      }
    }
  }
  const parts = format({}).formatToParts(0);
  const hasOwnCalendar = new Intl.DateTimeFormat(locale).resolvedOptions().calendar !== 'gregory';
  return { words, hasOwnCalendar, first: parts.find(({ type }) => type !== 'literal')?.type };
});

// A word that several names share (Catalan "de", Portuguese "feira") tells nothing; NaN keeps it so.
function merge(known: Meaning | undefined, meaning: Meaning): Meaning {
  const merged = { ...known, ...meaning };
  for (const key of ['month', 'weekday'] as const) {
    if (known?.[key] !== undefined && known[key] !== merged[key]) merged[key] = NaN;
  }
  return merged;
}

/** Looks a word up in the locale, then in English. */
export const meaningOf = (word: string, locale = 'en'): Meaning | undefined =>
  dateStyle(locale).words.get(word) ?? dateStyle('en').words.get(word === 'sept' ? 'sep' : word);
