import type { ParamName } from '../sources/names.js';
import type { ValueType } from '../types/value-type.js';
import type { FieldSet, Plan, Property, Shape } from './plan.js';
import { unlessLazy, type Check } from './rules.js';

/** The shape of a property's own param, and that of its fields, as far as it has them. */
export const shapesOf = ({ shape, fieldSet }: Property): (Shape | FieldSet)[] =>
  shape && !fieldSet ? [shape] : [shape, fieldSet].filter((it) => it !== undefined);

export const valueTypeIn = ({ shape, fieldSet }: Property): ValueType | undefined => (shape ?? fieldSet)?.valueType;

/** Every param that a property reads. */
export function paramsOf({ shape, param, fieldSet, intake }: Property): ParamName[] {
  const ofFields = fieldSet?.fields.map((field) => field.param) ?? [];
  return shape ? [param, ...intake.aliases, ...ofFields] : ofFields;
}

export const isFile = (property: Property): boolean =>
  shapesOf(property).some(({ valueType, handler }) => (valueType ?? unlessLazy(handler)?.input)?.kind === 'file');

/** Headers and cookies are not what the sender typed into a form, and are often credentials. */
export const isAmbient = ({ intake: { from } }: Property): boolean => from === 'header' || from === 'cookie';

/** It tells which record is meant or who is asking, and is no part of the record. */
export const isCircumstance = (property: Property): boolean => isAmbient(property) || property.intake.from === 'route';

/** What the key of an outer object's property begins with, once for each level. */
export const UP = '../';

export const isOuterKey = (key: string): boolean => typeof key === 'string' && key.startsWith(UP);

/** The app's own code rewrites what was sent for it, so its declaration does not say what may be sent. */
export const isRewritten = ({ shape }: Property): boolean => shape?.kind === 'wrapper';

/** These classes, and all that lie within them. */
export function plansReachedFrom(plans: readonly Plan[]): Plan[] {
  const reached = new Set(plans);
  for (const { properties } of reached)
    for (const plan of properties.flatMap(shapesOf).flatMap((shape) => shape.plans)) reached.add(plan);
  return [...reached];
}

/** Whether any property of these classes passes the test, or any of a class within them. */
export const someProperty = (plans: readonly Plan[], test: (property: Property) => boolean): boolean =>
  plansReachedFrom(plans).some(({ properties }) => properties.some(test));

const guarding = new WeakMap<Plan, boolean>();

/** Whether the class, or any within it, has an `@AllowIf`. */
export function holdsGuarded(plan: Plan): boolean {
  let known = guarding.get(plan);
  if (known === undefined) guarding.set(plan, (known = someProperty([plan], ({ gates }) => !!gates?.allowIf.length)));
  return known;
}

export const anyHoldsGuarded = (plans: readonly Plan[]): boolean => plans.some(holdsGuarded);

/** The checks on each value, wherever the plan has put them. */
export const checksOnEach = (leaf: Shape, { laterChecks }: Property): Check[] => [
  ...leaf.checks,
  ...laterChecks.filter(({ wholeList }) => !wholeList),
];

export const checksOnWhole = ({ laterChecks }: Property): Check[] => laterChecks.filter(({ wholeList }) => wholeList);

/** The checks, with those that `and()` and its like have joined. */
export const withOperands = (checks: readonly Check[]): Check[] =>
  checks.flatMap((check) => ('operands' in check ? [check, ...withOperands(check.operands)] : check));

/** The body or the query, if these classes pin to it all that they read from either. */
export function commonPartOf(plans: readonly Plan[]): 'body' | 'query' | undefined {
  const pins = plans.flatMap(({ properties }) => properties.filter((it) => !it.external).map((it) => it.intake.from));
  const [part, ...others] = new Set(pins.filter((from) => !from || from === 'body' || from === 'query'));
  return others.length ? undefined : part;
}
