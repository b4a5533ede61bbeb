import type { Frame } from '../engine/run.js';
import { asValue, BLANK, type Settled } from '../errors/outcome.js';
import { type Draft, fieldConstraints } from '../plan/draft.js';
import type { AnyHandler, Check, Plan, PlannedHandler } from '../plan/plan.js';
import { paramName } from '../sources/names.js';
import { asSingle } from '../sources/values.js';
import { stringType } from '../types/text.js';
import type { ValueType } from '../types/value-type.js';
import { load, untaint, withHandler } from '../waiting/loads.js';
import { afterAll, type Outcome } from '../waiting/pending.js';
import { type FieldNames, FieldsShape, mapEachField, planField, type ScalarField, type SentFields } from './fields.js';

/** Leaves a field as it came, for the handler's `input` to convert. */
const AS_SENT: ValueType = { ...stringType, convert: asSingle };

function planHandlerFields({ prefix, names }: FieldNames, draft: Draft): ScalarField[] {
  return names.map((key) => {
    const name = prefix + key;
    const type = fieldConstraints(draft, name).length ? stringType : AS_SENT;
    return { key, param: paramName(name), shape: planField(name, type, draft) };
  });
}

/** What equal records share. Files are never equal. */
function keyOf(record: Record<string, unknown>): object | string {
  if (Object.values(record).some((value) => value instanceof Blob)) return record;
  return JSON.stringify(record, (_, value) => (typeof value === 'bigint' ? String(value) : value));
}

/** A value that a handler loads from a record of fields. */
export class HandlerFields extends FieldsShape<ScalarField> {
  readonly kind = 'handlerFields';
  readonly valueType = undefined;
  readonly handler: AnyHandler;
  readonly plans: readonly Plan[] = [];

  constructor(handler: AnyHandler, names: FieldNames, checks: readonly Check[], draft: Draft) {
    super(planHandlerFields(names, draft), names, checks);
    this.handler = handler;
  }

  protected join(sent: SentFields, frame: Frame): Outcome {
    return afterAll(
      mapEachField(this.fields, sent, frame),
      (texts) =>
        this.failureAmong(texts) ?? withHandler(this.handler, frame, (ready) => this.#load(ready, texts, frame)),
    );
  }

  #load(handler: PlannedHandler, texts: readonly Settled[], frame: Frame): Outcome {
    const values = this.fields.map(({ shape }, index): Settled => {
      if (texts[index] === BLANK) return BLANK;
      return untaint(handler, asSingle(texts[index]), shape.usage, frame);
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
