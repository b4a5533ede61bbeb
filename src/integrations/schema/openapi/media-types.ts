import { PARTIAL } from '../../../plan/mode.js';
import type { Plan, Property } from '../../../plan/plan.js';
import { isFile, shapesOf, someProperty } from '../../../plan/properties.js';
import type { Settings } from '../../../plan/rules.js';
import type { Root } from '../../../shapes/kinds.js';

const JSON_TYPE = 'application/json';

/** Whether each of these classes needs a file, wherever within it. */
function needFile(plans: readonly Plan[], outer: readonly Plan[] = []): boolean {
  const needs = (plan: Plan): boolean =>
    !outer.includes(plan) &&
    plan.properties.some(
      (it) =>
        it.presence.isRequired &&
        !it.presence.partial &&
        !it.gates &&
        (isFile(it) || shapesOf(it).some((shape) => needFile(shape.plans, [...outer, plan]))),
    );
  return plans.length > 0 && plans.every(needs);
}

/** The media types in which a whole body can be sent. `inBody` are its properties. */
export function mediaTypesOf(root: Root, inBody: readonly Property[], { mode, strict, isExact }: Settings): string[] {
  const isPartial = !!(mode & PARTIAL);
  if (root.isList) return [JSON_TYPE];
  if (someProperty(root.plans, isFile))
    return !isPartial && needFile(root.plans) ? ['multipart/form-data'] : [JSON_TYPE, 'multipart/form-data'];
  if (isExact) return [JSON_TYPE];
  // A client writes an object within a form as JSON text, which free-form data and `strict` do not parse.
  const needsJson = inBody.some(
    ({ shape, intake: { parsesJson } }) =>
      !parsesJson && (strict ? shape?.leaf.hasParamsBelow || shape?.readAs === 'asSent' : shape?.leaf.kind === 'json'),
  );
  return needsJson ? [JSON_TYPE] : [JSON_TYPE, 'application/x-www-form-urlencoded'];
}
