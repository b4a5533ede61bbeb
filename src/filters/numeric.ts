import { isPlainNumeral, readNumeral, toAscii } from '../types/numeral.js';
import { LENIENT, localeAt, type Spelling, type Usage } from '../types/value-type.js';
import { EXTRACT } from './filter.js';

/** Takes the one number in the text. Where there is no fitting number, it gives the text as it came. */
export type NumericFilter = (text: string, locale?: string) => string;

// A point that ends a word ("No.5") is not the number's.
const NUMBER = /(?:(?<![\p{L}.,])[.,])?\d(?:[\d.,' ]*\d)?/u;
// A sign may stand before a currency ("-$5", "-US$ 5"), but a hyphen within a word ("SKU-5") is none.
const SIGN = /(?<![\p{L}\p{N}])([+-])(?:[A-Z]{0,3}\p{Sc} ?|[A-Z]{3} ?)?$/u;
// Any other dash may be a sign too, and accountants write -5 as "(5)" and "5-".
const DOUBT_BEFORE = /(?<!\p{L})\p{Pd}|\p{Pd}(?!\p{L})|\([^()]*$|\b(?:minus|negative)\b/iu;
const DOUBT_AFTER = /\p{Pd}(?!\p{L})/u;
// "5k", "3 million" and "50¢" are not 5, 3 and 50; "5 m" is five metres.
const CHANGES_SIZE =
  /^(?:m\b| *(?:(?:[kb]|[mbt]n|mio|mrd|(?:cent|dozen|hundred|thousand|lakh|crore|[a-z]+illi(?:on|ard)\w{0,2})s?)\b|[¢万億千百]))/i;

function numberIn(typed: string, spelling: Spelling, usage: Usage, commaGroups: boolean): string | undefined {
  if (isPlainNumeral(typed)) return typed;
  const text = toAscii(typed, localeAt(spelling, usage));
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const before = text.slice(0, match.index);
  const after = text.slice(match.index + match[0].length);
  const sign = SIGN.exec(before);
  const rest = before.slice(0, sign?.index);
  const isDoubtfulAfter = after && (DOUBT_AFTER.test(after) || CHANGES_SIZE.test(after) || /^ M\b/.test(after));
  const isDoubtful = isDoubtfulAfter || DOUBT_BEFORE.test(rest);
  if (isDoubtful || /\p{N}/u.test(before + after)) return undefined;
  const found = (sign?.[1] ?? '') + match[0];
  const numeral = isPlainNumeral(found)
    ? found
    : readNumeral(found, { ...spelling, strict: false }, usage, commaGroups);
  return typeof numeral === 'string' ? numeral : undefined;
}

/** `fits` must match the number, and its first group is the result. */
function numeric(fits: RegExp, commaGroups: boolean): NumericFilter {
  const extract = (text: string, spelling: Spelling, usage: Usage): string | undefined =>
    fits.exec(numberIn(text, spelling, usage, commaGroups) ?? '')?.[1];
  const filter: NumericFilter = (text, locale) =>
    // `list.map(integer)` passes an index.
    extract(text, LENIENT, { locale: typeof locale === 'string' ? locale : undefined, inList: false }) ?? text;
  return Object.assign(filter, { [EXTRACT]: extract });
}

/** Takes a whole number: `'qty: 1,000'` gives `'1000'`. */
export const integer: NumericFilter = numeric(/^([+-]?\d+)(?:\.0\d?(?<=0))?$/, true);

/** Takes a whole number that is not negative. */
export const posInteger: NumericFilter = numeric(/^(\+?\d+)(?:\.0\d?(?<=0))?$/, true);

/** Takes a whole number that is not positive. */
export const negInteger: NumericFilter = numeric(/^(-\d+|0+)(?:\.0\d?(?<=0))?$/, true);

/** Takes a number: `'€7,50'` gives `'7.50'`. */
export const decimal: NumericFilter = numeric(/^(.+)$/, false);

/** Takes a number that is not negative. */
export const posDecimal: NumericFilter = numeric(/^([^-]+)$/, false);

/** Takes a number that is not positive. */
export const negDecimal: NumericFilter = numeric(/^(-.+|[0.]+)$/, false);

/** Takes an amount and cuts it to two decimals: `'$1,019.999'` gives `'1019.99'`. */
export const dollars: NumericFilter = numeric(/^([^.]*\.\d\d?|[^.]+)/, true);
