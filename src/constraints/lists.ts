import { identityOf } from './compare.js';
import type { ConstraintDefinition } from './constraint.js';
import { checkSizes, rule } from './rule.js';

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

/** Passes a list with no item twice. Dates count by their instant, and other objects by identity. */
export const distinct = (): ConstraintDefinition<unknown[]> =>
  rule(
    'distinct',
    'not repeat an item',
    { wholeList: true },
    (items: unknown[]) => new Set(items.map(identityOf)).size === items.length,
  );
