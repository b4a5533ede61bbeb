import { mistake } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import type { Value } from '../errors/outcome.js';
import { heard } from '../errors/promises.js';
import type { Frame, Property } from '../plan/plan.js';
import { type HandlerMembers, type PlannedHandler, unlessLazy } from '../plan/rules.js';
import { valueIn } from '../types/classes.js';
import { type Identity, identityOf } from '../types/order.js';
import { CANONICAL, PLAIN_USAGE, type Spelling } from '../types/value-type.js';

// Which row has which id.

/** An id is read as `strict`: it comes from a link or a hidden field, and one record should have one address. */
export const spellingOfIds = ({
  run: {
    settings: { timeZone },
  },
}: Frame): Spelling => (timeZone === undefined ? CANONICAL : { strict: true, locale: undefined, timeZone });

/** The id of a handler with fields, or with JSON as its input. */
export const isRecordId = (id: unknown): id is object =>
  typeof id === 'object' &&
  id !== null &&
  (Array.isArray(id) || (Object.getPrototypeOf(id) ?? Object.prototype) === Object.prototype);

function eachPart(id: unknown, rewrite: (part: unknown) => unknown): unknown {
  if (!isRecordId(id)) return rewrite(id);
  if (Array.isArray(id)) return id.map((part) => eachPart(part, rewrite));
  const entries = Object.entries(id).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([name, part]) => [name, eachPart(part, rewrite)]));
}

/** A row's id as the handler's `input` would read it, so that an ObjectId or a bigint as text is the id that was sent. */
function asSent(id: unknown, { input }: PlannedHandler, frame: Frame): unknown {
  return eachPart(id, (part) => {
    const raw = typeof part === 'object' && part !== null && !(part instanceof Date) ? String(part) : part;
    const converted = input?.convert(raw, spellingOfIds(frame), PLAIN_USAGE) ?? raw;
    return converted instanceof Fault ? raw : converted;
  });
}

/** What equal ids share. */
export function textOfId(id: unknown, { input }: PlannedHandler): string {
  const spelt = eachPart(id, (part) =>
    String(part instanceof Date ? identityOf(part) : (input?.identity?.(part) ?? part)),
  );
  return typeof spelt === 'string' ? spelt : JSON.stringify(spelt);
}

export function keyOfRow(row: unknown, members: HandlerMembers): unknown {
  const { key } = members;
  if (typeof key === 'function') return heard(key.call(members, row));
  return typeof key === 'string' ? valueIn(Object(row), key) : undefined;
}

/** The id that a stored value was loaded by, if its handler has a way to tell. */
export function idOf(stored: unknown, handler: PlannedHandler, frame: Frame): unknown {
  const { instance } = handler;
  const id = instance.toParam ? instance.toParam(stored) : keyOfRow(stored, instance);
  return id === undefined || id === null ? undefined : asSent(id, handler, frame);
}

/**
 * Tells loaded values apart by their ids, since a stored row is another object than the same row loaded now. Where the
 * handler has no way to tell an id, they cannot be compared.
 */
export function identityById(handler: PlannedHandler | undefined, property: Property, frame: Frame): Identity {
  return (value) => {
    if (typeof value !== 'object' || !value || value instanceof Date) return identityOf(value);
    const id = handler && idOf(value, handler, frame);
    if (handler && id !== undefined) return textOfId(id, handler);
    mistake(
      property.subject,
      'has loaded values, which cannot be matched with stored ones. Give their handler a key or toParam.',
    );
  };
}

/** The same, for a property that is loaded, in an update. */
export function identityInUpdate(property: Property, frame: Frame): Identity | undefined {
  const handler = frame.scope?.isUpdate && (property.shape ?? property.fieldSet)?.handler;
  return handler ? identityById(unlessLazy(handler), property, frame) : undefined;
}

/** What `loadMany` has given for each of the `ids`. */
export function rowsFor(
  ids: readonly Value[],
  found: unknown,
  members: HandlerMembers,
  handler: PlannedHandler,
  frame: Frame,
): unknown[] {
  const { subject } = frame.property;
  let hasPromise = false;
  for (const it of found instanceof Map ? found.values() : Object.values(Object(found))) {
    if (!(it instanceof Promise)) continue;
    hasPromise = true;
    heard(it);
  }
  if (hasPromise) mistake(subject, 'has a handler whose loadMany gave promises in place of values. Await them first.');
  if (found instanceof Map) return ids.map((id) => found.get(id));
  if (!Array.isArray(found) || !members.key) {
    const fix = "Return a Map from each id to its value, or give the handler a key, such as 'id', and return the rows.";
    mistake(subject, `has a handler whose loadMany did not give a Map. ${fix}`);
  }
  const rows = new Map<string, unknown>();
  for (const row of found.filter((it) => it !== undefined && it !== null)) {
    const key =
      keyOfRow(row, members) ?? mistake(subject, 'has a handler that gave a row with no key. Select that column.');
    const text = textOfId(asSent(key, handler, frame), handler);
    if (rows.has(text) && rows.get(text) !== row)
      mistake(subject, 'has a handler that gave two rows with one key. Use a key that is unique.');
    rows.set(text, row);
  }
  return ids.map((id) => rows.get(textOfId(id, handler)));
}
