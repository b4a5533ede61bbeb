/** As far as a JavaScript number reaches. Beyond it, a short exponent would make a huge text. */
const MAX_EXPONENT = 324;

/** Spells a numeral exactly, with no exponent, plus sign or leading zero; `undefined` if it is none or out of reach. */
export function toDecimalText(numeral: string): string | undefined {
  const [, sign, whole = '', fraction = '', exponent = 0] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(numeral) ?? [];
  if (!(whole + fraction) || Math.abs(+exponent) > MAX_EXPONENT) return undefined;
  const point = whole.length + +exponent;
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0');
  const before = digits.slice(0, Math.max(0, point)).replace(/^0+/, '') || '0';
  const after = digits.slice(Math.max(0, point));
  return (sign === '-' && /[1-9]/.test(digits) ? '-' : '') + before + (after && `.${after}`);
}

/** Orders two numerals without rounding either; NaN if one is not a numeral. */
export function compareNumerals(left: string, right: string): number {
  const [a, b] = [left, right].map((numeral) => toDecimalText(numeral)?.split('.'));
  if (!a || !b) return NaN;
  const scale = Math.max(a[1]?.length ?? 0, b[1]?.length ?? 0);
  const scaled = ([whole, fraction = '']: string[]): bigint => BigInt(whole + fraction.padEnd(scale, '0'));
  return Number(scaled(a) - scaled(b));
}
