import type { Rule } from '../../constraints/rule.js';
import type { Check } from '../../plan/rules.js';
import { isoDay } from '../../types/iso-date.js';
import { BY_SIZE, type Order } from '../../types/order.js';
import type { Attributes, Bound, ValueType } from '../../types/value-type.js';
import { portablePattern, withOwnGroups } from '../portable-pattern.js';
import type { Rewriting } from '../rewriting.js';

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
  checks.flatMap((check) => {
    if (check.kind === 'rule') return check.rule;
    return check.kind === 'and' || check.kind === 'all' ? rulesIn(check.operands) : [];
  });

/** The lower and the upper bound that leave the least room. */
function tightest(rules: readonly Rule[], on: 'value' | 'length', order: Order): (Bound | undefined)[] {
  const ends = rules.flatMap(({ bounds }) => (bounds?.on === on ? bounds.ends : []));
  const finite = ends.filter(({ value }) => value !== Infinity && value !== -Infinity);
  const rising = finite.sort((a, b) => order.compare(a.value, b.value) || inwards(a) - inwards(b));
  return [rising.findLast(({ side }) => side === 'min'), rising.find(({ side }) => side === 'max')];
}

/** An open bound lies just within a closed one of the same value. */
const inwards = ({ side, isOpen }: Bound): number => Number(isOpen) * (side === 'min' ? 1 : -1);

const defined = (attributes: Record<string, Attributes[string] | undefined>): Attributes =>
  Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined)) as Attributes;

/** Of several rules that set one attribute, the first counts. */
const ownAttributes = (rules: readonly Rule[]): Attributes =>
  Object.assign({}, ...rules.map(({ attributes }) => attributes).reverse());

/**
 * A browser matches the whole value, so each pattern becomes a look ahead. It counts `maxlength` in UTF-16 units, of
 * which a code point may take two, and so the exact limit goes into the pattern.
 */
function joinPatterns(patterns: readonly string[], maxLength: number | undefined): string | undefined {
  const ahead = withOwnGroups(patterns)
    .map((source) => `(?=${/^\^[^|]*$/.test(source) ? '' : '.*?'}(?:${source}))`)
    .join('');
  if (maxLength !== undefined) return `${ahead}.{0,${maxLength}}`;
  const [first, ...others] = patterns;
  if (first === undefined) return undefined;
  const isAnchored = /^\^[^|]*[^\\]\$$/.test(first);
  return isAnchored && !others.length ? first : `${ahead}.*`;
}

function textAttributes(type: ValueType, rules: readonly Rule[], rewriting: Rewriting): Attributes {
  const [min, max] = tightest(rules, 'length', BY_SIZE).map((bound) => bound && Number(bound.value));
  const patterns = [type, ...rules].flatMap(({ pattern }) => {
    const holdsForInput = pattern && (rewriting === 'none' || pattern.ignoreCase);
    return (holdsForInput && portablePattern(pattern)) || [];
  });
  return defined({ minlength: min, maxlength: max && max * 2, pattern: joinPatterns(patterns, max) });
}

function rangeAttributes(
  { order, control }: ValueType,
  rules: readonly Rule[],
  timeZone: string | undefined,
): Attributes {
  const [min, max] = order
    ? tightest(rules, 'value', order).map((bound) => bound && control.bound?.(bound, timeZone))
    : [];
  return defined({ min, max });
}

/** Whether a number or date input may stand for the type at all. */
export const takesTypedInput = ({
  hasLocale,
  isSecret,
  rewriting,
}: Omit<Circumstances, 'texts' | 'timeZone'>): boolean => !hasLocale && !isSecret && rewriting !== 'any';

/** A date input also drops a day that does not exist. */
const hasNoSuchDay = (text: string): boolean => /^\d{4}-\d\d-\d\d/.test(text) && Number.isNaN(isoDay(text));

export const canShow = (shows: RegExp, texts: readonly string[]): boolean =>
  texts.every((text) => !text || (shows.test(text) && !hasNoSuchDay(text)));

/** The attributes that a type and its checks imply. They never refuse canonical input that the server would take. */
export function attributesOf(type: ValueType, checks: readonly Check[], circumstances: Circumstances): Attributes {
  const { rewriting, texts, timeZone, isSecret } = circumstances;
  const { input, attributes, shows } = type.control;
  if (!input) return {};
  const rules = rewriting === 'any' ? [] : rulesIn(checks);
  if (shows) {
    // A number or date input drops a value that it cannot read, and the sender would not see what was refused.
    const isReadable = takesTypedInput(circumstances) && canShow(shows, texts);
    if (!isReadable) return { type: isSecret ? 'password' : 'text' };
    return { type: input, ...attributes, ...rangeAttributes(type, rules, timeZone) };
  }
  const own = { type: input, ...attributes, ...ownAttributes(rules) };
  if (input !== 'text') return own;
  return { ...own, ...(isSecret && { type: 'password' }), ...textAttributes(type, rules, rewriting) };
}
