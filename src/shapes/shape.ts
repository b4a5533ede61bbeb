import type { FastPath, Scope } from '../engine/compiler/fast-path.js';
import { countsAsBlank } from '../engine/filters.js';
import { jsonTextIn, parseJsonText } from '../engine/json-text.js';
import type { Frame, Run } from '../engine/run.js';
import { isStrictJson } from '../engine/strict-json.js';
import { REQUIRED } from '../errors/fault.js';
import { BLANK, type Settled, type Value } from '../errors/outcome.js';
import type { Draft } from '../plan/draft.js';
import { type AnyHandler, type Check, type Filtering, type Plan, unlessLazy } from '../plan/plan.js';
import type { Copier, Plain } from '../sources/copy.js';
import type { Manner } from '../sources/groups.js';
import { isJsonFile, JsonPart, readFile, readKnownFile, TypedPart } from '../sources/json-part.js';
import type { Budget } from '../sources/limits.js';
import { asRaw, NOT_SINGLE, type Raw, unlabelled } from '../sources/values.js';
import type { Class } from '../types/classes.js';
import type { Usage, ValueType } from '../types/value-type.js';
import { after, type Outcome } from '../waiting/pending.js';
import { callUser } from '../waiting/user-code.js';
import type { Leaf, Shape } from './kinds.js';

/** The rules of a property that its shape applies. */
export interface Rules {
  /** None if a transform applies the filters. */
  readonly filtering: Filtering | undefined;
  readonly usage: Usage;
  /** Those that can run as soon as the value is there. */
  readonly checks: readonly Check[];
  /** An object is blank when all its params are. */
  readonly skipsBlank?: boolean;
}

/** What a property holds, once its type is known but its rules are not. Within lists and records, it describes the items. */
export interface Target {
  /** What lies around them, the outermost first. */
  readonly containers: readonly ('list' | 'record')[];
  readonly valueType?: ValueType | undefined;
  readonly handler?: AnyHandler | undefined;
  /** It is built from params of its own, as a class or as free-form data. */
  readonly built?: 'class' | 'json';
  /** The one class that it is built as. */
  readonly class?: Class;
  shape(rules: Rules): Shape;
}

export type TargetOf = (type: unknown) => Target;

/** Gives the target for a `type` of its own kind. `targetOf` finds that of a type within it. */
export type FindTarget = (type: unknown, draft: Draft, targetOf: TargetOf, keyOf: TargetOf) => Target | undefined;

/** What makes a value, for code that need not know the kind of shape. */
export interface Contents {
  readonly valueType: ValueType | undefined;
  readonly handler: AnyHandler | undefined;
  /** The siblings that its handlers need. */
  readonly needs: readonly string[];
  /** The classes that it may be built as. */
  readonly plans: readonly Plan[];
}

/** A blank item is dropped, but not from strict JSON; and `null` says that there is an item with no value. */
export const isMissingItem = (raw: Raw, frame: Frame): boolean =>
  raw === null || (frame.run.settings.strict && countsAsBlank(raw, frame) && isStrictJson(raw, frame));

/** What each kind of shape does. The methods that are written here suit a shape with no items. */
export abstract class ParamShape implements Contents {
  abstract readonly valueType: ValueType | undefined;
  abstract readonly handler: AnyHandler | undefined;
  abstract readonly plans: readonly Plan[];
  abstract readonly leaf: Leaf;
  /** How many lists and records lie around the leaf. */
  abstract readonly levels: number;
  /** Names may go on below its own, as in `a[b]`. */
  abstract readonly hasParamsBelow: boolean;

  readonly isList: boolean = false;
  /** How a form's names below its own are nested. */
  readonly manner: Manner = undefined;

  get needs(): readonly string[] {
    return unlessLazy(this.handler)?.needs ?? [];
  }

  /** Whether a file that is labelled as JSON is wanted as a file. A lazy handler may want it so. */
  get keepsFiles(): boolean {
    return false;
  }

  /** Whether it takes this text, which begins as a JSON object or array does, as JSON. */
  abstract parses(text: string, isLabelled: boolean): boolean;

  /** The way of one value: read, test for blank, filter, convert, check. */
  protected abstract mapDecoded(raw: Raw, frame: Frame): Outcome;

  /** Whether nothing but blanks was sent for it, for `skipBlank`. */
  abstract isUntouched(raw: Raw, frame: Frame): boolean;

  map(raw: Raw, frame: Frame): Outcome {
    if (this.keepsFiles || !isJsonFile(raw)) return this.mapDecoded(this.decode(raw, frame), frame);
    const known = readKnownFile(raw);
    if (known !== undefined) return this.map(asRaw(known), frame);
    const read = callUser(frame, () => readFile(raw));
    return after(read, (content): Outcome => {
      const outcome = this.map(asRaw(content), frame);
      // By now it is too late to leave the value out.
      return outcome === BLANK ? REQUIRED : outcome;
    });
  }

  /** Maps an item of a list or a record. */
  mapItem(raw: Raw, frame: Frame): Outcome {
    return isMissingItem(raw, frame) ? REQUIRED : this.map(raw, frame);
  }

  /** Parses JSON that was sent for it as text. */
  decode(raw: Raw, frame: Pick<Frame, 'run' | 'depth'>): Raw {
    if (!this.hasParamsBelow) return raw;
    if (raw instanceof JsonPart) return this.parses(raw.text, true) ? parseJsonText(raw.text, frame) : raw;
    if (raw instanceof TypedPart && !this.keepsFiles) return this.decode(unlabelled(raw), frame);
    const text = jsonTextIn(raw);
    if (text === undefined || frame.run.settings.strict || !this.parses(text, false)) return raw;
    return parseJsonText(text, frame);
  }

  /** What a blank clears it to in a partial request, if its default is empty. */
  emptied(_initial: unknown): Value | undefined {
    return undefined;
  }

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

  /** Keeps what a transform has passed over from being unwrapped or parsed afterwards. `depth` counts from the transform's result. */
  seal(transformed: Raw, depth: number, budget: Budget): Raw {
    const text = jsonTextIn(transformed);
    const holdsJson = text === undefined ? isJsonFile(transformed) && !this.keepsFiles : this.parses(text, false);
    return holdsJson ? asRaw(NOT_SINGLE) : this.sealWithin(transformed, depth, budget);
  }

  protected abstract sealWithin(transformed: Raw, depth: number, budget: Budget): Raw;
}
