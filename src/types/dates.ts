import { type Fault, typeFault } from '../errors/fault.js';
import { dayStart, timeOfDay, toDate } from './calendar.js';
import { MAX_DATE_LENGTH } from './date-words.js';
import { digitsAt } from './digits.js';
import { toAscii } from './numeral.js';
import { BY_INSTANT } from './order.js';
import { readDay } from './spelled-day.js';
import { wallClock } from './time-zone.js';
import { localeAt, PLAIN_USAGE, type Usage, type Spelling, type ValueType } from './value-type.js';

const NOT_DATE = typeFault('date', 'a date, such as 2024-03-25 or 2024-03-25T09:30:00Z');

const ISO = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(Z|[+-]\d\d:\d\d)?$/;
const ISO_BASIC = /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(?:(\d\d)(?:[.,](\d+))?)?(Z|[+-]\d\d(?:\d\d)?)?)?$/;
const TRAILING_TIME =
  /(?:(?<=\d)T|\s(?:at\s)?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s?(?:([ap])\.?m\.?)?\s?(Z|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?|UTC|GMT)?$/i;

/** The hour, minute, second, its fraction and the offset, as a pattern caught them. */
type Clock = (string | undefined)[];

function atClock(
  day: number,
  [hour, minute, second = '0', fraction = '', offset]: Clock,
  zone: string | undefined,
): Date | Fault {
  if (hour === undefined) return toDate(day, undefined, zone);
  const time = timeOfDay(+hour, +minute!, +second) + +fraction.padEnd(3, '0').slice(0, 3);
  if (offset === undefined) return toDate(day, time, zone);
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(offset) ?? [];
  return toDate(day, time + (sign === '-' ? 1 : -1) * timeOfDay(+hours, +minutes, 0), undefined);
}

function spelledDate(raw: unknown, spelling: Spelling, usage: Usage): Date | Fault {
  if (raw instanceof Date) return Number.isNaN(raw.getTime()) ? NOT_DATE : new Date(raw);
  if (typeof raw !== 'string' || raw.length > MAX_DATE_LENGTH) return NOT_DATE;
  const iso = ISO.exec(raw) ?? (spelling.strict ? null : ISO_BASIC.exec(raw.trim()));
  if (iso) return atClock(dayStart(+iso[1]!, +iso[2]!, +iso[3]!), iso.slice(4), spelling.timeZone);
  if (spelling.strict) return NOT_DATE;

  const locale = localeAt(spelling, usage);
  const text = toAscii(raw, locale).trim();
  const time = TRAILING_TIME.exec(text);
  const day = readDay(text.slice(0, time?.index), locale);
  if (typeof day !== 'number') return day ?? NOT_DATE;
  const [, hour, minute, second, fraction, half, offset] = time ?? [];
  if (half && (+hour! < 1 || +hour! > 12)) return NOT_DATE;
  const hour24 = half ? String((+hour! % 12) + (/p/i.test(half) ? 12 : 0)) : hour;
  return atClock(day, [hour24, minute, second, fraction, offset], spelling.timeZone);
}

const LOCAL_TIME = String.raw`^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?$`;

const dayOf = (date: Date, timeZone: string | undefined): string => wallClock(date, timeZone).slice(0, 10);

export const dateType: ValueType<Date> = {
  kind: 'date',
  convert(raw, spelling, usage) {
    if (typeof raw === 'string' && raw.length === 10 && raw.charCodeAt(4) === 45 && raw.charCodeAt(7) === 45) {
      const day = dayStart(digitsAt(raw, 0, 4), digitsAt(raw, 5, 7), digitsAt(raw, 8, 10));
      if (!Number.isNaN(day)) return toDate(day, undefined, spelling.timeZone);
    }
    return spelledDate(raw, spelling, usage);
  },
  spell(value, spelling) {
    // An instance may have been filled from JSON.
    if (!(value instanceof Date)) return String(value);
    const day = dayOf(value, spelling.timeZone);
    const start = dateType.convert(day, { ...spelling, strict: true }, PLAIN_USAGE);
    return start instanceof Date && +start === +value ? day : value.toISOString();
  },
  order: BY_INSTANT,
  parts: {
    names: ['year', 'month', 'day', 'hour', 'minute', 'second'],
    join({ year = NaN, month = 1, day = 1, hour, minute = 0, second = 0 }, timeZone) {
      const time = hour === undefined ? undefined : timeOfDay(hour, minute, second);
      return toDate(dayStart(year, month, day), time, timeZone);
    },
    split: (value, timeZone) => wallClock(value, timeZone).split(/\D/),
  },
  schema: {
    keywords: { type: 'string', anyOf: [{ format: 'date' }, { format: 'date-time' }, { pattern: LOCAL_TIME }] },
  },
  control: {
    input: 'date',
    shows: /^\d{4}-\d\d-\d\d$/,
    bound: ({ value }, timeZone) => dayOf(value as Date, timeZone),
  },
};
