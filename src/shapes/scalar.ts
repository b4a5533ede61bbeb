import { applyChecks } from '../engine/checks.js';
import { type Code, onlyIf } from '../engine/compiler/code.js';
import { type FastPath, inlineChecks, type Scope } from '../engine/compiler/fast-path.js';
import { hasContent, quickly } from '../engine/compiler/shortcuts.js';
import { countsAsBlank, EMPTIED, filterSingle } from '../engine/filters.js';
import type { Frame } from '../engine/run.js';
import { NULL_TEXT } from '../engine/steps.js';
import { isStrictJson } from '../engine/strict-json.js';
import { Fault } from '../errors/fault.js';
import { asValue, BLANK, isFailure } from '../errors/outcome.js';
import { type AnyHandler, type Check, type Filtering, type Plan, unlessLazy } from '../plan/plan.js';
import type { Copier, Plain } from '../sources/copy.js';
import { isInput, type Manner } from '../sources/groups.js';
import {
  asRaw,
  asSingle,
  isList,
  NOT_SINGLE,
  type Raw,
  readRepeats,
  readSingle,
  readUpload,
  type Single,
} from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import { toFile } from '../types/files.js';
import { identityOf } from '../types/identity.js';
import { rounded } from '../types/long-number.js';
import { stringType } from '../types/text.js';
import { valueTypeOf } from '../types/type-spec.js';
import type { Usage, ValueType } from '../types/value-type.js';
import { load, untaint, withHandler } from '../waiting/loads.js';
import { afterAll, type Outcome } from '../waiting/pending.js';
import { freeFormTarget } from './json.js';
import { type FindTarget, ParamShape, type Rules, type Target } from './shape.js';

/** What makes the value: a type converts it, or a handler loads it. */
export type Maker = ValueType | AnyHandler;

export const isType = (maker: Maker): maker is ValueType => 'convert' in maker;

const CHECKED = asValue(true);

/** One value, with an upload that came as an object turned into its file. */
function readForTransform(raw: Raw): Single {
  const single = readSingle(raw);
  return asSingle((isInput(single) && toFile(single)) || single);
}

const isUnfitJson = (raw: Raw, frame: Frame): boolean =>
  typeof raw === 'object' && frame.run.settings.strict && isList(raw) && isStrictJson(raw, frame);

/** One param with one value. */
export class ScalarShape extends ParamShape {
  readonly kind = 'scalar';
  readonly leaf = this;
  readonly levels = 0;
  readonly hasParamsBelow = false;
  readonly plans: readonly Plan[] = [];
  override readonly manner: Manner;
  readonly maker: Maker;
  readonly valueType: ValueType | undefined = undefined;
  readonly handler: AnyHandler | undefined = undefined;
  readonly filtering: Filtering | undefined;
  readonly usage: Usage;
  readonly checks: readonly Check[];

  constructor(maker: Maker, { filtering, usage, checks }: Rules) {
    super();
    this.maker = maker;
    if (isType(maker)) this.valueType = maker;
    else this.handler = maker;
    this.manner = this.valueType?.kind === 'boolean' ? 'flag' : undefined;
    this.filtering = filtering;
    this.usage = usage;
    this.checks = checks;
  }

  override get keepsFiles(): boolean {
    const type = this.valueType ?? unlessLazy(this.handler)?.input;
    return !type || type.kind === 'file';
  }

  parses(): boolean {
    return false;
  }

  /** A checkbox that is not checked says as little as a field left empty. */
  isUntouched(raw: Raw, { run }: Frame): boolean {
    const type = this.valueType;
    if (type?.isCheckbox)
      return readRepeats(raw).every((sent) => type.convert(sent, run.settings, this.usage) === false);
    return isBlank(readUpload(raw));
  }

  protected mapDecoded(raw: Raw, frame: Frame): Outcome {
    if (isUnfitJson(raw, frame)) return this.mapFiltered(NOT_SINGLE, frame);
    if (this.valueType?.isCheckbox) return this.#mapCheckbox(raw, frame);
    const isFile = (this.valueType ?? unlessLazy(this.handler)?.input)?.kind === 'file';
    const sent = isFile ? readUpload(raw) : readSingle(raw);
    if (countsAsBlank(sent, frame)) return BLANK;
    return applyChecks(this.#convert(this.#filter(sent, frame), frame), this.checks, frame);
  }

  /** For an item that its list has read and filtered, since a filter may cut one item into several. */
  mapFiltered(filtered: Single, frame: Frame): Outcome {
    if (countsAsBlank(filtered, frame) || (this.valueType?.isCheckbox && isBlank(filtered))) return BLANK;
    return applyChecks(this.#convert(filtered, frame), this.checks, frame);
  }

  /** A checkbox may come after a hidden input of the same name, which says "no" for when it is not checked. */
  #mapCheckbox(raw: Raw, frame: Frame): Outcome {
    const repeats = readRepeats(raw).map((sent) => this.#convert(this.#filter(sent, frame), frame));
    if (!repeats.length) return BLANK;
    const joined = afterAll(repeats, (values) => values.find(isFailure) ?? asValue(values.includes(CHECKED)));
    return applyChecks(joined, this.checks, frame);
  }

  #filter(sent: Single, { run }: Frame): Single {
    if (!this.filtering) return sent;
    return filterSingle(sent, this.filtering, run.settings);
  }

  #convert(sent: Single, frame: Frame): Outcome {
    const { maker, usage } = this;
    if (sent instanceof Fault) return sent;
    if (isType(maker)) return asValue(maker.convert(sent, frame.run.settings, usage));
    return withHandler(maker, frame, (handler) => {
      const id = untaint(handler, sent, usage, frame);
      if (isFailure(id)) return id;
      return load(handler, id, identityOf(id), frame);
    });
  }

  fastPath(scope: Scope): FastPath | undefined {
    const type = this.valueType;
    if (!type || type.kind === 'file' || this.filtering?.firstNumeric !== undefined) return undefined;
    const {
      writer: { js, join },
      variable,
    } = scope;
    const isNotNull = onlyIf(scope.property.readsNull, js`&& ${variable} !== ${NULL_TEXT}`);
    const takes = [js`typeof ${variable} === 'string' && ${hasContent(scope.writer, variable)} ${isNotNull}`];
    if (type.kind === 'number' || type.kind === 'boolean') takes.unshift(js`typeof ${variable} === ${type.kind}`);
    const hasFailed = type.kind === 'date' ? js`${variable} instanceof ${Fault}` : js`typeof ${variable} === 'object'`;
    const branches = [js`if (${hasFailed}) run.nonValues++;`, ...inlineChecks(this.checks, scope)];
    return {
      when: join(takes, ' || '),
      code: js`${variable} = ${this.#convertCode(type, scope)}; ${join(branches, ' else ')}`,
    };
  }

  #convertCode(type: ValueType, { writer, variable }: Scope): Code {
    const { js } = writer;
    const byType = quickly(writer, type, variable, js`${type.convert}(${variable}, run.settings, ${this.usage})`);
    const converted = type === stringType ? variable : byType;
    if (!this.filtering) return converted;
    const filtered = this.filtering.filters.reduce((text, filter) => js`${filter}(${text})`, variable);
    return js`typeof ${variable} === 'string' && (${variable} = ${filtered}, !${hasContent(writer, variable)}) ? ${EMPTIED} : ${converted}`;
  }

  /** No type takes an object, and code that was written for text would throw at it. */
  override screen(raw: Raw, frame: Frame): Outcome {
    const sent = isUnfitJson(raw, frame) ? NOT_SINGLE : readForTransform(raw);
    const isUnfit = countsAsBlank(sent, frame) || isInput(sent) || sent === NOT_SINGLE;
    return isUnfit ? this.mapFiltered(sent, frame) : undefined;
  }

  copy(raw: Raw, copier: Copier): Plain {
    return copier.depth ? copier.any(raw) : copier.rewrite(rounded(readForTransform(raw)));
  }

  protected sealWithin(transformed: Raw, depth: number): Raw {
    // A checkbox's repeats are its usual spelling, and it reads them without unwrapping any.
    const isPassedOver = depth > 0 && isList(transformed) && !this.valueType?.isCheckbox;
    return isPassedOver ? asRaw(NOT_SINGLE) : transformed;
  }
}

export function handlerTarget(handler: AnyHandler): Target {
  const ready = unlessLazy(handler);
  if (ready && !ready.input) return freeFormTarget({ handler: ready });
  return { containers: [], handler, shape: (rules) => new ScalarShape(handler, rules) };
}

export const scalarTarget: FindTarget = (type, { registry, subject }) => {
  const handler = registry.handlerFor(type, subject);
  if (handler) return handlerTarget(handler);
  const valueType = valueTypeOf(type);
  return valueType && { containers: [], valueType, shape: (rules) => new ScalarShape(valueType, rules) };
};
