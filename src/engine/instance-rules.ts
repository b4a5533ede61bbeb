import type { InstanceRule } from '../constraints/instance-rule.js';
import { REQUIRED } from '../errors/fault.js';
import { BLANK, type Failure, isFailure, type Settled, SKIPPED, type Value } from '../errors/outcome.js';
import type { Property } from '../plan/plan.js';
import { after, type Eventual, firstOf, type Outcome } from '../waiting/pending.js';
import { callUser } from '../waiting/user-code.js';
import { eachItem } from './lists.js';
import { type Frame, isPartial, type ObjectFrame } from './run.js';

function applyRule(rule: InstanceRule, value: Settled, instance: Value, frame: Frame): Eventual<Failure | undefined> {
  const test = rule.testFor(value, instance);
  if (!test) return undefined;
  const judge = (item: Settled): Outcome => {
    const answer = callUser(frame, () => test.passes(item));
    return after(answer, (passed): Settled => (passed ? item : test.fault()));
  };
  const isForItems = rule.each && Array.isArray(value);
  const outcome = isForItems ? eachItem(value, frame.run, judge) : judge(value);
  return after(outcome, (settled) => (isFailure(settled) ? settled : undefined));
}

function judgeProperty(property: Property, outcome: Settled, instance: Value, frame: Frame): Outcome {
  if (!property.instanceRules || isFailure(outcome)) return outcome;
  const { rules, conditions, isNeeded, screen } = property.instanceRules;
  const unfit = screen(outcome);
  if (unfit) return unfit;
  const value = outcome === BLANK ? undefined : outcome;
  const isAbsent = value === undefined;
  const isLeftAlone = outcome === undefined && (isPartial(property, frame.mode) || property.initial !== undefined);
  // What is absent is judged only under a condition, which leaves it to the rules to say whether it is required.
  if (isAbsent && (isLeftAlone || !conditions.length)) return outcome;
  if (!conditions.every((condition) => condition(instance, value))) return outcome;
  if (isAbsent && isNeeded) return REQUIRED;
  const first = firstOf(rules, (rule) => applyRule(rule, value, instance, frame));
  return after(first, (failure): Settled => {
    if (!failure) return outcome;
    return isAbsent ? REQUIRED : failure;
  });
}

/** Runs the rules that have to see the built instance, and gives each property's new outcome. */
export function applyInstanceRules(outcomes: readonly Settled[], instance: Value, object: ObjectFrame): Outcome[] {
  const { plan, run, input, depth, mode } = object;
  const isIncomplete = outcomes.some(isFailure);
  return plan.properties.map((property) => {
    const frame = { run, input, property, depth: depth + 1, mode, siblings: undefined };
    try {
      return judgeProperty(property, outcomes[property.index], instance, frame);
    } catch (error) {
      // A condition may reach into a sibling that failed, and so is not there. That sibling's issue is the answer.
      if (isIncomplete && error instanceof TypeError) return SKIPPED;
      throw error;
    }
  });
}
