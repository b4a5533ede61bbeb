import { NAMED_FILTERS, WHITE_SPACE_FILTERS } from '../filters/named.js';
import type { Property } from '../plan/plan.js';
import { isRewritten } from '../plan/properties.js';
import type { Filtering } from '../plan/rules.js';
import type { ValueType } from '../types/value-type.js';

const { lc, uc, ucfirst } = NAMED_FILTERS;
const CHANGE_CASE: unknown[] = [lc, uc, ucfirst];

/** What becomes of canonical input before the rules see it. A rule holds for the input itself only so far. */
export type Rewriting = 'none' | 'case' | 'any';

export function rewritingOf(filtering: Filtering | undefined, outer: Rewriting = 'none'): Rewriting {
  const filters = filtering?.filters.filter((filter) => !WHITE_SPACE_FILTERS.includes(filter)) ?? [];
  if (outer === 'any' || filters.some((filter) => !CHANGE_CASE.includes(filter))) return 'any';
  return filters.length ? 'case' : outer;
}

export const rewritingBefore = (property: Property): Rewriting => (isRewritten(property) ? 'any' : 'none');

/** The type of a property that is one converted value, or one list of them. */
export function plainTypeOf({ shape }: Property): ValueType | undefined {
  if (!shape || shape.levels > Number(shape.isList)) return undefined;
  return shape.valueType;
}
