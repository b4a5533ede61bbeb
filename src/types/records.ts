import { mistake } from '../errors/definition-error.js';
import { type EnumType, enumType } from './enums.js';
import { NO_MATCH, stateless, stringType } from './text.js';
import type { TypeSpec, ValueOf } from './type-spec.js';
import type { ValueType } from './value-type.js';

/** An object with free keys, made by {@link recordOf}. */
export interface RecordType<T = object> {
  /** The type of its values. */
  readonly recordOf: TypeSpec;
  /** What its keys must match, or be one of. */
  readonly key: RegExp | EnumType | undefined;
  /** Only for the type checker. */
  readonly gives?: T;
}

/** A `Map`, made by {@link mapOf}. */
export interface MapType<T = object> {
  /** The type of its values. */
  readonly mapOf: TypeSpec;
  /** The type of its keys, or their handler. */
  readonly key: unknown;
  /** Only for the type checker. */
  readonly gives?: T;
}

/** A type for an object with any keys, or with those that match `key`: `recordOf(String)` reads `labels[team]=tea`. */
export function recordOf<const T extends TypeSpec>(type: T, key?: RegExp): RecordType<Record<string, ValueOf<T>>>;
/** A type for an object with any of these keys: `recordOf(String, enumOf('en', 'de'))`. */
export function recordOf<const T extends TypeSpec, Key extends string | number>(
  type: T,
  key: EnumType<Key>,
): RecordType<Partial<Record<Key, ValueOf<T>>>>;
export function recordOf(type: TypeSpec, key?: RegExp | EnumType): RecordType {
  const isKey = key === undefined || key instanceof RegExp || Array.isArray(key?.enumOf);
  if (!isKey)
    mistake('recordOf', 'takes a type and, for its keys, a RegExp or an enumOf(). To convert the keys, use mapOf().');
  return { recordOf: type, key };
}

export const isRecordType = (type: unknown): type is RecordType => 'recordOf' in Object(type);
export const isMapType = (type: unknown): type is MapType => 'mapOf' in Object(type);

/** What reads a record's keys. */
export function keyTypeOf(key: RegExp | EnumType): ValueType {
  if (!(key instanceof RegExp)) return enumType(key);
  const pattern = stateless(key);
  return { ...stringType, pattern, convert: (name) => (pattern.test(String(name)) ? name : NO_MATCH) };
}
