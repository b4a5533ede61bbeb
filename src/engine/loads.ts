import { checkTypes, mistake } from '../errors/definition-error.js';
import { Fault, faultOf, INVALID, Refusal } from '../errors/fault.js';
import { asValue, type Failure, type Settled, SKIPPED, type Value } from '../errors/outcome.js';
import { heard } from '../errors/promises.js';
import type { HandlerContext } from '../handlers/handler.js';
import type { Frame, Run, Values } from '../plan/plan.js';
import type { AnyHandler, PlannedHandler } from '../plan/rules.js';
import type { Single } from '../sources/values.js';
import { identityOf } from '../types/order.js';
import type { Usage } from '../types/value-type.js';
import { after, awaited, type Outcome, Pending } from '../waiting/pending.js';
import { Memo } from './memo.js';
import { callProvided, callUser, contextAt, rawText, schedulerOf, valuesOf } from './user-code.js';

const NOT_FOUND = faultOf('not_found');

/** One id to load. */
interface Wanted {
  readonly handler: PlannedHandler;
  readonly id: Value;
  /** What equal ids share. */
  readonly key: unknown;
  readonly frame: Frame;
  /** The siblings that the handler needs. */
  readonly values: Values;
}

/** A question to a handler's context: a param's text by its name or, as `undefined`, the handler's own param's name. */
type Question = string | undefined;

/** One call of a handler, with what it asked its context. */
interface HandlerCall {
  readonly frame: Frame;
  asked: Set<Question> | undefined;
}

interface Load {
  readonly call: HandlerCall;
  readonly outcome: Outcome;
}

/** The ids that wait for one `loadMany`. */
interface Batch {
  readonly call: HandlerCall;
  readonly waiting: Map<Value, Pending<Settled>>;
}

/** The loads of one run that have the same handler, args and siblings, and so can be shared. */
interface LoadGroup {
  readonly subgroups: Map<unknown, LoadGroup>;
  readonly loads: Map<unknown, Load>;
  batch?: Batch | undefined;
}

const LOADS = new Memo<undefined, LoadGroup>();

const newGroup = (): LoadGroup => ({ subgroups: new Map(), loads: new Map() });

function groupFor(run: Run, traits: readonly unknown[]): LoadGroup {
  let group = LOADS.get(run, undefined, newGroup);
  for (const trait of traits) {
    const subgroup = group.subgroups.get(trait) ?? newGroup();
    group.subgroups.set(trait, subgroup);
    group = subgroup;
  }
  return group;
}

const answer = (frame: Frame, question: Question): string | undefined =>
  question === undefined ? frame.property.param.text : rawText(frame, question);

function contextFor(call: HandlerCall, values: Values): HandlerContext {
  const { frame } = call;
  const note = (question: Question): unknown => (call.asked ??= new Set()).add(question);
  return {
    ...contextAt(frame, values),
    get name() {
      note(undefined);
      return frame.property.param.text;
    },
    raw(name) {
      note(name);
      return answer(frame, name);
    },
    args: frame.property.args,
    fail(code, message) {
      checkTypes(`${frame.property.subject}'s ctx.fail()`, { code, message }, { code: 'string', message: 'string' });
      throw new Refusal((code === 'not_found' ? NOT_FOUND : INVALID).reworded(code, message));
    },
  };
}

const orNotFound = (found: unknown): Value | Failure => asValue(found) ?? NOT_FOUND;

function settleBatch({ call, waiting }: Batch, found: unknown): void {
  if (found instanceof Fault) return waiting.forEach((pending) => pending.settle(found));
  const fix = 'Return a Map from each id to its value.';
  heard(found instanceof Map ? [...found.values()] : found);
  if (!(found instanceof Map))
    mistake(call.frame.property.subject, `has a handler whose loadMany did not give a Map. ${fix}`);
  waiting.forEach((pending, id) => pending.settle(orNotFound(found.get(id))));
}

function openBatch(group: LoadGroup, { handler, frame, values }: Wanted): Batch {
  const batch: Batch = { call: { frame, asked: undefined }, waiting: new Map() };
  schedulerOf(frame.run).batches.push(() => {
    group.batch = undefined;
    const ids = [...batch.waiting.keys()];
    const result = callProvided(frame, handler, (it) => it.loadMany?.(ids, contextFor(batch.call, values)));
    after(result, (found) => settleBatch(batch, found));
  });
  return batch;
}

function start(group: LoadGroup, wanted: Wanted): Load {
  const { handler, id, frame, values } = wanted;
  if (handler.instance.loadMany) {
    const outcome = new Pending<Settled>();
    group.batch ??= openBatch(group, wanted);
    group.batch.waiting.set(id, outcome);
    return { call: group.batch.call, outcome: awaited(outcome, frame.run) };
  }
  const call: HandlerCall = { frame, asked: undefined };
  const result = callProvided(frame, handler, (it) => it.load?.(id, contextFor(call, values)));
  return { call, outcome: after(result, orNotFound) };
}

function loadOnce(wanted: Wanted, traits: readonly unknown[]): Outcome {
  const { key, frame } = wanted;
  const group = groupFor(frame.run, traits);
  const known = group.loads.get(key);
  if (known) awaited(known.outcome, frame.run);
  const shared = known ?? start(group, wanted);
  group.loads.set(key, shared);
  const { call, outcome } = shared;
  if (call.frame === frame) return outcome;
  // A load that read `ctx.name` or `ctx.raw` holds only where those give the same answers.
  return after(outcome, (loaded): Outcome => {
    const questions = [...(call.asked ?? [])];
    const answers = questions.map((question) => answer(frame, question));
    const holdsHere = questions.every((question, index) => answer(call.frame, question) === answers[index]);
    return holdsHere ? loaded : loadOnce(wanted, [...traits, ...answers]);
  });
}

/** Goes on with the handler itself, importing it first if it is lazy. */
export function withHandler(handler: AnyHandler, frame: Frame, next: (handler: PlannedHandler) => Outcome): Outcome {
  if ('instance' in handler) return next(handler);
  const imported = handler.loaded ?? callUser(frame, handler, () => handler.load(frame.run.settings.supply));
  return after(imported, (ready): Outcome => (ready instanceof Fault ? ready : next(ready)));
}

/** An id is read as `strict`: it comes from a link or a hidden field, and one record should have one address. */
export function untaint({ input }: PlannedHandler, sent: Single, usage: Usage, frame: Frame): Value | Failure {
  const { run, property } = frame;
  if (!input) mistake(property.subject, "has a handler whose input is 'json', so it cannot be lazy or have fields.");
  return asValue(input.convert(sent, { strict: true, locale: undefined, timeZone: run.settings.timeZone }, usage));
}

/** Loads an untainted id, once for each distinct `key`. */
export function load(handler: PlannedHandler, id: Value, key: unknown, frame: Frame): Outcome {
  if (!handler.instance.load && !handler.instance.loadMany) return id;
  return after(valuesOf(frame, handler.needs), (values): Outcome => {
    if (!values) return SKIPPED;
    const traits = [handler, frame.property.args, ...Object.values(values).map(identityOf)];
    return loadOnce({ handler, id, key, frame, values }, traits);
  });
}
