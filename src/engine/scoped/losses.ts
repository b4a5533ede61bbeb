// A guarded value can also be lost with the object around it: if that is cleared, is put in another class's place, or is
// a row of a list that is replaced. So what the request makes is compared with what is stored.

import type { Fault } from '../../errors/fault.js';
import type { Property, Shape, FieldSet, Frame, ObjectFrame, Plan } from '../../plan/plan.js';
import { shapesOf, anyHoldsGuarded, plansReachedFrom } from '../../plan/properties.js';
import { unlessLazy } from '../../plan/rules.js';
import { valueIn } from '../../types/classes.js';
import { identityOf } from '../../types/order.js';
import { type Eventual, firstOf, after } from '../../waiting/pending.js';
import { frameOf } from '../pinned.js';
import { identityById } from '../rows.js';
import { isUnchecked } from '../seen.js';
import { denialOf } from './gates.js';
import {
  isNothing,
  isUnloaded,
  levelsOf,
  entriesIn,
  asWhole,
  asObject,
  planOf,
  refuseStored,
  UNLOADED,
} from './stored.js';

/** Whether it is what a sender who may not set it would get anyway. */
function isUnset(stored: unknown, property: Property): boolean {
  const { initial } = property.presence;
  if (stored === undefined || identityOf(stored) === identityOf(initial)) return true;
  return isNothing(initial) && (stored === null || isUnchecked(property, stored));
}

const isGuarded = ({ gates }: Property): boolean => !!gates?.allowIf.length;
const guardedShapesOf = (property: Property): (Shape | FieldSet)[] =>
  shapesOf(property).filter(({ plans }) => anyHoldsGuarded(plans));

class Comparison {
  /** The guarded properties that had a value, and no longer have it. */
  readonly lost = new Set<Property>();
  /** Those that might have had one, each with the property around it that the record lacks. */
  readonly unseen = new Map<Property, Property>();
  /** What each stored object has been compared with, since they may lead back to each other. */
  readonly #visited = new Map<object, Set<unknown>>();

  constructor(private readonly frame: Frame) {}

  /** Compares what lies within the property. */
  compare(property: Property, stored: unknown, made: unknown): void {
    for (const held of guardedShapesOf(property)) {
      if (!isUnloaded(stored, property)) this.#within(property, held, levelsOf(held), stored, made);
      else
        for (const it of plansReachedFrom(held.plans).flatMap(({ properties }) => properties))
          this.unseen.set(it, property);
    }
  }

  /** Compares the property itself too. */
  member(property: Property, stored: unknown, made: unknown): void {
    if (stored !== undefined && (stored === made || isUnset(stored, property))) return;
    if (stored !== undefined && isGuarded(property)) this.lost.add(property);
    this.compare(property, stored, made);
  }

  #within(property: Property, held: Shape | FieldSet, levels: number, stored: unknown, made: unknown): void {
    if (stored === made) return;
    const counterparts = new Map<unknown, unknown>(levels ? entriesIn(made, property) : [[0, made]]);
    const entries = levels ? entriesIn(stored, property) : [[0, stored]];
    const isChanged = levels < 2 ? this.#changedAmong([...counterparts.values()], held) : undefined;
    for (const [key, item] of entries) {
      const counterpart = counterparts.get(key);
      if (levels > 1) this.#within(property, held, levels - 1, item, counterpart);
      else if (!isChanged?.(item)) this.#object(held, asWhole(item, property), counterpart);
    }
  }

  /** An object that has loaded a stored row as its own current record is a change to that row, and has been compared with it. */
  #changedAmong(made: readonly unknown[], { plans }: Shape | FieldSet): (stored: unknown) => boolean {
    const tests = plans.flatMap(({ current }) => {
      const records = current ? made.flatMap((it) => asObject(valueIn(Object(it), current.key)) ?? []) : [];
      if (!current || !records.length) return [];
      const identity = identityById(unlessLazy(shapesOf(current)[0]?.handler), current, this.frame);
      const ids = new Set(records.map(identity));
      return (stored: unknown) => ids.has(identity(stored));
    });
    return (stored) => tests.some((test) => test(stored));
  }

  #object(held: Shape | FieldSet, stored: object | undefined, made: unknown): void {
    if (!stored || stored === made) return;
    const others = this.#visited.get(stored) ?? new Set();
    if (others.has(made)) return;
    this.#visited.set(stored, others.add(made));
    const plan = planOf(stored, held);
    for (const { type, properties } of plan ? [plan] : held.plans) {
      // In another class, a property of the same name may be anyone's to change.
      const counterpart = made instanceof type ? made : {};
      for (const it of properties) this.member(it, valueIn(stored, it.key), valueIn(counterpart, it.key));
    }
  }

  /** The fault for what has been lost, unless the sender may change all of it. */
  denial(): Eventual<Fault | undefined> {
    const denialFor = (property: Property): Eventual<Fault | undefined> => denialOf({ ...this.frame, property });
    const unseen = firstOf(
      [...this.unseen].filter(([it]) => isGuarded(it)),
      ([property, holder]) => after(denialFor(property), (denial) => denial && refuseStored(holder, UNLOADED)),
    );
    return after(unseen, () => firstOf([...this.lost], denialFor));
  }
}

/** The fault for putting `made` in the place of a stored value, if that would lose what the sender may not change. */
export function denialOfLoss(stored: unknown, made: unknown, frame: Frame): Eventual<Fault | undefined> {
  const comparison = new Comparison(frame);
  comparison.compare(frame.property, stored, made);
  return comparison.denial();
}

const hasGuards = (property: Property): boolean => isGuarded(property) || guardedShapesOf(property).length > 0;

/**
 * The fault for giving the record itself another class of its union. What only one of the two classes guards could be
 * lost, or be set under the other and brought back.
 */
export function denialOfNewClass(record: object, object: ObjectFrame): Eventual<Fault | undefined> {
  const { plan, tag } = object;
  const stored = tag?.variantOf(record);
  if (!tag || stored === plan) return undefined;
  const guardedOnlyBy = ({ properties }: Plan, other: Plan): Property[] =>
    properties.filter(
      (it) => hasGuards(it) && !other.properties.some((twin) => twin.key === it.key && hasGuards(twin)),
    );
  const left = (stored ? [stored] : tag.plans).flatMap((other) => guardedOnlyBy(other, plan));
  const comparison = new Comparison(frameOf(plan.whole, object));
  for (const property of [...left, ...(stored ? guardedOnlyBy(plan, stored) : [])])
    comparison.member(property, valueIn(record, property.key) ?? null, undefined);
  return comparison.denial();
}
