/** As far as a JavaScript number reaches. Beyond it, a short exponent would make a huge text. */
const MAX_EXPONENT = 324;

const PLAIN_DECIMAL = /^-?[1-9]\d*(?:\.\d+)?$/;

/** Spells a numeral exactly, with no exponent, plus sign or leading zero; `undefined` if it is none or out of reach. */
export function toDecimalText(numeral: string): string | undefined {
  if (PLAIN_DECIMAL.test(numeral)) return numeral;
  const [, sign, whole = '', fraction = '', exponent = 0] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(numeral) ?? [];
  if (!(whole + fraction) || Math.abs(+exponent) > MAX_EXPONENT) return undefined;
  const point = whole.length + +exponent;
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0');
  const before = digits.slice(0, Math.max(0, point)).replace(/^0+/, '') || '0';
  const after = digits.slice(Math.max(0, point));
  return (sign === '-' && /[1-9]/.test(digits) ? '-' : '') + before + (after && `.${after}`);
}

/** The shortest spelling of what {@link toDecimalText} gave: `1.50` is `1.5`. */
export function withoutTrailingZeros(decimal: string): string {
  if (!decimal.includes('.')) return decimal;
  let end = decimal.length;
  while (decimal.charCodeAt(end - 1) === 48) end--;
  return decimal.slice(0, decimal[end - 1] === '.' ? end - 1 : end);
}

function wholeLength(decimal: string): number {
  const point = decimal.indexOf('.');
  return point < 0 ? decimal.length : point;
}

/** Orders two texts that {@link toDecimalText} gave, without rounding either. */
export function compareDecimals(left: string, right: string): number {
  const sign = left.startsWith('-') ? -1 : 1;
  if (left.startsWith('-') !== right.startsWith('-')) return sign;
  const byLength = wholeLength(left) - wholeLength(right);
  if (byLength) return sign * byLength;
  const a = withoutTrailingZeros(left);
  const b = withoutTrailingZeros(right);
  if (a === b) return 0;
  return a > b ? sign : -sign;
}

/** The number that the ASCII digits from `start` to `end` spell, or -1 if anything else is there. */
export function digitsAt(text: string, start: number, end: number): number {
  let number = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    number = number * 10 + digit;
  }
  return number;
}

/** Every decimal of this many digits survives the trip through a double. */
export const EXACT_DIGITS = 15;

/** A number in JSON that we have parsed ourselves, and that a double might not hold. */
export class LongNumber {
  constructor(readonly text: string) {}

  /** Keeps it from being taken for an object of params. */
  get [Symbol.toStringTag](): string {
    return 'LongNumber';
  }

  toString(): string {
    return this.text;
  }
}

/** For the app's code, which expects what `JSON.parse` gives. */
export const rounded = <Sent>(sent: Sent): Sent => (sent instanceof LongNumber ? (Number(sent.text) as Sent) : sent);

/** Whether this is text, a number or a boolean, whose `String` is what was sent. */
export const hasText = (sent: unknown): boolean =>
  sent instanceof LongNumber || (sent !== undefined && typeof sent !== 'object');

/** As `String`, but empty for a list, or an object whose `toString` is no function: a sender may have made those. */
export const textIn = (value: unknown): string =>
  Array.isArray(value) || typeof Object(value).toString !== 'function' ? '' : String(value);
