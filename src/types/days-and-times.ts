import { Fault, typeFault } from '../errors/fault.js';
import { type Clock, dayStart, hourOf, NO_SUCH_DAY, NO_SUCH_TIME, SHORT_YEAR, timeOfDay } from './calendar.js';
import { inGregorian, MAX_DATE_LENGTH, wordsAndNumbersOf } from './date-words.js';
import { isoDay } from './iso-date.js';
import { toAscii } from './numeral.js';
import { BY_DAY, BY_MONTH, BY_TIME, MONTH_TEXT, TIME_TEXT } from './order.js';
import { DAY } from './time-zone.js';
import { type Bound, localeAt, type ValueType } from './value-type.js';
import { readDate } from './written-date.js';

const NOT_DAY = typeFault('day', 'day');
const HAS_TIME = typeFault('day', 'day_with_time');

function dayText(midnight: number): string | Fault {
  if (Number.isNaN(midnight)) return NO_SUCH_DAY;
  return new Date(midnight).toISOString().slice(0, 10);
}

/** An input's `min` and `max` are within its range. */
function closedBound({ side, value, isOpen }: Bound): string {
  const inwards = side === 'min' ? DAY : -DAY;
  return isOpen ? String(dayText(Date.parse(String(value)) + inwards)) : String(value);
}

/** A day of the calendar, which is the same in every zone. */
export const dayType: ValueType<string> = {
  kind: 'text',
  order: BY_DAY,
  convert(raw, spelling, usage) {
    if (typeof raw === 'string' && raw.length === 10 && !Number.isNaN(isoDay(raw))) return raw;
    if (raw instanceof Date) return HAS_TIME;
    const written = readDate(raw, spelling, usage) ?? NOT_DAY;
    if (written instanceof Fault) return written;
    if (written.clock.hour !== undefined) return HAS_TIME;
    return dayText(written.day);
  },
  parts: {
    names: ['year', 'month', 'day'],
    fewest: 3,
    join: ({ year = NaN, month = NaN, day = NaN }) => dayText(dayStart(year, month, day)),
    split: (value) => value.split('-'),
  },
  schema: { keywords: { type: 'string', format: 'date' }, checkedAs: 'string' },
  control: { input: 'date', shows: /^\d{4}-\d\d-\d\d$/, bound: closedBound },
};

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

const NOT_TIME = typeFault('time', 'time');
const HAS_FRACTION = typeFault('time', 'time_fraction');

const CANONICAL = /^(?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d))?$/;
const TYPED =
  /^(?<hour>\d\d?)(?::(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?)?\s?(?:(?<half>[ap])\.?\s?m\.?)?$/i;

const withoutZeroSeconds = (time: string): string =>
  time.length === 8 && time.endsWith(':00') ? time.slice(0, 5) : time;

function timeText(hour: number, minute: number, second: number): string | Fault {
  const time = timeOfDay(hour, minute, second);
  if (Number.isNaN(time)) return NO_SUCH_TIME;
  return withoutZeroSeconds(new Date(time).toISOString().slice(11, 19));
}

/** A time of day, in no zone. */
export const timeType: ValueType<string> = {
  kind: 'text',
  order: BY_TIME,
  identity: (value) => withoutZeroSeconds(String(value)),
  convert(raw, spelling, usage) {
    if (typeof raw !== 'string' || raw.length > MAX_DATE_LENGTH) return NOT_TIME;
    if (TIME_TEXT.test(raw)) return withoutZeroSeconds(raw);
    const match = spelling.strict ? CANONICAL.exec(raw) : TYPED.exec(toAscii(raw, localeAt(spelling, usage)).trim());
    const clock: Clock = match?.groups ?? {};
    const { minute, second, fraction, half } = clock;
    // A bare number could be an hour, or minutes.
    if (!minute && !half) return NOT_TIME;
    if (Number(fraction)) return HAS_FRACTION;
    return timeText(hourOf(clock), Number(minute ?? 0), Number(second ?? 0));
  },
  parts: {
    names: ['hour', 'minute', 'second'],
    fewest: 1,
    join: ({ hour = NaN, minute = 0, second = 0 }) => timeText(hour, minute, second),
    split: (value) => `${value}:00`.split(':'),
  },
  // JSON Schema's own format for a time asks for an offset.
  schema: { keywords: { type: 'string', pattern: TIME_TEXT.source }, example: '09:30' },
  control: {
    input: 'time',
    attributes: { step: 'any' },
    shows: TIME_TEXT,
    bound: ({ value }) => withoutZeroSeconds(String(value)),
  },
};
