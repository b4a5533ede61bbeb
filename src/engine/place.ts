import type { ConstraintContext } from '../constraints/constraint.js';
import { Fault, NoValue } from '../errors/fault.js';
import type { Property, Provided } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import { paramName } from '../sources/names.js';
import { readParam, readSingle } from '../sources/values.js';
import { SKIPPED } from './outcome.js';
import { after, afterAll } from './pending.js';
import type { Run } from './run.js';
import { Scheduler } from './scheduler.js';

/** Where in a run some work is done. */
export interface Place {
  readonly run: Run;
  /** The params of the object being mapped. */
  readonly input: Input;
  readonly property: Pick<Property, 'subject' | 'param' | 'args' | 'keepsBlank'>;
  /** The outcomes of the siblings that the work needs. */
  readonly siblings: ReadonlyMap<string, unknown> | undefined;
}

export type Values = ConstraintContext['values'];

export const NO_VALUES: Values = Object.freeze({});

export const schedulerOf = (run: Run): Scheduler =>
  (run.scheduler ??= new Scheduler(run.syncCall, run.settings.signal));

export const callUser = ({ run, property }: Place, work: () => unknown): unknown =>
  schedulerOf(run).call(property.subject, work);

/** Calls a method of a user's handler or constraint, on the instance that is this request's. */
export function callProvided<T>(
  place: Place,
  { instance, type }: Provided<T>,
  work: (instance: T) => unknown,
): unknown {
  const { supply } = place.run.settings;
  if (!type || !supply) return callUser(place, () => work(instance));
  return after(
    callUser(place, () => supply(type)),
    (resolved) => callUser(place, () => work(resolved as T)),
  );
}

/** Goes on once the named siblings have passed. */
export function withSiblings({ siblings }: Place, keys: readonly string[], next: (values: Values) => unknown): unknown {
  if (!keys.length) return next(NO_VALUES);
  return afterAll(
    keys.map((key) => siblings!.get(key)),
    (outcomes) =>
      outcomes.some((outcome) => outcome instanceof NoValue)
        ? SKIPPED
        : next(Object.fromEntries(keys.map((key, index) => [key, outcomes[index]]))),
  );
}

/** Remembered, since each item of a list may ask for one param that was sent as many times. */
function textIn(input: Input, name: string, run: Run): string | undefined {
  const texts = (run.rawTexts ??= new Map()).get(input) ?? new Map<string, string | undefined>();
  if (!texts.has(name)) {
    const sent = readParam(input, paramName(name));
    const single = readSingle(sent);
    // As CGI's `param()` does, give the first of several.
    const raw = single instanceof Fault && Array.isArray(sent) ? sent[0] : single;
    run.rawTexts.set(input, texts.set(name, raw === undefined || typeof raw === 'object' ? undefined : String(raw)));
  }
  return texts.get(name);
}

export const rawText = ({ input, run }: Place, name: string): string | undefined =>
  textIn(input, name, run) ?? textIn(run.root, name, run);

export const contextAt = (place: Place, values: Values): ConstraintContext => ({
  name: place.property.param.text,
  context: place.run.settings.context,
  signal: place.run.settings.signal,
  values,
  raw: (name) => rawText(place, name),
});
