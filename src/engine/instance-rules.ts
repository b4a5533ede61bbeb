import type { InstanceRule, InstanceTest } from '../constraints/instance-rule.js';
import { REQUIRED } from '../errors/fault.js';
import { asValue, BLANK, type Failure, isFailure, type Settled, SKIPPED, type Value } from '../errors/outcome.js';
import type { Property, Step } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import { Memo } from '../waiting/memo.js';
import { after, afterAll, firstOf, type Outcome } from '../waiting/pending.js';
import { isThenable } from '../waiting/scheduler.js';
import { callUser } from '../waiting/user-code.js';
import { build } from './build.js';
import type { Finding } from './checks.js';
import { eachItem } from './lists.js';
import { type Frame, isPartial, type ObjectFrame } from './run.js';
import { textOf } from './sent-text.js';

/** An instance that is being judged. */
interface Judged {
  readonly instance: Value;
  /** Some of its properties have failed. */
  readonly isIncomplete: boolean;
  readonly object: ObjectFrame;
}

type PropertyFrame = Frame & { readonly property: Property };

const isUnseenSibling = (error: unknown, { isIncomplete }: Judged): boolean =>
  isIncomplete && error instanceof TypeError;

function ask(item: Settled, test: InstanceTest, judged: Judged): boolean | PromiseLike<boolean | Failure> {
  const answer = test.passes(item);
  if (!judged.isIncomplete || !isThenable(answer)) return answer;
  return answer.then(undefined, (error) => (isUnseenSibling(error, judged) ? SKIPPED : Promise.reject(error)));
}

function judgeItem(item: Settled, test: InstanceTest, judged: Judged, frame: Frame): Finding {
  const answer = callUser(frame, () => ask(item, test, judged));
  if (answer === true) return undefined;
  return after(answer, (passed) => {
    if (passed === SKIPPED) return SKIPPED;
    return passed ? undefined : test.fault();
  });
}

function judgeItems(items: Settled, test: InstanceTest, judged: Judged, frame: Frame): Finding {
  const judge = (item: Settled): Finding => judgeItem(item, test, judged, frame);
  if (items instanceof Map) return firstOf([...items.values()], judge);
  if (!Array.isArray(items)) return judge(items);
  const list = eachItem(items, frame.run, (item) => after(judge(item), (failure): Settled => failure ?? item));
  return after(list, (outcome) => (isFailure(outcome) ? outcome : undefined));
}

function applyRule(rule: InstanceRule, converted: Settled, judged: Judged, frame: PropertyFrame): Finding {
  const needsText = rule.isAboutText && (typeof converted !== 'string' || frame.property.shape?.handler);
  const value = needsText ? textOf(converted, frame) : converted;
  const whole = frame.property.isSet && Array.isArray(value) ? asValue(new Set(value)) : value;
  const test = rule.testFor(whole, judged.instance);
  if (!test) return undefined;
  return rule.each ? judgeItems(value, test, judged, frame) : judgeItem(whole, test, judged, frame);
}

function applyRules(property: Property, outcome: Settled, judged: Judged): Outcome {
  const { instance, isIncomplete, object } = judged;
  if (!property.instanceRules) return outcome;
  const { rules, conditions, isNeeded, missing, screen } = property.instanceRules;
  const isComputed = property.external === 'computed';
  if (outcome === REQUIRED) return missing(instance) ?? REQUIRED;
  // A getter could only repeat what is wrong with the properties that it reads.
  if (isFailure(outcome) || (isComputed && isIncomplete)) return outcome;
  let value = outcome === BLANK ? undefined : outcome;
  if (isComputed) value = Reflect.get(instance, property.key);
  const unfit = screen(value);
  if (unfit) return unfit;
  const isAbsent = value === undefined && !isComputed;
  const isLeftAlone = outcome === undefined && (isPartial(property, object.mode) || property.initial !== undefined);
  // What is absent is judged only under a condition, which leaves it to the rules to say whether it is required.
  if (isAbsent && (isLeftAlone || !conditions.length)) return outcome;
  for (const condition of conditions) if (!condition(instance, value)) return outcome;
  if (isAbsent && isNeeded) return REQUIRED;
  const { run, input, depth, mode } = object;
  const frame = { run, input, property, depth: depth + 1, mode, siblings: undefined };
  const first = firstOf(rules, (rule) => applyRule(rule, value, judged, frame));
  if (first === undefined) return outcome;
  return after(first, (failure): Settled => {
    if (!failure) return outcome;
    return isAbsent ? (missing(instance) ?? REQUIRED) : failure;
  });
}

function judgeProperty(property: Property, outcome: Settled, judged: Judged): Outcome {
  try {
    return applyRules(property, outcome, judged);
  } catch (error) {
    // A rule may reach into a sibling that failed, and so is not there. That sibling's issue is the answer.
    if (isUnseenSibling(error, judged)) return isFailure(outcome) ? outcome : SKIPPED;
    throw error;
  }
}

/** The properties whose rules have had their say before the rest, by the params of their object. */
const JUDGED_EARLY = new Memo<Input, Set<Property>>();

/** Runs the rules that have to see the built instance, and gives each property's new outcome. */
export function applyInstanceRules(outcomes: readonly Settled[], instance: Value, object: ObjectFrame): Outcome[] {
  const judgedEarly = JUDGED_EARLY.find(object.run, object.input);
  const judged = { instance, isIncomplete: outcomes.some(isFailure), object };
  return object.plan.properties.map((property) => {
    const outcome = outcomes[property.index];
    return judgedEarly?.delete(property) ? outcome : judgeProperty(property, outcome, judged);
  });
}

/**
 * Runs them for a property that a handler needs, on an instance of the properties that wait for no other. If they turn
 * out to read one that is not there yet, their answer is dropped, and they run with the rest.
 */
export function applyRulesEarly(
  { property, needs }: Step,
  own: Outcome,
  needed: readonly Outcome[],
  object: ObjectFrame,
): Outcome {
  return afterAll<Settled, Settled>([own, ...needed], ([outcome, ...others]) => {
    const outcomes: Settled[] = [];
    outcomes[property.index] = outcome;
    needs.forEach(({ index }, position) => (outcomes[index] = others[position]));
    const instance = build(outcomes, object);
    const judged = { instance, isIncomplete: outcomes.some(isFailure), object };
    let isTooEarly = false;
    function get(): void {
      isTooEarly = judged.isIncomplete = true;
    }
    const unready = object.plan.properties.filter(
      ({ index, external }) => !(index in outcomes) && external !== 'computed',
    );
    for (const { key } of unready) Object.defineProperty(instance, key, { get, enumerable: true });
    return after(judgeProperty(property, outcome, judged), (early) => {
      if (isTooEarly) return outcome;
      JUDGED_EARLY.get(object.run, object.input, () => new Set()).add(property);
      return early;
    });
  });
}
