import type { Frame } from '../engine/run.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import { REQUIRED } from '../errors/fault.js';
import { asValue, BLANK } from '../errors/outcome.js';
import type { Draft } from '../plan/draft.js';
import { wordsOf } from '../plan/naming.js';
import type { Check, Plan } from '../plan/plan.js';
import { paramName } from '../sources/names.js';
import type { DatePart, DateParts } from '../types/calendar.js';
import { datePartType } from '../types/date-parts.js';
import type { ValueType } from '../types/value-type.js';
import { afterAll, type Outcome } from '../waiting/pending.js';
import { type FieldNames, FieldsShape, mapEachField, planField, type ScalarField, type SentFields } from './fields.js';

export type TypeWithParts = ValueType & { readonly parts: DateParts<unknown> };

export const hasParts = (type: ValueType | undefined): type is TypeWithParts => !!type?.parts;

interface DateField extends ScalarField {
  readonly key: DatePart;
  readonly type: ValueType;
}

const partNamedBy = (name: string): DatePart => wordsOf(name).at(-1) as DatePart;

function checkParts(parts: readonly DatePart[], { names: known, fewest }: DateParts<unknown>, subject: string): void {
  for (const part of parts)
    if (!known.includes(part)) unknownName(subject, 'date part', part, known, ' End each name in one.');
  const missing = known.slice(0, Math.max(parts.length, fewest)).find((part) => !parts.includes(part));
  const need = `needs one field for each part of its date, from the ${known[0]} down`;
  if (missing) mistake(subject, `${need}, but has no ${missing}.`);
  if (parts.length > known.length) mistake(subject, `${need}.`);
}

function planDateFields({ parts }: TypeWithParts, { prefix, names }: FieldNames, draft: Draft): DateField[] {
  checkParts(names.map(partNamedBy), parts, draft.subject);
  return names.map((name) => {
    const key = partNamedBy(name);
    const type = datePartType(key);
    return { key, type, param: paramName(prefix + name), shape: planField(prefix + name, type, draft) };
  });
}

/** A date, with a field for each of its parts. */
export class DateFields extends FieldsShape<DateField> {
  readonly kind = 'dateFields';
  readonly valueType: TypeWithParts;
  readonly handler = undefined;
  readonly plans: readonly Plan[] = [];

  constructor(type: TypeWithParts, names: FieldNames, checks: readonly Check[], draft: Draft) {
    super(planDateFields(type, names, draft), names, checks);
    this.valueType = type;
  }

  protected join(sent: SentFields, frame: Frame): Outcome {
    const outcomes = mapEachField(this.fields, sent, frame).map((outcome) => (outcome === BLANK ? REQUIRED : outcome));
    const { timeZone } = frame.run.settings;
    return afterAll(
      outcomes,
      (values) => this.failureAmong(values) ?? asValue(this.valueType.parts.join(this.recordOf(values), timeZone)),
    );
  }
}
