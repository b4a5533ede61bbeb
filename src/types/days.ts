import { Fault, typeFault } from '../errors/fault.js';
import { dayStart, NO_SUCH_DAY } from './calendar.js';
import type { Bound } from './facts.js';
import { BY_DAY } from './order.js';
import { DAY } from './time-zone.js';
import type { ValueType } from './value-type.js';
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
