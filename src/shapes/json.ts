import { applyChecks, throughSchema } from '../engine/checks.js';
import { countsAsBlank } from '../engine/filters.js';
import { copyFreeForm } from '../engine/free-form.js';
import { load } from '../engine/loads.js';
import { isBlankValue } from '../engine/objects.js';
import { Fault, INVALID, REQUIRED } from '../errors/fault.js';
import { asValue, BLANK } from '../errors/outcome.js';
import { isExactJson, EXACT } from '../plan/mode.js';
import type { Frame } from '../plan/plan.js';
import type { Check, PlannedHandler, Validate } from '../plan/rules.js';
import { ParamTree } from '../sources/tree.js';
import type { Raw } from '../sources/values.js';
import { holdsOnlyStorable, UNSTORABLE } from '../types/exact.js';
import type { JsonValue, SchemaType } from '../types/json.js';
import { isBlank } from '../types/text.js';
import { after, type Outcome } from '../waiting/pending.js';
import { ParamShape } from './shape.js';

/** What makes the value of the data, if that is not the value itself. */
export interface DataMaker {
  readonly schema?: SchemaType;
  readonly validate?: Validate;
  readonly handler?: PlannedHandler;
}

const isEmptyData = (value: unknown): boolean =>
  isBlank(value) || (typeof value === 'object' && Object.values(value as object).every(isEmptyData));

/** Any JSON value: as it is, as a Standard Schema's input, or as a handler's id. */
export class JsonShape extends ParamShape {
  readonly kind = 'json';
  override readonly readAs = 'asSent';
  override readonly handler = this.maker.handler;
  override readonly needs = this.handler?.needs ?? [];

  constructor(
    readonly maker: DataMaker,
    checks: readonly Check[],
  ) {
    super(checks);
  }

  /** Text is a JSON value too, so only a label can say that it is more. */
  override parses(_text: string, isLabelled: boolean): boolean {
    return isLabelled;
  }

  isUntouched(raw: Raw, frame: Frame): boolean {
    if (!(raw instanceof ParamTree)) return isBlank(raw);
    const data = copyFreeForm(raw, frame.run, frame.depth);
    return !(data instanceof Fault) && isEmptyData(data);
  }

  protected mapDecoded(raw: Raw, frame: Frame): Outcome {
    return countsAsBlank(raw, frame) ? BLANK : this.#mapData(raw, frame);
  }

  /** Blanks within free-form data stay, and so do those in a list or a record of it. */
  override mapItem(sent: Raw, frame: Frame): Outcome {
    if (sent === null && frame.property.presence.hasNullItems) return asValue(null);
    const raw = isExactJson(frame.mode) ? sent : this.decode(sent, frame);
    return isBlankValue(raw) ? this.#mapData(raw, frame) : this.map(raw, frame);
  }

  #mapData(raw: Raw, frame: Frame): Outcome {
    const data = copyFreeForm(raw, frame.run, frame.depth);
    if (data instanceof Fault) return data;
    if (frame.mode & EXACT && !holdsOnlyStorable(data)) return UNSTORABLE;
    return applyChecks(this.#make(data, frame), this.checks, frame);
  }

  #make(data: JsonValue, frame: Frame): Outcome {
    const { validate, handler } = this.maker;
    if (handler) return load(handler, asValue(data), JSON.stringify(data), frame);
    if (!validate) return asValue(data);
    const output = throughSchema(validate, data, INVALID, frame);
    return after(output, (it) => (it === undefined && frame.property.presence.isRequired ? REQUIRED : it));
  }
}
