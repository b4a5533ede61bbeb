import { readOwnParam } from '../engine/aliases.js';
import { applyChecks } from '../engine/checks.js';
import { engineFor } from '../engine/interpreter.js';
import { Memo } from '../engine/memo.js';
import { isBlankValue, openObject, spendOn } from '../engine/objects.js';
import { blankUnlessDenied } from '../engine/scoped/gates.js';
import { asObject, asWhole } from '../engine/scoped/stored.js';
import { unknownNames } from '../engine/unknown.js';
import { Fault, REQUIRED } from '../errors/fault.js';
import { BLANK, Moved } from '../errors/outcome.js';
import { isExactJson, modeWithin, PARTIAL, REJECT } from '../plan/mode.js';
import type { Engine, Frame, MapObject, ObjectFrame, Plan, Property, Tag } from '../plan/plan.js';
import { type Input, isInput, ParamGroup } from '../sources/input.js';
import type { ParamName } from '../sources/names.js';
import { type Raw, readParam, readSingle } from '../sources/values.js';
import { spend, WORK } from '../sources/work.js';
import { valueIn } from '../types/classes.js';
import { hasText } from '../types/decimal-text.js';
import { notOneOf } from '../types/enums.js';
import { isBlank, NOT_TEXT } from '../types/text.js';
import type { Outcome } from '../waiting/pending.js';
import type { LeafRules } from './scalar.js';
import { ParamShape } from './shape.js';

export type ObjectRules = Pick<LeafRules, 'checks' | 'skipsBlank'>;

/** What `skipBlank` has found out about one object that was sent. */
interface Look {
  readonly input: Input | Fault;
  readonly findings: { readonly plan: Plan; readonly mode: number; readonly isUntouched: boolean }[];
}

/** Each level above an object may ask about it, and so may each class of a union there. */
const LOOKS = new Memo<Raw, Look>();

/** Whether all the params of an object are blank. In a partial request, what is not sent stays as it is, so all must be sent. */
function areUntouched({ plan, input, run, depth, mode }: ObjectFrame, property: Property): boolean {
  spendOn(input, plan.properties.length, run);
  const frame = { run, input, property, depth: depth + 1, mode, siblings: undefined, scope: undefined };
  return plan.properties.every((member) => {
    if (member.intake.from) return true;
    const { shape, fieldSet, presence } = member;
    const isEmpty = (raw: Raw | undefined, isBlankAs: (sent: Raw) => boolean): boolean =>
      raw === undefined ? !(mode & PARTIAL) || presence.isCheckbox : isBlankAs(raw);
    if (shape && !isEmpty(readOwnParam(member, frame), (raw) => shape.isUntouched(raw, frame))) return false;
    return (fieldSet?.fields ?? []).every(({ param }) =>
      isEmpty(readParam(input, param), (raw) => isBlank(readSingle(raw))),
    );
  });
}

function isUntouchedAs(object: ObjectFrame, { findings }: Look, property: Property): boolean {
  const { plan, mode } = object;
  const known = findings.find((it) => it.plan === plan && it.mode === mode);
  if (known) return known.isUntouched;
  const isUntouched = areUntouched(object, property);
  findings.push({ plan, mode, isUntouched });
  return isUntouched;
}

/** Params that are an instance already. If its class extends the declared one, it is mapped as that class. */
export abstract class InstanceInput extends ParamGroup {
  abstract readonly plan: Plan;
}

const extendsPlan = ({ type }: Plan, declared: Plan | Fault): boolean =>
  !(declared instanceof Fault) && type.prototype instanceof declared.type;

/** What the shapes have in common that are an instance of a mapped class. */
abstract class InstanceShape extends ParamShape {
  /** The class, if there is only one that it can be. */
  abstract readonly plan: Plan | undefined;
  /** The param that names the class, if there are several. */
  abstract readonly tag: Tag | undefined;
  readonly skipsBlank: boolean;

  constructor({ checks, skipsBlank = false }: ObjectRules) {
    super(checks);
    this.skipsBlank = skipsBlank;
  }

  /** The names that a source may look for first. */
  get names(): readonly string[] {
    return this.plan?.names ?? [];
  }

  /** The class that these params are mapped to. */
  abstract choose(input: Input, mode?: number): Plan | Fault;

  /** What maps its params, which may be those of a whole request. */
  abstract mapperFor(engine: Engine): MapObject;

  /** A union with no tag could be any of its classes. */
  isUntouched(raw: Raw, frame: Frame): boolean {
    if (isBlankValue(raw)) return true;
    const { run, depth, mode, property } = frame;
    const { tag } = this;
    const look = this.lookAt(raw, frame);
    const { input } = look;
    if (input instanceof Fault || (tag && !isBlank(readSingle(readParam(input, tag))))) return false;
    const objects = this.plans.map((plan) => ({ plan, input, run, depth, mode: modeWithin(plan, mode), tag }));
    const hasUnknown = objects.every((object) => object.mode & REJECT && unknownNames(object).length);
    return !hasUnknown && objects.every((object) => isUntouchedAs(object, look, property));
  }

  private lookAt(raw: Raw, frame: Frame): Look {
    const { run } = frame;
    const look = (): Look => ({ input: openObject(raw, this.plan, frame), findings: [] });
    // Only a walk that leads on to further objects can be repeated.
    const leadsOn = this.plans.some(({ properties }) => properties.some(({ shape }) => shape?.plans.length));
    if (!leadsOn || !isInput(raw)) return look();
    return LOOKS.get(run, raw, () => (spend(run, WORK.lookForBlanks), look()));
  }

  protected mapDecoded(raw: Raw, frame: Frame): Outcome {
    const mayBeBlank = !isExactJson(frame.mode);
    if (mayBeBlank && isBlankValue(raw)) return BLANK;
    if (mayBeBlank && this.skipsBlank && this.isUntouched(raw, frame)) return this.mapUntouched(raw, frame);
    return applyChecks(this.mapParams(raw, frame), this.checks, frame);
  }

  private mapUntouched(raw: Raw, frame: Frame): Outcome {
    return blankUnlessDenied(this, () => this.mapParams(raw, frame));
  }

  private mapParams(raw: Raw, frame: Frame): Outcome {
    const { run, depth, mode, scope, property } = frame;
    if (scope?.isUpdate) asWhole(scope.stored, property);
    const input = openObject(raw, this.plan, frame);
    if (input instanceof Fault) return input;
    const engine = engineFor(run, scope);
    const isHeir = input instanceof InstanceInput && extendsPlan(input.plan, this.choose(input));
    return (isHeir ? engine(input.plan) : this.mapperFor(engine))(input, run, depth, mode, this.tag, scope);
  }
}

/** An instance of one mapped class. */
export class ObjectShape extends InstanceShape {
  readonly kind = 'object';
  readonly tag = undefined;
  override readonly plans = [this.plan];

  constructor(
    readonly plan: Plan,
    rules: ObjectRules,
  ) {
    super(rules);
  }

  choose(): Plan {
    return this.plan;
  }

  mapperFor(engine: Engine): MapObject {
    return engine(this.plan);
  }
}

/** An instance of the class that one of its params names. */
export class UnionShape extends InstanceShape {
  readonly kind = 'union';
  readonly plan = undefined;
  override readonly plans = [...this.variants.values(), this.otherwise].filter((plan) => plan !== undefined);
  private readonly unlisted = notOneOf([...this.variants.keys()]);

  readonly tag: Tag = { ...this.tagName, plans: this.plans, variantOf: (stored) => this.variantOf(stored) };

  constructor(
    private readonly tagName: ParamName,
    /** By the value of the tag. */
    readonly variants: ReadonlyMap<string, Plan>,
    /** For any other value. */
    readonly otherwise: Plan | undefined,
    rules: ObjectRules,
  ) {
    super(rules);
  }

  choose(input: Input, mode = 0): Plan | Fault {
    if (isExactJson(mode)) return this.chooseExactly(readParam(input, this.tag));
    const name: unknown = readSingle(readParam(input, this.tag));
    if (name instanceof Fault) return name;
    if (isBlank(name)) return REQUIRED;
    if (typeof name === 'object') return this.otherwise ? NOT_TEXT : this.unlisted;
    return this.variants.get(String(name)) ?? this.otherwise ?? this.unlisted;
  }

  /** A tag is text, unless its class reads it as a property, whose type then has its say. */
  private chooseExactly(name: unknown): Plan | Fault {
    if (name === undefined) return REQUIRED;
    const plan = hasText(name) ? (this.variants.get(String(name)) ?? this.otherwise) : undefined;
    const isRead = plan?.properties.some((it) => it.name === this.tag.text);
    if (plan && (typeof name === 'string' || (isRead && plan !== this.otherwise))) return plan;
    return this.otherwise ? NOT_TEXT : this.unlisted;
  }

  /** By its tag, under the name of the param or of a property that reads it; or else by its class. */
  variantOf(stored: object): Plan | undefined {
    const readers = this.plans.flatMap(({ properties }) => properties.filter(({ name }) => name === this.tag.text));
    const keys = [...readers.map(({ key }) => key), this.tag.text];
    const name = keys.map((key) => valueIn(stored, key)).find((it) => it !== undefined && it !== null);
    if (name !== undefined) return this.variants.get(String(name)) ?? this.otherwise;
    return this.plans.find(({ type }) => Object.getPrototypeOf(stored) === type.prototype);
  }

  mapperFor(): MapObject {
    return (input, run, depth, mode, _tag, scope) => {
      const stored = asObject(scope?.stored);
      const storedPlan = stored && this.variantOf(stored);
      const keepsTag = scope?.isUpdate && readParam(input, this.tag) === undefined;
      const plan = (keepsTag && storedPlan) || this.choose(input, mode);
      if (plan instanceof Fault) return new Moved(plan, { to: 'param', name: this.tag.text });
      const map = engineFor(run, scope)(plan);
      if (!scope || !stored || plan === storedPlan) return map(input, run, depth, mode, this.tag, scope);
      // An object of another class cannot be completed from the stored one.
      const whole = { ...scope, stored: scope.isTop ? stored : undefined, isUpdate: false };
      return map(input, run, depth, scope.isUpdate ? mode & ~PARTIAL : mode, this.tag, whole);
    };
  }
}
