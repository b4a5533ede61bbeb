import { mistake } from '../../errors/definition-error.js';
import { initialValue } from '../../plan/class-plan.js';
import {
  type AnyHandler,
  type FieldSet,
  isAmbient,
  type Plan,
  type PlannedHandler,
  type Property,
  type Root,
  type Shape,
  type UnionShape,
} from '../../plan/plan.js';
import type { DatePart } from '../../types/calendar.js';
import { dateType } from '../../types/dates.js';
import { spell, type Spelling } from '../../types/value-type.js';

type Pair = [name: string, text: string];

function readyHandler(handler: AnyHandler, { subject }: Property): PlannedHandler {
  const ready = 'instance' in handler ? handler : handler.loaded;
  return (
    ready ??
    mistake(subject, 'has a lazy handler that is not loaded yet, so toParams cannot ask it. Import it directly.')
  );
}

/** The id or record that a handler would load this value from. */
function idOf({ instance }: PlannedHandler, value: unknown, { subject }: Property): unknown {
  if (instance.toParam) return instance.toParam(value);
  if (!instance.load && !instance.loadMany) return value;
  mistake(
    subject,
    'has a handler with no toParam, so toParams cannot find its param. Add toParam: (value) => value.id.',
  );
}

function variantOf({ tag, plans }: UnionShape, value: object, subject: string): [string, Plan] {
  const fitting = [...plans].filter(([, { type }]) => value instanceof type);
  const exact = fitting.filter(([, { type }]) => value.constructor === type);
  const tagged = [...plans].find(([name, { properties }]) =>
    properties.some((it) => it.name === tag.text && Reflect.get(value, it.key) === name),
  );
  return tagged ?? exact[0] ?? fitting[0] ?? mistake(subject, 'holds a value that is of no class in its union.');
}

/** Writes instances as the params that they would be mapped from. */
export class ParamWriter {
  readonly #spelling: Spelling;

  constructor(spelling: Spelling) {
    this.#spelling = spelling;
  }

  object(root: Root, value: object, base: string, subject: string): Pair[] {
    if (root.kind === 'object') return this.#properties(root.plan, value, base);
    const [name, plan] = variantOf(root, value, subject);
    const tag = base + root.tag.text;
    return [[tag, name], ...this.#properties(plan, value, base).filter(([param]) => param !== tag)];
  }

  /** The params of one property; none for what must not be shown, or has no text. */
  property(property: Property, value: unknown, base: string): Pair[] {
    const { shape, fieldSet, name } = property;
    if (value === undefined || property.isSecret || isAmbient(property) || property.from === 'route') return [];
    if (value === null) return property.isNullable ? [[base + name, '']] : [];
    if (!shape || (fieldSet && this.#isBuilt(property, fieldSet, value)))
      return this.#fields(fieldSet!, value, property, base);
    return this.#shape(shape, value, property, base + name);
  }

  /** Of a property that is either loaded or built from fields: a value with no id was built. */
  #isBuilt(property: Property, set: FieldSet, value: unknown): boolean {
    const handler = property.shape?.kind === 'scalar' && property.shape.handler;
    if (!handler) return false;
    const { instance } = readyHandler(handler, property);
    const isOfOtherClass =
      set.kind === 'object' && value instanceof set.plan.type && !!instance.type && !(value instanceof instance.type);
    if (isOfOtherClass) return true;
    const id = idOf(readyHandler(handler, property), value, property);
    // `String(value.id)` is a common way to write `toParam`.
    return typeof id === 'object' || ['', 'undefined', 'null'].includes(String(id));
  }

  #properties(plan: Plan, value: object, base: string): Pair[] {
    return plan.properties.flatMap((property) => this.property(property, initialValue(value, property.key), base));
  }

  #shape(shape: Shape, value: unknown, property: Property, name: string): Pair[] {
    if (shape.kind === 'list') {
      const { item } = shape;
      return (value as unknown[]).flatMap((it, index) =>
        this.#shape(item, it, property, item.kind === 'scalar' ? name : `${name}[${index}]`),
      );
    }
    if (shape.kind !== 'scalar') return this.object(shape, value as object, `${name}.`, property.subject);
    if (shape.type)
      return shape.type.kind === 'file'
        ? []
        : [[name, spell(shape.type, value, { ...this.#spelling, locale: property.locale ?? this.#spelling.locale })]];
    const handler = readyHandler(shape.handler, property);
    return handler.input.kind === 'file' ? [] : [[name, this.#spellId(handler, idOf(handler, value, property))]];
  }

  #spellId({ input }: PlannedHandler, id: unknown): string {
    return typeof id === 'string' ? id : spell(input, id, { ...this.#spelling, locale: undefined });
  }

  #fields(set: FieldSet, value: unknown, property: Property, base: string): Pair[] {
    if (set.kind === 'object') {
      const isField = ([name]: Pair): boolean =>
        set.fields.some(({ key }) => name === key || name.startsWith(`${key}.`) || name.startsWith(`${key}[`));
      return this.#properties(set.plan, value as object, '')
        .filter(isField)
        .map(([name, text]) => [base + set.prefix + name, text]);
    }
    if (set.kind === 'date') {
      const parts = dateType.parts!.split(value as Date, this.#spelling.timeZone);
      return set.fields.map(({ key, param }) => {
        const part = parts[dateType.parts!.names.indexOf(key as DatePart)]!;
        return [base + param.text, key === 'year' ? part : String(Number(part))];
      });
    }
    const handler = readyHandler(set.handler, property);
    const record = idOf(handler, value, property) as Record<string, unknown>;
    if (typeof record !== 'object')
      mistake(property.subject, "has fields, so its handler's toParam must give a record of them.");
    return set.fields.flatMap(({ key, param }): Pair[] => {
      const id = record[key] ?? record[param.text];
      return id === undefined ? [] : [[base + param.text, this.#spellId(handler, id)]];
    });
  }
}
