import { textIn } from '../types/decimal-text.js';
import type { ConstraintDefinition } from './constraint.js';
import { rule, TEXT } from './rule.js';

/** The leading digits and the lengths of each brand's numbers, under each of its names. */
const BRANDS: readonly [names: RegExp, numbers: RegExp][] = [
  [/^visa$/i, /^4(?:\d{12}|\d{15}|\d{18})$/],
  [/^(?:master ?card|mc)$/i, /^(?:5[1-5]\d\d|222[1-9]|22[3-9]\d|2[3-6]\d\d|27[01]\d|2720)\d{12}$/],
  [/^(?:american ?express|amex)$/i, /^3[47]\d{13}$/],
  [/^discover$/i, /^(?=6011|64[4-9]|65|622)\d{16,19}$/],
];

const numbersOf = (brand: unknown): RegExp | undefined => BRANDS.find(([names]) => names.test(textIn(brand)))?.[1];

/** The sum of the digits of each digit's double. */
const DOUBLED = [0, 2, 4, 6, 8, 1, 3, 5, 7, 9];

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let at = 0; at < digits.length; at++) {
    const digit = digits.charCodeAt(at) - 48;
    sum += (digits.length - at) % 2 ? digit : (DOUBLED[digit] as number);
  }
  return sum % 10 === 0;
}

/** Passes a card number with a right check digit, and of the brand that the sibling `typeProperty` names. */
export const ccNumber = (typeProperty?: string): ConstraintDefinition<string> =>
  rule('cc_number', { kinds: TEXT, needs: typeProperty ? [typeProperty] : [] }, (text: string, brand) => {
    const digits = textIn(text).replace(/[ -]/g, '');

    return /^(?!0+$)\d{12,19}$/.test(digits) && passesLuhn(digits) && (!brand || !!numbersOf(brand)?.test(digits));
  });

export const CARD_TYPE = new RegExp(BRANDS.map(([names]) => names.source).join('|'), 'i');

/** A card holds through the last day of its month, wherever on earth that day ends last. */
export function isUnexpired(text: string): boolean {
  const [, month, year] = /^(0?[1-9]|1[0-2]) ?[/-] ?(\d\d|\d{4})$/.exec(text) ?? [];
  return !!year && Date.now() < Date.UTC(Number(year.padStart(4, '20')), Number(month), 1, 12);
}
