import type { Logic } from '../constraints/constraint.js';
import { BUILT_IN, patternRule, type Rule, suits } from '../constraints/rule.js';
import { detailsOf } from '../engine/fail.js';
import { checkCount, checkStatus, checkTypes, mistake } from '../errors/definition-error.js';
import { Fault, INVALID } from '../errors/fault.js';
import { defaultMessage, type Message, withText } from '../errors/message.js';
import type { Check, CheckOfNow, ConstraintMembers, PlainTest, Provided } from '../plan/rules.js';
import { isClassWith } from '../types/classes.js';
import { isSchema, type SchemaType } from '../types/json.js';
import { stateless } from '../types/text.js';
import type { ValueType } from '../types/value-type.js';
import { isAsyncFunction } from '../waiting/scheduler.js';
import { extension } from './extension.js';
import { joinedTest } from './logic.js';
import type { Registry } from './registry.js';

/** What a constraint is put on. */
export interface CheckTarget {
  readonly registry: Registry;
  readonly subject: string;
  /** Not known for what a handler gives. */
  readonly type: ValueType | 'object' | undefined;
  /** It is a list, a record or a map. */
  readonly isList: boolean;
  /** It has records or maps among its items. */
  readonly holdsRecords?: boolean;
  /** What messages call a sibling. */
  labelOf(key: string): string;
}

const checkWording = (constraint: object, subject: string): void =>
  checkTypes(`${subject}'s constraint`, constraint, { name: 'string', message: 'string', needs: 'list' });

const INDEPENDENT = { needs: [], wholeList: false };

function refuseKind({ kinds = [] }: Rule<unknown>, code: string, { subject, type }: CheckTarget): never {
  const kind = typeof type === 'object' ? type.kind : type;
  const hasOwnOrder = typeof type === 'object' && type.kind === 'text' && type.order;
  const fix = "Write a bound as a value is written: '2027-03-05', '09:30' or '2027-03'.";
  if (hasOwnOrder) mistake(subject, `has a constraint (${code}) that does not fit its type. ${fix}`);
  const fitting = [...new Set(kinds)].join(', ') || 'day, time or month';
  mistake(subject, `is of the kind ${kind}, but its constraint ${code} is for ${fitting}. Change one of the two.`);
}

const isReworded = ({ message, ownMessage }: Rule<unknown>): boolean => message !== ownMessage.template;

function messageOf(rule: Rule<unknown>, { type }: CheckTarget): Message {
  const { ownMessage, messageForDates, compares, needs = [] } = rule;
  const isOfTime = typeof type === 'object' && type.order?.isOfTime;
  const mustBeChecked =
    typeof type === 'object' && type.isCheckbox && rule.choices?.length === 1 && rule.choices[0] === true;
  const usual = mustBeChecked ? defaultMessage('one_of:checked') : (isOfTime && messageForDates) || ownMessage;
  const message = isReworded(rule) ? withText(ownMessage, rule.message) : usual;
  return compares ? { ...message, mentions: { placeholder: 'other', keys: needs } } : message;
}

function changingCheck(
  rule: Rule<unknown>,
  now: NonNullable<Rule<unknown>['now']>,
  code: string,
  target: CheckTarget,
): Check {
  const type = typeof target.type === 'object' ? target.type : undefined;
  const wording = { status: rule.status, ...(isReworded(rule) && { message: rule.message }) };
  return {
    kind: 'changing',
    ...INDEPENDENT,
    fault: new Fault(code, messageOf(rule, target), undefined, statusOf(rule, target.subject)),
    now(timeZone) {
      const { judge, whole } = now(type, timeZone);
      let fault: Fault | undefined;
      return {
        test: judge as PlainTest,
        fault: () => (fault ??= ruleCheck({ ...whole(), ...wording }, code, target).fault),
      };
    },
  };
}

function ruleCheck(rule: Rule<unknown>, code: string, target: CheckTarget): Check {
  const { labelOf } = target;
  const { needs = [], wholeList = false, details } = rule;
  if (!needs.every((key) => typeof key === 'string'))
    mistake(
      target.subject,
      `has a constraint (${code}) that takes a sibling's name. For a fixed bound, use lt, le, gt or ge.`,
    );
  // Two records are never the same one.
  const type = wholeList && target.holdsRecords ? 'object' : target.type;
  if (!suits(rule, type)) refuseKind(rule, code, { ...target, type });
  if (rule.now) return changingCheck(rule, rule.now, code, target);
  const [other] = rule.compares ? needs : [];
  const shown = other === undefined ? details : { other: labelOf(other) };
  const judge = (typeof type === 'object' && rule.judgeFor?.(type)) || rule.judge;
  const fault = new Fault(code, messageOf(rule, target), shown, statusOf(rule, target.subject));
  // In an update, the values of a record are told from stored ones by their ids.
  const mayMeetStored = !!rule.keywords?.uniqueItems && !type;
  const isPlain = !rule.isAsync && !needs.length && rule.by === undefined && !mayMeetStored;
  return {
    kind: 'rule',
    rule: { ...rule, judge },
    needs,
    wholeList,
    fault,
    test: isPlain ? (judge as PlainTest) : undefined,
  };
}

/** What a copy such as `{ ...or(a, b), message }` adds. */
interface Wording {
  readonly name?: string;
  readonly message?: string;
  readonly status?: number | undefined;
  readonly details?: object;
}

function withWording(fault: Fault, { name, message, status = fault.status, details }: Wording): Fault {
  const { code, message: text } = fault.reworded(name, message);
  return new Fault(code, text, { ...fault.details, ...detailsOf(details) }, status);
}

const rewordedNow = ({ test, fault }: CheckOfNow, wording: Wording): CheckOfNow => ({
  test,
  fault: () => withWording(fault(), wording),
});

/** `and()` and `all()` report their operands' faults, so their wording goes to those. */
function reworded(check: Check, wording: Wording): Check {
  const fault = withWording(check.fault, wording);
  if (check.kind === 'changing')
    return { ...check, fault, now: (timeZone) => rewordedNow(check.now(timeZone), wording) };
  if (check.kind === 'custom')
    return { ...check, fault, faultOf: (instance) => withWording(check.faultOf(instance), wording) };
  if (check.kind === 'schema')
    return { ...check, fault, isReworded: check.isReworded || wording.message !== undefined };
  if (check.kind !== 'and' && check.kind !== 'all') return { ...check, fault };
  return { ...check, fault, operands: check.operands.map((operand) => reworded(operand, wording)) };
}

function logicCheck(spec: Logic & Wording, code: string, target: CheckTarget): Check {
  const { logic } = spec;
  const operands = spec.operands.map((operand) => planCheck(operand, target));
  const wholeList = operands.some((operand) => operand.wholeList);
  const fix = 'Write them as separate constraints.';
  if (operands.some((operand) => operand.wholeList !== wholeList))
    mistake(target.subject, `has ${logic}() over both the whole list and its items. ${fix}`);
  const fault = new Fault(code, defaultMessage(logic === 'not' ? 'not' : 'invalid'));
  return reworded(
    {
      kind: logic,
      operands,
      needs: operands.flatMap(({ needs }) => needs),
      wholeList,
      fault,
      test: logic === 'or' || logic === 'not' ? joinedTest(logic, operands) : undefined,
    },
    { ...spec, status: statusOf(spec, target.subject) },
  );
}

type CustomConstraint = ConstraintMembers & Partial<Pick<Rule, 'ownMessage'>>;

/** A class may have a `status` of its own that is no number, and means something else. */
function statusOf({ status }: ConstraintMembers, subject: string): number | undefined {
  if (typeof status !== 'number') return undefined;
  checkStatus(`${subject}'s constraint`, status);
  return status;
}

function customCheck(provided: Provided<CustomConstraint>, code: string, subject: string): Check {
  checkWording(provided.instance, subject);
  const { needs = [], wholeList = false, test, testMany, batchSize } = provided.instance;
  const faultOf = (instance: CustomConstraint): Fault => {
    const { name = code, message, ownMessage = INVALID.message, details } = instance;
    return new Fault(name, withText(ownMessage, message), detailsOf(details), statusOf(instance, subject));
  };
  if (typeof (testMany ?? test) !== 'function')
    mistake(subject, 'has a constraint that is no name, RegExp, function, Standard Schema or { name, test }.');
  if (testMany) checkCount(`${subject}'s constraint`, 'batchSize', batchSize);
  return {
    kind: 'custom',
    provided: { waits: isAsyncFunction(testMany ?? test), ...provided },
    needs,
    wholeList,
    fault: faultOf(provided.instance),
    faultOf,
  };
}

/** A constraint with no name of its own takes the one that it is registered under. */
function planCheck(given: unknown, target: CheckTarget): Check {
  const { registry, subject } = target;
  const name = typeof given === 'string' ? given : undefined;
  const spec: object = Object(registry.resolve('constraint', given, subject));
  if (!isSchema(spec) && typeof spec !== 'function') checkWording(spec, subject);
  if (spec instanceof RegExp) {
    const rule = patternRule('pattern', stateless(spec), { details: { pattern: spec.source } });
    return ruleCheck(rule as Rule<unknown>, name ?? rule.name, target);
  }
  if (BUILT_IN in spec && spec[BUILT_IN] === (spec as Rule).test && !('testMany' in spec)) {
    // A copy such as `{ ...range(1, 9), message }` is still a built-in.
    const rule = spec as Rule<unknown>;
    return ruleCheck(rule, name ?? rule.name, target);
  }
  if ('~standard' in spec) {
    const validate = extension.validatorOf(spec as SchemaType);
    return { kind: 'schema', validate, ...INDEPENDENT, fault: INVALID.reworded(name) };
  }
  if ('operands' in spec) return logicCheck(spec as Logic, name ?? (spec as Logic).logic, target);
  if (isClassWith(spec, 'test', 'testMany')) return customCheck(registry.provide(spec), name ?? 'invalid', subject);
  if (typeof spec !== 'function')
    return customCheck({ instance: spec as CustomConstraint }, name ?? 'invalid', subject);
  const instance = { name: name ?? 'invalid', test: (value: unknown) => spec(value) as boolean };
  return customCheck({ instance, waits: isAsyncFunction(spec) }, instance.name, subject);
}

const flatten = (check: Check): Check[] => (check.kind === 'and' ? check.operands.flatMap(flatten) : [check]);

export function planChecks(specs: readonly unknown[], target: CheckTarget): Check[] {
  const checks = specs.flatMap((spec) => flatten(planCheck(spec, target)));
  const forLists = checks.find((check) => check.wholeList);
  const fix = 'Write { type: [...] }, or remove it.';
  if (forLists && !target.isList)
    mistake(target.subject, `is no list, but its constraint ${forLists.fault.code} is for a whole list. ${fix}`);
  return checks;
}
