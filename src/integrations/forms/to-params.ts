import { keyOfRow } from '../../engine/rows.js';
import { mistake } from '../../errors/definition-error.js';
import { Fault } from '../../errors/fault.js';
import type { FieldSet, Plan, Property, Shape } from '../../plan/plan.js';
import { isCircumstance } from '../../plan/properties.js';
import type { AnyHandler, PlannedHandler } from '../../plan/rules.js';
import type { ClassFields, DateFields, HandlerFields } from '../../shapes/fields.js';
import type { UnionShape } from '../../shapes/instance.js';
import type { JsonShape } from '../../shapes/json.js';
import { type Instance, visit } from '../../shapes/kinds.js';
import type { RecordShape } from '../../shapes/record.js';
import { isType, type ScalarShape } from '../../shapes/scalar.js';
import { valueIn } from '../../types/classes.js';
import { type Spelling, type ValueType } from '../../types/value-type.js';
import { couldBeOf, valueOfStored } from './fits.js';
import { asJsonText, spell, type Spelled, type SpelledObject } from './spelled.js';

type SpelledMember = SpelledObject['members'][number];

function readyHandler(handler: AnyHandler, { subject }: Property): PlannedHandler {
  if ('instance' in handler) return handler;
  if (handler.loaded) return handler.loaded;
  mistake(subject, 'has a lazy handler that is not loaded yet, so toParams cannot ask it. Import it directly.');
}

/** The id or record that a handler would load this value from. */
function idOf({ instance }: PlannedHandler, value: unknown, { subject }: Property): unknown {
  if (instance.toParam) return instance.toParam(value);
  if (instance.key) return keyOfRow(value, instance);
  if (!instance.load && !instance.loadMany) return value;
  mistake(
    subject,
    'has a handler with no toParam, so toParams cannot find its param. Add toParam: (value) => value.id.',
  );
}

function variantOf({ tag, variants, otherwise }: UnionShape, value: object, subject: string): [string, Plan] {
  const tagIn = ({ properties }: Plan): unknown[] =>
    properties.filter(({ name }) => name === tag.text).map(({ key }) => Reflect.get(value, key));
  const stored = valueIn(value, tag.text);
  const tagged = [...variants].find(
    ([name, plan]) => tagIn(plan).includes(name) || (value.constructor === Object && stored === name),
  );
  if (tagged) return tagged;
  const [unlisted] = otherwise && value instanceof otherwise.type ? tagIn(otherwise) : [];
  if (otherwise && unlisted !== undefined) return [String(unlisted), otherwise];
  const fitting = [...variants].filter(([, { type }]) => value instanceof type);
  const exact = fitting.find(([, { type }]) => value.constructor === type);
  const hint = otherwise ? ` Its class for other tags must map the param ${tag.text}.` : '';
  return exact ?? fitting[0] ?? mistake(subject, `holds a value that is of no class in its union.${hint}`);
}

/** Of a property that is either loaded or built from fields: a value with no id was built. */
function wasBuilt(property: Property, { plans }: FieldSet, value: unknown): boolean {
  const { shape } = property;
  if (!shape) return true;
  if (!shape.handler || shape.levels) return false;
  const handler = readyHandler(shape.handler, property);
  const loads = handler.instance.type;
  if (loads && !(value instanceof loads) && plans.some(({ type }) => value instanceof type)) return true;
  const id = idOf(handler, value, property);
  // `String(value.id)` is a common way to write `toParam`.
  return typeof id === 'object' || ['', 'undefined', 'null'].includes(String(id));
}

/** Whether its default can be written without asking a handler. */
export const hasPlainDefault = ({ shape, fieldSet }: Property): boolean =>
  !!(shape?.valueType ?? fieldSet?.valueType ?? (shape?.leaf.kind === 'json' && !shape.handler));

/** How values are written: as the text of a form, or as JSON. */
export interface Notation {
  readonly null: Spelled;
  /** It holds all of the instance, where a form leaves out secrets and files. */
  readonly isWhole: boolean;
  /** The values are those of a stored record, which have been through none of our types. */
  readonly isOfRecord?: true;
  /** `text` is the value as a form would have it. */
  scalar(type: ValueType, text: string, value: unknown): Spelled;
}

const AS_TEXT: Notation = { null: '', isWhole: false, scalar: (_, text) => text };

export const AS_STORED: Notation = { ...AS_TEXT, isOfRecord: true };

/** Writes instances as the params that they would be mapped from. */
export class ParamWriter {
  readonly #spelling: Spelling;
  readonly #notation: Notation;

  constructor(spelling: Spelling, notation = AS_TEXT) {
    this.#spelling = spelling;
    this.#notation = notation;
  }

  object(shape: Instance, value: object, subject: string): SpelledObject {
    const members = visit<Instance, SpelledMember[]>(shape, {
      object: ({ plan }) => this.#properties(plan, value),
      union: (union) => {
        const [name, plan] = variantOf(union, value, subject);
        const tag = union.tag.text;
        const own = this.#properties(plan, value);
        const read = this.#notation.isWhole ? own.find(([param]) => param === tag) : undefined;
        return [read ?? [tag, name], ...own.filter(([param]) => param !== tag)];
      },
    });
    return { members };
  }

  /** The params of one property; none for what must not be shown, or has no text. */
  property(property: Property, value: unknown): SpelledMember[] {
    const { shape, fieldSet, name } = property;
    const { isWhole } = this.#notation;
    if (value === undefined || (property.display.isSecret && !isWhole) || isCircumstance(property)) return [];
    if (value === null) return this.#null(property);
    if (fieldSet && wasBuilt(property, fieldSet, value)) return this.#fields(fieldSet, value, property);
    const spelled = shape && this.#shape(shape, value, property);
    const isJson = !isWhole && property.intake.parsesJson && typeof spelled === 'object' && typeof value === 'object';
    return [[name, isJson ? asJsonText(spelled) : spelled]];
  }

  #null({ presence, shape, fieldSet, name }: Property): SpelledMember[] {
    const notation = this.#notation;
    const isDefault = presence.initial === null && !presence.byRules;
    if (!presence.isNullable && (!notation.isWhole || isDefault)) return [];
    const names = notation.isWhole && !shape ? fieldSet?.fields.map(({ param }) => param.text) : undefined;
    return (names ?? [name]).map((it) => [it, notation.null]);
  }

  #properties(plan: Plan, value: object): SpelledMember[] {
    return plan.properties.flatMap((property): SpelledMember[] => {
      const { key, name, presence } = property;
      const isLacking = this.#notation.isOfRecord && valueIn(value, key) === undefined && hasPlainDefault(property);
      const held = valueIn(isLacking ? new plan.type() : value, key);
      const isCleared = this.#notation.isWhole && presence.partial && held === undefined && Object.hasOwn(value, key);
      return isCleared ? [[name, this.#notation.null]] : this.property(property, held);
    });
  }

  #shape(shape: Shape, value: unknown, property: Property): Spelled {
    if (value === null && property.presence.hasNullItems) return this.#notation.null;
    // What is of the wrong type stays as it is, for the next mapping to report.
    if (this.#notation.isWhole && !couldBeOf(shape, value)) return { data: value ?? null };
    const nested = (instance: Instance): Spelled => this.object(instance, value as object, property.subject);
    return visit<Shape, Spelled>(shape, {
      scalar: (scalar) => this.#scalar(scalar, value, property),
      list: ({ item }) => [...(value as Iterable<unknown>)].map((it) => this.#shape(item, it, property)),
      record: (record) => this.#record(record, value as object, property),
      json: (json) => this.#freeForm(json, value, property),
      object: nested,
      union: nested,
      wrapper: ({ item }) => this.#shape(item, value, property),
    });
  }

  #record({ key, item }: RecordShape, value: object, property: Property): Spelled {
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    const members = entries.map(([name, member]): SpelledMember => {
      const text = key && this.#text(key, name, { ...property, intake: { ...property.intake, locale: undefined } });
      return [text ?? name, this.#shape(item, member, property)];
    });
    // A record of files is left out, rather than written as an empty one.
    const hasNoText = members.length > 0 && members.every(([, member]) => member === undefined);
    return hasNoText ? undefined : { members, hasFreeKeys: true };
  }

  #freeForm({ handler }: JsonShape, value: unknown, property: Property): Spelled {
    return { data: handler ? idOf(handler, value, property) : value };
  }

  #scalar(shape: ScalarShape, value: unknown, property: Property): Spelled {
    const { maker } = shape;
    const text = this.#text(shape, value, property);
    if (text === undefined && this.#notation.isWhole)
      mistake(property.subject, 'holds a file, which JSON cannot. Store the file, and map a class that has its name.');
    if (text === undefined) return undefined;
    return isType(maker) ? this.#notation.scalar(maker, text, value) : this.#id(readyHandler(maker, property), text);
  }

  #id({ input }: PlannedHandler, text: string): Spelled {
    return input ? this.#notation.scalar(input, text, undefined) : text;
  }

  #text({ maker }: ScalarShape, value: unknown, property: Property): string | undefined {
    if (isType(maker)) {
      if (maker.kind === 'file') return undefined;
      const held = this.#notation.isOfRecord ? valueOfStored(maker, value, property) : value;
      if (held instanceof Fault) return String(value ?? '');
      const locale = this.#notation.isWhole ? undefined : (property.intake.locale ?? this.#spelling.locale);
      return spell(maker, held, { ...this.#spelling, locale });
    }
    const handler = readyHandler(maker, property);
    if (handler.input?.kind === 'file') return undefined;
    const id = idOf(handler, value, property);
    const isStoredAsId = this.#notation.isOfRecord && typeof value !== 'object' && String(id) === 'undefined';
    return this.#spellId(handler, isStoredAsId ? value : id);
  }

  #spellId({ input }: PlannedHandler, id: unknown): string {
    if (typeof id === 'string' || !input) return String(id);
    return spell(input, id, { ...this.#spelling, locale: undefined });
  }

  #fields(fieldSet: FieldSet, value: unknown, property: Property): SpelledMember[] {
    return visit(fieldSet, {
      classFields: (set) => this.#classFields(set, value as object),
      dateFields: (set) => this.#dateFields(set, value),
      handlerFields: (set) => this.#handlerFields(set, value, property),
    });
  }

  #classFields({ fields, plan, prefix }: ClassFields, value: object): SpelledMember[] {
    const members = this.#properties(plan, value).filter(([name]) => fields.some(({ key }) => key === name));
    return members.map(([name, member]) => [prefix + name, member]);
  }

  #dateFields({ fields, valueType: { parts } }: DateFields, value: unknown): SpelledMember[] {
    const digits = parts.split(value, this.#spelling.timeZone);
    return fields.map(({ key, param, type }) => {
      const number = String(Number(digits[parts.names.indexOf(key)]));
      return [param.text, this.#notation.scalar(type, key === 'year' ? number.padStart(4, '0') : number, undefined)];
    });
  }

  #handlerFields(set: HandlerFields, value: unknown, property: Property): SpelledMember[] {
    const handler = readyHandler(set.handler, property);
    const record = idOf(handler, value, property) as Record<string, unknown>;
    if (typeof record !== 'object')
      mistake(property.subject, "has fields, so its handler's toParam must give a record of them.");
    return set.fields.flatMap(({ key, param }): SpelledMember[] => {
      const id = record[key] ?? record[param.text];
      return id === undefined ? [] : [[param.text, this.#id(handler, this.#spellId(handler, id))]];
    });
  }
}
