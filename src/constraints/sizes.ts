import { mistake } from '../errors/definition-error.js';
import type { MessageKey } from '../errors/english.js';
import { codeOf } from '../errors/fault.js';
import { valueIn } from '../types/classes.js';
import { type Identity, identityOf } from '../types/order.js';
import { endsOf } from '../types/value-type.js';
import type { ConstraintDefinition } from './constraint.js';
import { checkSizes, COMPARABLE, equalityRule, rule, type Rule, TEXT } from './rule.js';

/** The items of a list, or the values of a record or a map. */
function itemsIn(whole: object): readonly unknown[] {
  if (Array.isArray(whole)) return whole;
  return whole instanceof Map ? [...whole.values()] : Object.values(whole);
}

function countKey(min: number, max: number): MessageKey {
  if (max === Infinity) return 'count:min';
  if (min === max) return 'count:exact';
  return min === 0 ? 'count:max' : 'count';
}

/** Passes a list, a record or a map of at least `min` items, and at most `max`. */
export function count(min: number, max = Infinity): ConstraintDefinition<unknown[]> {
  checkSizes('count', min, max);
  const details = max === Infinity ? { min } : { min, max };
  const traits = { wholeList: true, details, bounds: { on: 'items', ends: endsOf(details) } } as const;
  return rule(countKey(min, max), traits, (whole: object) => {
    const { length } = itemsIn(whole);
    return length >= min && length <= max;
  });
}

function hasNoRepeat(list: readonly unknown[], identity: Identity): boolean {
  if (!list.some(Array.isArray)) return new Set(list.map(identity)).size === list.length;
  // Each value gets a number, so that a list within the list can be spelt as text.
  const numbers = new Map<unknown, number>();
  const spelt = (item: unknown): string => {
    if (Array.isArray(item)) return `[${item.map(spelt).join()}]`;
    const key = identity(item);
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return String(numbers.get(key));
  };
  return new Set(list.map(spelt)).size === list.length;
}

/**
 * Passes a list with no item twice. Dates count by their instant, lists by their items, and what a handler loads by identity.
 * With a `property`, it passes rows of which no two have the same value there, and blames the later one.
 */
export function distinct(property?: string): ConstraintDefinition<unknown[]> {
  if (property !== undefined) return distinctBy(property);
  const traits = { wholeList: true, kinds: COMPARABLE, keywords: { uniqueItems: true } };
  return equalityRule('distinct', traits, (identity) => (list: unknown[]) => hasNoRepeat(itemsIn(list), identity));
}

function distinctBy(by: string): Rule<unknown[]> {
  if (typeof by !== 'string') mistake('distinct()', "takes the name of a row's property, or nothing.");
  return rule('distinct:by', { wholeList: true, by }, (rows) => {
    const values = itemsIn(rows).flatMap((row) => [valueIn(Object(row), by) ?? []].flat());
    return hasNoRepeat(values, identityOf);
  });
}

function hasCodePoints(text: string, min: number, max: number): boolean {
  let count = 0;
  for (let at = 0; at < text.length && count <= max; at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1) count++;
  return count >= min && count <= max;
}

function lengthRule(key: MessageKey, details: { min?: number; max?: number }): Rule<string> {
  checkSizes(codeOf(key), ...Object.values(details));
  const { min = 0, max = Infinity } = details;
  // A code point takes one or two units, so most texts need no counting.
  const surelyEnough = min * 2 - 1;
  const test = (text: string): boolean =>
    typeof text === 'string' && ((text.length >= surelyEnough && text.length <= max) || hasCodePoints(text, min, max));
  return rule(key, { kinds: TEXT, details, bounds: { on: 'length', ends: endsOf(details) } }, test);
}

/** Passes text of `min` to `max` code points. */
export const length = (min: number, max: number): ConstraintDefinition<string> =>
  lengthRule(min === max ? 'length:exact' : 'length', { min, max });

/** Passes text of at least `min` code points. */
export const minLength = (min: number): ConstraintDefinition<string> => lengthRule('min_length', { min });

/** Passes text of at most `max` code points. */
export const maxLength = (max: number): ConstraintDefinition<string> => lengthRule('max_length', { max });
