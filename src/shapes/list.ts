import { countsAsBlank, Filterer } from '../engine/filters.js';
import { jsonTextIn } from '../engine/free-form.js';
import { admitItems, eachItem, joinItems, tooManyPieces, UNNUMBERED } from '../engine/lists.js';
import { ObjectFailure, spendOn } from '../engine/objects.js';
import { Fault, REQUIRED } from '../errors/fault.js';
import { asValue, BLANK, type Settled, type Value } from '../errors/outcome.js';
import { EXACT, frameOfItems, isExactJson, isStrictJson, PARTIAL, withNothingStored } from '../plan/mode.js';
import type { Engine, Frame, MapObject, Plan, Property, Run, Shape } from '../plan/plan.js';
import type { Filtering } from '../plan/rules.js';
import { inFormat, type Input, isInput, keysIn, ListInput, type ReadAs } from '../sources/input.js';
import { JsonPart } from '../sources/json-part.js';

import { NOT_LIST } from '../sources/pairs.js';
import { ParamTree } from '../sources/tree.js';
import type { Items, Raw, Single } from '../sources/values.js';
import { asRaw, asSingle, hasStrayNames, NOT_SINGLE, readItems, readSingle } from '../sources/values.js';
import { toFile } from '../types/files.js';
import { isBlank } from '../types/text.js';
import { after, type Outcome } from '../waiting/pending.js';
import { ScalarShape } from './scalar.js';
import { isMissingItem, missingItem, OuterShape } from './shape.js';

function readList(raw: Raw, run: Run, readAs: ReadAs): Items | Fault {
  if (raw instanceof Fault) return raw;
  spendOn(raw, 0, run);
  // A blank beside a list's stray names could as well be one item's params, with no number.
  if (raw instanceof ParamTree && hasStrayNames(raw) && raw.values.every(isBlank)) return NOT_LIST;
  const list = readItems(raw, readAs);
  if (list) return list;
  if (toFile(raw)) return { items: [raw] };
  return isInput(raw) && keysIn(raw).includes('') ? UNNUMBERED : NOT_LIST;
}

function readItem(raw: Raw, shape: ScalarShape, frame: Frame): Single {
  if (shape.refusesList(raw, frame)) return NOT_SINGLE;
  return isMissingItem(raw, frame) ? asSingle(null) : shape.admit(readSingle(raw), frame);
}

function mapEach<Item>({ items, labels }: Items<Item>, run: Run, map: (item: Item, index: number) => Outcome): Outcome {
  const tooMany = admitItems(items.length, run);
  if (tooMany) return tooMany;
  // The app's own array may have holes, which its `map` would pass over.
  const outcomes = new Array<Outcome>(items.length);
  for (let index = 0; index < items.length; index++) outcomes[index] = map(items[index] as Item, index);
  return joinItems(outcomes, labels, run);
}

function joinPieces(filtered: readonly (Single | Single[])[]): Single[] {
  // `flat` is slow, and most lists that are cut come as one text.
  return filtered.length === 1 ? (filtered[0] as Single[]) : filtered.flat();
}

/** The list applies its items' filters, which may cut one item into several. */
function mapFiltered({ items, labels }: Items, shape: ScalarShape, filtering: Filtering, frame: Frame): Outcome {
  const { run } = frame;
  const filterer = new Filterer(filtering, frame, run.limits.items - items.length);
  const filtered = [...items].map((item) => filterer.apply(readItem(item, shape, frame)));
  if (filterer.isOverfull) return tooManyPieces(run);
  const list = filtered.some(Array.isArray) ? { items: joinPieces(filtered) } : { items: filtered as Single[], labels };
  return mapEach(list, run, (item) => (item === null ? missingItem(shape, frame) : shape.mapFiltered(item, frame)));
}

function flattened(list: Settled): Settled {
  return Array.isArray(list) && list.some(Array.isArray) ? asValue(list.flat()) : list;
}

/** A list of any other shape. */
export class ListShape extends OuterShape {
  readonly kind = 'list';
  override readonly isList = true;
  override readonly readAs = this.item.readAs;
  override readonly keepsFiles = this.item.keepsFiles;
  readonly filtering = this.item instanceof ScalarShape ? this.item.filtering : undefined;

  constructor(
    item: Shape,
    /** Only the property's `Array` type asked for a list, so the handler may give the list itself. */
    private readonly isImplied: boolean,
  ) {
    super(item);
  }

  /** Any other JSON than an array is left to the one item that it is. */
  override parses(text: string, isLabelled: boolean): boolean {
    return /^\s*\[/.test(text) && (isLabelled || this.item.parses(text, false));
  }

  /** Swagger's page sends a list of objects as one text. It leaves out the brackets, or else writes some of the objects as text. */
  override decode(raw: Raw, frame: Pick<Frame, 'run' | 'depth' | 'mode'>): Raw {
    const text = this.item.plans.length && !this.item.levels ? jsonTextIn(raw) : undefined;
    if (text === undefined) return super.decode(raw, frame);
    const areJoined = /^\s*\{/.test(text) && /\}\s*,\s*\{/.test(text);
    const list = areJoined ? asRaw(raw instanceof JsonPart ? new JsonPart(`[${text}]`) : `[${text}]`) : raw;
    const decoded = super.decode(list, frame);
    if (decoded === list) return raw;
    // In exact JSON, the items would not be looked into again.
    const isLastLook = frame.mode & EXACT && Array.isArray(decoded);
    return isLastLook ? asRaw(decoded.map((item) => this.item.decode(asRaw(item), frame))) : decoded;
  }

  isUntouched(raw: Raw, frame: Frame): boolean {
    if (isBlank(raw)) return true;
    const list = readList(raw, frame.run, this.readAs);
    const inner = frameOfItems(frame);
    return !(list instanceof Fault) && list.items.every((item) => this.item.isUntouched(item, inner));
  }

  override emptied(initial: unknown): Value | undefined {
    return Array.isArray(initial) && !initial.length ? asValue([]) : undefined;
  }

  protected mapDecoded(raw: Raw, frame: Frame): Outcome {
    if (countsAsBlank(raw, frame)) return BLANK;
    const needsArray = isExactJson(frame.mode) || (isStrictJson(frame) && !(typeof raw === 'string' && this.filtering));
    if (needsArray && !Array.isArray(raw) && !(raw instanceof Fault)) return NOT_LIST;
    const list = readList(raw, frame.run, this.readAs);
    if (list instanceof Fault) return list;

    const outcome = this.mapItems(list, frameOfItems(frame));
    return this.isImplied ? after(outcome, flattened) : outcome;
  }

  private mapItems(list: Items, frame: Frame): Outcome {
    const { item, filtering } = this;
    const isFiltered = filtering && list.items.length <= frame.run.limits.items;
    if (isFiltered) return mapFiltered(list, item as ScalarShape, filtering, frame);
    return mapEach(list, frame.run, (raw, index) => this.mapItemAt(raw, list.labels?.[index] ?? index, frame));
  }

  /** `label` is the item's number in the request. */
  protected mapItemAt(raw: Raw, _label: string | number, frame: Frame): Outcome {
    return this.item.mapItem(raw, frame);
  }

  override eachLeaf(outcome: Settled, run: Run, rewrite: (leaf: Settled) => Outcome): Outcome {
    return eachItem(outcome, run, (item) => this.item.eachLeaf(item, run, rewrite));
  }
}

/** A list that is a whole body or source. It is mapped as the one property of a class that is made for it. */
export class BodyList {
  readonly kind = 'bodyList';
  readonly isList = true;
  readonly names: readonly string[] = [];
  readonly property = this.holder.properties[0] as Property;
  readonly shape = this.property.shape as Shape;
  readonly plans = this.shape.plans;

  constructor(readonly holder: Plan) {}

  /** What was sent: an array, or a form's numbered names. */
  read({ sent: { parts, root } }: Run): Raw {
    const body: Input = parts?.value ?? parts?.body ?? root;
    return asRaw(body instanceof ListInput ? body.items : body);
  }

  mapperFor(engine: Engine): MapObject {
    const mapHolder = engine(this.holder);
    // The list is at the top, and so its holder lies above that.
    return (_input, run, depth, outer, _tag, scope) => {
      const input = { [this.property.name]: this.read(run) };
      const mode = inFormat(outer & ~PARTIAL, (run.sent.parts ?? run.sent).format);
      return after(mapHolder(input, run, depth - 1, mode, undefined, withNothingStored(scope)), (outcome) =>
        this.unwrap(outcome),
      );
    };
  }

  private unwrap(outcome: Settled): Settled {
    if (!(outcome instanceof ObjectFailure)) return asValue(Reflect.get(Object(outcome), this.property.key));
    const [failure] = outcome.outcomes;
    return failure === REQUIRED ? NOT_LIST : failure;
  }
}
