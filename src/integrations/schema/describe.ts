import { modeWithin, PARTIAL, REJECT } from '../../engine/run.js';
import { isPartial } from '../../engine/steps.js';
import {
  type FieldSet,
  isAmbient,
  paramsOf,
  type Plan,
  type Property,
  type Root,
  type Shape,
} from '../../plan/plan.js';

import { checksOn, type Rewriting, rewritingBefore, rewritingOf } from '../rewriting.js';
import { allOf, anyOf, implies, type JsonSchema, orNull, required, type Target } from './keywords.js';
import { membersOf, presenceSchema } from './presence.js';
import { stateChecks } from './rules.js';
import { handlerSchema, scalarSchema } from './scalars.js';

/** One property's params, and what it asks of the object that holds them. */
export interface Described {
  readonly params: readonly (readonly [name: string, schema: JsonSchema])[];
  readonly required: readonly string[];
  readonly demand: JsonSchema;
}

/** What the document that will hold the schemas has to say. */
export interface Document {
  /** What a reference to a definition begins with. */
  readonly definitionsAt: string;
  nameFor(plan: Plan): string;
  notesOn?(property: Property): JsonSchema;
}

/** Which of an object's properties to describe. */
export type Selection = (property: Property) => boolean;

const inParams: Selection = (property) => !isAmbient(property) && property.from !== 'route';

/** A default as the request would spell it, where that is plain. */
function defaultOf({ initial, shape, holder, key }: Property): JsonSchema {
  const leaf = shape?.kind === 'list' ? shape.item : shape;
  const isPlain = [initial].flat().every((value) => ['string', 'number', 'boolean'].includes(typeof value));
  const isFixed = isPlain && String(initial) === String(Reflect.get(Reflect.construct(holder, []), key));
  return isFixed && leaf?.kind === 'scalar' && leaf.type && !leaf.type.schema.isEncoded
    ? { default: structuredClone(initial) }
    : {};
}

/** Describes plans. A class is written in place, unless it holds itself; then it becomes one of the `definitions`. */
export class Describer {
  readonly definitions = new Map<string, JsonSchema>();
  readonly #target: Target;
  readonly #document: Document;
  /** The classes being described, outermost first. */
  readonly #open: { plan: Plan; variant: string; name?: string }[] = [];

  constructor(target: Target, document: Document) {
    this.#target = target;
    this.#document = document;
  }

  root(root: Root, mode: number, selects = inParams): JsonSchema {
    if (root.kind === 'object') return this.#written(root.plan, mode, selects, undefined);
    return {
      oneOf: [...root.plans].map(([value, plan]) => this.#written(plan, mode, selects, [root.tag.text, value])),
    };
  }

  property(property: Property, mode: number): Described {
    const { shape, fieldSet, name, label } = property;
    const partial = isPartial(property, mode);
    const inner = partial ? mode | PARTIAL : mode;
    const isRequired = property.isRequired && !partial;
    const fields = fieldSet && this.#fields(fieldSet, shape ? inner & ~PARTIAL : inner);
    const params = [...(fields?.params ?? [])];
    if (shape) {
      const needsText = property.isRequired && !fieldSet && !property.keepsBlank && !property.isNullable;
      const schema = this.#shape(shape, property, inner, rewritingBefore(property), needsText);
      const notes = {
        ...this.#document.notesOn?.(property),
        ...(label && { title: label }),
        ...(!partial && !property.isSecret && defaultOf(property)),
        ...(property.isSecret && { writeOnly: true }),
      };
      params.unshift([name, allOf([property.isNullable ? orNull(schema, this.#target) : schema, notes])]);
    }
    if (!fields) return { params, required: isRequired ? [name] : [], demand: {} };

    const some = anyOf(fields.params.map(([text]) => required([text])));
    const whole = allOf([fields.required.length ? required(fields.required) : some, fields.demand]);
    if (!shape && isRequired)
      return { params, required: fields.required, demand: fields.required.length ? fields.demand : whole };
    const ways = [...(shape ? [required([name])] : []), whole];
    return { params, required: [], demand: isRequired ? anyOf(ways) : implies(some, anyOf(ways)) };
  }

  #fields(set: FieldSet, mode: number): Described {
    const names = set.fields.map(({ param }) => param.text);
    if (set.kind === 'object') {
      const inner = set.plan.properties
        .filter((it) => paramsOf(it).some(({ text }) => names.includes(set.prefix + text)))
        .map((it) => this.property(it, mode));
      const params = inner.flatMap((it) => it.params).map(([text, schema]) => [set.prefix + text, schema] as const);
      const presence = mode & PARTIAL ? [] : set.plan.presence;
      return {
        demand: allOf(presence.map((rule) => presenceSchema(rule, set.prefix))),
        params: params.filter(([text]) => names.includes(text)),
        required: inner.flatMap((it) => it.required).map((text) => set.prefix + text),
      };
    }
    const params = set.fields.map(({ param, shape }): [string, JsonSchema] => {
      if (set.kind === 'handler')
        return [
          param.text,
          handlerSchema(set.handler, {
            rewriting: rewritingOf(shape.filtering),
            target: this.#target,
            needsText: false,
          }),
        ];
      return [param.text, { ...shape.type!.schema.keywords }];
    });
    return { params, demand: {}, required: set.kind === 'date' ? names : [] };
  }

  #shape(shape: Shape, property: Property, mode: number, outer: Rewriting, needsText: boolean): JsonSchema {
    const target = this.#target;
    if (shape.kind === 'object') return this.#nested(shape.plan, mode, undefined);
    if (shape.kind === 'union')
      return { oneOf: [...shape.plans].map(([value, plan]) => this.#nested(plan, mode, [shape.tag.text, value])) };
    const rewriting = rewritingOf(shape.filtering, outer);
    if (shape.kind === 'scalar') {
      const setting = { rewriting, target, needsText };
      return shape.type
        ? scalarSchema(shape.type, checksOn(shape, property), setting)
        : handlerSchema(shape.handler, setting);
    }
    const items = this.#shape(shape.item, property, mode & ~PARTIAL, rewriting, false);
    // Checks on a whole list are on the outermost one.
    const checks = shape === property.shape ? checksOn(shape, property) : [];
    const isLiteral = shape.item.kind === 'scalar';
    return allOf([{ type: 'array', items }, stateChecks(checks, { type: 'array', isLiteral, rewriting, target })]);
  }

  #nested(plan: Plan, mode: number, tag: [string, string] | undefined): JsonSchema {
    const variant = JSON.stringify([mode, tag]);
    const open = this.#open.find((it) => it.plan === plan && it.variant === variant);
    if (open) return { $ref: this.#document.definitionsAt + (open.name ??= this.#reserve(plan)) };
    const entry: { plan: Plan; variant: string; name?: string } = { plan, variant };
    this.#open.push(entry);
    const schema = this.#written(plan, mode, inParams, tag);
    if (!entry.name) return (this.#open.pop(), schema);
    // It stays open, so that later uses refer to it too.
    this.definitions.set(entry.name, schema);
    return { $ref: this.#document.definitionsAt + entry.name };
  }

  #reserve(plan: Plan): string {
    const stem = this.#document.nameFor(plan).replace(/[^\w.-]/g, '_');
    let name = stem;
    for (let count = 2; this.definitions.has(name); count++) name = stem + count;
    this.definitions.set(name, {});
    return name;
  }

  #written(
    plan: Plan,
    outerMode: number,
    selects: Selection,
    tag: [name: string, value: string] | undefined,
  ): JsonSchema {
    const mode = modeWithin(plan, outerMode);
    const described = plan.properties.filter(selects).map((property) => this.property(property, mode));
    const params = described.flatMap((it) => it.params);
    if (tag) params.push([tag[0], { type: 'string', enum: [tag[1]] }]);
    // With `partial`, these rules turn on what is stored.
    const presence = plan.presence.filter((rule) => membersOf(rule).every((it) => selects(it) && !isPartial(it, mode)));
    const demands = [...described.map((it) => it.demand), ...presence.map((rule) => presenceSchema(rule))].filter(
      (it) => Object.keys(it).length,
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
