import { Fault } from '../errors/fault.js';
import { dayStart, SHORT_YEAR } from './calendar.js';
import { dateStyle, type Meaning, meaningOf, tokensOf } from './date-words.js';

const DAY_OR_MONTH = new Fault('ambiguous', '{label} could be day/month or month/day. Write it as YYYY-MM-DD.');

const OTHER_CALENDAR = new Fault(
  'ambiguous',
  '{label} could be in another calendar. Write it as a Gregorian YYYY-MM-DD.',
);

/** Reads a day as people write it, to its midnight in UTC: NaN if there is no such day, `undefined` if it is no date. */
export function readDay(text: string, locale: string | undefined): number | Fault | undefined {
  if (text.startsWith('-')) return undefined;
  // A word can mean one thing in the locale and another in English: "mar" is Tuesday in French.
  const day = readWords(text, locale) ?? (locale === undefined ? undefined : readWords(text, undefined));
  const year = typeof day === 'number' ? new Date(day).getUTCFullYear() : NaN;
  return locale && dateStyle(locale).hasOwnCalendar && (year < 1700 || year > 2400) ? OTHER_CALENDAR : day;
}

function readWords(text: string, locale: string | undefined): number | Fault | undefined {
  const numbers: string[] = [];
  const meanings: Meaning[] = [];
  for (const token of tokensOf(text.replace(/(?<=\d)(?:st|nd|rd|th|er)\b(?: of\b)?/gi, ' '))) {
    if (/^\d/.test(token)) {
      numbers.push(token);
      continue;
    }
    const meaning = meaningOf(token, locale);
    if (!meaning) return undefined;
    meanings.push(meaning);
  }
  // A weekday stands before the month, so of two words that could be the month it is the last.
  const named = numbers.length === 2 ? meanings.findLast((meaning) => meaning.month) : undefined;
  const others = meanings.filter((_, index) => !named || index !== meanings.lastIndexOf(named));
  if (numbers.length !== (named ? 2 : 3) || others.some(({ month, weekday }) => month && weekday === undefined))
    return undefined;
  const day = named ? dayInMonth(numbers, named.month!) : numberedDay(numbers, locale);
  if (typeof day !== 'number') return day;
  return others.some(({ weekday = NaN }) => weekday >= 0 && weekday !== new Date(day).getUTCDay()) ? NaN : day;
}

function dayInMonth(numbers: string[], month: number): number | Fault | undefined {
  const [day, year] = numbers.sort((a, b) => a.length - b.length) as [string, string];
  if (year.length <= 2) return SHORT_YEAR;
  return year.length === 4 && day.length <= 2 ? dayStart(+year, month, +day) : undefined;
}

function numberedDay(numbers: string[], locale: string | undefined): number | Fault | undefined {
  const [a, b, c] = numbers.map(Number) as [number, number, number];
  const layout = numbers.map(({ length }) => (length <= 2 ? 'n' : length === 4 ? 'y' : '?')).join('');
  if (layout === 'ynn') return dayStart(a, b, c);
  if (layout !== 'nny') return layout === 'nnn' ? SHORT_YEAR : undefined;
  const first = a > 12 || a === b ? 'day' : b > 12 ? 'month' : locale && dateStyle(locale).first;
  return first === 'day' ? dayStart(c, b, a) : first === 'month' ? dayStart(c, a, b) : DAY_OR_MONTH;
}
