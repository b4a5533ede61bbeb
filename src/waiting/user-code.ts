import type { ConstraintContext } from '../constraints/constraint.js';
import type { Frame, Run } from '../engine/run.js';
import { Fault } from '../errors/fault.js';
import { type Failure, isFailure, SKIPPED } from '../errors/outcome.js';
import type { Provided } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import { paramName } from '../sources/names.js';
import { readParam, readSingle } from '../sources/values.js';
import { hasText } from '../types/long-number.js';
import { Memo } from './memo.js';
import { after, afterAll, type Eventual } from './pending.js';
import { Scheduler } from './scheduler.js';

export type Values = ConstraintContext['values'];

export const NO_VALUES: Values = Object.freeze({});

export const schedulerOf = (run: Run): Scheduler =>
  (run.scheduler ??= new Scheduler(run.syncCall, run.settings.signal, run));

export const callUser = <T>({ run, property }: Frame, work: () => T | PromiseLike<T>): Eventual<T | Fault> =>
  schedulerOf(run).call(property.subject, work);

/** Calls a method of a user's handler or constraint, on the instance that is this request's. */
export function callProvided<Instance, T>(
  frame: Frame,
  { instance, type }: Provided<Instance>,
  work: (instance: Instance) => T | PromiseLike<T>,
): Eventual<T | Fault> {
  const { supply } = frame.run.settings;
  if (!type || !supply) return callUser(frame, () => work(instance));
  const supplied = callUser(frame, () => supply(type));
  return after(supplied, (own) => callUser(frame, () => work(own as Instance)));
}

/** Goes on once the named siblings have passed. */
export function withSiblings<T>(
  { siblings }: Frame,
  keys: readonly string[],
  next: (values: Values) => Eventual<T>,
): Eventual<T | Failure> {
  if (!keys.length) return next(NO_VALUES);
  const needed = keys.map((key) => siblings?.get(key));
  return afterAll(needed, (outcomes): Eventual<T | Failure> => {
    if (outcomes.some(isFailure)) return SKIPPED;
    return next(Object.fromEntries(keys.map((key, index) => [key, outcomes[index]])));
  });
}

function readText(input: Input, name: string): string | undefined {
  const sent = readParam(input, { ...paramName(name), manner: 'aside' });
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
  textIn(input, name, run) ?? textIn(run.root, name, run);

export const contextAt = (frame: Frame, values: Values): ConstraintContext => ({
  name: frame.property.param.text,
  context: frame.run.settings.context,
  signal: frame.run.settings.signal,
  values,
  raw: (name) => rawText(frame, name),
});
