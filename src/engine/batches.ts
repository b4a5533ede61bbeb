import type { ConstraintContext } from '../constraints/constraint.js';
import { Fault } from '../errors/fault.js';
import type { Settled, Value } from '../errors/outcome.js';
import type { Frame, Run, Values } from '../plan/plan.js';
import { identityOf } from '../types/order.js';
import { after, awaited, type Eventual, type Outcome, Pending } from '../waiting/pending.js';
import { Memo } from './memo.js';
import { rawText, schedulerOf } from './user-code.js';

// Asks the app's code once for each distinct id or value in a request, and for many of them at once where it can.

/** What a call may ask its context that is not the same everywhere: a param's text by its name, or one of these two. */
type Question = string | typeof NAME | typeof CURRENT;
const NAME = Symbol('name');
const CURRENT = Symbol('current');

/** One call of the app's code, with what it asked its context. */
export interface Call {
  readonly frame: Frame;
  /** The siblings that it needs. */
  readonly values: Values;
  asked: Set<Question> | undefined;
}

/** How a handler or a constraint is called. */
export interface Asker {
  /** Calls are shared where this is the same. */
  readonly identity: object;
  /** None if it takes one at a time. */
  readonly batchSize: number | undefined;
  /** Gives an outcome for each of the `ids`, in their order; or one fault for all. */
  ask(ids: Value[], call: Call): Eventual<readonly Settled[] | Fault>;
}

/** One id to load, or one value to judge. */
export interface Wanted {
  readonly asker: Asker;
  readonly id: Value;
  /** What equal ids share. */
  readonly key: unknown;
  readonly frame: Frame;
  readonly values: Values;
}

interface Answer {
  readonly call: Call;
  readonly outcome: Outcome;
}

interface Batch {
  readonly call: Call;
  readonly ids: Value[];
  readonly waiting: Pending<Settled>[];
}

/** The calls of one run that have the same code, args and siblings, and so can be shared. */
interface Group {
  readonly subgroups: Map<unknown, Group>;
  readonly answers: Map<unknown, Answer>;
  batch?: Batch | undefined;
}

const GROUPS = new Memo<undefined, Group>();

const newGroup = (): Group => ({ subgroups: new Map(), answers: new Map() });

function groupFor(run: Run, traits: readonly unknown[]): Group {
  let group = GROUPS.get(run, undefined, newGroup);
  for (const trait of traits) {
    const subgroup = group.subgroups.get(trait) ?? newGroup();
    group.subgroups.set(trait, subgroup);
    group = subgroup;
  }
  return group;
}

function replyTo(question: Question, frame: Frame): unknown {
  if (question === NAME) return frame.property.param.text;
  return question === CURRENT ? frame.scope?.current : rawText(frame, question);
}

/** A context that notes what it is asked. */
export function contextFor<More extends object>(call: Call, more: More): ConstraintContext & More {
  const { frame, values } = call;
  function ask<T>(question: Question): T {
    (call.asked ??= new Set()).add(question);
    return replyTo(question, frame) as T;
  }
  return {
    get name(): string {
      return ask(NAME);
    },
    get current(): unknown {
      return ask(CURRENT);
    },
    context: frame.run.settings.context,
    signal: frame.run.settings.signal,
    values,
    raw: ask,
    ...more,
  };
}

const outcomeAt = (found: readonly Settled[] | Fault, index: number): Settled =>
  found instanceof Fault ? found : found[index];

function openBatch(group: Group, { asker, frame, values }: Wanted): Batch {
  const batch: Batch = { call: { frame, values, asked: undefined }, ids: [], waiting: [] };
  schedulerOf(frame.run).batches.push(() => {
    group.batch = undefined;
    after(asker.ask(batch.ids, batch.call), (found) =>
      batch.waiting.forEach((pending, index) => pending.settle(outcomeAt(found, index))),
    );
  });
  return batch;
}

function start(group: Group, wanted: Wanted): Answer {
  const { asker, id, frame, values } = wanted;
  if (!asker.batchSize) {
    const call: Call = { frame, values, asked: undefined };
    return { call, outcome: after(asker.ask([id], call), (found) => outcomeAt(found, 0)) };
  }
  if (!group.batch || group.batch.ids.length >= asker.batchSize) group.batch = openBatch(group, wanted);
  const outcome = new Pending<Settled>();
  group.batch.ids.push(id);
  group.batch.waiting.push(outcome);
  return { call: group.batch.call, outcome: awaited(outcome, frame.run) };
}

function askIn(traits: readonly unknown[], wanted: Wanted): Outcome {
  const { key, frame } = wanted;
  const group = groupFor(frame.run, traits);
  const known = group.answers.get(key);
  if (known) awaited(known.outcome, frame.run);
  const shared = known ?? start(group, wanted);
  group.answers.set(key, shared);
  const { call, outcome } = shared;
  if (call.frame === frame) return outcome;
  // A call that read `ctx.name`, `ctx.current` or `ctx.raw` holds only where those give the same.
  return after(outcome, (settled): Outcome => {
    const questions = [...(call.asked ?? [])];
    const replies = questions.map((question) => replyTo(question, frame));
    const holdsHere = questions.every((question, index) => replyTo(question, call.frame) === replies[index]);
    return holdsHere ? settled : askIn([...traits, ...replies], wanted);
  });
}

/** Gives the outcome for an id, asking once for each distinct `key`. */
export const askOnce = (wanted: Wanted, args: unknown): Outcome =>
  askIn([wanted.asker.identity, args, ...Object.values(wanted.values).map(identityOf)], wanted);
