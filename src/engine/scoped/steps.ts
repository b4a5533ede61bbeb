import { type Fault, REQUIRED } from '../../errors/fault.js';
import { isFailure, type Settled, SKIPPED } from '../../errors/outcome.js';
import { isPartial, PARTIAL } from '../../plan/mode.js';
import type { Frame, Plan, Step, Values } from '../../plan/plan.js';
import { isCircumstance, isOuterKey, shapesOf, UP } from '../../plan/properties.js';
import type { Scope, Seen } from '../../plan/scope.js';
import { objectOf } from '../../types/entries.js';
import { after, afterAll, awaited, firstOf, type Outcome } from '../../waiting/pending.js';
import { modeOf } from '../pinned.js';
import { applyLaterChecks, mapProperty, takeStep } from '../steps.js';
import { denialOf, visibilityOf, wasSent } from './gates.js';
import { asOutcome, recheckConstraints, recheckValue, type Turn } from './recheck.js';
import { isBlankStored } from './stored.js';
import type { ScopedObject } from './view.js';

/** Runs the rules of a class on a stored object, for which nothing was sent. */
export type RecheckObject = (plan: Plan, frame: Frame, scope: Scope) => Outcome;

function turnOf(step: Step, needed: readonly Settled[], object: ScopedObject, recheckObject: RecheckObject): Turn {
  const { property, needs, innerNeeds } = step;
  let known: Map<string, Seen> | undefined;
  function see(key: string): Seen {
    const position = needs.findIndex((it) => it.key === key);
    const sibling = needs[position];
    // A class that only the data has named may need what nothing has waited for. That is then an error.
    const seen =
      known?.get(key) ?? (sibling ? object.see(sibling, needed[position]) : isOuterKey(key) && object.above(key));
    if (seen) (known ??= new Map()).set(key, seen);
    return seen as Seen;
  }
  function siblings(keys: readonly string[]): Values | undefined {
    const values = keys.map((key) => see(key).value());
    return values.some(isFailure) ? undefined : objectOf(keys, values);
  }

  const { current, stored, isUpdate } = object.scopeOf(property);
  const scope: Scope = {
    current,
    stored,
    isUpdate,
    outer: see,
    recheck: (shape, value) => recheckValue(shape, value, turn),
  };
  const { run, input, depth, mode: outer } = object.frame;
  const mode = modeOf(property, input, run, outer) | (isUpdate ? PARTIAL : 0);
  // Without a record or an outer need, what lies within can be left to either engine.
  const hasUse = current ?? innerNeeds.length;
  const frame = { run, input, property, depth: depth + 1, mode, siblings, scope: hasUse ? scope : undefined };
  const turn: Turn = {
    frame,
    innerNeeds,
    see,
    recheckObject: (plan, stored, shownBy) =>
      recheckObject(plan, frame, { ...scope, stored, isUpdate: true, shownBy: shownBy && UP + shownBy }),
  };
  return turn;
}

/** The outcome of a property that keeps its stored value: none, unless the request has made that value wrong. */
function keepStored(turn: Turn, object: ScopedObject): Outcome {
  const { property } = turn.frame;
  const stored = object.storedFor(property);
  const { isClosed, changedBy } = object.see(property, undefined);
  // A nested object must come out whole, and a property that the request has brought into view must have a value.
  const mustBeThere = changedBy ?? (!object.isTop && !object.isRecheck && !property.presence.partial);
  if (mustBeThere && !isClosed && isMissing(stored, turn.frame)) return REQUIRED;
  return asOutcome(firstOf(shapesOf(property), (held) => recheckValue(held, stored, turn, changedBy)));
}

function isMissing(stored: unknown, { property, mode }: Frame): boolean {
  const { isRequired, isNullable } = property.presence;
  if (!isRequired) return false;
  return stored === null ? !isNullable : stored === undefined || isBlankStored(stored, property, mode);
}

/** Takes a property whose gates have spoken. */
function passGates(turn: Turn, object: ScopedObject, denial: Fault | undefined, isSent: boolean): Outcome {
  const { frame, see } = turn;
  const { property } = frame;
  const visibility = visibilityOf(frame, see);
  const changedBy = property.gates?.onlyIf.map(({ sibling }) => see(sibling.key).changedBy).find(Boolean);
  object.verdicts.set(property, { isHidden: visibility === 'hidden', isDenied: !!denial, changedBy });
  if (visibility === 'shown' && !denial) {
    const isShownNow = changedBy && !isSent && !object.hasRecord && isPartial(property, frame.mode);
    return isShownNow && property.presence.isRequired ? REQUIRED : mapOpen(turn, object);
  }
  object.decided.add(property);
  if (visibility === 'hidden') return undefined;
  if (denial && isSent) return denial;
  if (denial) return object.keepsStored(property) ? keepStored(turn, object) : undefined;
  return isSent || !isPartial(property, frame.mode) ? SKIPPED : undefined;
}

function mapOpen(turn: Turn, object: ScopedObject): Outcome {
  const { property } = turn.frame;
  const outcome = object.isRecheck && !isCircumstance(property) ? undefined : mapProperty(turn.frame);
  return outcome === undefined && object.keepsStored(property) ? keepStored(turn, object) : outcome;
}

function mapValue(turn: Turn, object: ScopedObject): Outcome {
  const { frame } = turn;
  const { property } = frame;
  if (property.external === 'outer') return undefined;
  if (!property.gates) return mapOpen(turn, object);
  const isSent = wasSent(frame);
  const mayBeRequired = object.frame.plan.presence.length > 0 || property.gates.onlyIf.length > 0 || !object.isTop;
  // Asking may cost a query, so it is left out where the answer could change nothing.
  const matters = isSent || !isPartial(property, object.frame.mode) || (mayBeRequired && !object.isRecheck);
  return after(matters ? denialOf(frame) : undefined, (denial) => passGates(turn, object, denial, isSent));
}

function check(earlier: Settled, turn: Turn, object: ScopedObject): Outcome {
  const { property } = turn.frame;
  if (earlier !== undefined) return applyLaterChecks(earlier, turn.frame);
  const own = object.see(property, earlier);
  const isJudged = own.isStored && !object.verdicts.get(property)?.isHidden;
  return isJudged ? asOutcome(recheckConstraints(own, turn)) : undefined;
}

/** As `takeStep`, for an object that has a scope. Each step waits until all that it needs has settled. */
export function takeScopedStep(
  step: Step,
  outcomes: readonly Outcome[],
  object: ScopedObject,
  recheck: RecheckObject,
): Outcome {
  const { property, part, needs } = step;
  const earlier = outcomes[property.index];
  const needed = needs.map(({ index }) => outcomes[index]);
  if (part === 'last') {
    const isDecided = (): boolean => object.decided.has(property) || object.isRecheck;
    return after(earlier, (outcome) => (isDecided() ? outcome : takeStep(step, outcome, needed, object.frame)));
  }
  const outcome = afterAll([earlier, ...needed], ([own, ...settled]: Settled[]) => {
    const turn = turnOf(step, settled, object, recheck);
    return part === 'value' ? mapValue(turn, object) : check(own, turn, object);
  });
  return awaited(outcome, object.frame.run);
}
