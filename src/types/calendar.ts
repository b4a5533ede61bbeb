import { type Fault, faultOf, typeFault } from '../errors/fault.js';
import { DAY, instantsOf, offsetAt } from './time-zone.js';

export const NO_SUCH_DAY = typeFault('date', 'no_such_day');
export const NO_SUCH_TIME = typeFault('date', 'no_such_time');
const SKIPPED = typeFault('date', 'skipped_time');
const REPEATED = faultOf('ambiguous:repeated_time');
export const SHORT_YEAR = faultOf('ambiguous:century');

export type DatePart = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second';

/** How a value is made from the fields of a date, and taken apart again. */
export interface DateParts<T> {
  /** The parts that it can have, the largest first. */
  readonly names: readonly DatePart[];
  /** How many of them it must have. */
  readonly fewest: number;
  join(parts: Partial<Record<DatePart, number>>, timeZone: string | undefined): T | Fault;
  /** The digits of each of the `names`. */
  split(value: T, timeZone: string | undefined): string[];
}

function daysIn(year: number, month: number): number {
  if (month === 4 || month === 6 || month === 9 || month === 11) return 30;
  if (month !== 2) return 31;
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return isLeap ? 29 : 28;
}

/** Midnight UTC of a day, in milliseconds; NaN if the calendar has no such day. */
export function dayStart(year: number, month: number, day: number): number {
  if (!(year >= 0 && month >= 1 && month <= 12 && day >= 1 && day <= daysIn(year, month))) return NaN;
  // Date.UTC would move the years below 100 to the 1900s. Count from a March, so that leap days come last,
  // and from 400 years before year 0, so that every quotient is positive.
  const years = year + (month > 2 ? 400 : 399);
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  const dayOfYear = (((153 * ((month + 9) % 12) + 2) / 5) | 0) + day;
  return (years * 365 + leapDays + dayOfYear - 865_566) * DAY;
}

/** Milliseconds since midnight; NaN if no clock shows that. */
export const timeOfDay = (hour: number, minute: number, second: number): number =>
  hour < 24 && minute < 60 && second < 60 ? ((hour * 60 + minute) * 60 + second) * 1000 : NaN;

/** The instant of a `time` on a `day` in a zone; with no time, the first instant of that day. */
export function toDate(day: number, time: number | undefined, timeZone: string | undefined): Date | Fault {
  const wall = day + (time ?? 0);
  if (Number.isNaN(wall)) return Number.isNaN(day) ? NO_SUCH_DAY : NO_SUCH_TIME;
  return timeZone === undefined ? new Date(wall) : zonedDate(wall, time !== undefined, timeZone);
}

function zonedDate(wall: number, hasTime: boolean, timeZone: string): Date | Fault {
  const [first, second] = instantsOf(wall, timeZone);
  if (first !== undefined) return hasTime && second !== undefined ? REPEATED : new Date(first);
  // Some zones skip midnight, and the day then begins when the clocks jump. A few have skipped a whole day.
  const jump = wall - offsetAt(wall - DAY, timeZone);
  return !hasTime && jump + offsetAt(jump, timeZone) < wall + DAY ? new Date(jump) : SKIPPED;
}

/** A time of day as a pattern caught it. */
export interface Clock {
  readonly hour?: string | undefined;
  readonly minute?: string | undefined;
  readonly second?: string | undefined;
  readonly fraction?: string | undefined;
  /** The `a` or `p` of a twelve-hour clock. */
  readonly half?: string | undefined;
  readonly offset?: string | undefined;
}

/** The hour from 0 to 23; NaN if a twelve-hour clock has no such hour. */
export function hourOf({ hour, half }: Clock): number {
  const number = Number(hour);
  if (!half) return number;
  if (number < 1 || number > 12) return NaN;
  return (number % 12) + (/p/i.test(half) ? 12 : 0);
}
