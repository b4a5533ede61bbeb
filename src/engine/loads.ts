import { identityOf } from '../types/identity.js';
import { mistake } from '../errors/definition-error.js';
import { Fault, Refusal } from '../errors/fault.js';
import type { HandlerContext } from '../handlers/handler.js';
import type { AnyHandler, PlannedHandler } from '../plan/plan.js';
import type { Site } from '../types/value-type.js';
import { after, Pending } from './pending.js';
import {
  callProvided,
  callUser,
  contextAt,
  type Place,
  rawText,
  schedulerOf,
  type Values,
  withSiblings,
} from './place.js';

const NOT_FOUND = new Fault('not_found', '{label} was not found.');

/** One call of a handler, with what it asked its context: params by name, or `undefined` for its own name. */
interface Call {
  readonly place: Place;
  readonly asked: Set<string | undefined>;
}

interface Load {
  readonly call: Call;
  readonly outcome: unknown;
}

/** The loads of one run that have the same handler, args and siblings, and so can be shared. */
export interface LoadGroup {
  readonly subgroups: Map<unknown, LoadGroup>;
  readonly loads: Map<unknown, Load>;
  /** The ids that wait for `loadMany`. */
  batch?: { readonly call: Call; readonly waiting: Map<unknown, Pending> } | undefined;
}

const newGroup = (): LoadGroup => ({ subgroups: new Map(), loads: new Map() });

function groupFor({ run }: Place, traits: readonly unknown[]): LoadGroup {
  let group = (run.loads ??= newGroup());
  for (const trait of traits) {
    if (!group.subgroups.has(trait)) group.subgroups.set(trait, newGroup());
    group = group.subgroups.get(trait)!;
  }
  return group;
}

const answer = (place: Place, question: string | undefined): string | undefined =>
  question === undefined ? place.property.param.text : rawText(place, question);

function contextFor({ place, asked }: Call, values: Values): HandlerContext {
  const ask = (question?: string): string | undefined => (asked.add(question), answer(place, question));
  return {
    ...contextAt(place, values),
    get name() {
      return ask()!;
    },
    raw: (name) => ask(name),
    args: place.property.args,
    fail(code, message = code === 'not_found' ? NOT_FOUND.message('{label}') : '{label} is not valid.') {
      throw new Refusal(new Fault(code, message));
    },
  };
}

function joinBatch(group: LoadGroup, handler: PlannedHandler, id: unknown, place: Place, values: Values): Load {
  if (!group.batch) {
    const { call, waiting } = (group.batch = {
      call: { place, asked: new Set() },
      waiting: new Map<unknown, Pending>(),
    });
    schedulerOf(place.run).batches.push(() => {
      group.batch = undefined;
      const outcome = callProvided(place, handler, (it) => it.loadMany!([...waiting.keys()], contextFor(call, values)));
      after(outcome, (found) => {
        if (!(found instanceof Fault || found instanceof Map)) {
          mistake(
            place.property.subject,
            'has a handler whose loadMany did not give a Map. Return a Map from each id to its value.',
          );
        }
        for (const [key, pending] of waiting)
          pending.settle(found instanceof Map ? (found.get(key) ?? NOT_FOUND) : found);
      });
    });
  }
  const outcome = new Pending();
  group.batch.waiting.set(id, outcome);
  return { call: group.batch.call, outcome };
}

function loadAlone(handler: PlannedHandler, id: unknown, place: Place, values: Values): Load {
  const call: Call = { place, asked: new Set() };
  const outcome = callProvided(place, handler, (it) => it.load!(id, contextFor(call, values)));
  return { call, outcome: after(outcome, (value) => value ?? NOT_FOUND) };
}

function loadOnce(
  handler: PlannedHandler,
  id: unknown,
  key: unknown,
  place: Place,
  values: Values,
  traits: unknown[],
): unknown {
  const group = groupFor(place, traits);
  if (!group.loads.has(key)) {
    group.loads.set(
      key,
      handler.instance.loadMany ? joinBatch(group, handler, id, place, values) : loadAlone(handler, id, place, values),
    );
  }
  const { call, outcome } = group.loads.get(key)!;
  if (call.place === place) return outcome;
  // A load that read `ctx.name` or `ctx.raw` holds only where those give the same answers.
  return after(outcome, (value) => {
    const answers = [...call.asked].map((question) => answer(place, question));
    const holdsHere = [...call.asked].every((question, index) => answer(call.place, question) === answers[index]);
    return holdsHere ? value : loadOnce(handler, id, key, place, values, [...traits, ...answers]);
  });
}

/** Goes on with the handler itself, importing it first if it is lazy. */
export function withHandler(handler: AnyHandler, place: Place, next: (handler: PlannedHandler) => unknown): unknown {
  const ready =
    'instance' in handler
      ? handler
      : (handler.loaded ?? callUser(place, () => handler.load(place.run.settings.supply)));
  return after(ready, next as (outcome: unknown) => unknown);
}

/** An id is read as `strict`: it comes from a link or a hidden field, and one record should have one address. */
export const untaint = (handler: PlannedHandler, raw: unknown, site: Site, { run }: Place): unknown =>
  handler.input.convert(raw, { strict: true, locale: undefined, timeZone: run.settings.timeZone }, site);

/** Loads an untainted id, once for each distinct `key`. */
export function load(handler: PlannedHandler, id: unknown, key: unknown, place: Place): unknown {
  if (!handler.instance.load && !handler.instance.loadMany) return id;
  return withSiblings(place, handler.needs, (values) =>
    loadOnce(handler, id, key, place, values, [handler, place.property.args, ...Object.values(values).map(identityOf)]),
  );
}
