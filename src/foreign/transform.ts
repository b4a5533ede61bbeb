import { countsAsBlank, Filterer } from '../engine/filters.js';
import { arePositions } from '../engine/free-form.js';
import { tooManyPieces } from '../engine/lists.js';
import { Memo } from '../engine/memo.js';
import { mistake } from '../errors/definition-error.js';
import { Fault, faultOf, typeFault } from '../errors/fault.js';
import { BLANK } from '../errors/outcome.js';
import { heard } from '../errors/promises.js';
import { frameOfMade, isExactJson, isLeftToRules, isStrictJson } from '../plan/mode.js';
import type { Frame, Property, Run, Shape } from '../plan/plan.js';
import { isRewritten } from '../plan/properties.js';
import { unlessLazy, type Filtering } from '../plan/rules.js';
import { type Instance, visit } from '../shapes/kinds.js';
import { ScalarShape } from '../shapes/scalar.js';
import { WrapperShape } from '../shapes/shape.js';
import { Copier, type CopyMember, type Plain } from '../sources/copy.js';
import { type Input, isInput, keysIn, MADE, ParamGroup } from '../sources/input.js';
import { NOT_LIST } from '../sources/pairs.js';
import { ParamTree } from '../sources/tree.js';
import { asRaw, asSingle, NOT_SINGLE, type Raw, readObject, readSingle, type Single } from '../sources/values.js';
import { rounded } from '../types/decimal-text.js';
import { toFile } from '../types/files.js';
import { isWholeNumber } from '../types/text.js';
import type { Outcome } from '../waiting/pending.js';
import { noticingTransforms, transformed } from './class-transformer-storage.js';
import type { Rewrite } from './class-transformer.js';
import { asParams, MadeInput, type PlanOf } from './made.js';

const UNEXPECTED = typeFault('string', 'pattern');
const UNREADABLE = faultOf('malformed');

/** JSON.parse, BigInt, decodeURIComponent and toISOString throw these at text that they cannot read. */
const UNREADABLE_ERRORS = ['SyntaxError', 'URIError', 'RangeError'];

/** Whether the property's value comes from an instance that class-transformer has made, and transformed then. */
function wasTransformed({ input, property }: Frame): boolean {
  if (!(input instanceof MadeInput) || !input.plan.properties.includes(property)) return false;
  const { key, param } = property;
  return transformed.has(input.instance) && (param.text === key || !Object.hasOwn(input.instance, param.text));
}

/** Runs a property's filters and then its `@Transform`s, and has the shape within map the result. */
export class TransformShape extends WrapperShape {
  constructor(
    item: Shape,
    private readonly filtering: Filtering | undefined,
    private readonly transform: Rewrite,
    private readonly planOf: PlanOf,
  ) {
    super(item);
  }

  protected mapDecoded(raw: Raw, frame: Frame): Outcome {
    if (countsAsBlank(raw, frame)) return BLANK;
    const refused = raw === null ? undefined : this.#refuse(raw, frame);
    if (refused !== undefined) return refused;
    const isDone = wasTransformed(frame);
    const copy = isDone && !this.filtering && this.hasParamsBelow ? asSingle(raw) : this.#filteredCopy(raw, frame);
    if (copy instanceof Fault) return copy;
    const result = isDone ? asRaw(copy) : this.#transformed(copy, frame);
    if (result instanceof Fault) return result;
    if (result === undefined) return undefined;
    // A list that the transform itself gives for one value has not been passed over.
    const isOneValue = !isExactJson(frame.mode) && !this.hasParamsBelow && !this.valueType?.isCheckbox;
    return this.item.map(isOneValue ? asRaw(readSingle(result)) : result, frameOfMade(frame));
  }

  /** The outcome of input that is blank or has to be refused. Code that was written for text would throw at an object. */
  #refuse(raw: Raw, frame: Frame): Outcome {
    const { item } = this;
    const mustBeList = isExactJson(frame.mode) && isStrictJson(frame) && !isLeftToRules(frame.property, frame.mode);
    if (item.isList) return mustBeList && !Array.isArray(raw) && typeof raw !== 'string' ? NOT_LIST : undefined;
    if (!(item instanceof ScalarShape)) return undefined;
    const sent = item.refusesList(raw, frame) ? NOT_SINGLE : readForTransform(raw);
    const isUnfit = countsAsBlank(sent, frame) || isInput(sent) || sent === NOT_SINGLE;
    return isUnfit ? item.mapFiltered(sent, frame) : undefined;
  }

  /** The result is the first fault within it, if there is one. */
  #filteredCopy(raw: Raw, frame: Frame): Plain {
    const { item, filtering } = this;
    const { run, mode } = frame;
    // An outer transform's copy is not copied again for each level of classes within it.
    const isCopied = mode & MADE && item.plans.length && !(raw instanceof ParamGroup);
    if (isCopied || (typeof raw === 'string' && !filtering)) return asSingle(raw);
    const filterer = filtering && new Filterer(filtering, frame, run.limits.params);
    let fault: Single | undefined;
    const copier = new Copier(run, (value) => {
      const filtered = filterer ? filterer.apply(value) : value;
      fault ??= [filtered].flat().find((piece) => piece instanceof Fault);
      return Array.isArray(filtered) ? filtered.map(this.#asGiven) : this.#asGiven(filtered);
    });
    const copy = copyAs(item, raw, copier);
    if (filterer?.isOverfull) return tooManyPieces(run);
    const mayHavePieces = filterer && item.isList && item.levels === 1 && Array.isArray(copy);
    return fault ?? (mayHavePieces ? copy.flat() : copy);
  }

  /** An id that is read as text is the same text to a transform, however it was sent. */
  readonly #asGiven = (value: Single): Single => {
    const takesText = unlessLazy(this.handler)?.input?.kind === 'text';
    return takesText && isWholeNumber(value) ? asSingle(String(value)) : rounded(value);
  };

  #transformed(copy: Plain, { input, run, property, mode }: Frame): Raw | Fault | undefined {
    const through = (value: Plain): Raw => {
      const transform = (): unknown => this.transform(value, () => plainCopy(asRaw(input), run));
      const result = this.hasParamsBelow ? noticingTransforms(transform) : transform();
      if (isInput(result)) heard(Object.values(result));
      if (heard(result) instanceof Promise)
        mistake(property.subject, 'has a @Transform that gave a promise. To wait, use a handler.');
      const made = this.plans.length ? asParams(result, this.levels, this.planOf) : result;
      return asRaw(isExactJson(mode) ? made : (made ?? null));
    };
    try {
      return through(copy);
    } catch (error) {
      // No client can send a Date, so that one is the app's own mistake.
      if (UNREADABLE_ERRORS.includes(Object(error).name) && !(copy instanceof Date)) return UNREADABLE;
      // A transform is written for one shape of input, and the sender chooses the shape.
      if (!(error instanceof TypeError)) throw error;
      if (typeof copy !== 'string') return UNEXPECTED;
      if (this.isList) return through([copy]);
      throw error;
    }
  }
}

// A transform knows nothing of our groups and must not change the source, so it is given plain copies.

/** One value, with an upload that came as an object turned into its file. */
function readForTransform(raw: Raw): Single {
  const single = readSingle(raw);
  return asSingle((isInput(single) && toFile(single)) || single);
}

function copyInstance(shape: Instance, raw: Raw, copier: Copier): Plain {
  const input = readObject(raw, shape.names);
  if (!input) return copier.any(raw);
  const plan = shape.choose(input);
  const properties = plan instanceof Fault ? [] : plan.properties;
  // A transform of its own may reshape a param, so its shape says nothing of what was sent.
  const shapeOf = (name: string): Shape | undefined =>
    properties.findLast(
      (it) => it.param.text === name && isPlainParam(it) && !(isRewritten(it) && it.shape?.hasParamsBelow),
    )?.shape;
  const copyMember: CopyMember = (member, inner, name) => {
    const held = shapeOf(name);
    return held ? copyAs(held, member, inner) : inner.any(member);
  };
  return copier.object(input, copyMember, (name) => shapeOf(name)?.readAs);
}

const isPlainParam = ({ param, intake }: Property): boolean =>
  param.keys.length === 1 && !param.isPrefix && !intake.from;

/** Copies what was sent, with a form's names nested as the shape would read them. */
function copyAs(shape: Shape, raw: Raw, copier: Copier): Plain {
  const eachAs =
    (item: Shape): CopyMember =>
    (member, inner) =>
      copyAs(item, member, inner);
  const asList = (item: Shape): Plain[] | undefined => copier.list(raw, eachAs(item), item.readAs);
  const asObject = (item: Shape): Plain =>
    isInput(raw) ? copier.object(raw, eachAs(item), () => item.readAs) : copier.any(raw);
  const isListed = (): boolean => !isInput(raw) || (raw instanceof ParamTree && arePositions(keysIn(raw)));
  return visit(shape, {
    scalar: () => (copier.depth ? copier.any(raw) : copier.rewrite(readForTransform(raw))),
    list: ({ item }) => asList(item) ?? copier.any(raw),
    record: ({ item }) => asObject(item),
    json: () => (isListed() && asList(shape)) || asObject(shape),
    object: (object) => copyInstance(object, raw, copier),
    union: (union) => copyInstance(union, raw, copier),
    wrapper: ({ item }) => copyAs(item, raw, copier),
  });
}

const COPIES = new Memo<Input, Plain>();

/** A copy of any param, or of all those of an object. The levels above and below share what they have in common. */
export function plainCopy(raw: Raw, run: Run): Plain {
  const rewrite = (value: Single): Plain => (value instanceof Fault ? undefined : rounded(value));
  return new Copier(run, rewrite, 0, COPIES.tableIn(run)).any(raw);
}
