import { REQUIRED } from '../errors/fault.js';
import { asValue, BLANK, NULL, type Settled, SKIPPED } from '../errors/outcome.js';
import type { Property, Step } from '../plan/plan.js';
import { asRaw } from '../sources/values.js';
import { valueIn } from '../types/classes.js';
import { after, isSent, type Outcome } from '../waiting/pending.js';
import { givenValue } from './build.js';
import { applyChecks } from './checks.js';
import { applyRulesEarly } from './instance-rules.js';
import { parseIfJson } from './json-text.js';
import { readPinned } from './pinned.js';
import { type Frame, isPartial, type ObjectFrame, PARTIAL } from './run.js';
import { mapTransformed } from './transform.js';

/** The outcome of a property for which a blank was sent or, in a request that is not partial, nothing. */
function mapEmpty(property: Property, frame: Frame): Outcome {
  const { isCheckbox, isRequired, isOptional, shape } = property;
  if (isCheckbox && shape) return applyChecks(asValue(false), shape.leaf.checks, frame);
  if (isPartial(property, frame.mode)) return shape?.emptied(property.initial) ?? (isOptional ? BLANK : REQUIRED);
  if (isRequired) return REQUIRED;
  return undefined;
}

export function mapBlank(property: Property, frame: Frame): Outcome {
  if (property.isNullable) return NULL;
  return mapEmpty(property, frame);
}

/** What `FormData` and `URLSearchParams` make of `null`. */
export const NULL_TEXT = asRaw('null');

function mapOwnParam(property: Property, frame: Frame): Outcome {
  const { shape, param, transform } = property;
  if (!shape) return undefined;
  const sent = readPinned(property, param, frame);
  if (sent === undefined) return undefined;
  if (property.readsNull && sent === NULL_TEXT && !frame.run.settings.strict) return BLANK;
  const raw = property.parsesJson ? parseIfJson(sent, frame) : sent;
  if (transform) return mapTransformed(raw, shape, transform, frame);
  return shape.map(raw, frame);
}

function mapFields(property: Property, frame: Frame): Outcome {
  const { shape, fieldSet } = property;
  if (!fieldSet) return undefined;
  const raws = fieldSet.fields.map(({ param }) => readPinned(property, param, frame));
  // Beside a param, the fields build something new, which must be whole.
  return fieldSet.map(raws, shape ? { ...frame, mode: frame.mode & ~PARTIAL } : frame);
}

function mapProperty(property: Property, frame: Frame): Outcome {
  if (property.external === 'given') return givenValue(property.key, frame.input, frame.run);
  let outcome = mapOwnParam(property, frame);
  // Only a schema gives `null`, and it is then the value.
  if (outcome === NULL) return outcome;
  if (!isSent(outcome)) outcome = mapFields(property, frame) ?? outcome;
  if (isSent(outcome)) return outcome;
  if (outcome === BLANK) return mapBlank(property, frame);
  if (isPartial(property, frame.mode)) return undefined;
  return mapEmpty(property, frame);
}

/** Runs the checks that wait for siblings or for the whole list. */
function applyLaterChecks(earlier: Outcome, { laterChecks, shape }: Property, frame: Frame): Outcome {
  let outcome = earlier;
  for (const check of laterChecks) {
    const judge = (judged: Settled): Outcome => applyChecks(judged, [check], frame);
    outcome = after(outcome, (settled): Outcome => {
      if (check.wholeList || !shape) return judge(settled);
      return shape.eachLeaf(settled, frame.run, judge);
    });
  }
  return outcome;
}

/** A settled property's value, as its siblings see it. */
export function siblingValue(sibling: Property, outcome: Settled, { plan, mode }: ObjectFrame): Settled {
  if (outcome === BLANK) return undefined;
  if (outcome !== undefined) return outcome;
  if (isPartial(sibling, mode)) return SKIPPED;
  if (sibling.initial === undefined) return undefined;
  // From a new instance, since a default can be an object, or the time.
  return asValue(valueIn(new plan.type(), sibling.key));
}

function siblingsFor({ needs }: Step, needed: readonly Outcome[], object: ObjectFrame): Frame['siblings'] {
  if (!needs.length) return undefined;
  const siblings = new Map<string, Outcome>();
  needs.forEach((sibling, index) => {
    const value = after(needed[index], (outcome) => siblingValue(sibling, outcome, object));
    siblings.set(sibling.key, value);
  });
  return siblings;
}

/**
 * Takes one step: gives a property's outcome, from its `earlier` one and those of the siblings that the step needs.
 * This is the whole of the interpreter's work on a property, and the compiler's way for all but common input.
 */
export function takeStep(step: Step, earlier: Outcome, needed: readonly Outcome[], object: ObjectFrame): Outcome {
  const { property } = step;
  if (step.part === 'rules') return applyRulesEarly(step, earlier, needed, object);
  const { run, input, depth } = object;
  const mode = property.passesPartial ? object.mode | PARTIAL : object.mode;
  const frame = { run, input, property, depth: depth + 1, mode, siblings: siblingsFor(step, needed, object) };
  if (step.part === 'value') return mapProperty(property, frame);
  if (!isSent(earlier)) return earlier;
  return applyLaterChecks(earlier, property, frame);
}
