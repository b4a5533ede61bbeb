import type { FastPath, Scope } from '../engine/compiler/fast-path.js';
import type { Frame, Run } from '../engine/run.js';
import type { Settled } from '../errors/outcome.js';
import type { Draft } from '../plan/draft.js';
import type { AnyHandler, Check, Filtering, Plan } from '../plan/plan.js';
import type { Copier, Plain } from '../sources/copy.js';
import type { Budget } from '../sources/limits.js';
import type { Raw } from '../sources/values.js';
import type { Class } from '../types/classes.js';
import type { Usage, ValueType } from '../types/value-type.js';
import type { Outcome } from '../waiting/pending.js';
import type { Leaf, Shape } from './kinds.js';

/** The rules of a property that its shape applies. */
export interface Rules {
  /** None if a transform applies the filters. */
  readonly filtering: Filtering | undefined;
  readonly usage: Usage;
  /** Those that can run as soon as the value is there. */
  readonly checks: readonly Check[];
}

/** What a property holds, once its type is known but its rules are not. Within lists, it describes the items. */
export interface Target {
  readonly levels: number;
  readonly valueType?: ValueType | undefined;
  readonly handler?: AnyHandler | undefined;
  /** It is built from params of its own. */
  readonly isObject?: boolean;
  /** The one class that it is built as. */
  readonly class?: Class;
  shape(rules: Rules): Shape;
}

/** Gives the target for a `type` of its own kind. `targetOf` finds that of a type within it. */
export type FindTarget = (type: unknown, draft: Draft, targetOf: (type: unknown) => Target) => Target | undefined;

/** What makes a value, for code that need not know the kind of shape. */
export interface Contents {
  readonly valueType: ValueType | undefined;
  readonly handler: AnyHandler | undefined;
  /** The classes that it may be built as. */
  readonly plans: readonly Plan[];
}

/** What each kind of shape does. The methods that are written here suit a shape with no items. */
export abstract class ParamShape implements Contents {
  abstract readonly valueType: ValueType | undefined;
  abstract readonly handler: AnyHandler | undefined;
  abstract readonly plans: readonly Plan[];
  abstract readonly leaf: Leaf;
  /** How many lists lie around the leaf. */
  abstract readonly levels: number;
  /** Names may go on below its own, as in `a[b]`. */
  abstract readonly hasParamsBelow: boolean;

  /** The way of one value: read, test for blank, filter, convert, check. */
  abstract map(raw: Raw, frame: Frame): Outcome;

  /** Code that does what `map` does for common input. It must call the same rules, and hold none of its own. */
  abstract fastPath(scope: Scope): FastPath | undefined;

  /** Rewrites the outcome of each leaf within an outcome of this shape. */
  eachLeaf(outcome: Settled, _run: Run, rewrite: (leaf: Settled) => Outcome): Outcome {
    return rewrite(outcome);
  }

  /** The outcome of input that is not to be put to a transform, since it is blank or has to be refused. */
  screen(_raw: Raw, _frame: Frame): Outcome {
    return undefined;
  }

  /** What a transform is given. */
  abstract copy(raw: Raw, copier: Copier): Plain;

  /** Keeps what a transform has passed over from being unwrapped afterwards. `depth` counts from the transform's result. */
  abstract seal(transformed: Raw, depth: number, budget: Budget): Raw;
}
