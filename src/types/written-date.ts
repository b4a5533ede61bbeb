import type { Fault } from '../errors/fault.js';
import { dayStart } from './calendar.js';
import type { Clock } from './clock.js';
import { MAX_DATE_LENGTH } from './date-words.js';
import { toAscii } from './numeral.js';
import { readDay } from './spelled-day.js';
import { localeAt, type Spelling, type Usage } from './value-type.js';

const ISO =
  /^(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)(?:T(?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d)(?:\.(?<fraction>\d+))?)?(?<offset>Z|[+-]\d\d:\d\d)?)?$/;
const ISO_BASIC =
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?:T(?<hour>\d\d)(?<minute>\d\d)(?:(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?(?<offset>Z|[+-]\d\d(?:\d\d)?)?)?$/;
const TRAILING_TIME =
  /(?:(?<=\d)T|\s(?:at\s)?)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?\s?(?:(?<half>[ap])\.?m\.?)?\s?(?<offset>Z|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?|UTC|GMT)?$/i;

/** A date as it was written, before any zone is applied. */
export interface WrittenDate {
  /** Its midnight in UTC; NaN if there is no such day. */
  readonly day: number;
  /** It has no `hour` if only a day was written. */
  readonly clock: Clock;
}

/** Reads a day, with or without a time; `undefined` if it is none. */
export function readDate(raw: unknown, spelling: Spelling, usage: Usage): WrittenDate | Fault | undefined {
  if (typeof raw !== 'string' || raw.length > MAX_DATE_LENGTH) return undefined;
  let iso = ISO.exec(raw)?.groups;
  if (!spelling.strict) iso ??= ISO_BASIC.exec(raw.trim())?.groups;
  if (iso) return { day: dayStart(Number(iso.year), Number(iso.month), Number(iso.day)), clock: iso };
  if (spelling.strict) return undefined;

  const locale = localeAt(spelling, usage);
  const text = toAscii(raw, locale).trim();
  const time = TRAILING_TIME.exec(text);
  const day = readDay(text.slice(0, time?.index), locale);
  if (typeof day !== 'number') return day;
  return { day, clock: time?.groups ?? {} };
}
