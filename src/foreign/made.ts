import type { Settled } from '../errors/outcome.js';
import type { Frame, Plan, Run, Shape } from '../plan/plan.js';
import type { Planning } from '../planner/draft.js';
import { isMapped } from '../planner/inherit.js';
import { PlannedType } from '../planner/kinds.js';
import { InstanceInput, ObjectShape } from '../shapes/instance.js';
import { entriesOf } from '../shapes/record.js';
import { WrapperShape } from '../shapes/shape.js';
import { childOf, isInput, keysIn, MADE, ParamGroup } from '../sources/input.js';
import { asRaw, type Raw } from '../sources/values.js';
import { valueIn } from '../types/classes.js';
import { objectOf } from '../types/entries.js';
import { recordOf } from '../types/records.js';
import type { Outcome } from '../waiting/pending.js';

/** Gives the plan of an object's class, if that has rules. */
export type PlanOf = (object: unknown) => Plan | undefined;

export function plansBy(planLater: Planning['planLater']): PlanOf {
  const plans = new WeakMap<object, Plan | undefined>();
  return (object) => {
    const type: unknown = Object.getPrototypeOf(object)?.constructor;
    if (typeof type !== 'function') return undefined;
    if (!plans.has(type)) plans.set(type, isMapped(type) ? planLater(type) : undefined);
    return plans.get(type);
  };
}

/** An instance that a transform has made, as the params of its class. */
export class MadeInput extends InstanceInput {
  constructor(
    readonly instance: Record<string, unknown>,
    readonly plan: Plan,
    private readonly planOf: PlanOf,
  ) {
    super();
  }

  child(name: string): unknown {
    const { key = name, shape } = this.plan.properties.find(({ param }) => param.text === name) ?? {};
    return asParams(childOf(this.instance, name) ?? valueIn(this.instance, key), shape?.levels ?? 0, this.planOf);
  }

  keys(): string[] {
    return keysIn(this.instance).map((key) => this.plan.properties.find((it) => it.key === key)?.param.text ?? key);
  }
}

/** What a transform has given, with the instances in it as params. They lie within that many `levels` of lists and records. */
export function asParams(value: unknown, levels: number, planOf: PlanOf): unknown {
  const inner = (item: unknown): unknown => asParams(item, levels - 1, planOf);
  if (levels > 0 && (Array.isArray(value) || value instanceof Set)) return [...value].map(inner);
  if (levels > 0 && value instanceof Map) return objectOf([...value.keys()], [...value.values()].map(inner));
  if (!isInput(value) || value instanceof ParamGroup) return value;
  const plan = planOf(value);
  if (plan) return new MadeInput(value, plan, planOf);
  return levels > 0 ? objectOf(Object.keys(value), Object.values(value).map(inner)) : value;
}

/** Takes any object, but holds one that a transform has made an instance to the rules of its class. */
class MadeShape extends WrapperShape {
  constructor(
    item: Shape,
    private readonly planOf: PlanOf,
  ) {
    super(item);
  }

  protected mapDecoded(raw: Raw, frame: Frame): Outcome {
    const input = frame.mode & MADE ? asParams(raw, 0, this.planOf) : raw;
    if (!(input instanceof MadeInput)) return this.item.map(raw, frame);
    return new ObjectShape(input.plan, { checks: this.leaf.checks }).map(asRaw(input), frame);
  }

  override eachLeaf(outcome: Settled, run: Run, rewrite: (leaf: Settled) => Outcome): Outcome {
    return entriesOf(outcome, run) ? super.eachLeaf(outcome, run, rewrite) : rewrite(outcome);
  }
}

/** Free-form data would take a copy of an instance, and so lose the rules that `@ValidateNested` asks for. */
export const judgingInstances = (shape: Shape, planOf: PlanOf): Shape =>
  shape.leaf.kind === 'json' && !shape.handler && !shape.isList && shape.kind !== 'wrapper'
    ? new MadeShape(shape, planOf)
    : shape;

/** The type of what `@ValidateNested` is on, where no class is known. */
export const ANY_NESTED = new PlannedType(({ planLater }, targetOf) => {
  const record = targetOf(recordOf('json'));
  return { ...record, shape: (rules) => new MadeShape(record.shape(rules), plansBy(planLater)) };
});
