import { mistake } from '../errors/definition-error.js';
import { type Fault, faultOf, REQUIRED } from '../errors/fault.js';
import type { Failure, Settled, Value } from '../errors/outcome.js';
import { asValue, isFailure, isSent, isValue, Moved } from '../errors/outcome.js';
import { heard } from '../errors/promises.js';
import { isPartial, PARTIAL, REJECT } from '../plan/mode.js';
import type { Frame, ObjectFrame, PresenceRule, Property, Values } from '../plan/plan.js';
import { after, afterMembers, type Outcome } from '../waiting/pending.js';
import { build } from './build.js';
import { applyChecks } from './checks.js';
import { ObjectFailure } from './objects.js';
import { frameOf } from './pinned.js';
import { siblingValue } from './steps.js';
import { beforeJudging, meanwhile, sightOf, Unjudged } from './unjudged.js';
import { unknownNames } from './unknown.js';

const UNKNOWN = faultOf('unknown');
const NO_FAILURES: readonly Failure[] = [];

/** Runs the class's own constraints on an instance whose properties have all passed. */
export function checkInstance(instance: Value, outcomes: readonly Settled[], object: ObjectFrame): Outcome {
  const { plan, run, input, depth, mode } = object;
  const { whole } = plan;
  if (!whole.laterChecks.length) return instance;
  const siblings = (keys: readonly string[]): Values =>
    Object.fromEntries(keys.map((key) => [key, Reflect.get(instance, key)]));
  const checked = applyChecks(instance, whole.laterChecks, { run, input, property: whole, depth, mode, siblings });
  return after(checked, (outcome) => (isFailure(outcome) ? new ObjectFailure(object, outcomes, [outcome]) : instance));
}

function unknownParams(object: ObjectFrame): Failure[] {
  const names = unknownNames(object).slice(0, object.run.limits.issues + 1);
  return names.map((name) => new Moved(UNKNOWN, { to: 'param', name }));
}

/** Applies the rules that need every property's outcome: marks in `outcomes` what they require, and gives the object's own failures. */
function applyJointRules(outcomes: Settled[], object: ObjectFrame): readonly Failure[] {
  const { plan, mode } = object;
  const faults = plan.hasLateRules || mode & PARTIAL ? applyPresence(outcomes, object) : NO_FAILURES;
  return mode & REJECT ? [...faults, ...unknownParams(object)] : faults;
}

const isUnjudged = (outcome: Settled): boolean => typeof outcome === 'object' && outcome instanceof Unjudged;

function judgeAll(outcomes: Settled[], object: ObjectFrame): Outcome {
  const needsSight = object.plan.hasLastChecks && outcomes.some(isUnjudged);
  if (!needsSight) return conclude(outcomes, applyJointRules(outcomes, object), object);
  const seen = outcomes.map(meanwhile);
  const own = applyJointRules(seen, object);
  const held = seen.map((outcome, index) => (outcome === REQUIRED ? outcome : beforeJudging(outcomes[index])));
  const sight = sightOf(held, object);
  const frameAt = (index: number): Frame => frameOf(object.plan.properties[index] as Property, object);
  const judged = outcomes.map((it, at) => (it instanceof Unjudged ? it.judge(held[at], sight, frameAt(at)) : held[at]));
  return afterMembers(judged, object.run, (final) => conclude(final, own, object, sight.instance));
}

function conclude(outcomes: Settled[], own: readonly Failure[], object: ObjectFrame, instance?: Value): Outcome {
  if (own.length || outcomes.some(isFailure)) return new ObjectFailure(object, outcomes, own);
  return checkInstance(instance ?? build(outcomes, object), outcomes, object);
}

/** Turns the properties' outcomes into the object's: its instance, or its failure. */
export function settle(outcomes: Outcome[], object: ObjectFrame): Outcome {
  // Only a scheduler makes work pending.
  if (!object.run.scheduler) return judgeAll(outcomes as Settled[], object);
  return afterMembers(outcomes, object.run, (settled) => judgeAll(settled, object));
}

const UNCHECKED = asValue(false);

/** Applies the rules between siblings: marks in `outcomes` what they require, and gives the faults of the whole object. */
export function applyPresence(outcomes: Settled[], object: ObjectFrame): Fault[] {
  const { plan, mode } = object;
  const before = [...outcomes];
  const faults: Fault[] = [];
  // A checkbox that is not checked says as little as a field left empty.
  const isGiven = ({ index, presence }: Property): boolean =>
    isSent(before[index]) && !(presence.isCheckbox && before[index] === UNCHECKED);
  // In a partial request, what is not mentioned keeps a stored value that no rule here can see.
  const isUnseen = (property: Property): boolean => before[property.index] === undefined && isPartial(property, mode);
  const isCleared = (property: Property): boolean =>
    isPartial(property, mode) && !isGiven(property) && !isUnseen(property);

  function require(...properties: Property[]): void {
    for (const { index } of properties) outcomes[index] = REQUIRED;
  }

  function holds({ sibling, test, property }: PresenceRule & { kind: 'when' }): boolean {
    if (!test) return isGiven(sibling);
    const value = siblingValue(sibling, before[sibling.index], object);
    if (value === asValue(null) || !isValue(value)) return false;
    const answer: unknown = heard(test(value));
    if (typeof answer === 'boolean') return answer;
    mistake(property.subject, 'has a @RequiredIf whose test gave no boolean. Return true or false, at once.');
  }

  function apply(rule: PresenceRule): void {
    if (rule.kind === 'when') {
      if (isGiven(rule.property)) return;
      if (holds(rule)) require(rule.property);
      else if (isCleared(rule.property) && isUnseen(rule.sibling)) require(rule.sibling);
      return;
    }
    const { properties } = rule;
    const given = properties.filter(isGiven).length;
    const unseen = properties.filter(isUnseen);
    const someCleared = properties.some(isCleared);
    if (rule.kind === 'some') {
      if (given < rule.count && (someCleared || !unseen.length)) faults.push(rule.fault);
    } else if (given) require(...properties.filter((property) => !isGiven(property)));
    else if (someCleared) require(...unseen);
  }

  plan.presence.forEach(apply);
  for (const properties of plan.linked) {
    if (properties.some(({ index }) => before[index] !== undefined)) require(...properties.filter(isUnseen));
  }
  return faults;
}
