import { asValue, BLANK, isFailure, NULL, type Settled, type Value } from '../errors/outcome.js';
import { EXACT, isPartial } from '../plan/mode.js';
import type { ObjectFrame, Plan, Property } from '../plan/plan.js';
import { type Input, Layers } from '../sources/input.js';
import { valueIn } from '../types/classes.js';

/** The params of an object, with the values that another validator has given its other properties. */
export class SharedInput extends Layers {
  constructor(
    input: Input,
    readonly given: object,
  ) {
    super([input]);
  }
}

export const givenIn = (input: Input): object => (input instanceof SharedInput ? input.given : {});

/** Rules may read a sibling that has no decorator at all, and so is not in the plan. */
function addGiven(instance: object, given: object, { properties }: Plan): void {
  for (const key of Object.keys(given)) {
    const isPlanned = properties.some((it) => it.key === key);
    if (!isPlanned && key !== '__proto__') Reflect.set(instance, key, Reflect.get(given, key));
  }
}

/** A default behind an accessor cannot be deleted, so it is hidden until the property is next set. */
export function leaveOut(instance: object, { key, presence }: Property): void {
  if (!Reflect.deleteProperty(instance, key)) return void Reflect.set(instance, key, undefined);
  if (presence.initial === undefined || !(key in instance)) return;
  Reflect.defineProperty(instance, key, {
    configurable: true,
    get: () => undefined,
    set: (value) => Reflect.deleteProperty(instance, key) && Reflect.set(instance, key, value),
  });
}

/** What a property holds that has passed, or has been cleared. */
export function heldBy({ isSet }: Property, outcome: Settled): Value | undefined {
  if (outcome === NULL) return asValue(null);
  if (outcome === BLANK) return undefined;
  return asValue(isSet && Array.isArray(outcome) ? new Set(outcome) : outcome);
}

/** A new instance, with what another validator has given it. */
export function newInstance(plan: Plan, input: Input): Record<string, unknown> {
  const instance = new plan.type() as Record<string, unknown>;
  if (plan.isShared) addGiven(instance, givenIn(input), plan);
  return instance;
}

/** For a property that was not sent. It keeps its default, unless the request is partial, or is exact and there is none. */
export function setAbsent(instance: object, property: Property, mode: number): void {
  const hasNoDefault = mode & EXACT && valueIn(instance, property.key) === undefined;
  if (hasNoDefault || isPartial(property, mode)) leaveOut(instance, property);
}

/** Whether a param or another validator sets it. */
export const isSettable = ({ external }: Property): boolean => external !== 'computed' && external !== 'outer';

/** Makes an instance of the properties that passed. One that is `forRules` has all that is stored, too. */
export function build(outcomes: readonly Settled[], { plan, mode, input, view }: ObjectFrame, forRules = false): Value {
  const instance = newInstance(plan, input);
  for (const property of plan.properties) {
    if (!isSettable(property)) continue;
    const outcome = outcomes[property.index];
    if (outcome === undefined) setAbsent(instance, property, mode);
    else if (isFailure(outcome)) leaveOut(instance, property);
    else instance[property.key] = heldBy(property, outcome);
  }
  view?.fill(instance, outcomes, forRules);
  return asValue(instance);
}
