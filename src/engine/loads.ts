import { mistake } from '../errors/definition-error.js';
import { Fault, faultOf, INVALID, typeFault } from '../errors/fault.js';
import { asValue, type Failure, SKIPPED, type Value } from '../errors/outcome.js';
import type { HandlerContext } from '../handlers/handler.js';
import type { Frame } from '../plan/plan.js';
import type { AnyHandler, HandlerMembers, PlannedHandler } from '../plan/rules.js';
import type { Single } from '../sources/values.js';
import { reachableFrom } from '../types/entries.js';
import type { Usage } from '../types/value-type.js';
import { after, type Outcome } from '../waiting/pending.js';
import { type Asker, askOnce, type Call, noting, Wanted } from './batches.js';
import { fail, type FailArguments } from './fail.js';
import { rowsFor, spellingOfIds } from './rows.js';
import { callProvided, callUser, contextAt, NO_VALUES, valuesOf } from './user-code.js';

const NOT_FOUND = faultOf('not_found');
const BAD_ID = typeFault('id', 'pattern');

function handlerContext(call: Call): HandlerContext {
  const { frame, values } = call;
  const failing = (...given: FailArguments): never =>
    fail(given, given[0] === 'not_found' ? NOT_FOUND : INVALID, undefined, frame);
  const context = contextAt(frame, values, failing) as HandlerContext & { args: unknown };
  context.args = frame.property.args;
  return noting(call, context);
}

const orNotFound = (found: unknown): Value | Failure => asValue(found) ?? NOT_FOUND;

function askerOf(handler: PlannedHandler): Asker {
  const { loadMany, batchSize = Infinity } = handler.instance;
  const loadOne: Asker['ask'] = (call) => {
    const result = callProvided(call.frame, handler, (it) => it.load?.(call.ids[0], handlerContext(call)));
    return after(result, (found) => [orNotFound(found)]);
  };
  const loadAll: Asker['ask'] = (call) => {
    const { ids, frame } = call;
    let members: HandlerMembers;
    // The handler may change the list that it is given.
    const result = callProvided(frame, handler, (it) => (members = it).loadMany?.([...ids], handlerContext(call)));
    return after(result, (found) =>
      found instanceof Fault ? found : rowsFor(ids, found, members, handler, frame).map(orNotFound),
    );
  };
  return { identity: handler, batchSize: loadMany && batchSize, ask: loadMany ? loadAll : loadOne };
}

const askers = new WeakMap<PlannedHandler, Asker>();

/** Goes on with the handler itself, importing it first if it is lazy. */
export function withHandler(handler: AnyHandler, frame: Frame, next: (handler: PlannedHandler) => Outcome): Outcome {
  if ('instance' in handler) return next(handler);
  const imported = handler.loaded ?? callUser(frame, handler, () => handler.load(frame.run.settings.supply));
  return after(imported, (ready): Outcome => (ready instanceof Fault ? ready : next(ready)));
}

/** Reads what was sent as the handler's `input`. */
export function convertId({ input }: PlannedHandler, sent: Single, usage: Usage, frame: Frame): Value | Failure {
  const { property } = frame;
  if (!input) mistake(property.subject, "has a handler whose input is 'json', so it cannot be lazy or have fields.");
  return asValue(input.convert(sent, spellingOfIds(frame), usage));
}

const isNulText = (part: unknown): boolean => typeof part === 'string' && part.includes('\0');

/** Postgres refuses any query that holds one. */
function hasNul(id: unknown): boolean {
  if (typeof id !== 'object') return isNulText(id);
  return [...reachableFrom(id)].some(
    (part) => isNulText(part) || (Object(part) === part && Object.keys(Object(part)).some(isNulText)),
  );
}

const loadAfterNeeds = ({ needs }: PlannedHandler, asker: Asker, id: Value, key: unknown, frame: Frame): Outcome =>
  after(valuesOf(frame, needs), (values): Outcome =>
    values ? askOnce(new Wanted(asker, id, key, frame, values), frame.property.args) : SKIPPED,
  );

/** Loads a converted id, once for each distinct `key`. */
export function load(handler: PlannedHandler, id: Value, key: unknown, frame: Frame): Outcome {
  if (!handler.instance.load && !handler.instance.loadMany) return id;
  if (hasNul(id)) return BAD_ID;
  let asker = askers.get(handler);
  if (!asker) askers.set(handler, (asker = askerOf(handler)));
  if (handler.needs.length) return loadAfterNeeds(handler, asker, id, key, frame);
  return askOnce(new Wanted(asker, id, key, frame, NO_VALUES), frame.property.args);
}
