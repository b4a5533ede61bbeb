import { typeFault } from '../errors/fault.js';
import { toDecimalText } from './decimal-text.js';
import { exactText, NUMBER_INPUT, spellNumber } from './numbers.js';
import { BY_INSTANT } from './order.js';
import type { ValueType } from './value-type.js';

/** The years 0 to 9999. Milliseconds that are sent for seconds lie far beyond them. */
const FIRST = -62_167_219_200_000;
const LAST = 253_402_300_799_999;

/** `decimals` is how many of the unit's decimals make a millisecond. */
function unixType(name: 'unix_seconds' | 'unix_ms', decimals: number): ValueType<Date> {
  const notNumber = typeFault(name, name);
  const outOfRange = typeFault(name, `${name}_range`);
  const inUnits = (time: number): number => Number(`${time}e-${decimals}`);
  return {
    kind: 'date',
    order: BY_INSTANT,
    convert(raw, spelling, usage) {
      if (raw instanceof Date && +raw >= FIRST && +raw <= LAST) return new Date(raw);
      const text = exactText(raw, spelling, usage, notNumber);
      if (typeof text !== 'string') return text;
      // Shifted as text, since 1.001 * 1000 is less than 1001.
      const time = parseInt(toDecimalText(`${text}e${decimals}`) ?? '', 10);
      return time >= FIRST && time <= LAST ? new Date(time) : outOfRange;
    },
    spell: (value, spelling) => spellNumber(inUnits(+value), spelling),
    schema: { keywords: { type: 'number', minimum: inUnits(FIRST), maximum: inUnits(LAST) }, isEncoded: true },
    control: { ...NUMBER_INPUT, bound: ({ value }) => inUnits(Number(value)) },
  };
}

export const unixSecondsType = unixType('unix_seconds', 3);
export const unixMsType = unixType('unix_ms', 0);
