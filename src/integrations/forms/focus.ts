// Cuts a plan down to some of its params and what those need.

import { SKIPPED } from '../../errors/outcome.js';
import type { Field, Frame, Plan, Property, Shape } from '../../plan/plan.js';
import { paramsOf } from '../../plan/properties.js';
import { ClassFields } from '../../shapes/fields.js';
import { ObjectShape, UnionShape } from '../../shapes/instance.js';
import { type Instance, type Root, visit } from '../../shapes/kinds.js';
import { BodyList, ListShape } from '../../shapes/list.js';
import { keysInParam } from '../../sources/names.js';
import type { Raw } from '../../sources/values.js';
import type { Outcome } from '../../waiting/pending.js';
import { planWith } from './part-of-plan.js';

export type Keys = readonly string[];

/** What is left of a name that was asked for, below where the walk has come to. */
interface Wish {
  readonly name: string;
  readonly keys: Keys;
}

/** Whether one of them lies within the other. */
export const overlap = (a: Keys, b: Keys): boolean => a.every((key, at) => at >= b.length || key === b[at]);

const below = (wishes: readonly Wish[], keys: Keys): Wish[] =>
  wishes.filter((it) => overlap(it.keys, keys)).map(({ name, keys: all }) => ({ name, keys: all.slice(keys.length) }));

const isOfItem = ({ keys: [first = ''] }: Wish): boolean => /^\d+$/.test(first);

/** A list of which only some rows are looked at. */
class SomeRows extends ListShape {
  constructor(
    item: Shape,
    private readonly rows: ReadonlyMap<string, Shape>,
  ) {
    super(item, false);
  }

  protected override mapItemAt(raw: Raw, label: string | number, frame: Frame): Outcome {
    const row = this.rows.get(String(label));
    return row ? row.mapItem(raw, frame) : SKIPPED;
  }
}

/** One walk through a class with the names that were asked for. */
export class Focus {
  /** The names that some class has. */
  readonly found = new Set<string>();
  /** The params whose issues are wanted. */
  readonly wanted: Keys[] = [];
  readonly root: Root;

  constructor(root: Root, names: readonly string[]) {
    const wishes = names
      .map((name) => ({ name, keys: keysInParam(name.replace(/\[\]$/, '')) }))
      .filter(({ keys }) => keys.length);
    if (root.kind !== 'bodyList') this.root = this.#instance(root, wishes, []);
    else {
      const property = { ...root.property, shape: this.#shape(root.shape, wishes, []) };
      const steps = root.holder.steps.map((step) => ({ ...step, property }));
      this.root = new BodyList({ ...root.holder, properties: [property], steps });
    }
  }

  #want(wishes: readonly Wish[], at: Keys): void {
    for (const { name, keys } of wishes) {
      this.found.add(name);
      this.wanted.push([...at, ...keys]);
    }
  }

  /** Gives the shape itself if all of it has to be mapped. */
  #shape(shape: Shape, wishes: readonly Wish[], at: Keys): Shape {
    const wholeFor = (known: readonly Wish[]): Shape => {
      this.#want(known, at);
      return shape;
    };
    const whole = (): Shape => wholeFor(wishes);
    const inPart = visit<Shape, Shape>(shape, {
      scalar: () => shape,
      list: ({ item }) => (item.plans.length ? this.#rows(item, wishes, at) : wholeFor(wishes.filter(isOfItem))),
      object: (object) => this.#instance(object, wishes, at),
      union: (union) => this.#instance(union, wishes, at),
      record: whole,
      json: whole,
      wrapper: whole,
    });
    const ofAll = wishes.filter(({ keys }) => !keys.length);
    return ofAll.length ? wholeFor(ofAll) : inPart;
  }

  #rows(item: Shape, wishes: readonly Wish[], at: Keys): Shape {
    const within = wishes.filter(isOfItem);
    const labels = new Set(within.map(({ keys: [label = ''] }) => label));
    return new SomeRows(
      item,
      new Map([...labels].map((it) => [it, this.#shape(item, below(within, [it]), [...at, it])])),
    );
  }

  #instance(shape: Instance, all: readonly Wish[], at: Keys): Instance {
    const wishes = all.filter(({ keys }) => keys.length);
    const rules = { checks: [], skipsBlank: shape.skipsBlank };
    const cut = (plan: Plan): Plan => this.#plan(plan, wishes, (param) => [...at, ...keysInParam(param)], keysInParam);
    const part = visit<Instance, Instance>(shape, {
      object: ({ plan }) => new ObjectShape(cut(plan), rules),
      union: ({ tag, variants, otherwise }) => {
        // Nothing within it can be checked while its class is not known.
        this.wanted.push([...at, ...tag.keys]);
        this.#want(below(wishes, tag.keys), [...at, ...tag.keys]);
        return new UnionShape(
          tag,
          new Map([...variants].map(([name, plan]) => [name, cut(plan)])),
          otherwise && cut(otherwise),
          rules,
        );
      },
    });
    // A row is not blank for having only other params filled in.
    return Object.assign(part, { isUntouched: (raw: Raw, frame: Frame) => shape.isUntouched(raw, frame) });
  }

  /** `placeOf` gives the keys of one of its params in the request, and `keysOf` those that the wishes have for it. */
  #plan(plan: Plan, wishes: readonly Wish[], placeOf: (param: string) => Keys, keysOf: (param: string) => Keys): Plan {
    const asked = new Map<Property, Property>();
    for (const property of plan.properties) {
      const part = this.#property(property, wishes, placeOf, keysOf);
      if (part) asked.set(property, part);
    }
    if (plan.current) this.wanted.push(...paramsOf(plan.current).map(({ text }) => placeOf(text)));
    return planWith(plan, asked);
  }

  /** Gives nothing if it was not asked for. */
  #property(
    property: Property,
    wishes: readonly Wish[],
    placeOf: (param: string) => Keys,
    keysOf: (param: string) => Keys,
  ): Property | undefined {
    const { shape, fieldSet, param, intake } = property;
    const names = shape ? [param, ...intake.aliases].map(({ text }) => text) : [];
    const own = names.flatMap((name) => below(wishes, keysOf(name)));
    const [part] = own.length && shape ? names.map((name) => this.#shape(shape, own, placeOf(name))) : [];
    const isAsked = ({ param }: Field): boolean => below(wishes, keysOf(param.text)).length > 0;
    const inPart = (held: Partial<Property>): Property => ({
      ...property,
      ...held,
      laterChecks: [],
      lastCheck: undefined,
    });
    if (!fieldSet?.fields.some(isAsked)) return part && (part === shape ? property : inPart({ shape: part }));
    if (fieldSet instanceof ClassFields) {
      const { prefix, fields } = fieldSet;
      const plan = this.#plan(
        fieldSet.plan,
        wishes,
        (it) => placeOf(prefix + it),
        (it) => keysOf(prefix + it),
      );
      return part || fields.every(isAsked) ? property : inPart({ fieldSet: new ClassFields(plan, fields, prefix, []) });
    }
    // A date's own issue goes to its first field.
    for (const { param } of fieldSet.fields) this.#want(below(wishes, keysOf(param.text)), placeOf(param.text));
    this.wanted.push(...fieldSet.fields.slice(0, 1).map(({ param }) => placeOf(param.text)));
    return property;
  }
}
