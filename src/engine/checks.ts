import type { Rule } from '../constraints/rule.js';
import { mistake } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import {
  asValue,
  type Failure,
  isFailure,
  isValue,
  joinFailures,
  Moved,
  type Settled,
  Several,
  SKIPPED,
  type Value,
} from '../errors/outcome.js';
import { paidFor } from '../plan/mode.js';
import type { Frame, Values } from '../plan/plan.js';
import { withOperands } from '../plan/properties.js';
import type { Check, CheckOfNow, Validate } from '../plan/rules.js';
import { MAX_KEY_LENGTH } from '../sources/limits.js';
import { spend, WORK } from '../sources/work.js';
import { withType } from '../types/files.js';
import type { SchemaIssue } from '../types/json.js';
import { isBlob } from '../types/text.js';
import { after, afterMembers, awaited, type Eventual, firstOf, type Outcome, Pending } from '../waiting/pending.js';
import { askConstraint } from './custom-checks.js';
import { repeatedRows } from './distinct-rows.js';
import { Memo } from './memo.js';
import { identityInUpdate } from './rows.js';
import { callUser, valuesOf } from './user-code.js';

/** A check's failure, or `undefined` if the value passes. */
export type Finding = Eventual<Failure | undefined>;

/** A bound that moves is asked once in a call, so that all of a list's items meet the same one. */
const CURRENT_CHECKS = new Memo<Check, CheckOfNow>();

function findingOf(check: Check, answer: Eventual<boolean | Fault>, frame: Frame): Finding {
  if (answer === true) return undefined;
  if (answer === false) return check.fault;
  if (answer instanceof Fault) return answer;
  if (answer instanceof Pending) return after(answer, (settled) => findingOf(check, settled, frame));
  const given = answer === null ? null : typeof answer;
  const fix = 'Return true or false.';
  mistake(frame.property.subject, `has a constraint (${check.fault.code}) that answered with ${given}. ${fix}`);
}

/** Whether it tests for equality between values, of which some may have been sent and others stored. */
const meetsStored = ({ compares, keywords }: Rule<unknown>, { property }: Frame): boolean =>
  compares === 'equality' || (!!keywords?.uniqueItems && !property.shape?.isList);

function judgeByRule(check: Check & { kind: 'rule' }, value: Value, values: Values, frame: Frame): Finding {
  const { rule } = check;
  if (rule.by !== undefined) return repeatedRows(value, rule.by, check.fault, frame);
  const key = check.needs[0];
  const sibling = key === undefined ? undefined : values[key];
  const identity = meetsStored(rule, frame) && identityInUpdate(frame.property, frame);
  const judge = (identity && rule.judgeFor?.({ identity })) || rule.judge;
  return findingOf(
    check,
    rule.isAsync ? callUser(frame, rule, () => judge(value, sibling)) : (judge(value, sibling) as boolean),
    frame,
  );
}

function judgeBySchema(check: Check & { kind: 'schema' }, value: Value, frame: Frame): Finding {
  return after(throughSchema(check.validate, value, check.fault, frame), (outcome) => {
    if (!isFailure(outcome)) return undefined;
    return check.isReworded ? check.fault : outcome;
  });
}

/** Tries the operands in turn, and gives the `fault` if none passes. */
const anyOf = ([first, ...rest]: readonly Check[], fault: Fault, judgeBy: (operand: Check) => Finding): Finding =>
  first ? after(judgeBy(first), (failure) => failure && anyOf(rest, fault, judgeBy)) : fault;

function judge(check: Check, value: Value, values: Values, frame: Frame): Finding {
  const { test } = check;
  if (test) return test(value) ? undefined : check.fault;
  return judgeByKind(check, value, values, frame);
}

function judgeByKind(check: Check, value: Value, values: Values, frame: Frame): Finding {
  const judgeBy = (operand: Check): Finding => judge(operand, value, values, frame);
  switch (check.kind) {
    case 'rule':
      return judgeByRule(check, value, values, frame);
    case 'changing': {
      const now = CURRENT_CHECKS.get(frame.run, check, () => check.now(frame.run.settings.timeZone));
      return now.test(value) ? undefined : now.fault();
    }
    case 'custom':
      return findingOf(check, askConstraint(check, value, values, frame), frame);
    case 'schema':
      return judgeBySchema(check, value, frame);
    case 'and':
      return firstOf(check.operands, judgeBy);
    case 'all':
      return afterMembers(check.operands.map(judgeBy), frame.run, joinFailures);
    case 'or':
      return awaited(anyOf(check.operands, check.fault, judgeBy), frame.run, WORK.waitingLogic);
    case 'not':
      return after(awaited(firstOf(check.operands, judgeBy), frame.run, WORK.waitingLogic), (it) =>
        it ? undefined : check.fault,
      );
  }
}

/** A file that has passed gets the type that was found, so that no app serves it under the sender's. */
function asJudged(value: Value, check: Check): Value {
  if (!isBlob(value)) return value;
  const file = value as Blob as File;
  const type = withOperands([check])
    .map((it) => it.kind === 'rule' && it.rule.typeFound?.(file))
    .find(Boolean);
  return type ? asValue(withType(file, type)) : value;
}

/** Runs one check on a value. Without the `values` that it needs, it cannot be run. */
export function applyCheck(check: Check, value: Value, values: Values | undefined, frame: Frame): Outcome {
  if (!values) return SKIPPED;
  return after(judge(check, value, values, frame), (failure): Settled => failure ?? asJudged(value, check));
}

/** Runs checks on an outcome, once it is a value, up to the first that fails. No sibling that they need is still pending. */
export function applyChecks(outcome: Outcome, checks: readonly Check[], frame: Frame): Outcome {
  if (!checks.length) return outcome;
  if (outcome instanceof Pending) return applyWhenSettled(outcome, checks, frame);
  return isValue(outcome) ? checkFrom(0, outcome, checks, frame, false) : outcome;
}

// V8 makes room for a closure's variables on each call of the function that holds it, so closures stay out of hot ones.
const applyWhenSettled = (outcome: Outcome, checks: readonly Check[], frame: Frame): Outcome =>
  after(outcome, (settled) => applyChecks(settled, checks, frame));

/** Whether it makes one call of the app's code, and nothing else that waits. */
const isOneCall = (check: Check): boolean =>
  check.kind === 'schema' || (check.kind === 'custom' && !check.provided.instance.testMany);

function checkFrom(from: number, value: Value, checks: readonly Check[], frame: Frame, hasWaited: boolean): Outcome {
  for (let at = from; at < checks.length; at++) {
    const check = checks[at] as Check;
    const own = hasWaited && isOneCall(check) ? paidFor(frame) : frame;
    const finding = judge(check, value, valuesOf(frame, check.needs) as Values, own);
    if (finding instanceof Pending) return checkLater(finding, at, value, checks, frame);
    if (finding) return finding;
  }
  return value;
}

const checkLater = (finding: Finding, at: number, value: Value, checks: readonly Check[], frame: Frame): Outcome =>
  after(
    finding,
    (failure): Outcome => failure ?? checkFrom(at + 1, asJudged(value, checks[at] as Check), checks, frame, true),
  );

function keyOf(segment: NonNullable<SchemaIssue['path']>[number]): string | number {
  if (typeof segment === 'object' && segment) return keyOf(segment.key);
  if (typeof segment === 'number') return segment;
  return String(segment).slice(0, MAX_KEY_LENGTH);
}

function failureOf({ message, path = [] }: SchemaIssue, fallback: Fault): Failure {
  const fault = message ? new Fault(fallback.code, { template: `{label}: ${message}` }) : fallback;
  if (!path.length) return fault;
  return new Moved(fault, { to: 'path', path: Array.from(path, keyOf) });
}

/** Runs a Standard Schema, and gives its output, or its issues as ours. */
export function throughSchema(validate: Validate, value: unknown, fallback: Fault, frame: Frame): Outcome {
  const { settings, syncCall, limits } = frame.run;
  const answer = callUser(frame, validate, () =>
    validate(value, limits.issues + 1, settings.prefersSync || !!syncCall),
  );
  return after(answer, (result): Settled => {
    if (result instanceof Fault) return result;
    const { issues } = result;
    if (!issues) return asValue(result.value);
    if (!issues.length) return fallback;
    spend(frame.run, issues.length * WORK.schemaIssue);
    return new Several(issues.map((issue) => failureOf(issue, fallback)));
  });
}
