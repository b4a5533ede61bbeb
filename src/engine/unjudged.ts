import { Failure, isFailure, isSent, type Settled, type Value } from '../errors/outcome.js';
import type { Frame, ObjectFrame, Plan, Step } from '../plan/plan.js';
import { after, afterAll, type Outcome } from '../waiting/pending.js';
import { build, isSettable } from './build.js';
import { frameOf } from './pinned.js';

/** What a check that reads the instance is shown. */
export interface Sight {
  readonly instance: Value;
  readonly plan: Plan;
  /** Some of its properties have failed, or are not there yet. */
  isIncomplete: boolean;
  /** A rule has reached for one that is not there yet, so whatever it does next counts for nothing. */
  isBrokenOff?: boolean;
}

/** The outcome of a property whose last check has to read the instance. It is a failure, so that it cannot pass unjudged. */
export class Unjudged extends Failure {
  constructor(
    /** What goes into the instance for that check. */
    readonly outcome: Settled,
    /** Is given that outcome as the rules between siblings have left it. */
    readonly judge: (outcome: Settled, sight: Sight, frame: Frame) => Outcome,
    /** What handlers and constraints see meanwhile. */
    readonly meanwhile: Settled = outcome,
  ) {
    super();
  }
}

export const meanwhile = (outcome: Settled): Settled => (outcome instanceof Unjudged ? outcome.meanwhile : outcome);

export const beforeJudging = (outcome: Settled): Settled => (outcome instanceof Unjudged ? outcome.outcome : outcome);

export function sightOf(outcomes: readonly Settled[], object: ObjectFrame): Sight {
  return { instance: build(outcomes, object, true), plan: object.plan, isIncomplete: outcomes.some(isFailure) };
}

/** What an accessor keeps may be read by other ways than its key, and we would not notice. */
const isPlainField = (instance: object, key: string): boolean => !(key in Object.getPrototypeOf(instance));

/**
 * Judges a property that a sibling needs, on an instance of the properties that do not wait for it. If the check reads
 * one that is not there yet, it is broken off, and runs again once all are.
 */
export function judgeEarly(own: Unjudged, { property, needs }: Step, needed: Outcome[], object: ObjectFrame): Outcome {
  if (isFailure(own.meanwhile)) return own;
  return afterAll(needed, (others) => {
    const outcomes: Settled[] = [];
    outcomes[property.index] = own.outcome;
    needs.forEach(({ index }, position) => (outcomes[index] = beforeJudging(others[position])));
    const sight = sightOf(outcomes, object);
    const { instance } = sight;

    function get(): never {
      sight.isBrokenOff = sight.isIncomplete = true;
      throw new TypeError('This property has not been mapped yet.');
    }
    const isWatched = object.plan.properties
      .filter((it) => !(it.index in outcomes) && isSettable(it))
      .every(
        ({ key }) =>
          isPlainField(instance, key) && Reflect.defineProperty(instance, key, { get, set: get, enumerable: true }),
      );
    if (!isWatched) return own;
    const judged = own.judge(own.outcome, sight, frameOf(property, object));
    return after(judged, (it) => (sight.isBrokenOff || !isSent(it) ? own : it));
  });
}
