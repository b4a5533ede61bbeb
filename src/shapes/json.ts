import { applyChecks } from '../engine/checks.js';
import { countsAsBlank } from '../engine/filters.js';
import { arePositions, copyFreeForm } from '../engine/free-form.js';
import type { Frame } from '../engine/run.js';
import { schemaFailure } from '../engine/schema-issues.js';
import { Fault, INVALID, REQUIRED } from '../errors/fault.js';
import { asValue, BLANK, type Settled } from '../errors/outcome.js';
import type { Check, Plan, PlannedHandler } from '../plan/plan.js';
import type { Copier, Plain } from '../sources/copy.js';
import { isInput, keysIn } from '../sources/groups.js';
import { ParamTree } from '../sources/tree.js';
import type { Raw } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import { isSchema, type JsonValue, type SchemaType } from '../types/json.js';
import { load } from '../waiting/loads.js';
import { after, type Outcome } from '../waiting/pending.js';
import { callUser } from '../waiting/user-code.js';
import { type FindTarget, ParamShape, type Target } from './shape.js';

/** What makes the value of the data, if that is not the value itself. */
interface Maker {
  readonly schema?: SchemaType;
  readonly handler?: PlannedHandler;
}

function throughSchema(schema: SchemaType, data: JsonValue, frame: Frame): Outcome {
  const answer = callUser(frame, () => schema['~standard'].validate(data));
  return after(answer, (result): Settled => {
    if (result instanceof Fault) return result;
    const failure = schemaFailure(result, data, INVALID, frame.run.limits.issues);
    if (failure) return failure;
    if (result.value === undefined && frame.property.isRequired) return REQUIRED;
    return asValue(result.value);
  });
}

/** Any JSON value: as it is, as a Standard Schema's input, or as a handler's id. */
export class JsonShape extends ParamShape {
  readonly kind = 'json';
  readonly leaf = this;
  readonly levels = 0;
  readonly hasParamsBelow = true;
  override readonly manner = 'asSent';
  readonly valueType = undefined;
  readonly plans: readonly Plan[] = [];
  readonly schema: SchemaType | undefined;
  readonly handler: PlannedHandler | undefined;
  readonly checks: readonly Check[];

  constructor({ schema, handler }: Maker, checks: readonly Check[]) {
    super();
    this.schema = schema;
    this.handler = handler;
    this.checks = checks;
  }

  /** Text is a JSON value too, so only a label can say that it is more. */
  parses(_text: string, isLabelled: boolean): boolean {
    return isLabelled;
  }

  isUntouched(raw: Raw, frame: Frame): boolean {
    if (!(raw instanceof ParamTree)) return isBlank(raw);
    const data = copyFreeForm(raw, frame.run, frame.depth);
    const isEmpty = (value: unknown): boolean =>
      isBlank(value) || (typeof value === 'object' && Object.values(value as object).every(isEmpty));
    return !(data instanceof Fault) && isEmpty(data);
  }

  protected mapDecoded(raw: Raw, frame: Frame): Outcome {
    if (countsAsBlank(raw, frame)) return BLANK;
    return this.#mapData(raw, frame);
  }

  /** Blanks within free-form data stay, and so do those in a list or a record of it. */
  override mapItem(sent: Raw, frame: Frame): Outcome {
    const raw = this.decode(sent, frame);
    const isBlankData = raw === null || (typeof raw !== 'object' && isBlank(raw));
    return isBlankData ? this.#mapData(raw, frame) : this.map(raw, frame);
  }

  #mapData(raw: Raw, frame: Frame): Outcome {
    const data = copyFreeForm(raw, frame.run, frame.depth);
    if (data instanceof Fault) return data;
    return applyChecks(this.#make(data, frame), this.checks, frame);
  }

  #make(data: JsonValue, frame: Frame): Outcome {
    if (this.schema) return throughSchema(this.schema, data, frame);
    if (this.handler) return load(this.handler, asValue(data), JSON.stringify(data), frame);
    return asValue(data);
  }

  fastPath(): undefined {
    return undefined;
  }

  copy(raw: Raw, copier: Copier): Plain {
    const copyMember = (member: Raw, inner: Copier): Plain => this.copy(member, inner);
    if (!isInput(raw)) return copier.list(raw, copyMember, this.manner) ?? copier.any(raw);
    const isList = raw instanceof ParamTree && arePositions(keysIn(raw));
    return (isList && copier.list(raw, copyMember, this.manner)) || copier.object(raw, copyMember, () => this.manner);
  }

  /** It unwraps nothing. */
  protected sealWithin(transformed: Raw): Raw {
    return transformed;
  }
}

export const freeFormTarget = (maker: Maker): Target => ({
  containers: [],
  built: 'json',
  handler: maker.handler,
  shape: ({ checks }) => new JsonShape(maker, checks),
});

export const jsonTarget: FindTarget = (type) => {
  if (type === 'json') return freeFormTarget({});
  return isSchema(type) ? freeFormTarget({ schema: type }) : undefined;
};
