import { booleanType, checkboxType } from './booleans.js';
import type { Class } from './classes.js';
import { dateType, unixMsType, unixSecondsType } from './dates.js';
import { dayType, monthType, timeType } from './days-and-times.js';
import { type EnumType, enumType } from './enums.js';
import { fileValueType } from './files.js';
import { int32Type, int64Type, objectIdType, uuidType } from './ids.js';
import type { JsonValue, OutputOf, SchemaType } from './json.js';
import { bigintType, decimalType, hexType, integerType, numberType } from './numbers.js';
import type { MapType, RecordType } from './records.js';
import { printableType, stringType } from './text.js';
import type { UnionType } from './unions.js';
import type { ValueType } from './value-type.js';

interface NamedTypes {
  integer: number;
  int32: number;
  int64: bigint;
  uuid: string;
  object_id: string;
  decimal: string;
  checkbox: boolean;
  hex: number;
  printable: string;
  day: string;
  time: string;
  month: string;
  unix_seconds: Date;
  unix_ms: Date;
  json: JsonValue;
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
export type TypeSpec =
  ScalarSpec | Class | (() => Class | UnionType) | UnionType | RecordType | MapType | SchemaType | readonly [TypeSpec];

// prettier-ignore
/** What a property of this `type` holds. */
export type ValueOf<T> =
  T extends string ? (T extends keyof NamedTypes ? NamedTypes[T] : never)
  : T extends readonly [infer Item] ? ValueOf<Item>[]
  : T extends StringConstructor ? string
  : T extends NumberConstructor ? number
  : T extends BooleanConstructor ? boolean
  : T extends Class<infer Instance> ? (T extends EnumType<infer Value> ? Value : Instance)
  : T extends BigIntConstructor ? bigint
  : T extends EnumType<infer Value> ? Value
  : T extends UnionType<infer Value> ? Value
  : T extends RecordType<infer Value> ? Value
  : T extends MapType<infer Value> ? Value
  : T extends SchemaType ? OutputOf<T>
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
  ['day', dayType],
  ['time', timeType],
  ['month', monthType],
  ['unix_seconds', unixSecondsType],
  ['unix_ms', unixMsType],
  ['int32', int32Type],
  ['int64', int64Type],
  ['uuid', uuidType],
  ['object_id', objectIdType],
]);

export const typeNames = (): string[] => [...BUILT_IN.keys(), 'json'].filter((key) => typeof key === 'string');

/** The conversion that `spec` stands for, if it is a scalar. */
export function valueTypeOf(spec: unknown): ValueType | undefined {
  if (!spec) return undefined;
  return Array.isArray((spec as EnumType).enumOf) ? enumType(spec as EnumType) : BUILT_IN.get(spec);
}
