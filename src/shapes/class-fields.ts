import type { Frame, Run } from '../engine/run.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import { type Draft, fieldConstraints, filtersFor, nested } from '../plan/draft.js';
import { type Check, paramsOf, type Plan, type Property } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import { paramName } from '../sources/names.js';
import { treeOf } from '../sources/tree.js';
import type { Class } from '../types/classes.js';
import type { Outcome } from '../waiting/pending.js';
import { type Field, type FieldNames, FieldsShape, type SentFields } from './fields.js';

/** An instance of a mapped class whose params stand beside their siblings, rather than below a name. */
export class ClassFields extends FieldsShape<Field> {
  readonly kind = 'classFields';
  readonly valueType = undefined;
  readonly handler = undefined;
  readonly plan: Plan;
  readonly plans: readonly Plan[];

  constructor(type: Class, fieldNames: FieldNames, checks: readonly Check[], draft: Draft) {
    const { prefix, names } = fieldNames;
    const fields = names.map((key) => ({ key, param: paramName(prefix + key) }));
    super(fields, fieldNames, checks);
    const plan = draft.planWithin(type, {
      subject: draft.subject,
      locale: draft.options.locale,
      filtersFor: (name) => filtersFor(draft, prefix + name),
      constraintsFor: (name) => fieldConstraints(draft, prefix + name),
    });
    this.plan = nested(plan, draft);
    this.plans = [plan];
    this.#checkFilled(draft.subject);
  }

  /** Whether one of the fields is a param of this property of the class. */
  fills(property: Property): boolean {
    return paramsOf(property).some(({ text }) => this.fields.some(({ key }) => key === text));
  }

  /** The params of the class. */
  inputOf(sent: SentFields, { limits }: Run): Input {
    const pairs = this.fields.map(({ key }, index) => [key, sent[index]] as const);
    return treeOf(pairs, limits);
  }

  protected join(sent: SentFields, { run, depth, mode }: Frame): Outcome {
    return run.engine(this.plan)(this.inputOf(sent, run), run, depth, mode, undefined);
  }

  #checkFilled(subject: string): void {
    const readable = this.plan.properties.filter(({ from }) => !from);
    const known = readable.flatMap(paramsOf).map(({ text }) => text);
    for (const { key } of this.fields) if (!known.includes(key)) unknownName(subject, 'field', key, known);
    const unfilled = readable.find((it) => it.isRequired && !it.isPartial && !this.fills(it));
    if (!unfilled) return;
    mistake(subject, `has no field for ${unfilled.subject}, which is required. Add '${unfilled.name}' to its @Fields.`);
  }
}
