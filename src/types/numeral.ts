import { type Fault, faultOf } from '../errors/fault.js';
import { cachedByName } from './intl-cache.js';
import { replaceEach } from './long-text.js';
import { localeAt, type Spelling, type Usage } from './value-type.js';

interface NumberStyle {
  readonly group: string | undefined;
  readonly decimal: string | undefined;
  /** Its own digits, and all that is rewritten in every locale, with what each is in ASCII. */
  readonly inAscii: ReadonlyMap<string, string>;
}

const codesFrom = (first: number, count: number): string[] =>
  Array.from({ length: count }, (_, offset) => String.fromCharCode(first + offset));

const FULL_WIDTH_AND_SPACES = [...codesFrom(0xff01, 94), ...codesFrom(0x2000, 11), ...'\u00a0\u202f\u205f\u3000'];

const IN_ASCII: ReadonlyMap<string, string> = new Map([
  ...FULL_WIDTH_AND_SPACES.map((character) => [character, character.normalize('NFKC')] as const),
  // The last three are direction marks, which Intl writes in Arabic and Hebrew.
  ...Object.entries({ '−': '-', '’': "'", '٫': '.', '٬': "'", '\u061c': '', '\u200e': '', '\u200f': '' }),
]);

export const numberStyle = cachedByName('locale', 'en-GB', (locale): NumberStyle => {
  // Intl falls back to the host's locale for one that it lacks.
  const format = new Intl.NumberFormat(Intl.NumberFormat.supportedLocalesOf(locale)[0] ?? '');
  const part = (type: string): string | undefined =>
    format.formatToParts(1234567.5).find((p) => p.type === type)?.value;
  return {
    group: part('group'),
    decimal: part('decimal'),
    inAscii: new Map([...IN_ASCII, ...[...'0123456789'].map((digit) => [format.format(+digit), digit] as const)]),
  };
});

const BEYOND_ASCII = /[^\0-\x7f]/gu;

/** Rewrites full-width forms, the minus sign, odd spaces and the locale's own digits and separators in ASCII. */
export function toAscii(text: string, locale: string | undefined): string {
  const inAscii = locale === undefined ? IN_ASCII : numberStyle(locale).inAscii;
  return replaceEach(text, BEYOND_ASCII, (match) => inAscii.get(match[0]) ?? match[0]);
}

export const GROUP_OR_POINT = faultOf('ambiguous:separator');
const COMMA_IN_LIST = faultOf('ambiguous:comma_in_list');

const GROUPS_IN_LIST = faultOf('ambiguous:groups_in_list');
const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const UNGROUPED = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const ONE_GROUP_OR_FRACTION = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
// Groups of three, or of two before the last three as in India. No one writes those with points, but a version looks so.
const GROUPED = /^([+-]?[1-9]\d{0,2}([., '])(?:(?:\d{3}\2)*|(?<!\.)(?:\d\d\2)+)\d{3})(?:(?!\2)[.,](\d+))?$/;
/** Keeps `BigInt()`, whose time is more than linear, quick. */
export const MAX_NUMERAL_LENGTH = 4096;

/** Whether it is spelt as we would spell it, and means the same in every locale. A point before three digits may not. */
export const isPlainNumeral = (text: string): boolean =>
  text.length <= MAX_NUMERAL_LENGTH && /^(?:-?[1-9]\d*|0)(?:\.(?:\d\d?|\d{4,}))?$/.test(text);

type Numeral = string | Fault | undefined;

/**
 * Reads a number as people type it, and spells it as JavaScript does; `undefined` if it is none.
 * With `commaGroups`, and no locale to say otherwise, `1,000` is a thousand.
 */
export function readNumeral(typed: string, spelling: Spelling, usage: Usage, commaGroups = false): Numeral {
  if (typed.length > MAX_NUMERAL_LENGTH) return undefined;
  if (spelling.strict && usage.locale !== null) return JSON_NUMBER.test(typed) ? typed : undefined;
  const locale = localeAt(spelling, usage);
  const style = locale === undefined ? undefined : numberStyle(locale);
  const text = toAscii(typed, locale).trim();
  if (usage.inList && /\d,|,\d/.test(text)) return COMMA_IN_LIST;

  if (usage.inList && hasGroups(text, !!usage.locale && style?.group === '.')) return GROUPS_IN_LIST;
  const mark = ONE_GROUP_OR_FRACTION.exec(text)?.[1];
  if (mark === '.') {
    // A number input sends a point in every locale, so only the property's own locale makes it a separator.
    if (style?.group !== '.') return text;
    return usage.locale ? text.replace('.', '') : GROUP_OR_POINT;
  }
  if (mark && style?.decimal !== ',') {
    const isGroup = style ? style.group === ',' : commaGroups;
    return isGroup ? text.replace(',', '') : GROUP_OR_POINT;
  }
  if (!UNGROUPED.test(text)) return withoutGroups(text);
  if (style?.group === ',' && text.includes(',')) return undefined;
  return text.replace(',', '.');
}

const hasGroups = (text: string, mayHavePoints: boolean): boolean =>
  /\d[ ']+\d/.test(text) || (!mayHavePoints && GROUPED.test(text) && !UNGROUPED.test(text));

function withoutGroups(text: string): string | undefined {
  const [, whole, separator = '', fraction] = GROUPED.exec(text) ?? [];
  const digits = whole?.replaceAll(separator, '');
  return fraction ? `${digits}.${fraction}` : digits;
}
