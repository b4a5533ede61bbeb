// Each step gives an outcome. Failures nest as the data does, so valid input needs no path, and issues come out in
// declaration order however async work finishes.

declare const STAGE: unique symbol;

/** What a type or a handler has made. The type is opaque, so that input cannot pass for it. */
export interface Value {
  readonly [STAGE]: 'value';
}

export const asValue = (converted: unknown): Value => converted as Value;

export const NULL = asValue(null);

/** Nothing was sent. */
export type Absent = undefined;

/** Sent, but blank. As a property's outcome, it means that a partial request clears the property. */
export const BLANK = Symbol('blank');
export type Blank = typeof BLANK;

export abstract class Failure {
  /** Keeps other objects from fitting this type. */
  declare private readonly isFailure: true;
}

/** An outcome that waits for nothing. */
export type Settled = Value | Absent | Blank | Failure;

export const isFailure = (outcome: Settled): outcome is Failure =>
  typeof outcome === 'object' && outcome instanceof Failure;

export const isValue = (outcome: Settled): outcome is Value =>
  outcome !== undefined && outcome !== BLANK && !isFailure(outcome);

class Skipped extends Failure {}

/** Not judged, because a sibling that it needs has an issue. */
export const SKIPPED: Failure = new Skipped();

/** The indexes that a request gave a list's items, where they are not just 0, 1, 2. */
export type Labels = readonly (string | number)[] | undefined;

export class ListFailure extends Failure {
  readonly items: readonly Settled[];
  readonly labels: Labels;

  constructor(items: readonly Settled[], labels: Labels) {
    super();
    this.items = items;
    this.labels = labels;
  }
}

/** More than one failure of one value. */
export class Several extends Failure {
  readonly failures: readonly Failure[];

  constructor(failures: readonly Failure[]) {
    super();
    this.failures = failures;
  }
}

export function joinFailures(outcomes: readonly Settled[]): Failure | undefined {
  const failures = outcomes.filter(isFailure);
  return failures.length ? new Several(failures) : undefined;
}

/** Where a failure goes, if not under its property's own param. */
export type Move =
  /** To a param within the failed value. */
  | { readonly to: 'param'; readonly name: string }
  /** To the value under a record's or a map's key, or to that key itself. */
  | { readonly to: 'entry'; readonly name: string; readonly isKey: boolean }
  /** To an object that lies within what another validator has read. */
  | { readonly to: 'object'; readonly name: string; readonly path: readonly (string | number)[] }
  /** Along a path of property names and list positions within the failed value. */
  | { readonly to: 'path'; readonly path: readonly (string | number)[] }
  /** To the one field that holds this `part` of the value. */
  | { readonly to: 'field'; readonly name: string; readonly part: string }
  /** To the first of the fields that hold the value, whose names begin with `prefix`. */
  | { readonly to: 'fields'; readonly name: string; readonly prefix: string };

export class Moved extends Failure {
  readonly failure: Failure;
  readonly move: Move;

  constructor(failure: Failure, move: Move) {
    super();
    this.failure = failure;
    this.move = move;
  }
}
