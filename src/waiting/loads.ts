import type { Frame, Run } from '../engine/run.js';
import { mistake } from '../errors/definition-error.js';
import { Fault, faultOf, INVALID, Refusal } from '../errors/fault.js';
import { asValue, type Failure, type Settled, type Value } from '../errors/outcome.js';
import type { HandlerContext } from '../handlers/handler.js';
import type { AnyHandler, PlannedHandler } from '../plan/plan.js';
import type { Single } from '../sources/values.js';
import { identityOf } from '../types/identity.js';
import type { Usage } from '../types/value-type.js';
import { Memo } from './memo.js';
import { after, Deferred, type Outcome } from './pending.js';
import { callProvided, callUser, contextAt, rawText, schedulerOf, type Values, withSiblings } from './user-code.js';

const NOT_FOUND = faultOf('not_found');

/** One id to load. */
interface Request {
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
interface Call {
  readonly frame: Frame;
  readonly asked: Set<Question>;
}

interface Load {
  readonly call: Call;
  readonly outcome: Outcome;
}

/** The ids that wait for one `loadMany`. */
interface Batch {
  readonly call: Call;
  readonly waiting: Map<Value, Deferred<Settled>>;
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

function answer(frame: Frame, question: Question): string | undefined {
  if (question === undefined) return frame.property.param.text;
  return rawText(frame, question);
}

function contextFor({ frame, asked }: Call, values: Values): HandlerContext {
  return {
    ...contextAt(frame, values),
    get name() {
      asked.add(undefined);
      return frame.property.param.text;
    },
    raw(name) {
      asked.add(name);
      return answer(frame, name);
    },
    args: frame.property.args,
    fail(code, message) {
      throw new Refusal((code === 'not_found' ? NOT_FOUND : INVALID).reworded(code, message));
    },
  };
}

const orNotFound = (found: unknown): Value | Failure => asValue(found) ?? NOT_FOUND;

function settleBatch({ call, waiting }: Batch, found: unknown): void {
  if (found instanceof Fault) return waiting.forEach((deferred) => deferred.settle(found));
  if (found instanceof Map) return waiting.forEach((deferred, id) => deferred.settle(orNotFound(found.get(id))));
  mistake(
    call.frame.property.subject,
    'has a handler whose loadMany did not give a Map. Return a Map from each id to its value.',
  );
}

function openBatch(group: LoadGroup, { handler, frame, values }: Request): Batch {
  const batch: Batch = { call: { frame, asked: new Set() }, waiting: new Map() };
  schedulerOf(frame.run).batches.push(() => {
    group.batch = undefined;
    const ids = [...batch.waiting.keys()];
    const result = callProvided(frame, handler, (it) => it.loadMany?.(ids, contextFor(batch.call, values)));
    after(result, (found) => settleBatch(batch, found));
  });
  return batch;
}

function start(group: LoadGroup, request: Request): Load {
  const { handler, id, frame, values } = request;
  if (handler.instance.loadMany) {
    const outcome = new Deferred<Settled>(frame.run);
    group.batch ??= openBatch(group, request);
    group.batch.waiting.set(id, outcome);
    return { call: group.batch.call, outcome };
  }
  const call: Call = { frame, asked: new Set() };
  const result = callProvided(frame, handler, (it) => it.load?.(id, contextFor(call, values)));
  return { call, outcome: after(result, orNotFound) };
}

function loadOnce(request: Request, traits: readonly unknown[]): Outcome {
  const { key, frame } = request;
  const group = groupFor(frame.run, traits);
  const shared = group.loads.get(key) ?? start(group, request);
  group.loads.set(key, shared);
  const { call, outcome } = shared;
  if (call.frame === frame) return outcome;
  // A load that read `ctx.name` or `ctx.raw` holds only where those give the same answers.
  return after(outcome, (loaded): Outcome => {
    const questions = [...call.asked];
    const answers = questions.map((question) => answer(frame, question));
    const holdsHere = questions.every((question, index) => answer(call.frame, question) === answers[index]);
    if (holdsHere) return loaded;
    return loadOnce(request, [...traits, ...answers]);
  });
}

/** Goes on with the handler itself, importing it first if it is lazy. */
export function withHandler(handler: AnyHandler, frame: Frame, next: (handler: PlannedHandler) => Outcome): Outcome {
  if ('instance' in handler) return next(handler);
  const imported = handler.loaded ?? callUser(frame, () => handler.load(frame.run.settings.supply));
  return after(imported, (ready): Outcome => (ready instanceof Fault ? ready : next(ready)));
}

/** An id is read as `strict`: it comes from a link or a hidden field, and one record should have one address. */
export function untaint(
  { input }: PlannedHandler,
  sent: Single,
  usage: Usage,
  { run, property }: Frame,
): Value | Failure {
  if (!input) mistake(property.subject, "has a handler whose input is 'json', so it cannot be lazy or have fields.");
  return asValue(input.convert(sent, { strict: true, locale: undefined, timeZone: run.settings.timeZone }, usage));
}

/** Loads an untainted id, once for each distinct `key`. */
export function load(handler: PlannedHandler, id: Value, key: unknown, frame: Frame): Outcome {
  if (!handler.instance.load && !handler.instance.loadMany) return id;
  return withSiblings<Settled>(frame, handler.needs, (values) => {
    const traits = [handler, frame.property.args, ...Object.values(values).map(identityOf)];
    return loadOnce({ handler, id, key, frame, values }, traits);
  });
}
