import type { MapObject } from '../engine/run.js';
import { mistake } from '../errors/definition-error.js';
import { Fault, REQUIRED } from '../errors/fault.js';
import { Moved } from '../errors/outcome.js';
import { nested, type Planning, unwrap } from '../plan/draft.js';
import type { Plan } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import { type ParamName, paramName } from '../sources/names.js';
import { readParam, readSingle } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import { type Class, nameOf } from '../types/classes.js';
import { notOneOf } from '../types/enums.js';
import { NOT_TEXT } from '../types/text.js';
import { isUnion, type UnionType } from '../types/unions.js';
import { type InstanceRules, InstanceShape } from './instance.js';
import type { FindTarget } from './shape.js';

/** An instance of the class that one of its params names. */
export class UnionShape extends InstanceShape {
  readonly kind = 'union';
  readonly leaf = this;
  readonly plan = undefined;
  readonly tag: ParamName;
  /** By the value of the tag. */
  readonly variants: ReadonlyMap<string, Plan>;
  /** For any other value. */
  readonly otherwise: Plan | undefined;
  readonly plans: readonly Plan[];
  readonly #unlisted: Fault;

  constructor(union: UnionType, planOf: (spec: unknown, role: string) => Plan, rules: InstanceRules) {
    super(rules);
    this.tag = paramName(union.unionOf);
    this.variants = new Map(Object.entries(union.classes).map(([tag, spec]) => [tag, planOf(spec, `"${tag}"`)]));
    this.otherwise = 'otherwise' in union ? planOf(union.otherwise, 'otherwise') : undefined;
    this.plans = [...this.variants.values(), this.otherwise].filter((plan) => plan !== undefined);
    this.#unlisted = notOneOf([...this.variants.keys()]);
  }

  choose(input: Input): Plan | Fault {
    const name: unknown = readSingle(readParam(input, this.tag));
    if (name instanceof Fault) return name;
    if (isBlank(name)) return REQUIRED;
    if (typeof name === 'object') return this.otherwise ? NOT_TEXT : this.#unlisted;
    return this.variants.get(String(name)) ?? this.otherwise ?? this.#unlisted;
  }

  mapperFor(): MapObject {
    return (input, run, depth, mode) => {
      const plan = this.choose(input);
      if (plan instanceof Fault) return new Moved(plan, { to: 'param', name: this.tag.text });
      return run.engine(plan)(input, run, depth, mode, this.tag.keys[0]);
    };
  }

  fastPath(): undefined {
    return undefined;
  }
}

export function planUnion(
  union: UnionType,
  planning: Planning,
  planOf: (type: Class) => Plan,
  rules: InstanceRules,
): UnionShape {
  function planSpec(spec: unknown, role: string): Plan {
    const type = unwrap(spec, planning);
    if (typeof type === 'function') return planOf(type as Class);
    mistake(`unionOf('${union.unionOf}')`, `has no class for ${role}. After a circular import, write () => TheClass.`);
  }
  return new UnionShape(union, planSpec, rules);
}

export const unionTarget: FindTarget = (union, draft) => {
  if (!isUnion(union)) return undefined;
  const { registry, subject } = draft;
  function planOf(type: Class): Plan {
    if (!registry.handlerFor(type, subject)) return nested(draft.planFor(type), draft);
    mistake(
      subject,
      `has ${nameOf(type)} in its union, but a handler loads that class. Give the union a class of its own to build.`,
    );
  }
  return { containers: [], built: 'class', shape: (rules) => planUnion(union, draft, planOf, rules) };
};
