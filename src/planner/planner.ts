import { holderOf } from '../decorators/derived.js';
import { Dto } from '../decorators/params.js';
import { mistake } from '../errors/definition-error.js';
import type { Plan } from '../plan/plan.js';
import { ObjectShape } from '../shapes/instance.js';
import type { Root } from '../shapes/kinds.js';
import { BodyList } from '../shapes/list.js';
import { type Class, nameOf } from '../types/classes.js';
import { isUnion } from '../types/unions.js';
import { planClass } from './class-plan.js';
import { isParamsPart, type Planning } from './draft.js';
import { mergeDeclarations } from './inherit.js';
import { planUnion } from './kinds.js';
import type { Registry } from './registry.js';

/** Makes and keeps the plans of one registry. */
export class Planner {
  readonly #plans = new WeakMap<Class, Plan>();
  /** For a class that is pinned to the body or the query as a whole, where it stands within another. */
  readonly #nestedPlans = new WeakMap<Class, Plan>();

  constructor(readonly registry: Registry) {}

  /** Plans a class or a union and all that it reaches. After a mistake, none of those plans is kept. */
  rootOf(target: unknown): Root {
    return this.#plan((planning) => planRoot(target, planning));
  }

  /** Plans only those properties of a class that have our decorators. Another validator has the rest. */
  sharedPlanOf(type: Class): Plan {
    return this.#plan((planning) => planClass(type, planning, {} as Plan, { isShared: true }));
  }

  #plan<Planned>(make: (planning: Planning) => Planned): Planned {
    const fresh = { top: new Map<Class, Plan>(), nested: new Map<Class, Plan>() };
    const verifications: (() => void)[] = [];
    const planFor = (type: Class, isNested = false): Plan => {
      const [kept, made] = isNested ? [this.#nestedPlans, fresh.nested] : [this.#plans, fresh.top];
      const known = kept.get(type) ?? made.get(type);
      if (known) return known;
      // Listed before it is filled in, so that a class can refer to itself.
      const plan = {} as Plan;
      made.set(type, plan);
      return planClass(type, planning, plan, { isNested });
    };
    const planNested = (type: Class): Plan => planFor(type, isParamsPart(mergeDeclarations(type).options.from));
    const filling = new Set<string>();
    const planWithin: Planning['planWithin'] = (type, outer) => {
      if (filling.has(outer.subject))
        mistake(outer.subject, 'has @Fields that lead back to its own class. Nest it with @Param.');
      filling.add(outer.subject);
      const plan = planClass(type, planning, {} as Plan, { outer, isNested: true });
      filling.delete(outer.subject);
      return plan;
    };
    const planLater = (type: Class): Plan => this.#plan((later) => later.planNested(type));
    const afterwards = (verify: () => void): number => verifications.push(verify);
    const planning: Planning = { registry: this.registry, planFor, planNested, planWithin, planLater, afterwards };

    const planned = make(planning);
    for (const verify of verifications) verify();
    for (const [type, plan] of fresh.top) this.#plans.set(type, plan);
    for (const [type, plan] of fresh.nested) this.#nestedPlans.set(type, plan);
    return planned;
  }
}

function planRoot(target: unknown, planning: Planning): Root {
  const { planFor } = planning;
  if (isUnion(target)) return planUnion(target, planning, { checks: [] });
  if (Array.isArray(target)) {
    const holder = holderOf('body', { type: target as never }, 'request');
    Dto({ from: 'body' })(holder);
    return new BodyList(planning.planNested(holder));
  }
  const kinds = 'a mapped class, a unionOf() or a list such as [Line]';
  if (typeof target !== 'function' || !target.prototype)
    mistake('The first argument', `must be ${kinds}, as in mapRequest(OrderForm, params).`);
  const plan = planFor(target as Class);
  if (!plan.properties.length)
    mistake(nameOf(target), "has no mapped properties. Put param-mapper's @Param() on each that a request may set.");
  return new ObjectShape(plan, { checks: [] });
}
