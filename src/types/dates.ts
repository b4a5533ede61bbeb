import { Fault, typeFault } from '../errors/fault.js';
import { dayStart, timeOfDay, toDate } from './calendar.js';
import { hourOf } from './clock.js';
import { digitsAt } from './digits.js';
import { BY_INSTANT } from './order.js';
import { wallClock } from './time-zone.js';
import { PLAIN_USAGE, type Spelling, type Usage, type ValueType } from './value-type.js';
import { readDate, type WrittenDate } from './written-date.js';

const NOT_DATE = typeFault('date', 'a date, such as 2024-03-25 or 2024-03-25T09:30:00Z');

/** How many milliseconds an offset such as `+01:00` or `GMT` is ahead of UTC. */
function offsetOf(written: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(written) ?? [];
  const size = timeOfDay(+hours, +minutes, 0);
  return sign === '-' ? -size : size;
}

function instantOf({ day, clock }: WrittenDate, timeZone: string | undefined): Date | Fault {
  const { hour, minute, second = '0', fraction = '', offset } = clock;
  if (hour === undefined) return toDate(day, undefined, timeZone);
  if (Number.isNaN(hourOf(clock))) return NOT_DATE;
  const time = timeOfDay(hourOf(clock), Number(minute), +second) + +fraction.padEnd(3, '0').slice(0, 3);
  if (offset === undefined) return toDate(day, time, timeZone);
  return toDate(day, time - offsetOf(offset), undefined);
}

function spelledDate(raw: unknown, spelling: Spelling, usage: Usage): Date | Fault {
  if (raw instanceof Date) return Number.isNaN(raw.getTime()) ? NOT_DATE : new Date(raw);
  const written = readDate(raw, spelling, usage) ?? NOT_DATE;
  if (written instanceof Fault) return written;
  return instantOf(written, spelling.timeZone);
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
    fewest: 1,
    join({ year = NaN, month = 1, day = 1, hour, minute = 0, second = 0 }, timeZone) {
      const time = hour === undefined ? undefined : timeOfDay(hour, minute, second);
      return toDate(dayStart(year, month, day), time, timeZone);
    },
    split: (value, timeZone) => wallClock(value, timeZone).split(/\D/),
  },
  schema: {
    keywords: { type: 'string', anyOf: [{ format: 'date' }, { format: 'date-time' }, { pattern: LOCAL_TIME }] },
    example: '2027-03-05T09:30:00Z',
  },
  control: {
    input: 'date',
    shows: /^\d{4}-\d\d-\d\d$/,
    bound: ({ value }, timeZone) => dayOf(value as Date, timeZone),
  },
};
