import { asValue, BLANK, isSent, NULL, type Settled, SKIPPED } from '../errors/outcome.js';
import { isPartial } from '../plan/mode.js';
import type { ObjectFrame, Plan, Property } from '../plan/plan.js';
import type { Seen } from '../plan/scope.js';
import { isCircumstance } from '../plan/properties.js';
import { valueIn } from '../types/classes.js';
import { heldBy } from './build.js';
import { meanwhile } from './unjudged.js';

/** From a new instance, since a default can be an object, or the time. */
export function defaultOf({ key, presence }: Property, { type }: Plan): Settled {
  if (presence.initial !== undefined) return asValue(valueIn(new type(), key));
  return presence.isCheckbox ? asValue(false) : undefined;
}

/** A settled property's value, as its siblings see it. */
export function siblingValue(sibling: Property, settled: Settled, { plan, mode }: ObjectFrame): Settled {
  const outcome = meanwhile(settled);
  if (outcome === BLANK || outcome === NULL) return heldBy(sibling, outcome);
  if (outcome !== undefined) return outcome;
  return isPartial(sibling, mode) ? SKIPPED : defaultOf(sibling, plan);
}

/** A checkbox that is not checked says as little as a field left empty. */
export const isUnchecked = ({ presence }: Property, value: unknown): boolean => presence.isCheckbox && value === false;

export const isGiven = (property: Property, outcome: Settled): boolean =>
  isSent(outcome) && !isUnchecked(property, outcome);

/** How a property stands by the request alone. */
export function seenIn(property: Property, settled: Settled, object: ObjectFrame): Seen {
  const outcome = meanwhile(settled);
  const isLeftOutIfAbsent = isPartial(property, object.mode);
  const wasGiven = isGiven(property, outcome);
  const isUnseen = isLeftOutIfAbsent && outcome === undefined;
  return {
    property,
    isGiven: wasGiven,
    isUnseen,
    isCleared: isLeftOutIfAbsent && !wasGiven && !isUnseen,
    isStored: false,
    isClosed: false,
    changedBy: isUnseen || isCircumstance(property) ? undefined : property.key,
    value: () => siblingValue(property, outcome, object),
  };
}
