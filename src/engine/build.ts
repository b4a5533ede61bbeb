import { asValue, BLANK, isFailure, type Settled, type Value } from '../errors/outcome.js';
import { isPartial, type ObjectFrame } from './run.js';

/** Makes an instance of the properties that passed. */
export function build(outcomes: readonly Settled[], { plan, mode }: ObjectFrame): Value {
  const instance = new plan.type() as Record<string, unknown>;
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
