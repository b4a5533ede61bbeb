import { toDecimalText } from '../../types/decimal-text.js';
import { numberStyle } from '../../types/numeral.js';
import { offsetAt } from '../../types/time-zone.js';
import type { Spelling, ValueType } from '../../types/value-type.js';

/** A date as the zone's clocks show it: `2027-03-05T09:30:00.000`. */
export const wallClock = (date: Date, timeZone: string | undefined): string =>
  new Date(+date + (timeZone === undefined ? 0 : offsetAt(+date, timeZone))).toISOString().slice(0, -1);

/** The text that `type` reads back as this value. */
export function spell(type: ValueType, value: unknown, { timeZone, locale }: Spelling): string {
  if (value instanceof Date) {
    const day = wallClock(value, timeZone).slice(0, 10);
    const start = type.convert(day, { strict: true, locale, timeZone }, { locale, inList: false });
    return start instanceof Date && +start === +value ? day : value.toISOString();
  }
  const text =
    type.name === 'hex'
      ? (value as number).toString(16)
      : typeof value === 'number'
        ? toDecimalText(String(value))!
        : String(value);
  // Where dots group thousands, "1.234" is not what it seems; with an exponent it is.
  const looksGrouped =
    type.kind !== 'text' &&
    locale !== undefined &&
    numberStyle(locale).group === '.' &&
    /^-?[1-9]\d{0,2}\.\d{3}$/.test(text);
  return looksGrouped ? `${text}e0` : text;
}
