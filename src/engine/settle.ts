import { Fault, NoValue } from '../errors/fault.js';
import type { Plan } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import { paramName } from '../sources/names.js';
import { nameOf } from '../types/classes.js';
import { applyChecks } from './checks.js';
import { BLANK, isFailure, Moved, ObjectFailure } from './outcome.js';
import { after, afterAll } from './pending.js';
import { applyPresence } from './presence.js';
import { PARTIAL, REJECT, type Run } from './run.js';
import { isPartial } from './steps.js';
import { unknownNames } from './unknown.js';
import { applyValidations } from './validations.js';

const UNKNOWN = new Fault('unknown', '{label} is not a known param.');
const WHOLE = paramName('');

/** Makes an instance of the properties that passed. */
export function build(plan: Plan, slots: readonly unknown[], mode: number): Record<string, unknown> {
  const instance = new plan.type() as Record<string, unknown>;
  for (const property of plan.properties) {
    const { key, index } = property;
    const outcome = slots[index];
    if (outcome === BLANK) instance[key] = undefined;
    else if (outcome === undefined ? isPartial(property, mode) : outcome instanceof NoValue)
      Reflect.deleteProperty(instance, key);
    else if (outcome !== undefined) instance[key] = outcome;
  }
  return instance;
}

/** Runs the class's own constraints on an instance whose properties have all passed. */
export function checkInstance(
  plan: Plan,
  instance: object,
  slots: readonly unknown[],
  input: Input,
  run: Run,
  mode: number,
): unknown {
  const needs = plan.checks.flatMap((check) => check.needs);
  const siblings = new Map(needs.map((key) => [key, Reflect.get(instance, key)]));
  const property = { subject: nameOf(plan.type), param: WHOLE, args: undefined, keepsBlank: false };
  return after(applyChecks(instance, plan.checks, { run, input, property, siblings }), (outcome) =>
    outcome instanceof NoValue ? new ObjectFailure(plan, slots, input, [outcome], mode) : instance,
  );
}

/** Turns the properties' outcomes into the object's: its instance, or its failure. */
export function settle(
  plan: Plan,
  outcomes: unknown[],
  input: Input,
  run: Run,
  depth: number,
  mode: number,
  tag: string | undefined,
): unknown {
  const isFinal = !run.scheduler && !plan.hasLateRules && !(mode & (PARTIAL | REJECT));
  if (isFinal && outcomes.some(isFailure)) return new ObjectFailure(plan, outcomes, input, [], mode);
  return settleFully(plan, outcomes, input, run, depth, mode, tag);
}

function settleFully(
  plan: Plan,
  outcomes: unknown[],
  input: Input,
  run: Run,
  depth: number,
  mode: number,
  tag: string | undefined,
): unknown {
  return afterAll(outcomes, (slots) => {
    const own: NoValue[] = plan.hasLateRules || mode & PARTIAL ? applyPresence(plan, slots, mode) : [];
    if (mode & REJECT) {
      const names = unknownNames(plan, input, run, depth, tag).slice(0, run.settings.limits.issues + 1);
      for (const name of names) own.push(new Moved(UNKNOWN, { within: name, path: [name] }));
    }
    let instance: object | undefined;
    const conclude = (final: unknown[]): unknown => {
      if (own.length || final.some(isFailure)) return new ObjectFailure(plan, final, input, own, mode);
      instance ??= build(plan, final, mode);
      return plan.checks.length ? checkInstance(plan, instance, final, input, run, mode) : instance;
    };
    if (!plan.hasLateRules || !plan.properties.some((property) => property.validations)) return conclude(slots);
    instance = build(plan, slots, mode);
    return afterAll(applyValidations(plan, slots, instance, { run, input }, mode), conclude);
  });
}
