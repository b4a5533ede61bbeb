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
