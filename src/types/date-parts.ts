import { type Fault, typeFault } from '../errors/fault.js';
import { dayStart, SHORT_YEAR, timeOfDay, toDate } from './calendar.js';
import { MAX_DATE_LENGTH, meaningOf, tokensOf } from './date-words.js';
import { toAscii } from './numeral.js';
import { localeAt, type ValueType } from './value-type.js';

export const DATE_PARTS = ['year', 'month', 'day', 'hour', 'minute', 'second'] as const;
export type DatePart = (typeof DATE_PARTS)[number];

const NOT_PART = typeFault('integer', 'a whole number of up to four digits');

/** The type of one field of a date. Whether the number is in range is for {@link joinDate} to say. */
export const datePartType = (part: DatePart): ValueType<number> => ({
  name: 'integer',
  kind: 'number',
  convert(raw, spelling, site) {
    if (typeof raw === 'string' ? raw.length > MAX_DATE_LENGTH : typeof raw !== 'number') return NOT_PART;
    const locale = localeAt(spelling, site);
    const text = spelling.strict ? String(raw) : toAscii(String(raw), locale).trim();
    if (/^\d{1,4}$/.test(text)) return part === 'year' && text.length < 4 ? SHORT_YEAR : Number(text);
    const [word, ...more] = part === 'month' && !spelling.strict ? tokensOf(text) : [];
    return (word && !more.length && meaningOf(word, locale)?.month) || NOT_PART;
  },
});

export function joinDate(parts: Partial<Record<DatePart, number>>, timeZone: string | undefined): Date | Fault {
  const { year, month = 1, day = 1, hour, minute = 0, second = 0 } = parts;
  return toDate(dayStart(year!, month, day), hour === undefined ? hour : timeOfDay(hour, minute, second), timeZone);
}
