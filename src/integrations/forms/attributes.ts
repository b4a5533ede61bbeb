import type { Rule } from '../../constraints/rule.js';
import type { Check } from '../../plan/plan.js';
import type { ValueType } from '../../types/value-type.js';
import { portablePattern } from '../portable-pattern.js';
import type { Rewriting } from '../statable.js';
import { wallClock } from './spell.js';

/** HTML attributes by name; `true` is one with no value. */
export type Attributes = Record<string, string | number | true>;

/** What decides a control's attributes, beside its type and its checks. */
export interface Circumstances {
  readonly rewriting: Rewriting;
  readonly isSecret: boolean;
  /** A number or date input would not take what is typed in the property's locale. */
  readonly hasLocale: boolean;
  readonly timeZone: string | undefined;
  /** What the control has to show. */
  readonly texts: readonly string[];
}

/** The built-in rules that every value must pass. */
export const rulesIn = (checks: readonly Check[]): Rule[] =>
  checks.flatMap((check) =>
    check.kind === 'rule' ? check.rule : check.kind === 'and' || check.kind === 'all' ? rulesIn(check.operands) : [],
  );

function tightest(
  rules: readonly Rule[],
  names: RegExp,
  side: 'min' | 'max',
  toNumber: (bound: unknown, isOpen: boolean) => number = Number,
): number | undefined {
  const bounded = rules.filter(({ name, details }) => names.test(name) && details[side] !== undefined);
  const bound = Math[side === 'min' ? 'max' : 'min'](
    ...bounded.map(({ name, details }) => toNumber(details[side], /^[lg]t$/.test(name))),
  );
  return Number.isFinite(bound) ? bound : undefined;
}

const ORDER = /^(?:range|[lg][te])$/;

const defined = (attributes: Record<string, string | number | boolean | undefined>): Attributes =>
  Object.fromEntries(
    Object.entries(attributes).filter(([, value]) => value !== undefined && value !== false),
  ) as Attributes;

function numberAttributes(type: ValueType, rules: readonly Rule[]): Attributes {
  const isWhole = type.name === 'integer' || type.name === 'bigint';
  // Steps count from `min`, so for whole numbers it must be whole itself.
  const low = (bound: unknown, isOpen: boolean): number =>
    !isWhole ? Number(bound) : isOpen ? Math.floor(Number(bound)) + 1 : Math.ceil(Number(bound));
  const high = (bound: unknown, isOpen: boolean): number => 0 - low(-Number(bound), isOpen);
  return defined({
    type: 'number',
    step: isWhole ? 1 : 'any',
    min: tightest(rules, ORDER, 'min', low),
    max: tightest(rules, ORDER, 'max', high),
  });
}

function dateAttributes(rules: readonly Rule[], timeZone: string | undefined): Attributes {
  const day = (side: 'min' | 'max'): string | undefined => {
    const bound = tightest(rules, ORDER, side);
    return bound === undefined ? bound : wallClock(new Date(bound), timeZone).slice(0, 10);
  };
  return defined({ type: 'date', min: day('min'), max: day('max') });
}

const TEXT_TYPES: Readonly<Record<string, string>> = {
  email: 'email',
  url: 'url',
  phone: 'tel',
  american_phone: 'tel',
};

function textAttributes(type: ValueType, rules: readonly Rule[], { rewriting, isSecret }: Circumstances): Attributes {
  const [min, max] = (['min', 'max'] as const).map((side) => tightest(rules, /length$/, side));
  const patterns = [type, ...rules].flatMap(
    ({ pattern }) => (pattern && (rewriting === 'none' || pattern.ignoreCase) && portablePattern(pattern)) || [],
  );
  // A browser matches the whole value, so each pattern becomes a look ahead. It counts `maxlength` in UTF-16 units, of
  // which a code point may take two, and so the exact limit goes into the pattern.
  const ahead = patterns.map((source) => `(?=${/^\^[^|]*$/.test(source) ? '' : '.*?'}(?:${source}))`).join('');
  const isWhole = patterns.length === 1 && max === undefined && /^\^[^|]*[^\\]\$$/.test(patterns[0]!);
  const pattern = isWhole
    ? patterns[0]
    : ahead || max !== undefined
      ? `${ahead}.${max === undefined ? '*' : `{0,${max}}`}`
      : undefined;
  const inputType = rules.map(({ name }) => TEXT_TYPES[name]).find((it) => typeof it === 'string');
  return defined({
    type: isSecret ? 'password' : (inputType ?? 'text'),
    minlength: min,
    maxlength: max && max * 2,
    pattern,
  });
}

/** The attributes that a type and its checks imply. They never refuse canonical input that the server would take. */
export function attributesOf(type: ValueType, checks: readonly Check[], circumstances: Circumstances): Attributes {
  const { rewriting, hasLocale, texts, timeZone, isSecret } = circumstances;
  const rules = rewriting === 'any' ? [] : rulesIn(checks);
  // A number or date input drops a value that it cannot read, and the sender would not see what was refused.
  const shows = (pattern: RegExp): boolean =>
    !hasLocale && !isSecret && rewriting !== 'any' && texts.every((text) => !text || pattern.test(text));
  if (type.kind === 'file')
    return defined({
      type: 'file',
      accept: (rules.find(({ name }) => name === 'file_type')?.details.types as string[] | undefined)?.join(','),
    });
  if (type.name === 'checkbox') return { type: 'checkbox' };
  if (type.values || type.kind === 'boolean') return {};
  if (type.kind === 'text') return textAttributes(type, rules, circumstances);
  const asText = { type: isSecret ? 'password' : 'text' };
  if (type.kind === 'date') return shows(/^\d{4}-\d\d-\d\d$/) ? dateAttributes(rules, timeZone) : asText;
  if (type.name === 'hex') return { ...asText, pattern: '[0-9A-Fa-f]+' };
  return shows(/^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i) ? numberAttributes(type, rules) : asText;
}
