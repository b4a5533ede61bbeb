// Asks the app's code once for each distinct id or value in a request, and for many of them at once where it can.

import type { ConstraintContext } from '../constraints/constraint.js';
import { Fault } from '../errors/fault.js';
import type { Settled, Value } from '../errors/outcome.js';
import type { Frame, Values } from '../plan/plan.js';
import { identityOf } from '../types/order.js';
import { after, awaited, type Eventual, type Outcome, Pending } from '../waiting/pending.js';
import { NO_VALUES, rawText, schedulerOf } from './user-code.js';

/** What a call may ask its context that is not the same everywhere: a param's text by its name, or one of these two. */
type Question = string | typeof NAME | typeof CURRENT;
const NAME = Symbol('name');
const CURRENT = Symbol('current');

/** What a call gives: an outcome for each of its ids, in their order; or one fault for all. */
export type Found = readonly Settled[] | Fault;

/** One call of the app's code. */
export interface Call {
  readonly frame: Frame;
  /** The siblings that it needs. */
  readonly values: Values;
  readonly ids: Value[];
  /** What it has asked its context. */
  asked: Set<Question> | undefined;
  found: Found | undefined;
  waiting: Wanted[] | undefined;
}

/** How a handler or a constraint is called. */
export interface Asker {
  /** Calls are shared where this is the same. */
  readonly identity: object;
  /** None if it takes one at a time. */
  readonly batchSize: number | undefined;
  ask(call: Call): Eventual<Found>;
}

/** The calls of one run that have the same code, args and siblings, and so can be shared. */
interface Group {
  subgroups: Map<unknown, Group> | undefined;
  /** The first that has wanted each key. */
  readonly firsts: Map<unknown, Wanted>;
  /** The call that still takes ids. */
  batch: Call | undefined;
}

/** One id to load, or one value to judge. While its call is not over, it is also the pending outcome. */
export class Wanted extends Pending<Settled> {
  group: Group | undefined = undefined;
  call: Call | undefined = undefined;
  /** Its place among the call's ids. */
  position = 0;

  constructor(
    readonly asker: Asker,
    readonly id: Value,
    /** What equal ids share. */
    readonly key: unknown,
    readonly frame: Frame,
    readonly values: Values,
  ) {
    super();
  }
}

function groupIn(groups: Map<unknown, Group>, trait: unknown): Group {
  let group = groups.get(trait);
  if (!group) groups.set(trait, (group = { subgroups: undefined, firsts: new Map(), batch: undefined }));
  return group;
}

const subgroupOf = (group: Group, trait: unknown): Group => groupIn((group.subgroups ??= new Map()), trait);

function replyTo(question: Question, frame: Frame): unknown {
  if (question === NAME) return frame.property.param.text;
  return question === CURRENT ? frame.scope?.current : rawText(frame, question);
}

/** The same context, which notes what it is asked. An object with getters would take longer to make than most handlers to run. */
export function noting<Context extends ConstraintContext>(call: Call, context: Context): Context {
  const note = (question: Question): unknown => (call.asked ??= new Set()).add(question);
  const { raw } = context;
  context.raw = (name) => (note(name), raw(name));
  return new Proxy(context, {
    get(target, key) {
      if (key === 'name' || key === 'current') note(key === 'name' ? NAME : CURRENT);
      return target[key as keyof Context];
    },
  });
}

function outcomeFor(wanted: Wanted, call: Call, found: Found): Outcome {
  const outcome = found instanceof Fault ? found : found[wanted.position];
  return !call.asked || call.frame === wanted.frame ? outcome : unlessAskedAgain(wanted, call, outcome);
}

/** A call that has read `ctx.name`, `ctx.current` or `ctx.raw` holds only where those give the same. */
function unlessAskedAgain({ asker, id, key, frame, values, group }: Wanted, call: Call, outcome: Settled): Outcome {
  const questions = [...(call.asked ?? [])];
  const replies = questions.map((question) => replyTo(question, frame));
  if (questions.every((question, index) => replyTo(question, call.frame) === replies[index])) return outcome;
  return askIn(replies.reduce(subgroupOf, group as Group), new Wanted(asker, id, key, frame, values));
}

function finish(call: Call, found: Found): void {
  const { waiting = [] } = call;
  call.found = found;
  call.waiting = undefined;
  for (const wanted of waiting) wanted.settle(outcomeFor(wanted, call, found));
}

const start = (asker: Asker, call: Call): unknown => after(asker.ask(call), (found) => finish(call, found));

const callFor = ({ frame, values, id }: Wanted): Call => ({
  frame,
  values,
  ids: [id],
  asked: undefined,
  found: undefined,
  waiting: undefined,
});

/** Adds the id to the group's batch, or to a new one if that is full. */
function joinBatch(group: Group, wanted: Wanted, batchSize: number): Call {
  const { batch } = group;
  if (!batch || batch.ids.length >= batchSize) return openBatch(group, wanted);
  wanted.position = batch.ids.push(wanted.id) - 1;
  return batch;
}

function openBatch(group: Group, wanted: Wanted): Call {
  const batch = (group.batch = callFor(wanted));
  schedulerOf(wanted.frame.run).batches.push(() => {
    if (group.batch === batch) group.batch = undefined;
    start(wanted.asker, batch);
  });
  return batch;
}

function askIn(group: Group, wanted: Wanted): Outcome {
  const { asker, key, frame } = wanted;
  const first = group.firsts.get(key);
  if (first) wanted.position = first.position;
  else group.firsts.set(key, wanted);
  const call = first?.call ?? (asker.batchSize ? joinBatch(group, wanted, asker.batchSize) : callFor(wanted));
  wanted.group = group;
  wanted.call = call;

  const isOwnCall = !first && !asker.batchSize;
  if (isOwnCall) start(asker, call);
  if (call.found) return outcomeFor(wanted, call, call.found);
  if (call.waiting) call.waiting.push(wanted);
  else call.waiting = [wanted];
  // A call of its own has been counted as it began to wait.
  return isOwnCall ? wanted : awaited(wanted, frame.run);
}

/** Gives the outcome for an id, asking once for each distinct `key`. */
export function askOnce(wanted: Wanted, args: unknown): Outcome {
  const { asker, frame, values } = wanted;
  const ofAsker = groupIn((frame.run.calls ??= new Map()) as Map<unknown, Group>, asker.identity);
  if (args === undefined && values === NO_VALUES) return askIn(ofAsker, wanted);
  // The subgroups right below a group are for replies, so these lie below one that no reply can name.
  const traits = [asker.identity, args, ...Object.values(values).map(identityOf)];
  return askIn(traits.reduce(subgroupOf, ofAsker), wanted);
}
