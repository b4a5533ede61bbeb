import { asValue, BLANK, isFailure, type Settled, type Value } from '../errors/outcome.js';
import type { Plan } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import { valueIn } from '../types/classes.js';
import { Memo } from '../waiting/memo.js';
import { isPartial, type ObjectFrame, type Run } from './run.js';

/** The values that another validator has given an object's other properties, by that object's params. */
export const GIVEN = new Memo<Input, object>();

export const givenValue = (key: string, input: Input, run: Run): Value =>
  asValue(valueIn(GIVEN.find(run, input) ?? {}, key));

/** Rules may read a sibling that has no decorator at all, and so is not in the plan. */
function addGiven(instance: object, given: object, { properties }: Plan): void {
  for (const key of Object.keys(given)) {
    const isPlanned = properties.some((it) => it.key === key);
    if (!isPlanned && key !== '__proto__') Reflect.set(instance, key, Reflect.get(given, key));
  }
}

/** Makes an instance of the properties that passed. */
export function build(outcomes: readonly Settled[], { plan, mode, run, input }: ObjectFrame): Value {
  const instance = new plan.type() as Record<string, unknown>;
  if (plan.isShared) addGiven(instance, GIVEN.find(run, input) ?? {}, plan);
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
