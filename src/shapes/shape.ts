import { countsAsBlank } from '../engine/filters.js';
import { jsonTextIn, parseJsonText } from '../engine/free-form.js';
import { callUser } from '../engine/user-code.js';
import { REQUIRED } from '../errors/fault.js';
import { asValue, BLANK, NULL, type Settled, type Value } from '../errors/outcome.js';
import { EXACT, frameIn, isExactJson, isStrictJson, STRICT } from '../plan/mode.js';
import type { Frame, Plan, Run, Shape } from '../plan/plan.js';
import type { AnyHandler, Check } from '../plan/rules.js';
import { JSON_FORMAT, MADE, MULTIPART_FORMAT, type ReadAs } from '../sources/input.js';
import { isJsonFile, JsonPart, readFile, readKnownFile, TypedPart } from '../sources/json-part.js';
import { asRaw, type Raw, unlabelled } from '../sources/values.js';
import { NOT_NULL } from '../types/exact.js';
import type { ValueType } from '../types/value-type.js';
import { after, type Outcome } from '../waiting/pending.js';

/** A blank item is dropped, but not from strict JSON; and `null` says that there is an item with no value. */
export function isMissingItem(raw: Raw, frame: Frame): boolean {
  if (raw === null || (raw === undefined && isExactJson(frame.mode))) return true;
  return (isStrictJson(frame) || frame.property.presence.hasNullItems) && countsAsBlank(raw, frame);
}

/** The outcome of such an item. Only the innermost of lists within lists can hold `null`. */
export function missingItem({ levels }: Shape, { property, mode }: Frame): Settled {
  if (property.presence.hasNullItems && !levels) return asValue(null);
  return isExactJson(mode) ? NOT_NULL : REQUIRED;
}

/** Only text, a file and a part of a form have anything to parse, and those two name their kind. */
const isPlainData = (raw: Raw): boolean => typeof raw === 'object' && raw !== null && !(Symbol.toStringTag in raw);

const READ_FILE = Object.freeze({});

/** What all kinds of shape have in common. What is written here suits a shape with no items. */
export abstract class ParamShape implements Shape {
  abstract readonly kind: Shape['kind'];
  readonly valueType: ValueType | undefined = undefined;
  readonly handler: AnyHandler | undefined = undefined;
  readonly plans: readonly Plan[] = [];
  readonly leaf: Shape = this;
  readonly levels: number = 0;
  readonly isList: boolean = false;
  readonly hasParamsBelow: boolean = true;
  readonly readAs: ReadAs = undefined;
  readonly needs: readonly string[] = [];
  readonly keepsFiles: boolean = false;

  constructor(readonly checks: readonly Check[]) {}

  parses(_text: string, _isLabelled: boolean): boolean {
    return this.hasParamsBelow;
  }

  protected abstract mapDecoded(raw: Raw, frame: Frame): Outcome;

  abstract isUntouched(raw: Raw, frame: Frame): boolean;

  map(raw: Raw, frame: Frame): Outcome {
    if (isExactJson(frame.mode)) return raw === null ? NULL : this.mapDecoded(raw, frame);
    if (frame.mode & MADE || isPlainData(raw)) return this.mapDecoded(raw, frame);
    if (isJsonFile(raw) && !this.keepsFiles) return this.mapJsonFile(raw, frame);
    const decoded = this.decode(raw, frame);
    const isParsed = typeof decoded === 'object' && decoded !== raw;
    return this.mapDecoded(decoded, isParsed ? frameIn(JSON_FORMAT, frame) : frame);
  }

  private mapJsonFile(file: Blob, frame: Frame): Outcome {
    const known = readKnownFile(file);
    if (known !== undefined) return this.map(asRaw(known), frame);
    const read = callUser(frame, READ_FILE, () => readFile(file));
    return after(read, (content): Outcome => {
      const outcome = this.map(asRaw(content), frame);
      // By now it is too late to leave the value out.
      return outcome === BLANK ? REQUIRED : outcome;
    });
  }

  mapItem(raw: Raw, frame: Frame): Outcome {
    return isMissingItem(raw, frame) ? missingItem(this, frame) : this.map(raw, frame);
  }

  decode(raw: Raw, frame: Pick<Frame, 'run' | 'depth' | 'mode'>): Raw {
    const { mode } = frame;
    if (!this.hasParamsBelow) return raw;
    if (raw instanceof JsonPart) return this.parses(raw.text, true) ? parseJsonText(raw.text, frame) : raw;
    if (raw instanceof TypedPart && !this.keepsFiles) return this.decode(unlabelled(raw), frame);
    const text = jsonTextIn(raw);
    const mayBeText = !(mode & STRICT) || (mode & EXACT && mode & MULTIPART_FORMAT);
    if (text === undefined || !mayBeText || !this.parses(text, false)) return raw;
    return parseJsonText(text, frame);
  }

  emptied(_initial: unknown): Value | undefined {
    return undefined;
  }

  eachLeaf(outcome: Settled, _run: Run, rewrite: (leaf: Settled) => Outcome): Outcome {
    return rewrite(outcome);
  }
}

/** A shape around another, whose contents it has. */
export abstract class OuterShape extends ParamShape {
  override readonly valueType = this.item.valueType;
  override readonly handler = this.item.handler;
  override readonly plans = this.item.plans;
  override readonly needs = this.item.needs;
  override readonly leaf = this.item.leaf;
  override readonly levels = this.item.levels + 1;

  constructor(readonly item: Shape) {
    super([]);
  }
}

/** Does work of its own on what was sent, and may then hand it to the shape within. In all else, it is that shape. */
export abstract class WrapperShape extends OuterShape {
  readonly kind = 'wrapper';
  override readonly levels = this.item.levels;
  override readonly isList = this.item.isList;
  override readonly hasParamsBelow = this.item.hasParamsBelow;
  override readonly readAs = this.item.readAs;
  override readonly keepsFiles = this.item.keepsFiles;

  override parses(text: string, isLabelled: boolean): boolean {
    return this.item.parses(text, isLabelled);
  }

  /** Parsing is left to the shape within. */
  override map(raw: Raw, frame: Frame): Outcome {
    return this.mapDecoded(raw, frame);
  }

  isUntouched(raw: Raw, frame: Frame): boolean {
    return this.item.isUntouched(raw, frame);
  }

  override emptied(initial: unknown): Value | undefined {
    return this.item.emptied(initial);
  }

  override eachLeaf(outcome: Settled, run: Run, rewrite: (leaf: Settled) => Outcome): Outcome {
    return this.item.eachLeaf(outcome, run, rewrite);
  }
}
