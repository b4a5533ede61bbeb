import { identityById, idOf } from '../engine/rows.js';
import { entriesIn, refuseStored } from '../engine/scoped/stored.js';
import { asValue, BLANK, isFailure, type Settled } from '../errors/outcome.js';
import { frameOfItems } from '../plan/mode.js';
import type { Frame, Shape } from '../plan/plan.js';
import { unlessLazy } from '../plan/rules.js';
import type { Scope } from '../plan/scope.js';
import type { Raw } from '../sources/values.js';
import { spend, WORK } from '../sources/work.js';
import { identityOf } from '../types/order.js';
import { after, type Outcome } from '../waiting/pending.js';

interface Keyed {
  /** Its key as it was sent. */
  readonly name: string;
  readonly key: Settled;
}

/** One entry of a record or a map. */
export type SentEntry = Keyed & { readonly raw: Raw };
type Entry = Keyed & { readonly value: Outcome };

interface Layout {
  readonly key: Shape | undefined;
  readonly item: Shape;
  readonly isMap: boolean;
}

/** What a stored key shares with an equal one that was sent. */
function identityOfKey(key: unknown, { key: shape, isMap }: Layout, frame: Frame): unknown {
  const identity = shape?.valueType?.identity ?? identityOf;
  if (!isMap) return String(identity(key));
  const handler = unlessLazy(shape?.handler);
  if (!shape?.handler || typeof key !== 'object') return identity(key);
  const isComparable = frame.scope?.isUpdate || (handler && idOf(key, handler, frame) !== undefined);
  return isComparable ? identityById(handler, frame.property, frame)(key) : key;
}

/** Maps the entries that were sent, each over its stored one. In an update, the other stored entries stay, and `null` removes one. */
export function overStored(sent: readonly SentEntry[], layout: Layout, frame: Frame, scope: Scope): Entry[] {
  const { item } = layout;
  const { isUpdate } = scope;
  const { property, run } = frame;
  if (Array.isArray(scope.stored)) refuseStored(property, 'it is a list');
  const stored = new Map(
    entriesIn(scope.stored, property).map((entry) => [identityOfKey(entry[0], layout, frame), entry]),
  );
  spend(run, stored.size * WORK.value);
  const inner = frameOfItems(frame);

  const mapped = new Map<unknown, Entry>();
  for (const { name, key, raw } of sent) {
    const identity = isFailure(key) ? Symbol() : identityOfKey(key, layout, frame);
    const own = {
      ...inner,
      mode: isUpdate ? frame.mode : inner.mode,
      scope: { ...scope, stored: stored.get(identity)?.[1] },
    };
    mapped.set(identity, { name, key, value: isUpdate && raw === null ? BLANK : item.mapItem(raw, own) });
  }
  const kept = [...(isUpdate ? stored : [])].map(([identity, [key, value]]): [unknown, Entry] => {
    const rechecked = (): Outcome =>
      after(scope.recheck?.(item, value), (failure): Settled => failure ?? asValue(value));
    const name = String(typeof key === 'object' ? identity : key);
    return [identity, mapped.get(identity) ?? { name, key: asValue(key), value: rechecked() }];
  });
  return [...new Map([...kept, ...mapped]).values()].filter(({ value }) => value !== BLANK);
}
