import { type Fault, faultOf, typeFault } from '../errors/fault.js';
import { digitsAt, EXACT_DIGITS, LongNumber, toDecimalText } from './decimal-text.js';
import { GROUP_OR_POINT, isPlainNumeral, MAX_NUMERAL_LENGTH, numberStyle, readNumeral } from './numeral.js';
import { BY_SIZE, decimalIdentityOf } from './order.js';
import type { Bound, ControlFacts, Spelling, Usage, ValueType } from './value-type.js';

const NOT_NUMBER = typeFault('number', 'number');
const NOT_INTEGER = typeFault('integer', 'integer');
const SEPARATED = faultOf('ambiguous:whole_number');
const NOT_HEX = typeFault('hex', 'hex');
const OUT_OF_REACH = typeFault('number', 'number_size');
const ROUNDED = typeFault('number', 'rounded');

/** The whole number in the commonest spelling, plain digits with no leading zero, or -1. */
export function plainDigits(raw: unknown): number {
  if (typeof raw !== 'string' || raw.length === 0 || raw.length > EXACT_DIGITS) return -1;
  const hasLeadingZero = raw.length > 1 && raw.charCodeAt(0) === 48;
  return hasLeadingZero ? -1 : digitsAt(raw, 0, raw.length);
}

export function exactText(raw: unknown, spelling: Spelling, usage: Usage, fault: Fault): string | Fault {
  if (typeof raw === 'number' || typeof raw === 'bigint') return toDecimalText(String(raw)) ?? fault;
  if (raw instanceof LongNumber) return (raw.text.length <= MAX_NUMERAL_LENGTH && toDecimalText(raw.text)) || fault;
  if (typeof raw !== 'string') return fault;
  if (isPlainNumeral(raw)) return raw;
  const numeral = readNumeral(raw, spelling, usage);
  if (typeof numeral !== 'string') return numeral ?? fault;
  return toDecimalText(numeral) ?? fault;
}

function wholeText(raw: unknown, spelling: Spelling, usage: Usage): string | Fault {
  const text = exactText(raw, spelling, usage, NOT_INTEGER);
  if (text === GROUP_OR_POINT) return SEPARATED;
  if (typeof text !== 'string') return text;
  if (text === raw && !text.includes('.')) return text;
  if (spelling.strict && typeof raw === 'string' && /[.e]/i.test(raw)) return NOT_INTEGER;
  return /^(-?\d+)(?:\.0+)?$/.exec(text)?.[1] ?? NOT_INTEGER;
}

function toNumber(text: string | Fault): number | Fault {
  if (typeof text !== 'string') return text;
  const number = Number(text);
  const isTooSmall = number === 0 && /[1-9]/.test(text);
  if (isTooSmall || Math.abs(number) > Number.MAX_SAFE_INTEGER) return OUT_OF_REACH;
  return number;
}

/** A long fraction may lose its last digits, but a whole number is often an id. */
export function toDouble(text: string): number | undefined {
  const number = Number(text);
  const isChanged = /^-?\d+$/.test(text) && toDecimalText(String(number)) !== text;
  return isChanged || !Number.isFinite(number) ? undefined : number;
}

function spelledNumber(raw: unknown, spelling: Spelling, usage: Usage): number | Fault {
  // A schema's `number` is of any size.
  if (spelling.isExact && Number.isFinite(raw)) return raw as number;
  if (spelling.isExact && raw instanceof LongNumber) return toDouble(raw.text) || OUT_OF_REACH;
  const plain = plainDigits(raw);
  if (plain >= 0) return plain;

  return toNumber(exactText(raw, spelling, usage, NOT_NUMBER));
}

function spelledInteger(raw: unknown, spelling: Spelling, usage: Usage): number | Fault {
  const plain = plainDigits(raw);
  return plain >= 0 ? plain : toNumber(wholeText(raw, spelling, usage));
}

export function spellNumber(value: number | bigint | string, { locale }: Spelling): string {
  const text = toDecimalText(String(value)) ?? String(value);
  // Where dots group thousands, "1.234" is not what it seems; with an exponent it is.
  const looksGrouped =
    locale !== undefined && numberStyle(locale).group === '.' && /^-?[1-9]\d{0,2}\.\d{3}$/.test(text);
  return looksGrouped ? `${text}e0` : text;
}

const finite = (number: number): number | undefined => (Number.isFinite(number) ? number + 0 : undefined);

/** Steps count from `min`, so for whole numbers it must be whole itself. */
function wholeBound({ side, value, isOpen }: Bound): number | undefined {
  const bound = Number(value);
  if (side === 'min') return finite(isOpen ? Math.floor(bound) + 1 : Math.ceil(bound));
  return finite(isOpen ? Math.ceil(bound) - 1 : Math.floor(bound));
}

export const NUMBER_INPUT: ControlFacts = {
  input: 'number',
  attributes: { step: 'any' },
  shows: /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i,
  bound: ({ value }) => finite(Number(value)),
};
export const WHOLE_INPUT: ControlFacts = { ...NUMBER_INPUT, attributes: { step: 1 }, bound: wholeBound };

// Adding zero turns -0 into 0, as it is in text.
export const numberType: ValueType<number> = {
  kind: 'number',
  order: BY_SIZE,
  spell: spellNumber,
  schema: { keywords: { type: 'number' }, checkedAs: 'number' },
  control: NUMBER_INPUT,
  convert: (raw, spelling, usage) =>
    typeof raw === 'number' && Math.abs(raw) <= Number.MAX_SAFE_INTEGER ? raw + 0 : spelledNumber(raw, spelling, usage),
};

export const integerType: ValueType<number> = {
  kind: 'number',
  order: BY_SIZE,
  schema: {
    keywords: { type: 'integer' },
    checkedAs: 'number',
    exactKeywords: { minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER },
  },
  control: WHOLE_INPUT,
  convert: (raw, spelling, usage) =>
    typeof raw === 'number' && Number.isSafeInteger(raw) ? raw + 0 : spelledInteger(raw, spelling, usage),
};

const hasTooManyDigits = (raw: unknown): boolean =>
  typeof raw === 'number' &&
  Number.isFinite(raw) &&
  (Math.abs(raw) >= 10 ** EXACT_DIGITS || Number(raw.toPrecision(EXACT_DIGITS)) !== raw);

export const WHOLE_NUMBER = /^-?(0|[1-9]\d*)$/;

export const bigintType: ValueType<bigint> = {
  kind: 'bigint',
  order: BY_SIZE,
  schema: {
    keywords: { type: 'integer' },
    checkedAs: 'number',
    textPattern: String.raw`^-?\d+$`,
    exactText: WHOLE_NUMBER,
  },
  control: WHOLE_INPUT,
  convert(raw, spelling, usage) {
    if (hasTooManyDigits(raw) && !Number.isSafeInteger(raw)) return ROUNDED;
    const text = wholeText(raw, spelling, usage);
    return typeof text === 'string' ? BigInt(text) : text;
  },
};

export const decimalType: ValueType<string> = {
  kind: 'decimal',
  order: BY_SIZE,
  identity: decimalIdentityOf,
  spell: spellNumber,
  schema: {
    keywords: { type: 'number' },
    checkedAs: 'number',
    textPattern: String.raw`^-?\d+(\.\d+)?$`,
    exactText: /^-?(0|[1-9]\d*)(\.\d+)?$/,
    example: '12.50',
  },
  control: NUMBER_INPUT,
  convert: (raw, spelling, usage) => (hasTooManyDigits(raw) ? ROUNDED : exactText(raw, spelling, usage, NOT_NUMBER)),
};

export const hexType: ValueType<number> = {
  kind: 'number',
  order: BY_SIZE,
  spell: (value) => value.toString(16),
  schema: {
    keywords: { type: 'string', pattern: '^[0-9A-Fa-f]+$' },
    exactKeywords: { pattern: '^0*1?[0-9A-Fa-f]{1,13}$' },
    isEncoded: true,
  },
  control: { input: 'text', attributes: { pattern: '[0-9A-Fa-f]+' } },
  convert(raw, { strict }) {
    if (typeof raw !== 'string' || !/^[\da-f]+$/i.test(strict ? raw : raw.trim())) return NOT_HEX;
    const number = parseInt(raw, 16);
    return Number.isSafeInteger(number) ? number : OUT_OF_REACH;
  },
};
