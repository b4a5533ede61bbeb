import { NoValue } from '../errors/fault.js';
import type { Plan } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import type { Items } from '../sources/values.js';

// Each step gives an outcome: its value, `undefined` for what was not sent, or a NoValue. Failures nest as the data
// does. So valid input needs no path, and issues come out in declaration order however async work finishes.

class Marker extends NoValue {}

/** Sent, but blank. In a property's slot, it means that a partial request clears the property. */
export const BLANK: NoValue = new Marker();

/** Not judged, because a sibling that it needs has an issue. */
export const SKIPPED: NoValue = new Marker();

export const isFailure = (outcome: unknown): outcome is NoValue => outcome instanceof NoValue && outcome !== BLANK;

/** Whether there is something for a constraint to judge, now or later. */
export const hasValue = (outcome: unknown): boolean => outcome !== undefined && outcome !== null && outcome !== BLANK;

export class ObjectFailure extends NoValue {
  readonly plan: Plan;
  /** Each property's outcome. */
  readonly slots: readonly unknown[];
  readonly input: Input;
  /** What is wrong with the object as a whole. */
  readonly own: readonly NoValue[];
  readonly mode: number;

  constructor(plan: Plan, slots: readonly unknown[], input: Input, own: readonly NoValue[], mode: number) {
    super();
    this.plan = plan;
    this.slots = slots;
    this.input = input;
    this.own = own;
    this.mode = mode;
  }
}

export class ListFailure extends NoValue {
  /** Each item's outcome. */
  readonly items: readonly unknown[];
  readonly labels: Items['labels'];

  constructor(items: readonly unknown[], labels: Items['labels']) {
    super();
    this.items = items;
    this.labels = labels;
  }
}

/** More than one failure in one place. */
export class Several extends NoValue {
  readonly failures: readonly unknown[];

  constructor(failures: readonly unknown[]) {
    super();
    this.failures = failures;
  }
}

/** Where a failure goes, if not under its property's own param. */
export interface Move {
  /** A param within the failed value. */
  readonly within?: string;
  /** The path that goes with `within`. */
  readonly path?: readonly (string | number)[];
  /** A field, which stands beside the property's own param. */
  readonly beside?: string;
  /** The part of the value that this field alone holds. */
  readonly part?: string;
  /** What the params of a class filled from fields begin with. */
  readonly prefix?: string;
}

export class Moved extends NoValue {
  readonly failure: NoValue;
  readonly move: Move;

  constructor(failure: NoValue, move: Move) {
    super();
    this.failure = failure;
    this.move = move;
  }
}
