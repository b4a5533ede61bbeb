import { applyChecks } from '../engine/checks.js';
import { chargeFor, isBlankValue, openObject } from '../engine/objects.js';
import {
  type Engine,
  type Frame,
  type MapObject,
  modeWithin,
  type ObjectFrame,
  PARTIAL,
  REJECT,
} from '../engine/run.js';
import { unknownNames } from '../engine/unknown.js';
import { Fault } from '../errors/fault.js';
import { BLANK } from '../errors/outcome.js';
import { type Check, paramsOf, type Plan } from '../plan/plan.js';
import { Copier, type Plain } from '../sources/copy.js';
import { type Input, isInput } from '../sources/groups.js';
import type { Budget } from '../sources/limits.js';
import type { ParamName } from '../sources/names.js';
import { nestNames } from '../sources/tree.js';
import { asRaw, type Raw, readObject, readParam, readSingle } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import type { Outcome } from '../waiting/pending.js';
import type { Shape } from './kinds.js';
import { ParamShape, type Rules } from './shape.js';

export type InstanceRules = Pick<Rules, 'checks' | 'skipsBlank'>;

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

/** Whether all the params of an object are blank. In a partial request, what is not sent stays as it is, so all must be sent. */
function areUntouched(
  { plan, input, run, depth, mode }: ObjectFrame,
  outer: Pick<Frame, 'property' | 'siblings'>,
): boolean {
  chargeFor(plan, input, run);
  const frame = { ...outer, input, run, depth: depth + 1, mode };
  return plan.properties.every((property) => {
    if (property.from) return true;
    return paramsOf(property).every((param) => {
      const raw = readParam(input, param);
      if (raw === undefined) return !(mode & PARTIAL) || property.isCheckbox;
      if (property.shape && param === property.param) return property.shape.isUntouched(raw, frame);
      return isBlank(readSingle(raw));
    });
  });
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

  readonly skipsBlank: boolean;

  constructor({ checks, skipsBlank = false }: InstanceRules) {
    super();
    this.checks = checks;
    this.skipsBlank = skipsBlank;
  }

  /** The names that a source may look for first. */
  get names(): readonly string[] {
    return this.plan?.names ?? [];
  }

  /** The class that these params are mapped to. */
  abstract choose(input: Input): Plan | Fault;

  /** What maps its params, which may be those of a whole request. */
  abstract mapperFor(engine: Engine): MapObject;

  parses(): boolean {
    return true;
  }

  isUntouched(raw: Raw, frame: Frame): boolean {
    if (isBlankValue(raw)) return true;
    const input = openObject(raw, this.plan, frame.run, frame.depth);
    return !(input instanceof Fault) && this.#holdsNothing(input, frame);
  }

  /** A union with no tag could be any of its classes. */
  #holdsNothing(input: Input, { run, depth, mode, ...frame }: Frame): boolean {
    if (this.tag && !isBlank(readSingle(readParam(input, this.tag)))) return false;
    const objects = this.plans.map((plan) => ({
      plan,
      input,
      run,
      depth,
      mode: modeWithin(plan, mode),
      tag: this.tag?.keys[0],
    }));
    const hasUnknown = objects.every((object) => object.mode & REJECT && unknownNames(object).length);
    return !hasUnknown && objects.every((object) => areUntouched(object, frame));
  }

  protected mapDecoded(raw: Raw, frame: Frame): Outcome {
    if (isBlankValue(raw)) return BLANK;
    const { run, depth, mode } = frame;
    const input = openObject(raw, this.plan, run, depth);
    if (input instanceof Fault) return input;
    if (this.skipsBlank && this.#holdsNothing(input, frame)) return BLANK;
    return applyChecks(this.mapperFor(run.engine)(input, run, depth, mode, undefined), this.checks, frame);
  }

  copy(raw: Raw, copier: Copier): Plain {
    const input = readObject(raw, this.names);
    if (!input) return copier.any(raw);
    const shapes = shapesByName(this.choose(input));
    return copier.object(
      input,
      (member, inner, name) => {
        const shape = shapes.get(name);
        return shape ? shape.copy(member, inner) : inner.any(member);
      },
      (name) => shapes.get(name)?.manner,
    );
  }

  protected sealWithin(transformed: Raw, depth: number, budget: Budget): Raw {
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
