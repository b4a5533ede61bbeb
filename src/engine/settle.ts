import { faultOf } from '../errors/fault.js';
import { asValue, type Failure, isFailure, Moved, type Settled, type Value } from '../errors/outcome.js';
import { spend } from '../sources/limits.js';
import { paramName } from '../sources/names.js';
import { nameOf } from '../types/classes.js';
import { after, afterAll, areSettled, type Outcome } from '../waiting/pending.js';
import { build } from './build.js';
import { applyChecks } from './checks.js';
import { applyInstanceRules } from './instance-rules.js';
import { ObjectFailure } from './objects.js';
import { applyPresence } from './presence.js';
import { type ObjectFrame, PARTIAL, REJECT } from './run.js';
import { unknownNames } from './unknown.js';

const UNKNOWN = faultOf('unknown');
const WHOLE = paramName('');

/** Runs the class's own constraints on an instance whose properties have all passed. */
export function checkInstance(instance: Value, outcomes: readonly Settled[], object: ObjectFrame): Outcome {
  const { plan, run, input, depth, mode } = object;
  if (!plan.checks.length) return instance;
  const needs = plan.checks.flatMap((check) => check.needs);
  const siblings = new Map(needs.map((key) => [key, asValue(Reflect.get(instance, key))]));
  const property = { subject: nameOf(plan.type), param: WHOLE, args: undefined, keepsBlank: false, isRequired: true };
  const checked = applyChecks(instance, plan.checks, { run, input, property, depth, mode, siblings });
  return after(checked, (outcome): Outcome => {
    if (isFailure(outcome)) return new ObjectFailure(object, outcomes, [outcome]);
    return instance;
  });
}

function unknownParams(object: ObjectFrame): Failure[] {
  const names = unknownNames(object).slice(0, object.run.limits.issues + 1);
  return names.map((name) => new Moved(UNKNOWN, { to: 'param', name }));
}

/** Applies the rules that need every property's outcome. */
function applyLateRules(outcomes: Settled[], object: ObjectFrame): Outcome {
  const { plan, mode } = object;
  const own: Failure[] = [];
  if (plan.hasLateRules || mode & PARTIAL) own.push(...applyPresence(outcomes, object));
  if (mode & REJECT) for (const failure of unknownParams(object)) own.push(failure);
  const hasInstanceRules = plan.hasLateRules && plan.properties.some(({ instanceRules }) => instanceRules);
  if (!hasInstanceRules) return conclude(outcomes, own, object);
  const instance = build(outcomes, object);
  return afterAll(applyInstanceRules(outcomes, instance, object), (final) => conclude(final, own, object, instance));
}

function conclude(outcomes: Settled[], own: Failure[], object: ObjectFrame, instance?: Value): Outcome {
  if (own.length || outcomes.some(isFailure)) return new ObjectFailure(object, outcomes, own);
  return checkInstance(instance ?? build(outcomes, object), outcomes, object);
}

/** Turns the properties' outcomes into the object's: its instance, or its failure. */
export function settle(outcomes: Outcome[], object: ObjectFrame): Outcome {
  // Only a scheduler makes work pending.
  if (!object.run.scheduler || areSettled(outcomes)) return applyLateRules(outcomes as Settled[], object);
  const outcome = afterAll(outcomes, (settled) => applyLateRules(settled, object));
  spend(outcomes.length, object.run);
  return outcome;
}
