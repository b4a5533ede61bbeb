import { faultOf, REQUIRED } from '../errors/fault.js';
import { type Failure, isFailure, Moved, type Settled, SKIPPED, type Value } from '../errors/outcome.js';
import { PARTIAL, REJECT } from '../plan/mode.js';
import type { Frame, ObjectFrame, Property, Values } from '../plan/plan.js';
import { isOuterKey } from '../plan/properties.js';
import { objectOf } from '../types/entries.js';
import { after, afterMembers, type Outcome } from '../waiting/pending.js';
import { build } from './build.js';
import { applyChecks } from './checks.js';
import { ObjectFailure } from './objects.js';
import { frameOf } from './pinned.js';
import { applyPresence } from './presence.js';
import { beforeJudging, meanwhile, sightOf, Unjudged } from './unjudged.js';
import { unknownNames } from './unknown.js';

const UNKNOWN = faultOf('unknown');
const NO_FAILURES: readonly Failure[] = [];

/** What a class's constraints see as `ctx.values`. */
function valuesFor(keys: readonly string[], instance: Value, { view }: ObjectFrame): Values {
  const valueOf = (key: string): unknown =>
    view && isOuterKey(key) ? view.above(key).value() : Reflect.get(instance, key);
  return objectOf(keys, keys.map(valueOf));
}

/** Runs the class's own constraints on an instance whose properties have all passed. */
export function checkInstance(instance: Value, outcomes: readonly Settled[], object: ObjectFrame): Outcome {
  const { plan, run, input, depth, mode, view } = object;
  const { whole } = plan;
  const checks = view ? whole.laterChecks.filter((check) => view.runs(check, outcomes)) : whole.laterChecks;
  if (!checks.length) return instance;
  const judged = view?.hasRecord ? build(outcomes, object, true) : instance;
  const siblings = (keys: readonly string[]): Values => valuesFor(keys, judged, object);
  const frame = { run, input, property: whole, depth, mode, siblings, scope: view?.scopeOf(whole) };
  const checked = view && !view.canJudge(checks, outcomes) ? SKIPPED : applyChecks(judged, checks, frame);
  return after(checked, (outcome) => (isFailure(outcome) ? new ObjectFailure(object, outcomes, [outcome]) : instance));
}

function unknownParams(object: ObjectFrame): Failure[] {
  return unknownNames(object)
    .slice(0, object.run.limits.issues + 1)
    .map((name) => new Moved(UNKNOWN, { to: 'param', name }));
}

/** Applies the rules that need every property's outcome: marks in `outcomes` what they require, and gives the object's own failures. */
function applyJointRules(outcomes: Settled[], object: ObjectFrame): readonly Failure[] {
  const { plan, mode } = object;
  const faults = plan.hasLateRules || mode & PARTIAL || object.view ? applyPresence(outcomes, object) : NO_FAILURES;
  return mode & REJECT ? [...faults, ...unknownParams(object)] : faults;
}

const isUnjudged = (outcome: Settled): boolean => typeof outcome === 'object' && outcome instanceof Unjudged;

function judgeAll(outcomes: Settled[], object: ObjectFrame): Outcome {
  const needsSight = object.plan.hasLastChecks && outcomes.some(isUnjudged);
  return needsSight ? judgeOnSight(outcomes, object) : conclude(outcomes, applyJointRules(outcomes, object), object);
}

/** Shows the instance to the checks that have to read it. */
function judgeOnSight(outcomes: Settled[], object: ObjectFrame): Outcome {
  const seen = outcomes.map(meanwhile);
  const own = applyJointRules(seen, object);
  const held = seen.map((outcome, index) => (outcome === REQUIRED ? outcome : beforeJudging(outcomes[index])));
  const sight = sightOf(held, object);
  const frameAt = (index: number): Frame => frameOf(object.plan.properties[index] as Property, object);
  const judged = outcomes.map((it, at) => (it instanceof Unjudged ? it.judge(held[at], sight, frameAt(at)) : held[at]));
  return afterMembers(judged, object.run, (final) =>
    conclude(final, own, object, object.view?.hasRecord ? undefined : sight.instance),
  );
}

function conclude(outcomes: Settled[], own: readonly Failure[], object: ObjectFrame, instance?: Value): Outcome {
  if (own.length || outcomes.some(isFailure)) return new ObjectFailure(object, outcomes, own);
  const built = instance ?? object.build?.(outcomes, object.input, object.mode) ?? build(outcomes, object);
  return object.plan.whole.laterChecks.length ? checkInstance(built, outcomes, object) : built;
}

/** Turns the properties' outcomes into the object's: its instance, or its failure. */
export function settle(outcomes: Outcome[], object: ObjectFrame): Outcome {
  // Only a scheduler makes work pending.
  if (!object.run.scheduler) return judgeAll(outcomes as Settled[], object);
  return afterMembers(outcomes, object.run, judgeAll, object);
}
