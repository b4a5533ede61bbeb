import type { ConstraintContext } from '../constraints/constraint.js';
import { shown } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import type { MaybePromise } from '../errors/promises.js';
import type { Frame, Run, Values } from '../plan/plan.js';
import type { Provided } from '../plan/rules.js';
import type { Input } from '../sources/input.js';
import { paramName } from '../sources/names.js';
import { readParam, readSingle } from '../sources/values.js';
import { WORK } from '../sources/work.js';
import { hasText } from '../types/decimal-text.js';
import { after, awaited, type Eventual } from '../waiting/pending.js';
import { Scheduler } from '../waiting/scheduler.js';
import { Memo } from './memo.js';
import { lacksDependencies, uninjected } from './uninjected.js';

export const NO_VALUES: Values = Object.freeze({});

export const schedulerOf = (run: Run): Scheduler =>
  (run.scheduler ??= new Scheduler(run.syncCall, run.signal, run.settings.concurrency));

/** Does `work`, which calls the app's `rule`. */
export const callUser = <T>(frame: Frame, rule: object, work: () => T | PromiseLike<T>): Eventual<T | Fault> =>
  awaited(schedulerOf(frame.run).call(frame.property.subject, rule, work), frame.run, frame.isPaidFor ? 0 : undefined);

type Use<Own, T> = (instance: Own) => MaybePromise<T>;

/** Calls a method of a user's handler or constraint, on the instance that is this request's. */
export function callProvided<Own, T>(frame: Frame, provided: Provided<Own>, work: Use<Own, T>): Eventual<T | Fault> {
  const { instance, type } = provided;
  const { supply } = frame.run.settings;
  if (type && !supply && lacksDependencies(instance))
    return callUser(frame, provided, () => uninjected(type, instance, work));
  if (!type || !supply) return callUser(frame, provided, () => work(instance));
  const supplied = callUser(frame, type, () => supply(type));
  return after(supplied, (own) => callUser(frame, provided, () => work(own as Own)));
}

/** The values of the named siblings; none if one of them has failed. */
export const valuesOf = ({ siblings, run }: Frame, keys: readonly string[]): Eventual<Values | undefined> =>
  keys.length ? awaited(siblings?.(keys), run, WORK.waitForSibling) : NO_VALUES;

function readText(input: Input, name: string): string | undefined {
  const sent = readParam(input, { ...paramName(shown(name)), readAs: 'aside' });
  let single: unknown = readSingle(sent);
  // As CGI's `param()` does, give the first of several.
  if (single instanceof Fault && Array.isArray(sent)) single = sent[0];
  return hasText(single) ? String(single) : undefined;
}

/** Remembered, since each item of a list may ask for one param that was sent as many times. */
const TEXTS = new Memo<Input, Map<string, string | undefined>>();

function textIn(input: Input, name: string, run: Run): string | undefined {
  const texts = TEXTS.get(run, input, () => new Map());
  if (!texts.has(name)) texts.set(name, readText(input, name));
  return texts.get(name);
}

export const rawText = ({ input, run }: Frame, name: string): string | undefined =>
  textIn(input, name, run) ?? textIn(run.sent.root, name, run);

export const contextAt = (frame: Frame, values: Values, fail: (...given: never[]) => never): ConstraintContext => ({
  name: frame.property.param.text,
  context: frame.run.settings.context,
  signal: frame.run.settings.signal,
  values,
  raw: (name) => rawText(frame, name),
  current: frame.scope?.current,
  fail,
});
