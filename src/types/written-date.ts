import { type Fault, faultOf } from '../errors/fault.js';
import { type Clock, dayStart } from './calendar.js';
import { MAX_DATE_LENGTH, readDay } from './date-words.js';
import { toAscii } from './numeral.js';
import { localeAt, type Spelling, type Usage } from './value-type.js';

const ISO =
  /^(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)(?:T(?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d)(?:\.(?<fraction>\d+))?)?(?<offset>Z|[+-]\d\d:\d\d)?)?$/;
const ISO_BASIC =
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?:T(?<hour>\d\d)(?<minute>\d\d)(?:(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?(?<offset>Z|[+-]\d\d(?:\d\d)?)?)?$/;
const TRAILING_TIME =
  /(?:(?<=\d)T|\s(?:at\s)?)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?\s?(?:(?<half>[ap])\.?m\.?)?\s?(?<offset>Z|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?|UTC|GMT)?$/i;

/** Java's `Date`, C and `date` put the year last: `Fri Mar 05 09:30:00 UTC 2027`. */
const inUsualOrder = (text: string): string =>
  text.replace(/^(\D+\d\d?)( \d\d?:\d\d(?::\d\d)?(?: \S+)?)( \d{4})$/, '$1$3$2');

/** Go adds a reading of its monotonic clock, and Temporal may name the calendar. */
const AFTER_ZONE = / m=[+ -][\d.]+$|\[!?u-ca=(?:iso8601|gregory)\]$/;

/** As Java and Temporal write it; as JavaScript does; and as Go does, after an offset or in place of one. */
const ZONE = /(\[[^\]=]+\])$| \((.+)\)$|(?<=:\d\d[\d.]* ?[+ -]\d\d:?\d\d) (ChST|[A-Z]{3,5}|[+ -]\d\d(?:\d\d)?)$/;

function withoutZone(whole: string): { text: string; zone: string | undefined } {
  const text = whole.replace(AFTER_ZONE, '');
  const named =
    /\d:\d\d/.test(text) && (ZONE.exec(text) ?? /(?<=:\d\d(?:\.\d+)?| [AP]M) (?!UTC|GMT)([A-Z]{3,5})$/.exec(text));
  if (!named) return { text, zone: undefined };
  return { text: text.slice(0, named.index), zone: (named[1] ?? named[2] ?? named[3])?.replace(/^ /, '+') };
}

/** A `+` that was not escaped arrives as a space. After a bare `09:30`, what follows could as well be a second time. */
function withPlus(text: string, hasZone: boolean): string {
  const [, before = '', offset] = /^(.*(?:\d ?|GMT|UTC)) ((?:0\d|1[0-4]):?(?:00|30|45))$/.exec(text) ?? [];
  const isClear =
    /\dT\d\d:|\d:\d\d.*(?:GMT|UTC| )$|:\d\d:\d\d(?:\.\d+)?$/.test(before) || (hasZone && /\d:\d\d/.test(before));
  return offset && isClear ? `${before}+${offset}` : text;
}

const SPAN = faultOf('ambiguous:span');
const MINUTES_A_DAY = 24 * 60;

/** Whether a time with no seconds and a minus after it, as in `14:00-16:00`, could be from one hour to another. */
function mayBeSpan(text: string): boolean {
  const [, mark, ...numbers] = /([T\s])(\d\d?):(\d\d)-(\d\d):?(\d\d)?$/i.exec(text) ?? [];
  if (!mark) return false;
  const [hour = 0, minute = 0, endHour = 0, endMinute = 0] = numbers.map((digits) => Number(digits ?? 0));
  const end = endHour * 60 + endMinute;
  // No zone is more than twelve hours behind UTC. After ISO's `T`, any that is less is an offset.
  if (end > MINUTES_A_DAY / 2) return true;
  const length = (end - hour * 60 - minute + MINUTES_A_DAY) % MINUTES_A_DAY;
  return !/T/i.test(mark) && length > 0 && length <= MINUTES_A_DAY / 2;
}

/** A date as it was written, before any zone is applied. */
export interface WrittenDate {
  /** Its midnight in UTC; NaN if there is no such day. */
  readonly day: number;
  /** It has no `hour` if only a day was written. */
  readonly clock: Clock;
  /** The name of a zone that was written beside the time, with its square brackets if it had any. */
  readonly zone?: string | undefined;
}

/** Reads a day, with or without a time; `undefined` if it is none. */
export function readDate(raw: unknown, spelling: Spelling, usage: Usage): WrittenDate | Fault | undefined {
  if (typeof raw !== 'string' || raw.length > MAX_DATE_LENGTH) return undefined;
  let iso = ISO.exec(raw)?.groups;
  if (!spelling.strict) iso ??= ISO_BASIC.exec(raw.trim())?.groups;
  if (iso?.offset && !iso.second && mayBeSpan(raw)) return SPAN;
  if (iso) return { day: dayStart(Number(iso.year), Number(iso.month), Number(iso.day)), clock: iso };
  if (spelling.strict) return undefined;

  const locale = localeAt(spelling, usage);
  const { text, zone } = withoutZone(inUsualOrder(toAscii(raw, locale).trim()));
  const time = TRAILING_TIME.exec(withPlus(text, !!zone));
  if (zone && !time) return undefined;
  if (!zone && mayBeSpan(text)) return SPAN;
  const day = readDay(text.slice(0, time?.index), locale);
  if (typeof day !== 'number') return day;
  return { day, clock: time?.groups ?? {}, zone };
}
