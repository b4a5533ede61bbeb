import { cachedByName } from './intl-cache.js';

export const DAY = 86_400_000;

export const zoneFormat = cachedByName('timeZone', 'Europe/Berlin', (timeZone) => {
  return new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
});

/** How many milliseconds the zone's clocks are ahead of UTC at an instant. */
export function offsetAt(instant: number, timeZone: string): number {
  const name = zoneFormat(timeZone).format(instant);
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(name) ?? [];
  return (sign === '+' ? 1000 : -1000) * (+hours * 3600 + +minutes * 60 + +seconds);
}

/** The instants at which the zone's clocks show `wall`: none in a skipped hour, two in a repeated one. */
export function instantsOf(wall: number, timeZone: string): number[] {
  const offsets = new Set([offsetAt(wall - DAY, timeZone), offsetAt(wall + DAY, timeZone)]);
  return [...offsets].map((offset) => wall - offset).filter((at) => at + offsetAt(at, timeZone) === wall);
}

/** A date as the zone's clocks show it: `2027-03-05T09:30:00.000`. */
export const wallClock = (date: Date, timeZone: string | undefined): string =>
  new Date(+date + (timeZone === undefined ? 0 : offsetAt(+date, timeZone))).toISOString().slice(0, -1);
