import {
  EXACT,
  isExactJson,
  isPartial,
  modeAtTop,
  modeWithin,
  PARTIAL,
  REJECT,
  UNKNOWN_IS_SET,
} from '../../plan/mode.js';
import type { Plan, Property } from '../../plan/plan.js';
import { isAmbient, plansReachedFrom, valueTypeIn } from '../../plan/properties.js';
import type { UnionShape } from '../../shapes/instance.js';
import { type Instance, type Root, visit } from '../../shapes/kinds.js';
import { type Format, JSON_FORMAT, inFormat } from '../../sources/input.js';
import { jsonFor } from '../../types/exact.js';
import { type Definitions, embed } from './embed.js';
import { isEmpty, type JsonSchema, required, type Dialect, allOf } from './keywords.js';
import { membersOf, presenceSchema } from './presence.js';
import { type Described, describeProperty, type Surroundings, WITH_RECORD } from './property.js';

/** A union's param, and the schema of the values that name one of its classes. */
type Tag = [name: string, values: { readonly enum?: readonly string[] } & JsonSchema];

/** What the document that will hold the schemas has to say. */
export interface Document {
  /** What a reference to a definition begins with. */
  readonly definitionsAt: string;
  nameFor(plan: Plan, mode: number): string;
  /** Each class is a definition, not only one that holds itself. */
  readonly namesAll?: boolean;
  /** Whether the document has a definition of its own by this name. */
  isTaken?(name: string): boolean;
  hides?(property: Property): boolean;
  notesOnClass?(plan: Plan): JsonSchema;
  notesOn?(property: Property): JsonSchema;
  formatOf?(property: Property): JsonSchema;
}

/** Which of an object's properties to describe. */
export type Selection = (property: Property) => boolean;

const inParams: Selection = (property) => !isAmbient(property) && property.intake.from !== 'route';

function describeUnion(
  { variants, otherwise, tag }: UnionShape,
  describe: (plan: Plan, tag: Tag) => JsonSchema,
): JsonSchema {
  const oneOf = [...variants].map(([value, plan]) => describe(plan, [tag.text, { enum: [value] }]));
  if (otherwise) oneOf.push(describe(otherwise, [tag.text, { minLength: 1, not: { enum: [...variants.keys()] } }]));
  return { oneOf };
}

const describeClasses = (shape: Instance, describe: (plan: Plan, tag?: Tag) => JsonSchema): JsonSchema =>
  visit(shape, { object: ({ plan }) => describe(plan), union: (union) => describeUnion(union, describe) });

/** In exact JSON, a class that reads its own tag has a say in the tag's type. */
function describeTag([name, values]: Tag, plan: Plan, params: Record<string, JsonSchema>, mode: number): JsonSchema {
  if (!isExactJson(mode)) return { type: 'string', ...values };
  const { minLength: _minLength, ...exact } = values;
  const reader = plan.properties.find((it) => it.name === name);
  const own = Object.hasOwn(params, name) ? params[name] : undefined;
  const type = reader && valueTypeIn(reader);
  if (!own || !type || !values.enum) return allOf([{ type: 'string', ...exact }, own ?? {}]);
  const spelt = values.enum.map((text) => jsonFor(type, text));
  const { enum: members = spelt, default: _default, ...rest } = own;
  return { ...rest, enum: spelt.filter((it) => (members as unknown[]).includes(it)) };
}

/** All of a mode that changes a class's schema. */
function variantOf(plan: Plan, mode: number): unknown[] {
  const exactness = plansReachedFrom([plan])
    .map((it) => modeWithin(it, mode))
    .map((it) => [it & EXACT, isExactJson(it)]);
  return [mode & (PARTIAL | REJECT | UNKNOWN_IS_SET | WITH_RECORD), exactness];
}

/** Describes plans. A class is written in place, unless it holds itself; then it becomes one of the `definitions`. */
export class Describer implements Definitions {
  readonly definitions = new Map<string, JsonSchema>();
  readonly #surroundings: Surroundings;
  readonly #document: Document;
  /** The classes being described, outermost first. */
  readonly #open: { plan: Plan; variant: string; name: string | undefined }[] = [];

  constructor(target: Dialect, document: Document) {
    this.#document = document;
    this.#surroundings = {
      target,
      notesOn: (property) => document.notesOn?.(property),
      formatOf: (property) => document.formatOf?.(property),
      nested: (shape, mode) => describeClasses(shape, (plan, tag) => this.#nested(plan, mode, tag)),
      embed: (schema) => embed(schema, this),
    };
  }

  /** Describes a body in JSON, unless another `format` is given. */
  root(root: Root, outer: number, selects = inParams, format: Format = JSON_FORMAT): JsonSchema {
    const mode = inFormat(modeAtTop(root.plans, outer), format);
    const written = (shape: Instance): JsonSchema =>
      describeClasses(shape, (plan, tag) => this.#top(plan, mode, selects, tag));
    return visit(root, {
      object: written,
      union: written,
      bodyList: ({ property }) => ({ ...this.property(property, mode).params[0]?.[1] }),
    });
  }

  property(property: Property, mode: number): Described {
    return describeProperty(property, mode, this.#surroundings);
  }

  hides(property: Property): boolean {
    return !!this.#document.hides?.(property);
  }

  #top(plan: Plan, mode: number, selects: Selection, tag: Tag | undefined): JsonSchema {
    return this.#document.namesAll ? this.#nested(plan, mode, tag, selects) : this.#written(plan, mode, selects, tag);
  }

  #nested(plan: Plan, mode: number, tag: Tag | undefined, selects = inParams): JsonSchema {
    const variant = JSON.stringify([variantOf(plan, mode), tag, plan.properties.map(selects)]);
    const reserve = (): string => this.reserve(this.#document.nameFor(plan, mode));
    const open = this.#open.find((it) => it.plan === plan && it.variant === variant);
    if (open) return { $ref: this.referenceTo((open.name ??= reserve())) };
    const entry = { plan, variant, name: this.#document.namesAll ? reserve() : undefined };
    this.#open.push(entry);
    const schema = this.#written(plan, mode, selects, tag);
    if (!entry.name) {
      this.#open.splice(this.#open.indexOf(entry), 1);
      return schema;
    }
    // It stays open, so that later uses refer to it too.
    const notes = Object.entries(this.#document.notesOnClass?.(plan) ?? {}).filter(([, note]) => note !== undefined);
    this.define(entry.name, { ...schema, ...Object.fromEntries(notes) });
    return { $ref: this.referenceTo(entry.name) };
  }

  define(name: string, schema: JsonSchema): void {
    this.definitions.set(name, schema);
  }

  referenceTo(name: string): string {
    return this.#document.definitionsAt + name;
  }

  reserve(wanted: string): string {
    const stem = wanted.replace(/[^\w.-]/g, '_');
    let name = stem;
    for (let count = 2; this.definitions.has(name) || this.#document.isTaken?.(name); count++) name = stem + count;
    this.definitions.set(name, {});
    return name;
  }

  #written(plan: Plan, outerMode: number, selects: Selection, tag: Tag | undefined): JsonSchema {
    const mode = modeWithin(plan, outerMode) | (plan.current ? WITH_RECORD : 0);
    const described = plan.properties
      .filter((it) => selects(it) && !it.external && !this.hides(it))
      .map((property) => this.property(property, mode));
    const params = described.flatMap((it) => it.params);
    if (tag) params.push([tag[0], describeTag(tag, plan, Object.fromEntries(params), mode)]);
    // With `partial`, these rules turn on what is stored.
    const presence = plan.presence.filter((rule) => membersOf(rule).every((it) => selects(it) && !isPartial(it, mode)));
    const demands = [...described.map((it) => it.demand), ...presence.map((rule) => presenceSchema(rule))].filter(
      (it) => !isEmpty(it),
    );
    return {
      type: 'object',
      properties: Object.fromEntries(params),
      ...required([...(tag ? [tag[0]] : []), ...described.flatMap((it) => it.required)]),
      ...(mode & REJECT && { additionalProperties: false }),
      ...(demands.length && { allOf: demands }),
    };
  }
}
