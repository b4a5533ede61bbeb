// Each step gives an outcome. Failures nest as the data does, so valid input needs no path, and issues come out in
// declaration order however async work finishes.

declare const STAGE: unique symbol;

/** What a type or a handler has made. The type is opaque, so that input cannot pass for it. */
export interface Value {
  readonly [STAGE]: 'value';
}

export const asValue = (converted: unknown): Value => converted as Value;

/** Sent, but blank. As a property's outcome, it means that a partial request clears the property. */
export const BLANK = Symbol('blank');

/** As a property's outcome: a blank that `nullable` turns into `null`. Unlike a `null` that a schema gives, no rule judges it. */
export const NULL = Symbol('null');

export abstract class Failure {
  /** Keeps other objects from fitting this type. */
  declare private readonly isFailure: true;
}

/** An outcome that waits for nothing; `undefined` if nothing was sent. */
export type Settled = Value | undefined | typeof BLANK | typeof NULL | Failure;

export const isFailure = (outcome: Settled): outcome is Failure =>
  typeof outcome === 'object' && outcome instanceof Failure;

/** Whether something was sent that has a value, has failed, or may yet do either. */
export const isSent = (outcome: unknown): boolean => outcome !== undefined && outcome !== NULL && outcome !== BLANK;

export const isValue = (outcome: Settled): outcome is Value => isSent(outcome) && !isFailure(outcome);

class Skipped extends Failure {}

/** Not judged, because a sibling that it needs has an issue. */
export const SKIPPED: Failure = new Skipped();

/** The indexes that a request gave a list's items, where they are not just 0, 1, 2. */
export type Labels = readonly (string | number)[] | undefined;

export class ListFailure extends Failure {
  constructor(
    readonly items: readonly Settled[],
    readonly labels: Labels,
  ) {
    super();
  }
}

/** More than one failure of one value. */
export class Several extends Failure {
  constructor(readonly failures: readonly Failure[]) {
    super();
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
  /** To a property beside this one, whose change has made this one's stored value fail. */
  | { readonly to: 'changed'; readonly key: string }
  /** To the one field that holds this `part` of the value. */
  | { readonly to: 'field'; readonly name: string; readonly part: string }
  /** To the first of the fields that hold the value, whose names begin with `prefix`. */
  | { readonly to: 'fields'; readonly name: string; readonly prefix: string };

export class Moved extends Failure {
  constructor(
    readonly failure: Failure,
    readonly move: Move,
  ) {
    super();
  }
}
