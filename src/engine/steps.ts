import { REQUIRED } from '../errors/fault.js';
import { asValue, BLANK, isFailure, isSent, isValue, NULL, type Settled, type Value } from '../errors/outcome.js';
import { frameIn, isExactJson, isLeftToRules, isPartial, PARTIAL, STRICT, withNothingStored } from '../plan/mode.js';
import type { Frame, ObjectFrame, Property, Shape, Step } from '../plan/plan.js';
import { isRewritten } from '../plan/properties.js';
import type { Check } from '../plan/rules.js';
import { JSON_FORMAT, MADE } from '../sources/input.js';
import { asRaw, type Raw } from '../sources/values.js';
import { valueIn } from '../types/classes.js';
import { objectOf } from '../types/entries.js';
import { NOT_NULL } from '../types/exact.js';
import { after, afterAll, type Outcome, Pending } from '../waiting/pending.js';
import { readOwnParam } from './aliases.js';
import { givenIn } from './build.js';
import { applyCheck, applyChecks } from './checks.js';
import { jsonTextIn, parseJsonText } from './free-form.js';
import { frameOf, readPinned } from './pinned.js';
import { siblingValue } from './seen.js';
import { judgeEarly, Unjudged } from './unjudged.js';
import { valuesOf } from './user-code.js';

/** The outcome of a property for which a blank was sent or, in a request that is not partial, nothing. */
function mapEmpty(frame: Frame): Outcome {
  const { property } = frame;
  const { shape, presence } = property;
  if (presence.isCheckbox && shape) return applyChecks(asValue(false), shape.leaf.checks, frame);
  if (!isPartial(property, frame.mode))
    return presence.isRequired && !isLeftToRules(property, frame.mode) ? REQUIRED : undefined;
  return shape?.emptied(presence.initial) ?? (presence.isOptional ? BLANK : REQUIRED);
}

export const mapBlank = (frame: Frame): Outcome => (frame.property.presence.isNullable ? NULL : mapEmpty(frame));

/** What `FormData` and `URLSearchParams` make of `null`. */
export const NULL_TEXT = asRaw('null');

/** In exact JSON, `null` never stands for "not sent". */
function mapNull({ property, mode }: Frame): Settled {
  return property.presence.isNullable || isLeftToRules(property, mode) ? NULL : NOT_NULL;
}

function mapExactParam(shape: Shape, sent: Raw, frame: Frame): Outcome {
  const { property, mode } = frame;
  // class-transformer shows a transform the `null` too.
  const isMapped = sent !== null || (isRewritten(property) && isLeftToRules(property, mode));
  const outcome = isMapped ? shape.map(sent, frame) : NULL;
  return outcome === NULL ? mapNull(frame) : outcome;
}

function mapOwnParam(sent: Raw | undefined, frame: Frame): Outcome {
  const { property, mode } = frame;
  const { shape, intake } = property;

  if (!shape || sent === undefined) return undefined;
  if (isExactJson(mode)) return mapExactParam(shape, sent, frame);
  if (intake.readsNull && sent === NULL_TEXT && !(mode & STRICT)) return BLANK;
  return intake.parsesJson ? mapJsonText(shape, sent, frame) : shape.map(sent, frame);
}

function mapJsonText(shape: Shape, sent: Raw, frame: Frame): Outcome {
  const { property, mode } = frame;
  const text = jsonTextIn(sent);
  const isPassedOver = mode & MADE && !isRewritten(property) && text && shape.parses(text, false);
  if (text === undefined || isPassedOver) return shape.map(sent, frame);
  return shape.map(parseJsonText(text, frame), frameIn(JSON_FORMAT, frame));
}

function mapFields(frame: Frame): Outcome {
  const { property } = frame;
  const { shape, fieldSet } = property;
  if (!fieldSet) return undefined;
  const raws = fieldSet.fields.map(({ param }) => readPinned(property, param, frame));
  const isNull = isExactJson(frame.mode) && raws.includes(asRaw(null)) && raws.every((raw) => (raw ?? null) === null);
  if (isNull) return mapNull(frame);
  // Beside a param, the fields build something new, which must be whole.
  return fieldSet.map(
    raws,
    shape ? { ...frame, mode: frame.mode & ~PARTIAL, scope: withNothingStored(frame.scope) } : frame,
  );
}

export function mapProperty(frame: Frame): Outcome {
  const { property } = frame;
  if (property.external === 'given') return asValue(valueIn(givenIn(frame.input), property.key));
  return mapSent(property.shape && readOwnParam(property, frame), frame);
}

/** The same, given what was sent for its own param. */
export function mapSent(sent: Raw | undefined, frame: Frame): Outcome {
  const { property } = frame;
  let outcome = mapOwnParam(sent, frame);
  if (!isSent(outcome)) outcome = mapFields(frame) ?? outcome;
  if (isSent(outcome) || outcome === NULL) return outcome;
  if (outcome === BLANK) return mapBlank(frame);
  return isPartial(property, frame.mode) ? undefined : mapEmpty(frame);
}

/** Runs a check that waits for siblings or for the whole list. */
function applyLaterCheck(check: Check, outcome: Settled, frame: Frame): Outcome {
  const { shape, isSet, presence } = frame.property;
  const isOnLeaves = !check.wholeList && shape?.levels;
  if (!isOnLeaves && !isValue(outcome)) return outcome;
  if (check.test && !isOnLeaves && !isSet && outcome !== null) return check.test(outcome) ? outcome : check.fault;
  return after(valuesOf(frame, check.needs), (values) => {
    const isJudged = (it: Settled): it is Value => isValue(it) && !(it === null && presence.hasNullItems);
    const judge = (it: Settled): Outcome => (isJudged(it) ? applyCheck(check, it, values, frame) : it);
    if (isOnLeaves) return shape.eachLeaf(outcome, frame.run, judge);
    // A `Set` will hold each item once. Only a rule about repeats has a use for them.
    const isAboutRepeats = check.kind === 'rule' && check.rule.keywords?.uniqueItems;
    if (!isSet || isAboutRepeats || !Array.isArray(outcome)) return judge(outcome);
    return after(judge(asValue([...new Set(outcome)])), (judged) => (isFailure(judged) ? judged : outcome));
  });
}

export function applyLaterChecks(earlier: Outcome, frame: Frame, from = 0): Outcome {
  const { laterChecks } = frame.property;
  let outcome = earlier;
  for (let at = from; at < laterChecks.length; at++) {
    if (outcome instanceof Pending) return applyWhenSettled(outcome, frame, at);
    outcome = applyLaterCheck(laterChecks[at] as Check, outcome, frame);
  }
  return outcome;
}

const applyWhenSettled = (outcome: Outcome, frame: Frame, from: number): Outcome =>
  after(outcome, (settled) => applyLaterChecks(settled, frame, from));

/** Nothing waits for a sibling until it is asked for, so a property that was not sent makes no pending work. */
function siblingsFor({ needs }: Step, needed: readonly Outcome[], object: ObjectFrame): Frame['siblings'] {
  // The items of a list must all see the same default, or their loads could not be shared.
  let defaults: Settled[] | undefined;
  function valueAt(position: number, outcome: Settled): Settled {
    const sibling = needs[position] as Property;
    if (outcome !== undefined) return siblingValue(sibling, outcome, object);
    return ((defaults ??= [])[position] ??= siblingValue(sibling, outcome, object));
  }
  return (keys) => {
    const positions = keys.map((key) => needs.findIndex((it) => it.key === key));
    const outcomes = positions.map((position) => needed[position]);
    return afterAll(outcomes, (settled) => {
      const values = positions.map((position, index) => valueAt(position, settled[index]));
      return values.some(isFailure) ? undefined : objectOf(keys, values);
    });
  };
}

/**
 * Takes one step: gives a property's outcome, from its `earlier` one and those of the siblings that the step needs.
 * This is the whole of the interpreter's work on a property, and the compiler's way for all but common input.
 */
export function takeStep(step: Step, earlier: Outcome, needed: Outcome[], object: ObjectFrame): Outcome {
  const { property, part } = step;
  if (part === 'checks' && !isSent(earlier)) return earlier;
  const frame = frameOf(property, object, step.needs.length ? siblingsFor(step, needed, object) : undefined);
  if (part === 'value') return mapProperty(frame);
  return part === 'checks' ? applyLaterChecks(earlier, frame) : takeLastStep(step, earlier, needed, object, frame);
}

function takeLastStep(step: Step, earlier: Outcome, needed: Outcome[], object: ObjectFrame, frame: Frame): Outcome {
  const { property } = step;
  const checked = after(earlier, (outcome) => property.lastCheck?.(outcome, frame));
  if (!step.isNeeded) return checked;
  return after(checked, (it) => (it instanceof Unjudged ? judgeEarly(it, step, needed, object) : it));
}
