import {
  checksCode,
  counted,
  depthAndMode,
  type FastPath,
  frameCode,
  type Scope,
} from '../engine/compiler/fast-path.js';
import type { Engine, MapObject } from '../engine/run.js';
import { type Draft, nested } from '../plan/draft.js';
import { isMapped } from '../plan/inherit.js';
import type { Plan } from '../plan/plan.js';
import type { Class } from '../types/classes.js';
import { type InstanceRules, InstanceShape } from './instance.js';
import type { FindTarget, Target } from './shape.js';

/** An instance of one mapped class. */
export class ObjectShape extends InstanceShape {
  readonly kind = 'object';
  readonly leaf = this;
  readonly tag = undefined;
  readonly plan: Plan;
  readonly plans: readonly Plan[];

  constructor(plan: Plan, rules: InstanceRules) {
    super(rules);
    this.plan = plan;
    this.plans = [plan];
  }

  choose(): Plan {
    return this.plan;
  }

  mapperFor(engine: Engine): MapObject {
    return engine(this.plan);
  }

  fastPath(scope: Scope): FastPath | undefined {
    if (this.skipsBlank) return undefined;
    const {
      writer: { js },
      variable,
      compile,
    } = scope;
    const [depth, mode] = depthAndMode(scope);
    return {
      when: js`typeof ${variable} === 'object' && ${variable} !== null`,
      code: js`const mapped = ${compile(this.plan)}(${variable}, run, ${depth}, ${mode}, undefined, true);
        if (mapped === undefined) ${variable} = ${counted}(${this}.map(${variable}, ${frameCode(scope)}), run);
        else { ${variable} = mapped; ${checksCode(this.checks, scope)} }`,
    };
  }
}

export const classTarget = (type: Class, draft: Draft): Target => ({
  containers: [],
  built: 'class',
  class: type,
  shape: (rules) => new ObjectShape(nested(draft.planFor(type), draft), rules),
});

export const objectTarget: FindTarget = (type, draft) => (isMapped(type) ? classTarget(type, draft) : undefined);
