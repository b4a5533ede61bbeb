import type { ParamName } from '../sources/names.js';
import type { FieldSet, Plan, Property, Shape } from './plan.js';

/** The shape of a property's own param, and that of its fields, as far as it has them. */
export const shapesOf = ({ shape, fieldSet }: Property): (Shape | FieldSet)[] =>
  [shape, fieldSet].filter((it) => it !== undefined);

/** Every param that a property reads. */
export function paramsOf({ shape, param, fieldSet }: Property): ParamName[] {
  const ofFields = fieldSet?.fields.map((field) => field.param) ?? [];
  return shape ? [param, ...ofFields] : ofFields;
}

/** Headers and cookies are not what the sender typed into a form, and are often credentials. */
export const isAmbient = ({ intake: { from } }: Property): boolean => from === 'header' || from === 'cookie';

/** The app's own code rewrites what was sent for it, so its declaration does not say what may be sent. */
export const isRewritten = ({ shape }: Property): boolean => shape?.kind === 'wrapper';

/** Whether any property of these classes passes the test, or any of a class within them. */
export function someProperty(plans: readonly Plan[], test: (property: Property) => boolean): boolean {
  const reached = new Set(plans);
  for (const { properties } of reached) {
    if (properties.some(test)) return true;
    for (const plan of properties.flatMap(shapesOf).flatMap((shape) => shape.plans)) reached.add(plan);
  }
  return false;
}
