import { type Fault, typeFault } from '../errors/fault.js';
import { dayStart, SHORT_YEAR } from './calendar.js';
import { MAX_DATE_LENGTH } from './date-words.js';
import { toAscii } from './numeral.js';
import { BY_MONTH, MONTH_TEXT } from './order.js';
import { inGregorian, wordsAndNumbersOf } from './spelled-day.js';
import { localeAt, type ValueType } from './value-type.js';

const NOT_MONTH = typeFault('month', 'month');

function monthText(first: number | Fault | undefined): string | Fault {
  if (typeof first !== 'number') return first ?? NOT_MONTH;
  if (Number.isNaN(first)) return NOT_MONTH;
  return new Date(first).toISOString().slice(0, 7);
}

/** Reads a month as people write it, to the start of its first day. */
function readMonth(text: string, locale: string | undefined): number | Fault | undefined {
  const { numbers = [], words = [] } = wordsAndNumbersOf(text, locale) ?? {};
  if (text.startsWith('-') || words.some(({ month, weekday = NaN }) => !month && weekday >= 0)) return undefined;
  const named = words.flatMap(({ month }) => month || []).map(String);
  if (named.length > 1 || named.length + numbers.length !== 2) return undefined;
  const [month = '', year = ''] = [...named, ...numbers].sort((a, b) => a.length - b.length);
  if (month.length > 2) return undefined;
  if (year.length <= 2) return SHORT_YEAR;
  if (year.length !== 4) return undefined;
  return inGregorian(dayStart(+year, +month, 1), locale);
}

/** A month of one year. */
export const monthType: ValueType<string> = {
  kind: 'text',
  order: BY_MONTH,
  convert(raw, spelling, usage) {
    if (typeof raw !== 'string' || raw.length > MAX_DATE_LENGTH) return NOT_MONTH;
    if (MONTH_TEXT.test(raw)) return raw;
    if (spelling.strict) return NOT_MONTH;
    const locale = localeAt(spelling, usage);
    const text = toAscii(raw, locale).trim();
    const inLocale = locale === undefined ? undefined : readMonth(text, locale);
    return monthText(inLocale ?? readMonth(text, undefined));
  },
  parts: {
    names: ['year', 'month'],
    fewest: 2,
    join: ({ year = NaN, month = NaN }) => monthText(dayStart(year, month, 1)),
    split: (value) => value.split('-'),
  },
  schema: { keywords: { type: 'string', pattern: MONTH_TEXT.source }, checkedAs: 'string', example: '2027-03' },
  control: { input: 'month', shows: MONTH_TEXT, bound: ({ value }) => String(value) },
};
