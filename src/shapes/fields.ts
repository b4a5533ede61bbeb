import { applyChecks } from '../engine/checks.js';
import { countsAsBlank } from '../engine/filters.js';
import { engineFor } from '../engine/interpreter.js';
import { blankUnlessDenied } from '../engine/scoped/gates.js';
import { load, convertId, withHandler } from '../engine/loads.js';
import { REQUIRED } from '../errors/fault.js';
import { asValue, BLANK, type Failure, isFailure, joinFailures, Moved, NULL, type Settled } from '../errors/outcome.js';
import type { Field, FieldSet, Frame, Plan, Property, Run, SentFields } from '../plan/plan.js';
import { paramsOf } from '../plan/properties.js';
import { type AnyHandler, type Check, type PlannedHandler, unlessLazy } from '../plan/rules.js';
import type { Input } from '../sources/input.js';
import { nestPairs } from '../sources/tree.js';
import { asSingle, readSingle } from '../sources/values.js';
import type { DatePart, DateParts } from '../types/calendar.js';
import type { ValueType } from '../types/value-type.js';
import { after, afterMembers, type Outcome } from '../waiting/pending.js';
import type { ScalarShape } from './scalar.js';
import { NOT_NULL } from '../types/exact.js';

/** A field that is filtered, converted and checked by itself. */
export interface ScalarField extends Field {
  readonly shape: ScalarShape;
}

/** What all values that are made from fields have in common. */
abstract class FieldsShape<Member extends Field> implements FieldSet {
  abstract readonly kind: FieldSet['kind'];
  readonly valueType: ValueType | undefined = undefined;
  readonly handler: AnyHandler | undefined = undefined;
  readonly plans: readonly Plan[] = [];
  readonly needs: readonly string[] = [];

  constructor(
    readonly fields: readonly Member[],
    /** What each field's param begins with. */
    readonly prefix: string,
    readonly checks: readonly Check[],
  ) {}

  /** Makes one value of fields that are not all blank. */
  protected abstract join(sent: SentFields, frame: Frame): Outcome;

  map(sent: SentFields, frame: Frame): Outcome {
    if (sent.every((raw) => raw === undefined)) return undefined;
    // In an update, a blank for some of a class's fields clears only those.
    const isInPart = frame.scope?.isUpdate && frame.scope.stored && this.plans.length && sent.includes(undefined);
    const isBlank = !isInPart && sent.every((raw) => countsAsBlank(readSingle(raw), frame));
    const join = (): Outcome => this.join(sent, frame);
    const joined = isBlank ? blankUnlessDenied(this, join) : applyChecks(join(), this.checks, frame);
    return after(joined, (outcome): Settled => {
      if (!isFailure(outcome)) return outcome;
      return new Moved(outcome, { to: 'fields', name: (this.fields[0] as Member).param.text, prefix: this.prefix });
    });
  }

  /** The failures among the fields' outcomes, each under its own field's name. */
  protected failureAmong(outcomes: readonly Settled[]): Failure | undefined {
    const moved = this.fields.map(({ key, param }, index) => {
      const outcome = outcomes[index];
      return isFailure(outcome) ? new Moved(outcome, { to: 'field', name: param.text, part: key }) : undefined;
    });
    return joinFailures(moved);
  }

  /** The values that are not blank, by their fields' keys. */
  protected recordOf(values: readonly Settled[]): Record<string, unknown> {
    const entries = this.fields.map(({ key }, index) => [key, values[index]]);
    return Object.fromEntries(entries.filter(([, value]) => value !== BLANK));
  }
}

function mapEachField(fields: readonly ScalarField[], sent: SentFields, frame: Frame): Outcome[] {
  return fields.map(({ shape }, index) => {
    const raw = sent[index];
    const outcome = raw === undefined ? BLANK : shape.map(raw, frame);
    return outcome === NULL ? NOT_NULL : outcome;
  });
}

export type TypeWithParts = ValueType & { readonly parts: DateParts<unknown> };

export interface DateField extends ScalarField {
  readonly key: DatePart;
  readonly type: ValueType;
}

/** A date, with a field for each of its parts. */
export class DateFields extends FieldsShape<DateField> {
  readonly kind = 'dateFields';

  constructor(
    override readonly valueType: TypeWithParts,
    fields: readonly DateField[],
    prefix: string,
    checks: readonly Check[],
  ) {
    super(fields, prefix, checks);
  }

  protected join(sent: SentFields, frame: Frame): Outcome {
    const outcomes = mapEachField(this.fields, sent, frame).map((outcome) => (outcome === BLANK ? REQUIRED : outcome));
    const { run } = frame;
    const dateOf = (parts: Settled[]): unknown =>
      this.valueType.parts.join(this.recordOf(parts), run.settings.timeZone);
    return afterMembers(outcomes, run, (parts) => this.failureAmong(parts) ?? asValue(dateOf(parts)));
  }
}

/** An instance of a mapped class whose params stand beside their siblings, rather than below a name. */
export class ClassFields extends FieldsShape<Field> {
  readonly kind = 'classFields';
  override readonly plans = [this.plan];

  constructor(
    readonly plan: Plan,
    fields: readonly Field[],
    prefix: string,
    checks: readonly Check[],
  ) {
    super(fields, prefix, checks);
  }

  /** Whether one of the fields is a param of this property of the class. */
  fills(property: Property): boolean {
    return paramsOf(property).some(({ text }) => this.fields.some(({ key }) => key === text));
  }

  /** The params of the class. */
  inputOf(sent: SentFields, { limits }: Run): Input {
    const pairs = this.fields.map(({ key }, index) => [key, sent[index]] as const);
    return nestPairs(pairs, limits);
  }

  protected join(sent: SentFields, { run, depth, mode, scope }: Frame): Outcome {
    return engineFor(run, scope)(this.plan)(this.inputOf(sent, run), run, depth, mode, undefined, scope);
  }
}

/** What equal records share. Files are never equal. */
function keyOf(record: Record<string, unknown>): object | string {
  if (Object.values(record).some((value) => value instanceof Blob)) return record;
  return JSON.stringify(record, (_, value) => (typeof value === 'bigint' ? String(value) : value));
}

/** A value that a handler loads from a record of fields. */
export class HandlerFields extends FieldsShape<ScalarField> {
  readonly kind = 'handlerFields';
  override readonly needs = unlessLazy(this.handler)?.needs ?? [];

  constructor(
    override readonly handler: AnyHandler,
    fields: readonly ScalarField[],
    prefix: string,
    checks: readonly Check[],
  ) {
    super(fields, prefix, checks);
  }

  protected join(sent: SentFields, frame: Frame): Outcome {
    const loadBy = (texts: Settled[]): Outcome =>
      withHandler(this.handler, frame, (it) => this.#load(it, texts, frame));
    return afterMembers(mapEachField(this.fields, sent, frame), frame.run, (it) => this.failureAmong(it) ?? loadBy(it));
  }

  #load(handler: PlannedHandler, texts: readonly Settled[], frame: Frame): Outcome {
    const values = this.fields.map(({ shape }, index): Settled => {
      if (texts[index] === BLANK) return BLANK;
      const sent = asSingle(texts[index]);
      return shape.lateMisfit(this.handler, handler, sent, frame) ?? convertId(handler, sent, shape.rules.usage, frame);
    });
    const failure = this.failureAmong(values);
    if (failure) return failure;
    const record = this.recordOf(values);
    // A handler that made the names itself may well look them up whole.
    for (const { key, param } of this.fields) {
      if (!Object.hasOwn(record, param.text)) Object.defineProperty(record, param.text, { value: record[key] });
    }
    return load(handler, asValue(record), keyOf(record), frame);
  }
}
