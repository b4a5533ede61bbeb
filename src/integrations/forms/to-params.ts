import { mistake } from '../../errors/definition-error.js';
import { type AnyHandler, isAmbient, type Plan, type PlannedHandler, type Property } from '../../plan/plan.js';
import type { ClassFields } from '../../shapes/class-fields.js';
import type { DateFields } from '../../shapes/date-fields.js';
import type { HandlerFields } from '../../shapes/handler-fields.js';
import { type FieldSet, type Root, type Shape, visit } from '../../shapes/kinds.js';
import { isType, type ScalarShape } from '../../shapes/scalar.js';
import type { UnionShape } from '../../shapes/union.js';
import { valueIn } from '../../types/classes.js';
import { spell, type Spelling } from '../../types/value-type.js';

type Pair = [name: string, text: string];

function readyHandler(handler: AnyHandler, { subject }: Property): PlannedHandler {
  if ('instance' in handler) return handler;
  if (handler.loaded) return handler.loaded;
  mistake(subject, 'has a lazy handler that is not loaded yet, so toParams cannot ask it. Import it directly.');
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

function variantOf({ tag, variants }: UnionShape, value: object, subject: string): [string, Plan] {
  const fitting = [...variants].filter(([, { type }]) => value instanceof type);
  const exact = fitting.filter(([, { type }]) => value.constructor === type);
  const tagged = [...variants].find(([name, { properties }]) =>
    properties.some((it) => it.name === tag.text && Reflect.get(value, it.key) === name),
  );
  return tagged ?? exact[0] ?? fitting[0] ?? mistake(subject, 'holds a value that is of no class in its union.');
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

const prefixed = (prefix: string, pairs: Pair[]): Pair[] => pairs.map(([name, text]) => [prefix + name, text]);

/** Writes instances as the params that they would be mapped from. */
export class ParamWriter {
  readonly #spelling: Spelling;

  constructor(spelling: Spelling) {
    this.#spelling = spelling;
  }

  object(root: Root, value: object, subject: string): Pair[] {
    return visit<Root, Pair[]>(root, {
      object: ({ plan }) => this.#properties(plan, value),
      union: (union) => {
        const [name, plan] = variantOf(union, value, subject);
        const tag = union.tag.text;
        return [[tag, name], ...this.#properties(plan, value).filter(([param]) => param !== tag)];
      },
    });
  }

  /** The params of one property; none for what must not be shown, or has no text. */
  property(property: Property, value: unknown): Pair[] {
    const { shape, fieldSet, name } = property;
    if (value === undefined || property.isSecret || isAmbient(property) || property.from === 'route') return [];
    if (value === null) return property.isNullable ? [[name, '']] : [];
    if (fieldSet && wasBuilt(property, fieldSet, value)) return this.#fields(fieldSet, value, property);
    return shape ? this.#shape(shape, value, property, name) : [];
  }

  #properties(plan: Plan, value: object): Pair[] {
    return plan.properties.flatMap((property) => this.property(property, valueIn(value, property.key)));
  }

  #shape(shape: Shape, value: unknown, property: Property, name: string): Pair[] {
    const nested = (root: Root): Pair[] => prefixed(`${name}.`, this.object(root, value as object, property.subject));
    return visit(shape, {
      scalar: (scalar) => this.#scalar(scalar, value, property, name),
      list: ({ item }) =>
        (value as unknown[]).flatMap((it, index) =>
          this.#shape(item, it, property, item.hasParamsBelow ? `${name}[${index}]` : name),
        ),
      object: nested,
      union: nested,
    });
  }

  #scalar({ maker }: ScalarShape, value: unknown, property: Property, name: string): Pair[] {
    if (isType(maker)) {
      if (maker.kind === 'file') return [];
      return [[name, spell(maker, value, { ...this.#spelling, locale: property.locale ?? this.#spelling.locale })]];
    }
    const handler = readyHandler(maker, property);
    if (handler.input.kind === 'file') return [];
    return [[name, this.#spellId(handler, idOf(handler, value, property))]];
  }

  #spellId({ input }: PlannedHandler, id: unknown): string {
    if (typeof id === 'string') return id;
    return spell(input, id, { ...this.#spelling, locale: undefined });
  }

  #fields(fieldSet: FieldSet, value: unknown, property: Property): Pair[] {
    return visit(fieldSet, {
      classFields: (set) => this.#classFields(set, value as object),
      dateFields: (set) => this.#dateFields(set, value),
      handlerFields: (set) => this.#handlerFields(set, value, property),
    });
  }

  #classFields({ fields, plan, prefix }: ClassFields, value: object): Pair[] {
    const isField = ([name]: Pair): boolean =>
      fields.some(({ key }) => name === key || name.startsWith(`${key}.`) || name.startsWith(`${key}[`));
    return prefixed(prefix, this.#properties(plan, value).filter(isField));
  }

  #dateFields({ fields, valueType: { parts } }: DateFields, value: unknown): Pair[] {
    const digits = parts.split(value, this.#spelling.timeZone);
    return fields.map(({ key, param }) => {
      const number = String(Number(digits[parts.names.indexOf(key)]));
      return [param.text, key === 'year' ? number.padStart(4, '0') : number];
    });
  }

  #handlerFields(set: HandlerFields, value: unknown, property: Property): Pair[] {
    const handler = readyHandler(set.handler, property);
    const record = idOf(handler, value, property) as Record<string, unknown>;
    if (typeof record !== 'object')
      mistake(property.subject, "has fields, so its handler's toParam must give a record of them.");
    return set.fields.flatMap(({ key, param }): Pair[] => {
      const id = record[key] ?? record[param.text];
      return id === undefined ? [] : [[param.text, this.#spellId(handler, id)]];
    });
  }
}
