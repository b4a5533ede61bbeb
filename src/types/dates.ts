import { Fault, faultOf, typeFault } from '../errors/fault.js';
import { dayStart, hourOf, timeOfDay, toDate } from './calendar.js';
import { MAX_DATE_LENGTH } from './date-words.js';
import { hasText, toDecimalText } from './decimal-text.js';
import { isoDay, isoInstant } from './iso-date.js';
import { exactText, NUMBER_INPUT, spellNumber } from './numbers.js';
import { BY_INSTANT } from './order.js';
import { offsetAt, wallClock } from './time-zone.js';
import { PLAIN_USAGE, type Spelling, type Usage, type ValueType } from './value-type.js';
import { readDate, type WrittenDate } from './written-date.js';
import { fixedOffsetOf, isZone, offsetOf } from './zone-names.js';

const NOT_DATE = typeFault('date', 'date');
const UNIX_TIME = typeFault('date', 'unix_time');
const TIME_ALONE = typeFault('date', 'time_alone');
const UNKNOWN_ZONE = typeFault('date', 'zone');
const OTHER_ZONE = faultOf('ambiguous:zone');

/** The IANA name in `[Europe/Oslo]` or `(Europe/Oslo)`. In square brackets, `CET` is one too, and has summer time. */
function regionIn(zone: string): string | undefined {
  const isRegion = /^\w+\/|^\[!?(?!(?:GMT|UTC)?[+-])/.test(zone);
  return isRegion ? zone.replace(/[[\]!]/g, '').toLowerCase() : undefined;
}

function inNamedZone(day: number, time: number, zone: string): Date | Fault {
  const region = regionIn(zone);
  if (region) return isZone(region) ? toDate(day, time, region) : UNKNOWN_ZONE;
  const offset = fixedOffsetOf(zone, day);
  return offset === undefined ? UNKNOWN_ZONE : toDate(day, time - offset, undefined);
}

/** Any other name that we do not know, such as one in the sender's language, contradicts nothing. */
function checkZone(date: Date, offset: string, zone: string): Date | Fault {
  const region = regionIn(zone);
  if (region && !isZone(region)) return UNKNOWN_ZONE;
  const expected = region ? offsetAt(+date, region) : fixedOffsetOf(zone, +date);
  // `Z` says only that the time is in UTC. An old offset had seconds, which are not written.
  const isOther = expected !== undefined && offset !== 'Z' && Math.abs(expected - offsetOf(offset)) >= 60_000;
  return isOther ? OTHER_ZONE : date;
}

function instantOf({ day, clock, zone }: WrittenDate, timeZone: string | undefined): Date | Fault {
  const { hour, minute, second = '0', fraction = '', offset } = clock;
  if (hour === undefined) return toDate(day, undefined, timeZone);
  if (Number.isNaN(hourOf(clock))) return NOT_DATE;
  const time = timeOfDay(hourOf(clock), Number(minute), +second) + +fraction.padEnd(3, '0').slice(0, 3);
  if (offset === undefined) return zone ? inNamedZone(day, time, zone) : toDate(day, time, timeZone);
  const date = toDate(day, time - offsetOf(offset), undefined);
  return zone && date instanceof Date ? checkZone(date, offset, zone) : date;
}

function faultFor(raw: unknown): Fault {
  const text = hasText(raw) ? String(raw).slice(0, MAX_DATE_LENGTH).trim() : '';
  if (typeof raw === 'number' || /^-?\d{9,}(?:\.\d+)?$/.test(text)) return UNIX_TIME;
  return /^T?\d\d?:\d\d\S* ?(?:[ap]m)?$/i.test(text) ? TIME_ALONE : NOT_DATE;
}

function spelledDate(raw: unknown, spelling: Spelling, usage: Usage): Date | Fault {
  if (raw instanceof Date) return Number.isNaN(raw.getTime()) ? NOT_DATE : new Date(raw);
  const written = readDate(raw, spelling, usage) ?? faultFor(raw);
  if (written instanceof Fault) return written;
  return instantOf(written, spelling.timeZone);
}

const LOCAL_TIME = String.raw`^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?$`;

const HOUR_AND_MINUTE = String.raw`([01]\d|2[0-3]):[0-5]\d`;
const EXACT_DATE = String.raw`^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])(T${HOUR_AND_MINUTE}(:[0-5]\d(\.\d+)?)?(Z|[+-]${HOUR_AND_MINUTE})?)?$`;
/** A time with no offset, or with no seconds. */
const BEYOND_FORMATS = String.raw`T[\d:.]+$|T\d\d:\d\d[Z+-]`;

const dayOf = (date: Date, timeZone: string | undefined): string => wallClock(date, timeZone).slice(0, 10);

const withoutZeros = (time: string): string => time.replace(/(?::00)?\.000$/, '');

/** An ISO date as the zone's clocks show it, unless that would be read as another instant or as none. */
function onWallClock(text: string, timeZone: string | undefined): string | undefined {
  const read = (iso: string): Date | Fault =>
    spelledDate(iso, { strict: true, locale: undefined, timeZone }, PLAIN_USAGE);
  const date = read(text);
  if (date instanceof Fault) return undefined;
  const shown = withoutZeros(wallClock(date, timeZone));
  return Number(read(shown)) === Number(date) ? shown : undefined;
}

export const dateType: ValueType<Date> = {
  kind: 'date',
  convert(raw, spelling, usage) {
    if (typeof raw !== 'string') return spelledDate(raw, spelling, usage);
    const isDay = raw.length === 10;
    const time = isDay ? isoDay(raw) : isoInstant(raw);
    if (Number.isNaN(time)) return spelledDate(raw, spelling, usage);
    return isDay && spelling.timeZone !== undefined ? toDate(time, undefined, spelling.timeZone) : new Date(time);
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
    exactKeywords: {
      pattern: EXACT_DATE,
      anyOf: [{ format: 'date' }, { format: 'date-time' }, { pattern: BEYOND_FORMATS }],
    },
    example: '2027-03-05T09:30:00Z',
  },
  control: {
    input: 'date',
    shows: /^\d{4}-\d\d-\d\d$/,
    bound: ({ value }, timeZone) => dayOf(value as Date, timeZone),
    finer: {
      input: 'datetime-local',
      attributes: { step: 'any' },
      shows: new RegExp(LOCAL_TIME),
      bound: ({ value }, timeZone) => withoutZeros(wallClock(value as Date, timeZone)),
      respell: onWallClock,
    },
  },
};

/** The years 0 to 9999. Milliseconds that are sent for seconds lie far beyond them. */
const FIRST = -62_167_219_200_000;
const LAST = 253_402_300_799_999;

/** `decimals` is how many of the unit's decimals make a millisecond. */
function unixType(name: 'unix_seconds' | 'unix_ms', decimals: number): ValueType<Date> {
  const notNumber = typeFault(name, name);
  const outOfRange = typeFault(name, `${name}_range`);
  const inUnits = (time: number): number => Number(`${time}e-${decimals}`);
  // As text, since 1.001 * 1000 is less than 1001.
  const shifted = (text: string | Fault): number | Fault =>
    typeof text === 'string' ? parseInt(toDecimalText(`${text}e${decimals}`) ?? '', 10) : text;
  return {
    kind: 'date',
    order: BY_INSTANT,
    convert(raw, spelling, usage) {
      if (raw instanceof Date && +raw >= FIRST && +raw <= LAST) return new Date(raw);
      const time = Number.isSafeInteger(raw)
        ? (raw as number) * 10 ** decimals
        : shifted(exactText(raw, spelling, usage, notNumber));
      if (time instanceof Fault) return time;
      return time >= FIRST && time <= LAST ? new Date(time) : outOfRange;
    },
    spell: (value, spelling) => spellNumber(inUnits(+value), spelling),
    schema: { keywords: { type: 'number', minimum: inUnits(FIRST), maximum: inUnits(LAST) }, isEncoded: true },
    control: { ...NUMBER_INPUT, bound: ({ value }) => inUnits(Number(value)) },
  };
}

export const unixSecondsType = unixType('unix_seconds', 3);
export const unixMsType = unixType('unix_ms', 0);
