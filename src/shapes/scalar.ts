import { applyChecks } from '../engine/checks.js';
import { countsAsBlank, Filterer } from '../engine/filters.js';
import { load, convertId, withHandler } from '../engine/loads.js';
import { Fault } from '../errors/fault.js';
import { asValue, BLANK, isFailure } from '../errors/outcome.js';
import { EXACT, isExactJson, isStrictJson, spellingIn } from '../plan/mode.js';
import type { Frame } from '../plan/plan.js';
import { type AnyHandler, type Check, type Filtering, type PlannedHandler, unlessLazy } from '../plan/rules.js';
import { MADE } from '../sources/input.js';
import type { Raw, Single } from '../sources/values.js';
import { asSingle, isList, NOT_SINGLE, readRepeats, readSingle, readUpload } from '../sources/values.js';
import { isStorable, UNSTORABLE, misfitFor } from '../types/exact.js';
import { identityOf } from '../types/order.js';
import { isBlank } from '../types/text.js';
import type { Usage, ValueType } from '../types/value-type.js';
import { afterAll, type Outcome } from '../waiting/pending.js';
import { ParamShape } from './shape.js';

/** What makes the value: a type converts it, or a handler loads it. */
export type Maker = ValueType | AnyHandler;

export const isType = (maker: Maker): maker is ValueType => 'convert' in maker;

/** The rules of a property that the shape of its leaves applies. */
export interface LeafRules {
  readonly filtering: Filtering | undefined;
  readonly usage: Usage;
  /** Those that can run as soon as the value is there. */
  readonly checks: readonly Check[];
  /** The type that it is sent as, where that is not the one which reads it here. */
  readonly sentAs?: ValueType | undefined;
  /** An object is blank when all its params are. */
  readonly skipsBlank?: boolean;
  /** Is shown each value as it is about to be converted. */
  readonly watch?: ((sent: Single, frame: Frame) => void) | undefined;
}

const CHECKED = asValue(true);

/** One param with one value. */
export class ScalarShape extends ParamShape {
  readonly kind = 'scalar';
  override readonly hasParamsBelow = false;
  override readonly valueType = isType(this.maker) ? this.maker : undefined;
  override readonly handler = isType(this.maker) ? undefined : this.maker;
  override readonly readAs = this.valueType?.kind === 'boolean' ? 'flag' : undefined;
  override readonly needs = unlessLazy(this.handler)?.needs ?? [];
  /** What its param is read as, which a lazy handler does not say. */
  private readonly inputType = this.valueType ?? unlessLazy(this.handler)?.input;
  private readonly inputKind = this.inputType?.kind;
  /** Types are of many forms, so V8 is slow to look into one. */
  private readonly isCheckbox = !!this.valueType?.isCheckbox;
  private readonly byType = this.valueType?.convert;
  override readonly keepsFiles = !this.inputKind || this.inputKind === 'file';
  readonly filtering = this.rules.filtering;

  constructor(
    readonly maker: Maker,
    readonly rules: LeafRules,
  ) {
    super(rules.checks);
  }

  /** A checkbox that is not checked says as little as a field left empty. */
  isUntouched(raw: Raw, { run, mode }: Frame): boolean {
    const type = this.valueType;
    if (type?.isCheckbox)
      return readRepeats(raw).every((sent) => type.convert(sent, spellingIn(run, mode), this.rules.usage) === false);
    return isBlank(readUpload(raw));
  }

  /** Whether it is a list that may not be read as one value. A checkbox's repeats are read without unwrapping any. */
  refusesList(raw: Raw, frame: Frame): boolean {
    if (typeof raw !== 'object') return false;
    const isPassedOver = !!(frame.mode & MADE) && !this.valueType?.isCheckbox;
    return (isPassedOver || isStrictJson(frame)) && isList(raw);
  }

  /** Gives a value as it was sent, or its fault under `strict: 'json'`. This comes before the filters, as a schema does. */
  admit(sent: Single, { mode }: Frame): Single {
    return mode & EXACT ? this.admitExactly(sent, mode) : sent;
  }

  private admitExactly(sent: Single, mode: number): Single {
    const value: unknown = sent;
    const text = typeof value === 'object' && value instanceof File ? value.name : value;
    if (typeof text === 'string' && !isStorable(text)) return asSingle(UNSTORABLE);
    const type = this.rules.sentAs ?? this.inputType;
    const misfit = type && isExactJson(mode) ? misfitFor(type, value) : undefined;
    return misfit ? asSingle(misfit) : sent;
  }

  /** What `admit` could not know of a lazy handler. A filter's result is not held to JSON's types. */
  lateMisfit(declared: AnyHandler, { input }: PlannedHandler, sent: Single, { mode }: Frame): Fault | undefined {
    const isDue = isExactJson(mode) && !unlessLazy(declared) && !this.filtering;
    return isDue && input ? misfitFor(input, sent) : undefined;
  }

  /** Text, a number or a boolean has nothing to decode. */
  override map(raw: Raw, frame: Frame): Outcome {
    return typeof raw === 'object' ? super.map(raw, frame) : this.mapDecoded(raw, frame);
  }

  protected mapDecoded(raw: Raw, frame: Frame): Outcome {
    if (this.refusesList(raw, frame)) return this.mapFiltered(NOT_SINGLE, frame);
    if (this.isCheckbox && !isExactJson(frame.mode)) return this.mapCheckbox(raw, frame);
    const sent = this.admit(this.inputKind === 'file' ? readUpload(raw) : readSingle(raw), frame);
    if (countsAsBlank(sent, frame)) return BLANK;
    return applyChecks(this.convert(this.filter(sent, frame), frame), this.checks, frame);
  }

  /** For an item that its list has read and filtered, since a filter may cut one item into several. */
  mapFiltered(filtered: Single, frame: Frame): Outcome {
    if (countsAsBlank(filtered, frame) || (this.valueType?.isCheckbox && isBlank(filtered))) return BLANK;
    return applyChecks(this.convert(filtered, frame), this.checks, frame);
  }

  /** A checkbox may come after a hidden input of the same name, which says "no" for when it is not checked. */
  private mapCheckbox(raw: Raw, frame: Frame): Outcome {
    if (typeof raw !== 'object')
      return isBlank(raw)
        ? BLANK
        : applyChecks(this.convert(this.filter(asSingle(raw), frame), frame), this.checks, frame);
    return this.mapRepeats(raw, frame);
  }

  private mapRepeats(raw: Raw, frame: Frame): Outcome {
    const repeats = readRepeats(raw).map((sent) => this.convert(this.filter(sent, frame), frame));
    if (!repeats.length) return BLANK;
    const joined = afterAll(repeats, (values) => values.find(isFailure) ?? asValue(values.includes(CHECKED)));
    return applyChecks(joined, this.checks, frame);
  }

  /** Planning has made sure that no filter cuts a value which is in no list. */
  private filter(sent: Single, frame: Frame): Single {
    return this.filtering ? asSingle(new Filterer(this.filtering, frame).apply(sent)) : sent;
  }

  private convert(sent: Single, frame: Frame): Outcome {
    const { byType, rules } = this;
    if (sent instanceof Fault) return sent;
    rules.watch?.(sent, frame);
    if (byType) return asValue(byType(sent, spellingIn(frame.run, frame.mode), rules.usage));
    const ready = unlessLazy(this.handler);
    return ready ? this.load(ready, sent, frame) : this.loadLazily(sent, frame);
  }

  private loadLazily(sent: Single, frame: Frame): Outcome {
    const declared = this.maker as AnyHandler;
    return withHandler(
      declared,
      frame,
      (handler) => this.lateMisfit(declared, handler, sent, frame) ?? this.load(handler, sent, frame),
    );
  }

  private load(handler: PlannedHandler, sent: Single, frame: Frame): Outcome {
    const id = convertId(handler, sent, this.rules.usage, frame);
    return isFailure(id) ? id : load(handler, id, identityOf(id), frame);
  }
}
