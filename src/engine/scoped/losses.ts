import type { Fault } from '../../errors/fault.js';
import type { FieldSet, Frame, Property, Shape } from '../../plan/plan.js';
import { holdGuarded, shapesOf } from '../../plan/properties.js';
import { valueIn } from '../../types/classes.js';
import { identityOf } from '../../types/order.js';
import { type Eventual, firstOf } from '../../waiting/pending.js';
import { isUnchecked } from '../seen.js';
import { denialOf } from './gates.js';
import { asObject, entriesIn, isNothing, levelsOf, planOf } from './stored.js';

// A guarded value can also be lost with the object around it: if that is cleared, is put in another class's place, or is
// a row of a list that is replaced. So what the request makes is compared with what is stored.

const isUnset = (stored: unknown, property: Property): boolean =>
  isNothing(stored) || isUnchecked(property, stored) || identityOf(stored) === identityOf(property.presence.initial);

class Comparison {
  /** The guarded properties that had a value, and no longer have it. */
  readonly lost = new Set<Property>();
  /** Stored objects may lead back to each other. */
  readonly #visited = new Set<object>();

  compare(property: Property, stored: unknown, made: unknown): void {
    for (const held of shapesOf(property).filter(({ plans }) => holdGuarded(plans)))
      this.#within(property, held, levelsOf(held), stored, made);
  }

  #within(property: Property, held: Shape | FieldSet, levels: number, stored: unknown, made: unknown): void {
    if (stored === made) return;
    if (!levels) return this.#object(held, asObject(stored), Object(made));
    const counterparts = new Map(entriesIn(made, property));
    for (const [key, item] of entriesIn(stored, property))
      this.#within(property, held, levels - 1, item, counterparts.get(key));
  }

  #object(held: Shape | FieldSet, stored: object | undefined, made: object): void {
    if (!stored || this.#visited.has(stored)) return;
    this.#visited.add(stored);
    const plan = planOf(stored, held);
    // An object with a current record of its own is a change to that, and replaces nothing.
    const plans = (plan ? [plan] : held.plans).filter(({ current }) => !current);
    // In another class, a property of the same name may be anyone's to change.
    for (const { type, properties } of plans) {
      for (const property of properties)
        this.#property(
          property,
          valueIn(stored, property.key),
          made instanceof type ? valueIn(made, property.key) : undefined,
        );
    }
  }

  #property(property: Property, stored: unknown, made: unknown): void {
    if (stored === made || isUnset(stored, property)) return;
    if (property.gates?.allowIf.length) this.lost.add(property);
    this.compare(property, stored, made);
  }
}

/** The fault for putting `made` in the place of a stored value, if that would lose what the sender may not change. */
export function denialOfLoss(stored: unknown, made: unknown, frame: Frame): Eventual<Fault | undefined> {
  const comparison = new Comparison();
  comparison.compare(frame.property, stored, made);
  return firstOf([...comparison.lost], (property) => denialOf({ ...frame, property }));
}
