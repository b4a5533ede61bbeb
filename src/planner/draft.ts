import type { ConstraintSpec } from '../constraints/constraint.js';
import type { FieldsOptions, ParamOptions } from '../decorators/options.js';
import { mistake, orMistake } from '../errors/definition-error.js';
import { heard } from '../errors/promises.js';
import type { Plan } from '../plan/plan.js';
import { type Class, isClassWith } from '../types/classes.js';
import { isSchema } from '../types/json.js';
import { valueTypeOf } from '../types/type-spec.js';
import type { CheckTarget } from './checks.js';
import { isMapped, mergeDeclarations } from './inherit.js';
import { inScopeOf, matchesByKey, type MergedClass, type MergedProperty, type ParamsByKey } from './merged.js';
import type { Registry } from './registry.js';

/** What the planning of one property may ask of the planning around it. */
export interface Planning {
  readonly registry: Registry;
  /** Where classes refer to each other, the plan may not be filled in yet. */
  planFor(type: Class): Plan;
  /** The plan of a class that stands within another. */
  planNested(type: Class): Plan;
  /** A plan of its own for a class that `@Fields` fill. */
  planWithin(type: Class, outer: Outer): Plan;
  /** Plans a class that only the data names, during a call. */
  planLater(type: Class): Plan;
  /** Runs once every plan is filled in. */
  afterwards(verify: () => void): void;
}

/** What a property with `@Fields` passes on to the class that they fill, by the names of that class's params. */
export interface Outer {
  readonly subject: string;
  readonly locale: string | undefined;
  filtersFor(name: string): unknown[];
  constraintsFor(name: string): ConstraintSpec[];
}

/** A property on its way from declaration to plan. */
export interface Draft extends Planning {
  readonly owner: MergedClass;
  readonly outer: Outer | undefined;
  /** Another validator has the class's properties that have none of our decorators. */
  readonly isShared: boolean;
  readonly declared: MergedProperty;
  /** Those of `@Fields` and `@Param` together. */
  readonly options: FieldsOptions;
  readonly subject: string;
  readonly key: string;
  readonly name: string;
  /** Filled in once the types of all the class's properties are known. */
  readonly params: ParamsByKey;
  readonly initial: unknown;
  /** The part of the request that it is pinned to, by itself or by its class. */
  readonly part: ParamOptions['from'];
  /** From `design:type`. */
  readonly designType: unknown;
  labelOf(key: string): string;
}

/** The class's filters that reach the param `name`, then the property's own. */
export function filtersFor({ owner, outer, declared, options, key, params }: Draft, name: string): unknown[] {
  if (options.secret) return declared.filters;
  const rules = inScopeOf(owner.filters, key);
  const reaching = rules.filter((rule) => !rule.only || rule.only.test(name) || matchesByKey(rule, key, params));
  return [...(outer?.filtersFor(name) ?? []), ...reaching.map(({ spec }) => spec), ...declared.filters];
}

/** The class's `{ only }` constraints that reach the field `name`. */
export const fieldConstraints = ({ owner, outer, key }: Draft, name: string): ConstraintSpec[] => [
  ...(outer?.constraintsFor(name) ?? []),
  ...inScopeOf(owner.constraints, key)
    .filter(({ only }) => only?.test(name))
    .map(({ spec }) => spec),
];

/** The class's `{ only }` constraints that reach the property's value, then its own. `name` is its param, if it has one. */
export function valueConstraints({ owner, outer, declared, key, params }: Draft, name?: string): ConstraintSpec[] {
  const hasParam = name !== undefined;
  const rules = inScopeOf(owner.constraints, key);
  const reaching = rules.filter((rule) => (hasParam && rule.only?.test(name)) || matchesByKey(rule, key, params));
  const fromOuter = (hasParam && outer?.constraintsFor(name)) || [];
  return [...fromOuter, ...reaching.map(({ spec }) => spec), ...declared.constraints];
}

export function checkTargetOf({ registry, subject, labelOf }: Draft, type: CheckTarget['type']): CheckTarget {
  return { registry, subject, labelOf, type, isList: false };
}

/** Calls `() => Class`. A compiler may rewrite an arrow as a function, so one is told by its empty prototype. */
export function unwrap(spec: unknown, { registry }: Planning, subject: string): unknown {
  if (typeof spec !== 'function' || valueTypeOf(spec) || isClassWith(spec) || isSchema(spec)) return spec;
  const hasMembers = spec.prototype && Object.getOwnPropertyNames(spec.prototype).length > 1;
  const isClass =
    spec.prototype &&
    (hasMembers || /\bthis\b|\[native code]/.test(String(spec)) || isMapped(spec) || registry.handlersFor(spec).length);
  if (isClass) return spec;
  return orMistake(subject, 'has a type that could not be called to give a class', () => heard(spec()));
}

/** A nested class is read from whichever of these two its holder is. */
export const isParamsPart = (from: unknown): boolean => from === 'query' || from === 'body';

/** Takes the plan of a class that stands within another. */
export function nested(plan: Plan, { afterwards, subject, part }: Draft): Plan {
  afterwards(() => {
    const pinned = plan.properties.find(({ intake: { from } }) => isParamsPart(from));
    const problem = `but its class is nested in ${subject}.`;
    if (pinned)
      mistake(
        pinned.subject,
        `is pinned to the ${pinned.intake.from}, ${problem} Pin that property instead, or move this one out of the class.`,
      );
    const { from } = mergeDeclarations(plan.type).options;
    if (isParamsPart(from) && from !== part)
      mistake(
        plan.whole.subject,
        `is pinned to the ${from}, but is nested in ${subject}, which is not. Pin that property too.`,
      );
  });
  return plan;
}
