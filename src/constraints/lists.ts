import { equalityRule } from './equality.js';
import type { ConstraintDefinition } from './constraint.js';
import { checkSizes, COMPARABLE, rule } from './rule.js';

/** Passes a list of at least `min` items, and at most `max`. */
export function count(min: number, max = Infinity): ConstraintDefinition<unknown[]> {
  checkSizes('count', min, max);
  const isOpen = max === Infinity;
  const amount = isOpen ? 'at least {min}' : min === max ? '{max}' : '{min} to {max}';
  return rule(
    'count',
    `have ${amount} ${(isOpen ? min : max) === 1 ? 'item' : 'items'}`,
    { wholeList: true, details: isOpen ? { min } : { min, max } },
    (items: unknown[]) => items.length >= min && items.length <= max,
  );
}

/** Passes a list with no item twice. Dates count by their instant, and what a handler loads by identity. */
export const distinct = (): ConstraintDefinition<unknown[]> =>
  equalityRule((identity) =>
    rule(
      'distinct',
      'not repeat an item',
      { wholeList: true, kinds: COMPARABLE },
      (items: unknown[]) => new Set(items.map(identity)).size === items.length,
    ),
  );
