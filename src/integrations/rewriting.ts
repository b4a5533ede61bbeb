import { NAMED_FILTERS } from '../filters/named.js';
import type { Check, Filtering, Property, Shape } from '../plan/plan.js';

const { trim, strip, lc, uc, ucfirst } = NAMED_FILTERS;
const KEEP_CANONICAL: unknown[] = [trim, strip];
const CHANGE_CASE: unknown[] = [lc, uc, ucfirst];

/** What becomes of canonical input before the rules see it. A rule holds for the input itself only so far. */
export type Rewriting = 'none' | 'case' | 'any';

export function rewritingOf(filtering: Filtering | undefined, outer: Rewriting = 'none'): Rewriting {
  const filters = filtering?.filters.filter((filter) => !KEEP_CANONICAL.includes(filter)) ?? [];
  if (outer === 'any' || filters.some((filter) => !CHANGE_CASE.includes(filter))) return 'any';
  return filters.length ? 'case' : outer;
}

export const rewritingBefore = ({ transform }: Property): Rewriting => (transform ? 'any' : 'none');

/** The checks on each item, or on the list as a whole, wherever the plan has put them. */
export function checksOn(shape: Shape, { laterChecks }: Pick<Property, 'laterChecks'>): Check[] {
  const isList = shape.kind === 'list';
  return [...(isList ? [] : shape.checks), ...laterChecks.filter(({ wholeList }) => wholeList === isList)];
}
