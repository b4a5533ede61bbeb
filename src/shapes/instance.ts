import { applyChecks } from '../engine/checks.js';
import { isBlankValue, openObject } from '../engine/objects.js';
import type { Engine, Frame, MapObject } from '../engine/run.js';
import { Fault } from '../errors/fault.js';
import { BLANK } from '../errors/outcome.js';
import type { Check, Plan } from '../plan/plan.js';
import { Copier, type Plain } from '../sources/copy.js';
import { type Input, isInput } from '../sources/groups.js';
import type { Budget } from '../sources/limits.js';
import type { ParamName } from '../sources/names.js';
import { nestNames } from '../sources/tree.js';
import { asRaw, type Raw, readObject } from '../sources/values.js';
import type { Outcome } from '../waiting/pending.js';
import type { Shape } from './kinds.js';
import { ParamShape } from './shape.js';

const shapesByPlan = new WeakMap<Plan | Fault, Map<string, Shape>>();

/** The shapes of a class's params by their names, but for those that a transform of their own may reshape. */
function shapesByName(plan: Plan | Fault): Map<string, Shape> {
  const shapes = shapesByPlan.get(plan) ?? new Map<string, Shape>();
  if (plan instanceof Fault || shapesByPlan.has(plan)) return shapes;
  for (const { shape, param, transform, from } of plan.properties) {
    const isPlainName = param.keys.length === 1 && !param.isStem && !from;
    if (shape && isPlainName && !(transform && shape.hasParamsBelow)) shapes.set(param.text, shape);
  }
  shapesByPlan.set(plan, shapes);
  return shapes;
}

/** What the shapes have in common that are an instance of a mapped class. */
export abstract class InstanceShape extends ParamShape {
  readonly levels = 0;
  readonly hasParamsBelow = true;
  readonly valueType = undefined;
  readonly handler = undefined;
  /** The class, if there is only one that it can be. */
  abstract readonly plan: Plan | undefined;
  /** The param that names the class, if there are several. */
  abstract readonly tag: ParamName | undefined;
  readonly checks: readonly Check[];

  constructor(checks: readonly Check[]) {
    super();
    this.checks = checks;
  }

  /** The names that a source may look for first. */
  get names(): readonly string[] {
    return this.plan?.names ?? [];
  }

  /** The class that these params are mapped to. */
  abstract choose(input: Input): Plan | Fault;

  /** What maps its params, which may be those of a whole request. */
  abstract mapperFor(engine: Engine): MapObject;

  map(raw: Raw, frame: Frame): Outcome {
    if (isBlankValue(raw)) return BLANK;
    const { run, depth, mode } = frame;
    const input = openObject(raw, this.plan, run, depth);
    if (input instanceof Fault) return input;
    return applyChecks(this.mapperFor(run.engine)(input, run, depth, mode, undefined), this.checks, frame);
  }

  copy(raw: Raw, copier: Copier): Plain {
    const input = readObject(raw, this.names);
    if (!input) return copier.any(raw);
    const shapes = shapesByName(this.choose(input));
    return copier.object(input, (member, inner, name) => {
      const shape = shapes.get(name);
      return shape ? shape.copy(member, inner) : inner.any(member);
    });
  }

  seal(transformed: Raw, depth: number, budget: Budget): Raw {
    if (!isInput(transformed) || depth > budget.limits.depth) return transformed;
    let members: Input = transformed;
    // A name such as `a[0]` wraps a value too.
    if (this.plan?.hasNesting !== false) members = nestNames(members, budget.limits);
    if (members !== transformed) members = this.copy(asRaw(members), new Copier(budget, (value) => value)) as Input;
    if (!isInput(members)) return transformed;
    const shapes = shapesByName(this.choose(members));
    const sealed = Object.entries(members).map(([name, member]) => [
      name,
      shapes.get(name)?.seal(member, depth + 1, budget) ?? member,
    ]);
    return asRaw(Object.fromEntries(sealed));
  }
}
