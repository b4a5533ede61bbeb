// Reads by position the two spellings that nearly all programs send. Any other, and any that is wrong, is left to `readDate`.

import { dayStart, timeOfDay } from './calendar.js';
import { digitsAt } from './decimal-text.js';

/** The midnight in UTC of the `YYYY-MM-DD` that a text begins with; NaN if it begins with no such day. */
export function isoDay(text: string): number {
  if (text.charCodeAt(4) !== 45 || text.charCodeAt(7) !== 45) return NaN;
  return dayStart(digitsAt(text, 0, 4), digitsAt(text, 5, 7), digitsAt(text, 8, 10));
}

const WITH_OFFSET = /^.{10}T\d\d:\d\d:\d\d(?:\.\d{3,9})?(?:Z|[+-]\d\d:\d\d)$/;

/** The instant of a day with its time, its seconds and its offset; NaN for any other text. */
export function isoInstant(text: string): number {
  if (!WITH_OFFSET.test(text)) return NaN;
  const twoAt = (at: number): number => digitsAt(text, at, at + 2);
  const milliseconds = text.charCodeAt(19) === 46 ? digitsAt(text, 20, 23) : 0;
  const wall = isoDay(text) + timeOfDay(twoAt(11), twoAt(14), twoAt(17)) + milliseconds;
  const { length } = text;
  if (text.charCodeAt(length - 1) === 90) return wall;
  const offset = timeOfDay(twoAt(length - 5), twoAt(length - 2), 0);
  return text.charCodeAt(length - 6) === 45 ? wall + offset : wall - offset;
}
