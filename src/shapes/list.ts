import { counted, type FastPath, frameCode, type Scope } from '../engine/compiler/fast-path.js';
import { countsAsBlank, Filterer } from '../engine/filters.js';
import { admitItems, eachItem, joinItems, tooManyPieces, UNNUMBERED } from '../engine/lists.js';
import { type Frame, frameOfItems, type Run } from '../engine/run.js';
import { isStrictJson } from '../engine/strict-json.js';
import { mistake } from '../errors/definition-error.js';
import { Fault, REQUIRED, typeFault } from '../errors/fault.js';
import { asValue, BLANK, type Settled, type Value } from '../errors/outcome.js';
import type { AnyHandler, Filtering, Plan } from '../plan/plan.js';
import type { Copier, Plain } from '../sources/copy.js';
import { isInput, keysIn, type Manner } from '../sources/groups.js';
import { type Budget, GROUP_WORDS, spend } from '../sources/limits.js';
import { ParamTree } from '../sources/tree.js';
import {
  asRaw,
  asSingle,
  hasStrayNames,
  isList,
  type Items,
  NOT_SINGLE,
  type Raw,
  readItems,
  readSingle,
  type Single,
} from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import { toFile } from '../types/files.js';
import type { ValueType } from '../types/value-type.js';
import { after, type Outcome } from '../waiting/pending.js';
import type { Leaf, Shape } from './kinds.js';
import { ScalarShape } from './scalar.js';
import { type FindTarget, isMissingItem, ParamShape, type Target } from './shape.js';

export const NOT_LIST = typeFault('array', 'array');

function readList(raw: Raw, run: Run, manner: Manner): Items | Fault {
  if (raw instanceof Fault) return raw;
  if (raw instanceof ParamTree) spend(GROUP_WORDS, run);
  // A blank beside a list's stray names could as well be one item's params, with no number.
  if (raw instanceof ParamTree && hasStrayNames(raw) && raw.values.every(isBlank)) return NOT_LIST;
  const list = readItems(raw, manner);
  if (list) return list;
  if (toFile(raw)) return { items: [raw] };
  return isInput(raw) && keysIn(raw).includes('') ? UNNUMBERED : NOT_LIST;
}

function readItem(raw: Raw, frame: Frame): Single {
  if (!frame.run.settings.strict) return readSingle(raw);
  if (isList(raw) && isStrictJson(raw, frame)) return NOT_SINGLE;
  return isMissingItem(raw, frame) ? asSingle(null) : readSingle(raw);
}

function filterList({ items, labels }: Items, filtering: Filtering, frame: Frame): Items<Single> | Fault {
  const { run } = frame;
  const filterer = new Filterer(filtering, run.settings, run.limits.items - items.length);
  const filtered = Array.from(items, (item) => filterer.apply(readItem(item, frame)));
  if (filterer.isOverfull) return tooManyPieces(run);
  if (filtered.some(Array.isArray)) return { items: filtered.flat() };
  return { items: filtered as Single[], labels };
}

function mapEach<Item>(list: Items<Item> | Fault, run: Run, map: (item: Item) => Outcome): Outcome {
  if (list instanceof Fault) return list;
  const tooMany = admitItems(list.items.length, run);
  if (tooMany) return tooMany;
  return joinItems([...list.items].map(map), list.labels, run);
}

const mapItem = (shape: Shape, raw: Raw, frame: Frame): Outcome => shape.mapItem(raw, frame);

const mapFilteredItem = (shape: ScalarShape, filtered: Single, frame: Frame): Outcome =>
  filtered === null ? REQUIRED : shape.mapFiltered(filtered, frame);

function flattened(list: Settled): Settled {
  const holdsLists = Array.isArray(list) && list.some(Array.isArray);
  return holdsLists ? asValue(list.flat()) : list;
}

/** A list of any other shape. */
export class ListShape extends ParamShape {
  readonly kind = 'list';
  readonly hasParamsBelow = true;
  override readonly isList = true;
  override readonly manner: Manner;
  readonly item: Shape;
  readonly leaf: Leaf;
  readonly levels: number;
  readonly valueType: ValueType | undefined;
  readonly handler: AnyHandler | undefined;
  readonly plans: readonly Plan[];
  /** Only the property's `Array` type asked for a list, so the handler may give the list itself. */
  readonly #isImplied: boolean;

  constructor(item: Shape, isImplied: boolean) {
    super();
    this.item = item;
    this.manner = item.manner;
    this.leaf = item.leaf;
    this.levels = item.levels + 1;
    this.valueType = item.valueType;
    this.handler = item.handler;
    this.plans = item.plans;
    this.#isImplied = isImplied;
  }

  /** The filters of its own items, which may cut one item into several. */
  get filtering(): Filtering | undefined {
    return this.item instanceof ScalarShape ? this.item.filtering : undefined;
  }

  override get needs(): readonly string[] {
    return this.item.needs;
  }

  override get keepsFiles(): boolean {
    return this.item.keepsFiles;
  }

  /** Any other JSON than an array is left to the one item that it is. */
  parses(text: string, isLabelled: boolean): boolean {
    return /^\s*\[/.test(text) && (isLabelled || this.item.parses(text, false));
  }

  isUntouched(raw: Raw, frame: Frame): boolean {
    if (isBlank(raw)) return true;
    const list = readList(raw, frame.run, this.manner);
    const inner = frameOfItems(frame);
    return !(list instanceof Fault) && list.items.every((item) => this.item.isUntouched(item, inner));
  }

  override emptied(initial: unknown): Value | undefined {
    return Array.isArray(initial) && !initial.length ? asValue([]) : undefined;
  }

  protected mapDecoded(raw: Raw, frame: Frame): Outcome {
    if (countsAsBlank(raw, frame)) return BLANK;
    const unfit = this.screen(raw, frame);
    if (unfit) return unfit;
    const list = readList(raw, frame.run, this.manner);
    if (list instanceof Fault) return list;
    const outcome = this.#mapItems(list, frameOfItems(frame, raw));
    return this.#isImplied ? after(outcome, flattened) : outcome;
  }

  /** A filter or a transform may be there to cut text into items. */
  override screen(raw: Raw, frame: Frame): Outcome {
    const mayBeCut = typeof raw === 'string' && (this.filtering ?? frame.property.transform);
    return !Array.isArray(raw) && !mayBeCut && isStrictJson(raw, frame) ? NOT_LIST : undefined;
  }

  #mapItems(list: Items, frame: Frame): Outcome {
    const { item } = this;
    const { run } = frame;
    if (item instanceof ScalarShape && item.filtering && list.items.length <= run.limits.items)
      return mapEach(filterList(list, item.filtering, frame), run, (filtered) =>
        mapFilteredItem(item, filtered, frame),
      );
    return mapEach(list, run, (raw) => item.mapItem(raw, frame));
  }

  fastPath(scope: Scope): FastPath | undefined {
    if (this.item.levels || this.filtering) return undefined;
    const {
      writer: { js },
      variable,
    } = scope;
    const itemScope = { ...scope, variable: js`item`, isItem: true };
    const fastItem = this.item.fastPath(itemScope);
    if (!fastItem) return undefined;
    return {
      when: js`${Array.isArray}(${variable})`,
      code: js`const items = ${variable}, before = run.nonValues;
        if ((${variable} = ${admitItems}(items.length, run)) !== undefined) run.nonValues++;
        else {
          ${variable} = new Array(items.length);
          for (let index = 0; index < items.length; index++) {
            let item = items[index];
            if (${fastItem.when}) { ${fastItem.code} }
            else item = ${counted}(${mapItem}(${this.item}, item, ${frameCode(itemScope)}), run);
            ${variable}[index] = item;
          }
          if (run.nonValues !== before) ${variable} = ${joinItems}(${variable}, undefined, run);
        }`,
    };
  }

  override eachLeaf(outcome: Settled, run: Run, rewrite: (leaf: Settled) => Outcome): Outcome {
    return eachItem(outcome, run, (item) => this.item.eachLeaf(item, run, rewrite));
  }

  copy(raw: Raw, copier: Copier): Plain {
    return copier.list(raw, (item, inner) => this.item.copy(item, inner), this.manner) ?? copier.any(raw);
  }

  protected sealWithin(transformed: Raw, depth: number, budget: Budget): Raw {
    // One value is a list of one.
    if (!Array.isArray(transformed)) return this.item.seal(transformed, depth, budget);
    return asRaw(transformed.map((item) => this.item.seal(item, depth + 1, budget)));
  }
}

/** The target of a list of `item`. */
export const listOf = (item: Target, isImplied = false): Target => ({
  ...item,
  containers: ['list', ...item.containers],
  shape: (rules) => new ListShape(item.shape(rules), isImplied),
});

export const listTarget: FindTarget = (type, { subject }, targetOf) => {
  if (!Array.isArray(type)) return undefined;
  if (type.length !== 1) mistake(subject, 'has a list type without exactly one item type. Write it as [String].');
  return listOf(targetOf(type[0]));
};
