import { applyChecks } from '../engine/checks.js';
import { countsAsBlank } from '../engine/filters.js';
import type { Frame } from '../engine/run.js';
import { mistake } from '../errors/definition-error.js';
import { BLANK, type Failure, isFailure, joinFailures, Moved, type Settled } from '../errors/outcome.js';
import { planChecks } from '../plan/checks.js';
import { checkTargetOf, type Draft, fieldConstraints, filtersFor } from '../plan/draft.js';
import { planFilters, usageAfter } from '../plan/filters.js';
import { type AnyHandler, type Check, type Plan, unlessLazy } from '../plan/plan.js';
import type { ParamName } from '../sources/names.js';
import { type Raw, readSingle } from '../sources/values.js';
import type { ValueType } from '../types/value-type.js';
import { after, type Outcome } from '../waiting/pending.js';
import { ScalarShape } from './scalar.js';
import type { Contents } from './shape.js';

/** The params that make one value: each is `prefix` and one of the `names`. */
export interface FieldNames {
  readonly prefix: string;
  readonly names: readonly string[];
}

export interface Field {
  /** Its name without the prefix or, for a date, its part. */
  readonly key: string;
  readonly param: ParamName;
}

/** A field that is filtered, converted and checked by itself. */
export interface ScalarField extends Field {
  readonly shape: ScalarShape;
}

/** What was sent for each field, in their order. */
export type SentFields = readonly (Raw | undefined)[];

/** What all values that are made from fields have in common. */
export abstract class FieldsShape<Member extends Field> implements Contents {
  abstract readonly valueType: ValueType | undefined;
  abstract readonly handler: AnyHandler | undefined;
  abstract readonly plans: readonly Plan[];
  readonly fields: readonly Member[];
  readonly prefix: string;
  /** The param that the value's issues go under: its first field's. */
  readonly name: string;
  readonly checks: readonly Check[];

  constructor(fields: readonly Member[], { prefix, names }: FieldNames, checks: readonly Check[]) {
    this.fields = fields;
    this.prefix = prefix;
    this.name = prefix + names[0];
    this.checks = checks;
  }

  get needs(): readonly string[] {
    return unlessLazy(this.handler)?.needs ?? [];
  }

  /** Makes one value of fields that are not all blank. */
  protected abstract join(sent: SentFields, frame: Frame): Outcome;

  map(sent: SentFields, frame: Frame): Outcome {
    if (sent.every((raw) => raw === undefined)) return undefined;
    if (sent.every((raw) => countsAsBlank(readSingle(raw), frame))) return BLANK;
    return after(applyChecks(this.join(sent, frame), this.checks, frame), (outcome): Settled => {
      if (!isFailure(outcome)) return outcome;
      return new Moved(outcome, { to: 'fields', name: this.name, prefix: this.prefix });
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

export function mapEachField(fields: readonly ScalarField[], sent: SentFields, frame: Frame): Outcome[] {
  return fields.map(({ shape }, index) => {
    const raw = sent[index];
    return raw === undefined ? BLANK : shape.map(raw, frame);
  });
}

/** The shape of the field `name`, with the filters and the `{ only }` constraints that reach it. */
export function planField(name: string, type: ValueType, draft: Draft): ScalarShape {
  const { subject, registry, options } = draft;
  const usage = { locale: options.locale, inList: false };
  const filtering = planFilters(filtersFor(draft, name), usage, registry, subject);
  const checks = planChecks(fieldConstraints(draft, name), checkTargetOf(draft, type));
  if (checks.some(({ needs }) => needs.length))
    mistake(subject, `has a constraint with needs on its field ${name}. Put it on the property.`);
  return new ScalarShape(type, { filtering, usage: usageAfter(filtering, usage), checks });
}
