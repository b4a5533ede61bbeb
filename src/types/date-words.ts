import { type Fault, faultOf } from '../errors/fault.js';
import { dayStart, SHORT_YEAR } from './calendar.js';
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

const dateStyle = cachedByName('locale', 'en-GB', (locale): DateStyle => {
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

const DAY_OR_MONTH = faultOf('ambiguous:day_or_month');

const OTHER_CALENDAR = faultOf('ambiguous:calendar');

/** A day's midnight in UTC: NaN if there is no such day, and `undefined` if the text is no date. */
type Day = number | Fault | undefined;

/** Reads a day as people write it. */
export function readDay(text: string, locale: string | undefined): Day {
  if (text.startsWith('-')) return undefined;
  if (locale === undefined) return readWords(text, undefined);
  // A word can mean one thing in the locale and another in English: "mar" is Tuesday in French.
  return inGregorian(readWords(text, locale) ?? readWords(text, undefined), locale);
}

/** Refuses a year that, in this locale, is more likely to be counted from another era. */
export function inGregorian(day: Day, locale: string | undefined): Day {
  if (typeof day !== 'number' || !locale || !dateStyle(locale).hasOwnCalendar) return day;
  const year = new Date(day).getUTCFullYear();
  return year < 1700 || year > 2400 ? OTHER_CALENDAR : day;
}

/** The numbers in a date, and what its words mean; `undefined` if one of them means nothing. */
export function wordsAndNumbersOf(text: string, locale?: string): { numbers: string[]; words: Meaning[] } | undefined {
  const numbers: string[] = [];
  const words: Meaning[] = [];
  for (const token of tokensOf(text.replace(/(?<=\d)(?:st|nd|rd|th|er)\b(?: of\b)?/gi, ' '))) {
    if (/^\d/.test(token)) {
      numbers.push(token);
      continue;
    }
    const meaning = meaningOf(token, locale);
    if (!meaning) return undefined;
    words.push(meaning);
  }
  return { numbers, words };
}

function readWords(text: string, locale: string | undefined): Day {
  const { numbers = [], words = [] } = wordsAndNumbersOf(text, locale) ?? {};
  if (numbers.length === 3) return onWeekday(numberedDay(numbers, locale), words);
  // A weekday stands before the month, so of two words that could be the month it is the last.
  const position = words.findLastIndex(({ month }) => month);
  const month = words[position]?.month;
  if (numbers.length !== 2 || !month) return undefined;
  words.splice(position, 1);
  return onWeekday(dayInMonth(numbers, month), words);
}

/** The words beside a date may only join its parts, or name its weekday. */
function onWeekday(day: Day, words: readonly Meaning[]): Day {
  if (words.some(({ month, weekday }) => month && weekday === undefined)) return undefined;
  if (typeof day !== 'number') return day;
  const isOtherWeekday = words.some(({ weekday = NaN }) => weekday >= 0 && weekday !== new Date(day).getUTCDay());
  return isOtherWeekday ? NaN : day;
}

function dayInMonth(numbers: string[], month: number): Day {
  const [day = '', year = ''] = numbers.sort((a, b) => a.length - b.length);
  if (year.length <= 2) return SHORT_YEAR;
  if (year.length !== 4 || day.length > 2) return undefined;
  return dayStart(+year, month, +day);
}

/** Whether the first of two numbers is the day or the month, if that is clear. */
function partThatIsFirst(first: number, second: number, locale: string | undefined): string | undefined {
  if (first > 12 || first === second) return 'day';
  if (second > 12) return 'month';
  return locale && dateStyle(locale).first;
}

function numberedDay(numbers: string[], locale: string | undefined): Day {
  const [a, b, c] = numbers.map(Number) as [number, number, number];
  const layout = numbers.join(' ');
  if (/^\d{4} \d\d? \d\d?$/.test(layout)) return dayStart(a, b, c);
  if (/^\d\d? \d\d? \d\d?$/.test(layout)) return SHORT_YEAR;
  if (!/^\d\d? \d\d? \d{4}$/.test(layout)) return undefined;
  const first = partThatIsFirst(a, b, locale);
  if (first === 'day') return dayStart(c, b, a);
  if (first === 'month') return dayStart(c, a, b);
  return DAY_OR_MONTH;
}
