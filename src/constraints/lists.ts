import type { MessageKey } from '../errors/english.js';
import { endsOf } from '../types/facts.js';
import type { Identity } from '../types/identity.js';
import type { ConstraintDefinition } from './constraint.js';
import { checkSizes, COMPARABLE, equalityRule, rule } from './rule.js';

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
  return rule(
    countKey(min, max),
    { wholeList: true, details, bounds: { on: 'items', ends: endsOf(details) } },
    (whole: object) => {
      const { length } = itemsIn(whole);
      return length >= min && length <= max;
    },
  );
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

/** Passes a list with no item twice. Dates count by their instant, lists by their items, and what a handler loads by identity. */
export const distinct = (): ConstraintDefinition<unknown[]> =>
  equalityRule(
    'distinct',
    { wholeList: true, kinds: COMPARABLE, keywords: { uniqueItems: true } },
    (identity) => (list: unknown[]) => hasNoRepeat(itemsIn(list), identity),
  );
