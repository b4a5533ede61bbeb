import { booleanType, checkboxType } from './booleans.js';
import type { Class } from './classes.js';
import { dateType } from './dates.js';
import { type EnumType, enumType } from './enums.js';
import { fileValueType } from './files.js';
import { bigintType, decimalType, hexType, integerType, numberType } from './numbers.js';
import { printableType, stringType } from './text.js';
import type { UnionType } from './unions.js';
import type { ValueType } from './value-type.js';

interface NamedTypes {
  integer: number;
  decimal: string;
  checkbox: boolean;
  hex: number;
  printable: string;
}

/** A type that reads one param. */
export type ScalarSpec =
  | keyof NamedTypes
  | StringConstructor
  | NumberConstructor
  | BooleanConstructor
  | BigIntConstructor
  | Class<Date | Blob>
  | EnumType;

/** Whatever the `type` option takes. */
export type TypeSpec = ScalarSpec | Class | (() => Class | UnionType) | UnionType | readonly [TypeSpec];

// prettier-ignore
/** What a property of this `type` holds. */
export type ValueOf<T> =
  T extends keyof NamedTypes ? NamedTypes[T]
  : T extends StringConstructor ? string
  : T extends NumberConstructor ? number
  : T extends BooleanConstructor ? boolean
  : T extends BigIntConstructor ? bigint
  : T extends EnumType<infer Value> ? Value
  : T extends UnionType<infer Value> ? Value
  : T extends readonly [infer Item] ? ValueOf<Item>[]
  : T extends Class<infer Instance> ? Instance
  : T extends () => infer Inner ? ValueOf<Inner>
  : never;

const BUILT_IN = new Map<unknown, ValueType>([
  [String, stringType],
  [Number, numberType],
  [Boolean, booleanType],
  [BigInt, bigintType],
  [Date, dateType],
  [globalThis.File, fileValueType],
  ['integer', integerType],
  ['decimal', decimalType],
  ['checkbox', checkboxType],
  ['hex', hexType],
  ['printable', printableType],
]);

export const typeNames = (): string[] => [...BUILT_IN.keys()].filter((key) => typeof key === 'string');

/** The conversion that `spec` stands for, if it is a scalar. */
export function valueTypeOf(spec: unknown): ValueType | undefined {
  if (!spec) return undefined;
  const values = (spec as EnumType).enumOf;
  return Array.isArray(values) ? enumType(values) : BUILT_IN.get(spec);
}
