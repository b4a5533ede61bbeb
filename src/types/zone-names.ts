import { timeOfDay } from './calendar.js';

const HOUR = 3_600_000;

/** Names that stand for one offset, in hours. `CST`, `IST` and `BST` do not. */
const FIXED: readonly [names: RegExp, hours: number][] = [
  [/^(?:UTC|GMT|WET|Coordinated Universal Time|Greenwich Mean Time)$/, 0],
  [/^(?:CET|WEST|Central European Standard Time|British Summer Time)$/, 1],
  [/^(?:CEST|EET|Central European Summer Time|Eastern European Standard Time)$/, 2],
  [/^(?:EEST|Eastern European Summer Time)$/, 3],
  [/^India Standard Time$/, 5.5],
  [/^(?:JST|KST|Japan Standard Time)$/, 9],
  [/^(?:EDT|Eastern Daylight Time)$/, -4],
  [/^(?:EST|Eastern Standard Time|Central Daylight Time)$/, -5],
  [/^(?:MDT|Central Standard Time|Mountain Daylight Time)$/, -6],
  [/^(?:MST|PDT|Mountain Standard Time|Pacific Daylight Time)$/, -7],
  [/^Pacific Standard Time$/, -8],
];

/** Before this, some of those names stood for other offsets. */
const FIXED_SINCE = Date.UTC(2000, 0);

/** How many milliseconds an offset such as `+01:00` or `GMT` is ahead of UTC. */
export function offsetOf(written: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(written) ?? [];
  const size = timeOfDay(+hours, +minutes, 0);
  return sign === '-' ? -size : size;
}

/** The offset that a name such as `CET` or `+01:00` stands for, if there is just one. */
export function fixedOffsetOf(name: string, instant: number): number | undefined {
  if (/^\[?!?(?:GMT|UTC)?[+-]\d\d(?::?\d\d)?\]?$/.test(name)) return offsetOf(name);
  const [, hours] = FIXED.find(([names]) => names.test(name)) ?? [];
  return hours === undefined || (instant < FIXED_SINCE && name !== 'UTC') ? undefined : hours * HOUR;
}
