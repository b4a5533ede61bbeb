import type { FailOptions } from '../constraints/constraint.js';
import { asDetail } from '../constraints/rule.js';
import { checkOptionNames, checkStatus, checkTypes, mistake } from '../errors/definition-error.js';
import { Fault, type PathStep, Refusal } from '../errors/fault.js';
import { withText } from '../errors/message.js';
import type { Frame, Run } from '../plan/plan.js';
import { labelsOf } from './lists.js';

const STEP = /\.\.\/|\[(\d+)\]|[^.[\]]+/g;

function keysOfPath(at: unknown, subject: string): (string | number)[] {
  if (typeof at === 'string') return [...at.matchAll(STEP)].map(([key, index]) => (index ? Number(index) : key));
  const keys: unknown[] = [at].flat();
  const isKey = (key: unknown): key is string | number => typeof key === 'string' || Number.isInteger(key);
  return keys.every(isKey) ? keys : mistake(subject, "has an at that is no property or path. Write 'lines[2].qty'.");
}

/** A form may number its rows with gaps, so each position is given the index that it was sent under. */
function stepsTo(keys: readonly (string | number)[], judged: unknown, run: Run): PathStep[] {
  let value = judged;
  return keys.map((given) => {
    const key = Array.isArray(value) && /^\d+$/.test(String(given)) ? Number(given) : given;
    const label = typeof key === 'number' ? labelsOf(value, run)?.[key] : undefined;
    value = Object(value)[key];
    return { key, label };
  });
}

export const detailsOf = (given: object | undefined): Record<string, unknown> =>
  Object.fromEntries(Object.entries(given ?? {}).map(([name, value]) => [name, asDetail(value)]));

/** What `ctx.fail` is called with. */
export type FailArguments = [code: string, message?: string, options?: FailOptions];

/** Ends a rule with an issue. The `base` has what the rule's definition says. */
export function fail([code, message, options = {}]: FailArguments, base: Fault, judged: unknown, frame: Frame): never {
  const subject = `${frame.property.subject}'s ctx.fail()`;
  checkTypes(subject, { code, message }, { code: 'string', message: 'string' });
  checkOptionNames(subject, options, ['at', 'details', 'status']);
  checkTypes(subject, options, { details: 'object' });
  checkStatus(subject, options.status);
  const at = options.at === undefined ? undefined : stepsTo(keysOfPath(options.at, subject), judged, frame.run);
  const details = { ...base.details, ...detailsOf(options.details) };
  const status = options.status ?? base.status;
  throw new Refusal(new Fault(code ?? base.code, withText(base.message, message), details, status, at));
}
