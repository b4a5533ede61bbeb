import { type Fault, typeFault } from '../errors/fault.js';
import { NO_SUCH_TIME, timeOfDay } from './calendar.js';
import { type Clock, hourOf } from './clock.js';
import { MAX_DATE_LENGTH } from './date-words.js';
import { toAscii } from './numeral.js';
import { BY_TIME, TIME_TEXT } from './order.js';
import { localeAt, type ValueType } from './value-type.js';

const NOT_TIME = typeFault('time', 'time');
const HAS_FRACTION = typeFault('time', 'time_fraction');

const CANONICAL = /^(?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d))?$/;
const TYPED =
  /^(?<hour>\d\d?)(?::(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?)?\s?(?:(?<half>[ap])\.?\s?m\.?)?$/i;

const withoutZeroSeconds = (time: string): string => time.replace(/^(\d\d:\d\d):00$/, '$1');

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
