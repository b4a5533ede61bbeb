import { mistake } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import { paramName } from '../sources/names.js';
import { type Class, nameOf } from '../types/classes.js';
import type { UnionType } from '../types/unions.js';
import type { Planning } from './draft.js';
import { siteAfter } from './filters.js';
import type { Check, Filtering, Plan, ScalarShape, Shape, UnionShape } from './plan.js';
import { handlerFor, type Target, unwrap } from './target.js';
import type { Site } from '../types/value-type.js';

/** Takes the plan of a class that stands within another. */
export function nested(plan: Plan, planning: Planning, subject: string): Plan {
  planning.afterwards(() => {
    const pinned = plan.properties.find(({ from }) => from === 'query' || from === 'body');
    if (pinned)
      mistake(
        pinned.subject,
        `is pinned to the ${pinned.from}, but its class is nested in ${subject}. Pin that property instead.`,
      );
  });
  return plan;
}

export function unionShape(
  union: UnionType,
  planOf: (type: Class) => Plan,
  planning: Planning,
  checks: readonly Check[],
): UnionShape {
  const plans = new Map<string, Plan>();
  for (const [tag, spec] of Object.entries(union.classes)) {
    const type = unwrap(spec, planning);
    if (typeof type !== 'function')
      mistake(
        `unionOf('${union.unionOf}')`,
        `has no class for "${tag}". After a circular import, write () => TheClass.`,
      );
    plans.set(tag, planOf(type as Class));
  }
  const details = { expected: 'enum', values: Object.freeze([...plans.keys()]) };
  const fault = new Fault('type', '{label} must be one of: {values}.', details);
  return { kind: 'union', tag: paramName(union.unionOf), plans, fault, checks };
}

/** `filtering` is applied here, or has been applied already where `isFiltered`. */
export interface Reading {
  readonly filtering: Filtering | undefined;
  readonly site: Site;
  readonly isFiltered?: boolean;
}

export const scalarShape = (
  { type, handler }: Pick<Target, 'type' | 'handler'>,
  reading: Reading,
  checks: readonly Check[],
): ScalarShape =>
  ({
    kind: 'scalar',
    type,
    handler,
    filtering: reading.isFiltered ? undefined : reading.filtering,
    site: siteAfter(reading.filtering, reading.site),
    checks,
  }) as ScalarShape;

export function shapeOf(
  target: Target,
  reading: Reading,
  checks: readonly Check[],
  planning: Planning & { subject: string },
): Shape {
  const { subject } = planning;
  if (target.lists) {
    const isInnermost = target.lists === 1;
    const item = shapeOf(
      { ...target, lists: target.lists - 1 },
      isInnermost ? { ...reading, isFiltered: true } : reading,
      checks,
      planning,
    );
    const filtering = isInnermost && !reading.isFiltered ? reading.filtering : undefined;
    return { kind: 'list', item, filtering, isImplied: target.isImpliedList };
  }
  if (target.class) return { kind: 'object', plan: nested(planning.planFor(target.class), planning, subject), checks };
  if (!target.union) return scalarShape(target, reading, checks);
  const planOf = (type: Class): Plan =>
    handlerFor(type, planning)
      ? mistake(
          subject,
          `has ${nameOf(type)} in its union, but a handler loads that class. Give the union a class of its own to build.`,
        )
      : nested(planning.planFor(type), planning, subject);
  return unionShape(target.union, planOf, planning, checks);
}
