import { mistake } from '../errors/definition-error.js';
import { type Fault, faultOf } from '../errors/fault.js';
import { LongNumber } from './decimal-text.js';
import { numberType, spellNumber } from './numbers.js';
import { BY_SIZE } from './order.js';
import type { Spelling, Usage, ValueType } from './value-type.js';

/** A fixed set of values, made by {@link enumOf}. */
export interface EnumType<T = string | number> {
  /** The values, in the order given. */
  readonly enumOf: readonly T[];
  /** The name of each, if they came from a TypeScript enum. */
  readonly names?: readonly string[];
}

/** A type that takes one of these values: `enumOf('s', 'm', 'l')`, or `enumOf(Size)` for a TypeScript enum. */
export function enumOf<const T extends readonly (string | number)[]>(...values: T): EnumType<T[number]>;
export function enumOf<const T extends Record<string, string | number>>(members: T): EnumType<T[keyof T]>;
export function enumOf(...given: unknown[]): EnumType {
  const [first] = given;
  const isEnum = given.length === 1 && typeof first === 'object' && first !== null;
  const members = isEnum ? membersOf(first) : [];
  const values = isEnum ? members.map(([, value]) => value) : given;
  if (!values.length || !values.every((value) => typeof value === 'string' || typeof value === 'number'))
    mistake('enumOf', 'takes one or more strings or numbers, or a TypeScript enum.');
  const distinct = [...new Set(values)];
  if (!isEnum || Array.isArray(first)) return { enumOf: distinct };
  const names = new Map(members.toReversed().map(([name, value]) => [value, name]));
  return { enumOf: distinct, names: distinct.map((value) => String(names.get(value))) };
}

// A numeric enum also maps each number back to its name.
function membersOf(members: object): [name: string, value: unknown][] {
  const isReverse = (key: string, value: unknown): boolean => Reflect.get(members, String(value)) === Number(key);
  return Object.entries(members).filter(([key, value]) => typeof value !== 'string' || !isReverse(key, value));
}

export const notOneOf = (values: readonly (string | number)[]): Fault =>
  faultOf('type:enum', { expected: 'enum', values: Object.freeze([...values]) });

export function enumType({ enumOf: values, names }: EnumType): ValueType<string | number> {
  const fault = notOneOf(values);
  const members = new Set<unknown>(values);

  function spelled(raw: string, spelling: Spelling, usage: Usage): string | number | Fault {
    const word = spelling.strict ? undefined : raw.trim().toLowerCase();
    const number = numberType.convert(raw, spelling, usage);
    const [fit, ...others] = values.filter(
      (value) => value === number || (typeof value === 'string' && value.toLowerCase() === word),
    );
    if (fit === undefined || others.length) return fault;
    return fit;
  }

  const jsonType = (['string', 'number'] as const).find((type) => values.every((value) => typeof value === type));
  const isNumeric = jsonType === 'number';
  return {
    kind: isNumeric ? 'number' : 'text',
    values,
    valueNames: names,
    convert(raw, spelling, usage) {
      if (members.has(raw)) return raw as string | number;
      if (raw instanceof LongNumber)
        return values.find((value) => value === +raw.text && String(value) === raw.text) ?? fault;
      return typeof raw === 'string' ? spelled(raw, spelling, usage) : fault;
    },
    spell: (value, spelling) => (typeof value === 'number' ? spellNumber(value, spelling) : value),
    order: isNumeric ? BY_SIZE : undefined,
    schema: { keywords: { ...(jsonType && { type: jsonType }), enum: values }, checkedAs: jsonType },
    control: {},
  };
}
