import { mistake } from '../errors/definition-error.js';
import { REQUIRED } from '../errors/fault.js';
import { initialValue } from '../plan/class-plan.js';
import type { Plan, Property, Shape, Step } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import type { ParamName } from '../sources/names.js';
import { readParam } from '../sources/values.js';
import { applyChecks, applyLaterChecks } from './checks.js';
import { mapFields } from './fields.js';
import { BLANK, hasValue, SKIPPED } from './outcome.js';
import { after } from './pending.js';
import type { Place } from './place.js';
import { PARTIAL, type Run } from './run.js';
import { applyTransform } from './transform.js';
import { mapShape } from './values.js';

export const isPartial = (property: Property, mode: number): boolean => property.isPartial || !!(mode & PARTIAL);

/** What was sent for one of a property's params, in the part of the request that it is pinned to. */
export function readPinned({ from, subject }: Property, name: ParamName, input: Input, { parts }: Run): unknown {
  if (from && parts?.has(from)) return parts.read(from, name);
  if (!from || from === 'query' || from === 'body') return readParam(input, name);
  const fix = from === 'route' ? 'Pass the route option' : 'Pass the request itself';
  mistake(subject, `is pinned to ${from === 'route' ? 'the' : 'a'} ${from}, but this source has none. ${fix}.`);
}

/** The outcome of a property for which nothing, or a blank, was sent. */
export function mapAbsent(property: Property, wasSent: boolean, place: Place, mode: number): unknown {
  const partial = isPartial(property, mode);
  if (wasSent ? property.isNullable : partial) return wasSent ? null : undefined;
  const { shape } = property;
  if (property.isCheckbox && shape?.kind === 'scalar') return applyChecks(false, shape.checks, place);
  if (partial) return property.isOptional ? BLANK : REQUIRED;
  return property.isRequired ? REQUIRED : undefined;
}

function mapProperty(property: Property, place: Place, depth: number, outerMode: number): unknown {
  const { shape, fieldSet } = property;
  const { input, run } = place;
  const mode = property.isPartial ? outerMode | PARTIAL : outerMode;
  let outcome: unknown;
  const raw = shape && readPinned(property, property.param, input, run);
  if (raw !== undefined)
    outcome = mapShape(shape!, property.transform ? applyTransform(property, raw, place) : raw, place, depth + 1, mode);
  if (fieldSet && !hasValue(outcome)) {
    const raws = fieldSet.fields.map(({ param }) => readPinned(property, param, input, run));
    // Beside a param, the fields build something new, which must be whole.
    outcome = mapFields(fieldSet, raws, place, depth + 1, shape ? mode & ~PARTIAL : mode) ?? outcome;
  }
  return hasValue(outcome) ? outcome : mapAbsent(property, outcome === BLANK, place, mode);
}

/** A settled property's value, as its siblings see it. */
export function siblingValue(plan: Plan, sibling: Property, outcome: unknown, mode: number): unknown {
  if (outcome !== undefined) return outcome === BLANK ? undefined : outcome;
  if (isPartial(sibling, mode)) return SKIPPED;
  // From a new instance, since a default can be an object, or the time.
  return sibling.initial === undefined ? undefined : initialValue(new plan.type(), sibling.key);
}

export const listLevels = (shape: Shape | undefined): number =>
  shape?.kind === 'list' ? 1 + listLevels(shape.item) : 0;

/**
 * Takes one step: gives a property's outcome, from its `earlier` one and those of the siblings that the step needs.
 * This is the whole of the interpreter's work on a property, and the compiler's way for all but common input.
 */
export function takeStep(
  plan: Plan,
  step: Step,
  earlier: unknown,
  needed: readonly unknown[],
  input: Input,
  run: Run,
  depth: number,
  mode: number,
): unknown {
  const { property, needs } = step;
  const siblings = needs.length
    ? new Map(
        needs.map((sibling, index) => [
          sibling.key,
          after(needed[index], (outcome) => siblingValue(plan, sibling, outcome, mode)),
        ]),
      )
    : undefined;
  const place: Place = { run, input, property, siblings };
  if (step.part === 'value') return mapProperty(property, place, depth, mode);
  return hasValue(earlier)
    ? applyLaterChecks(earlier, property.laterChecks, listLevels(property.shape), place)
    : earlier;
}
