import { asValue, BLANK, isFailure, type Settled, type Value } from '../errors/outcome.js';
import type { Input } from '../sources/groups.js';
import { Memo } from '../waiting/memo.js';
import { isPartial, type ObjectFrame } from './run.js';

/** The values that another validator has given an object's other properties, by that object's params. */
export const GIVEN = new Memo<Input, object>();

/** Makes an instance of the properties that passed. */
export function build(outcomes: readonly Settled[], { plan, mode, run, input }: ObjectFrame): Value {
  const instance = new plan.type() as Record<string, unknown>;
  if (plan.isShared) {
    // Rules may read a sibling that has no decorator at all.
    for (const [key, given] of Object.entries(GIVEN.find(run, input) ?? {})) {
      const isOurs = plan.properties.some((it) => it.key === key && !it.external);
      if (!isOurs && key !== '__proto__') Reflect.set(instance, key, given);
    }
  }
  for (const property of plan.properties) {
    const { key, index } = property;
    const outcome = outcomes[index];
    const isLeftOut = isFailure(outcome) || (outcome === undefined && isPartial(property, mode));
    if (isLeftOut) Reflect.deleteProperty(instance, key);
    else if (outcome === BLANK) instance[key] = undefined;
    else if (property.isSet && Array.isArray(outcome)) instance[key] = new Set(outcome);
    else if (outcome !== undefined) instance[key] = outcome;
  }
  return asValue(instance);
}
