import { applyChecks } from '../engine/checks.js';
import { checksCode, depthAndMode, type FastPath, type Scope } from '../engine/compiler/fast-path.js';
import { isBlankValue, openObject } from '../engine/objects.js';
import type { Engine, Frame, MapObject } from '../engine/run.js';
import { Fault } from '../errors/fault.js';
import { BLANK } from '../errors/outcome.js';
import { type Draft, nested } from '../plan/draft.js';
import { isMapped } from '../plan/inherit.js';
import type { Check, Plan } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import type { Raw } from '../sources/values.js';
import type { Class } from '../types/classes.js';
import type { Outcome } from '../waiting/pending.js';
import { type FindTarget, ParamShape, type Target } from './shape.js';

/** An instance of one mapped class. */
export class ObjectShape extends ParamShape {
  readonly kind = 'object';
  readonly leaf = this;
  readonly levels = 0;
  readonly hasParamsBelow = true;
  readonly valueType = undefined;
  readonly handler = undefined;
  readonly tag = undefined;
  readonly plan: Plan;
  readonly plans: readonly Plan[];
  readonly checks: readonly Check[];

  constructor(plan: Plan, checks: readonly Check[]) {
    super();
    this.plan = plan;
    this.plans = [plan];
    this.checks = checks;
  }

  /** The names that a source may look for first. */
  get names(): readonly string[] {
    return this.plan.names;
  }

  /** The class that these params are mapped to. */
  choose(_input: Input): Plan | Fault {
    return this.plan;
  }

  /** What maps a whole request to it. */
  mapperFor(engine: Engine): MapObject {
    return engine(this.plan);
  }

  map(raw: Raw, frame: Frame): Outcome {
    if (isBlankValue(raw)) return BLANK;
    const { run, depth, mode } = frame;
    const input = openObject(raw, this.plan, run, depth);
    if (input instanceof Fault) return input;
    return applyChecks(run.engine(this.plan)(input, run, depth, mode, undefined), this.checks, frame);
  }

  fastPath(scope: Scope): FastPath {
    const {
      writer: { js },
      variable,
      compile,
    } = scope;
    const [depth, mode] = depthAndMode(scope);
    return {
      when: js`typeof ${variable} === 'object' && ${variable} !== null`,
      code: js`${variable} = ${compile(this.plan)}(${variable}, run, ${depth}, ${mode}, undefined, true);
        ${checksCode(this.checks, scope)}`,
    };
  }
}

export const classTarget = (type: Class, draft: Draft): Target => ({
  levels: 0,
  isObject: true,
  class: type,
  shape: ({ checks }) => new ObjectShape(nested(draft.planFor(type), draft), checks),
});

export const objectTarget: FindTarget = (type, draft) => (isMapped(type) ? classTarget(type, draft) : undefined);
