import { mistake } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import { type Failure, isValue, joinFailures, type Value } from '../errors/outcome.js';
import type { Check } from '../plan/plan.js';
import { Memo } from '../waiting/memo.js';
import { after, afterAll, type Eventual, firstOf, type Outcome, Pending } from '../waiting/pending.js';
import { callProvided, callUser, contextAt, NO_VALUES, type Values, withSiblings } from '../waiting/user-code.js';
import type { Frame } from './run.js';
import { schemaFailure } from './schema-issues.js';

/** A check's failure, or `undefined` if the value passes. */
export type Finding = Eventual<Failure | undefined>;

/** A bound that moves is asked once in a call, so that all of a list's items meet the same one. */
const CURRENT_CHECKS = new Memo<Check, Check>();

function findingOf(check: Check, answer: Eventual<boolean | Fault>, frame: Frame): Finding {
  if (answer === true) return undefined;
  if (answer === false) return check.fault;
  if (answer instanceof Pending) return after(answer, (settled) => findingOf(check, settled, frame));
  const given = answer === null ? null : typeof answer;
  mistake(
    frame.property.subject,
    `has a constraint (${check.fault.code}) that answered with ${given}. Return true or false.`,
  );
}

function judgeByRule(check: Check & { kind: 'rule' }, value: Value, values: Values, frame: Frame): Finding {
  const {
    rule,
    needs: [key],
  } = check;
  const sibling = key === undefined ? undefined : values[key];
  if (rule.isAsync)
    return findingOf(
      check,
      callUser(frame, () => rule.judge(value, sibling)),
      frame,
    );
  return findingOf(check, rule.judge(value, sibling) as boolean, frame);
}

function judgeByUser(check: Check & { kind: 'custom' }, value: Value, values: Values, frame: Frame): Finding {
  let asked = check.provided.instance;
  const answer = callProvided(frame, check.provided, (instance) =>
    (asked = instance).test(value, contextAt(frame, values)),
  );
  return after(answer, (settled): Finding => {
    const failure = findingOf(check, settled, frame);
    const isOwnInstance = asked !== check.provided.instance;
    return failure && isOwnInstance ? check.faultOf(asked) : failure;
  });
}

function judgeBySchema(check: Check & { kind: 'schema' }, value: Value, frame: Frame): Finding {
  const answer = callUser(frame, () => check.schema['~standard'].validate(value));
  return after(answer, (result) => {
    if (result instanceof Fault) return result;
    if (check.isReworded && result.issues) return check.fault;
    return schemaFailure(result, value, check.fault, frame.run.limits.issues);
  });
}

function somePass(operands: readonly Check[], judgeBy: (operand: Check) => Finding): Eventual<boolean> {
  const first = firstOf(operands, (operand) => after(judgeBy(operand), (failure) => !failure || undefined));
  return after(first, Boolean);
}

function judge(check: Check, value: Value, values: Values, frame: Frame): Finding {
  const judgeBy = (operand: Check): Finding => judge(operand, value, values, frame);
  switch (check.kind) {
    case 'rule':
      return judgeByRule(check, value, values, frame);
    case 'changing':
      return judgeBy(CURRENT_CHECKS.get(frame.run, check, () => check.now(frame.run.settings.timeZone)));
    case 'custom':
      return judgeByUser(check, value, values, frame);
    case 'schema':
      return judgeBySchema(check, value, frame);
    case 'and':
      return firstOf(check.operands, judgeBy);
    case 'all':
      return afterAll(check.operands.map(judgeBy), joinFailures);
    case 'or':
      return findingOf(check, somePass(check.operands, judgeBy), frame);
    case 'not': {
      const nonePass = after(somePass(check.operands, judgeBy), (passed) => !passed);
      return findingOf(check, nonePass, frame);
    }
  }
}

function applyCheck(check: Check, value: Value, frame: Frame): Finding {
  if (!check.needs.length) return judge(check, value, NO_VALUES, frame);
  return withSiblings(frame, check.needs, (values) => judge(check, value, values, frame));
}

/** Runs checks on an outcome, once it is a value, up to the first that fails. */
export function applyChecks(outcome: Outcome, checks: readonly Check[], frame: Frame, from = 0): Outcome {
  const check = checks[from];
  if (!check) return outcome;
  if (outcome instanceof Pending) return after(outcome, (settled) => applyChecks(settled, checks, frame, from));
  if (!isValue(outcome)) return outcome;
  const finding = applyCheck(check, outcome, frame);
  if (!(finding instanceof Pending)) return finding ?? applyChecks(outcome, checks, frame, from + 1);
  return after(finding, (failure): Outcome => failure ?? applyChecks(outcome, checks, frame, from + 1));
}
