import { typeFault } from '../errors/fault.js';
import { type DatePart, SHORT_YEAR } from './calendar.js';
import { MAX_DATE_LENGTH, meaningOf, tokensOf } from './date-words.js';
import { WHOLE_INPUT } from './numbers.js';
import { toAscii } from './numeral.js';
import { BY_SIZE } from './order.js';
import { localeAt, type ValueType } from './value-type.js';

/** As far as they do not depend on each other. */
const RANGES: Record<DatePart, { min: number; max: number }> = {
  year: { min: 1000, max: 9999 },
  month: { min: 1, max: 12 },
  day: { min: 1, max: 31 },
  hour: { min: 0, max: 23 },
  minute: { min: 0, max: 59 },
  second: { min: 0, max: 59 },
};

const NOT_PART = typeFault('integer', 'date_part');

/** The type of one field of a date. Whether the number is in range is seen when the parts are joined. */
export const datePartType = (part: DatePart): ValueType<number> => ({
  kind: 'number',
  order: BY_SIZE,
  schema: { keywords: { type: 'integer', minimum: RANGES[part].min, maximum: RANGES[part].max } },
  control: { ...WHOLE_INPUT, attributes: { step: 1, ...RANGES[part] } },
  convert(raw, spelling, usage) {
    if (typeof raw === 'string' ? raw.length > MAX_DATE_LENGTH : typeof raw !== 'number') return NOT_PART;
    const locale = localeAt(spelling, usage);
    const text = spelling.strict ? String(raw) : toAscii(String(raw), locale).trim();
    if (/^\d{1,4}$/.test(text)) return part === 'year' && text.length < 4 ? SHORT_YEAR : Number(text);
    const [word, ...more] = part === 'month' && !spelling.strict ? tokensOf(text) : [];
    return (word && !more.length && meaningOf(word, locale)?.month) || NOT_PART;
  },
});
