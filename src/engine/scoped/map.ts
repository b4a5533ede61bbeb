import { mistake } from '../../errors/definition-error.js';
import { REQUIRED } from '../../errors/fault.js';
import { isFailure, isValue, Moved, type Settled, SKIPPED, type Value } from '../../errors/outcome.js';
import { EXACT, isPartial, modeWithin, PARTIAL } from '../../plan/mode.js';
import type { ObjectFrame, Property, Step } from '../../plan/plan.js';
import { anyHoldsGuarded, holdsGuarded, shapesOf } from '../../plan/properties.js';
import type { Scope } from '../../plan/scope.js';
import { exceed } from '../../sources/limits.js';
import { NOTHING } from '../../sources/parts.js';
import { valueIn } from '../../types/classes.js';
import { after, afterMembers, type Outcome } from '../../waiting/pending.js';
import { ObjectFailure, spendOn } from '../objects.js';
import { frameOf } from '../pinned.js';
import { settle } from '../settle.js';
import { meanwhile } from '../unjudged.js';
import { denialOfLoss, denialOfNewClass } from './losses.js';
import { type RecheckObject, takeScopedStep } from './steps.js';
import { asObject } from './stored.js';
import { ScopedObject } from './view.js';

const recheck: RecheckObject = (plan, { run, depth, mode: outer }, scope) => {
  if (depth > run.limits.depth) exceed('depth', run.limits);
  spendOn(NOTHING, plan.properties.length, run);
  const mode = PARTIAL | (modeWithin(plan, outer) & EXACT);
  const object = new ScopedObject({ plan, input: NOTHING, run, depth, mode, tag: undefined }, scope, true);
  return finish(plan.steps, unmapped(object), object);
};

const unmapped = ({ frame }: ScopedObject): Outcome[] => frame.plan.properties.map(() => undefined);

function take(steps: readonly Step[], outcomes: Outcome[], object: ScopedObject): void {
  for (const step of steps) outcomes[step.property.index] = takeScopedStep(step, outcomes, object, recheck);
}

/** Refuses an instance that would lose a guarded value within one of its properties. */
function guardLosses(instance: Value, outcomes: Outcome[], object: ScopedObject): Outcome {
  const { plan, run } = object.frame;
  const denials = plan.properties.map((property): Outcome => {
    const isReplaced = property.key in instance && !property.presence.isCurrent;
    const isReset = isReplaced || !isPartial(property, object.frame.mode);
    if (!isReset || !shapesOf(property).some(({ plans }) => anyHoldsGuarded(plans))) return undefined;
    const frame = frameOf(property, object.frame);
    return denialOfLoss(object.storedFor(property), valueIn(instance, property.key), frame);
  });
  return afterMembers([...denials, ...outcomes], run, (settled) => {
    const [denied, passed] = [settled.slice(0, denials.length), settled.slice(denials.length)];
    if (!denied.some(isFailure)) return instance;
    return new ObjectFailure(
      object.frame,
      passed.map((it, index) => denied[index] ?? meanwhile(it)),
      [],
    );
  });
}

/** Before that, refuses another class for the record, if it would get round a guard. */
function guardClass(instance: Value, outcomes: Outcome[], object: ScopedObject): Outcome {
  const { frame, record = {} } = object;
  return after(denialOfNewClass(record, frame), (denial): Outcome => {
    if (!denial) return guardLosses(instance, outcomes, object);
    return new Moved(denial, { to: 'param', name: frame.tag?.text ?? '' });
  });
}

function finish(steps: readonly Step[], outcomes: Outcome[], object: ScopedObject): Outcome {
  take(steps, outcomes, object);
  const outcome = settle(outcomes, object.frame);
  const { plan, tag } = object.frame;
  if (!object.isTop || !object.hasRecord || !(tag || holdsGuarded(plan))) return outcome;
  return after(outcome, (it) => (isValue(it) ? guardClass(it, outcomes, object) : it));
}

/** With no record, nothing else can be judged. What its handler needed, and a partial request left out, is asked for. */
function withoutRecord(early: ReadonlySet<Property>, settled: Settled[], { frame }: ScopedObject): Outcome {
  const isUnasked = meanwhile(settled[(frame.plan.current as Property).index]) === SKIPPED;
  const outcomes = frame.plan.properties.map((property) => {
    if (!early.has(property)) return SKIPPED;
    const outcome = meanwhile(settled[property.index]);
    return outcome === undefined && isUnasked && isPartial(property, frame.mode) ? REQUIRED : outcome;
  });
  return new ObjectFailure(frame, outcomes, []);
}

/** Loads the current record, and only then maps the rest. */
function mapAfterRecord(current: Property, object: ScopedObject): Outcome {
  const { plan, run } = object.frame;
  const count = plan.steps.findIndex(({ property }) => property === current) + 1;
  const first = plan.steps.slice(0, count);
  const early = new Set(first.map(({ property }) => property));
  const outcomes = unmapped(object);
  take(first, outcomes, object);
  return afterMembers(outcomes, run, (settled) => {
    const loaded = settled[current.index];
    if (isFailure(loaded)) return withoutRecord(early, settled, object);
    const problem = 'has current: true, but its value is no object. Give it a handler that loads the record.';
    if (isValue(loaded)) object.open(asObject(loaded) ?? mistake(current.subject, problem), early);
    else object.disown();
    return finish(plan.steps.slice(count), [...settled], object);
  });
}

/** Maps an object that has gates, a current record or an outer object. */
export function mapInScope(frame: ObjectFrame, around: Scope | undefined): Outcome {
  const { plan, mode } = frame;
  // With no stored object to complete it from, it must be whole.
  const isNew = around?.isUpdate && !asObject(around.stored) && !plan.current;
  const object = new ScopedObject(isNew ? { ...frame, mode: mode & ~PARTIAL } : frame, around, false);
  return plan.current ? mapAfterRecord(plan.current, object) : finish(plan.steps, unmapped(object), object);
}
