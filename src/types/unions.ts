import { checkOptionNames, mistake } from '../errors/definition-error.js';
import type { Class } from './classes.js';

/** A choice between mapped classes, made by {@link unionOf}. */
export interface UnionType<T = object> {
  /** The param that names the class. */
  readonly unionOf: string;
  /** The classes, by that param's values. */
  readonly classes: Readonly<Record<string, Class<T> | (() => Class<T>)>>;
  /** The class for any other value. */
  readonly otherwise?: Class<T> | (() => Class<T>);
}

type Variant<T> = T extends Class<infer Instance> ? Instance : T extends () => Class<infer Instance> ? Instance : never;

/** A type whose class is named by a param: `unionOf('kind', { card: Card, bank: Bank })`. It also stands for a class in a call. */
export function unionOf<const T extends UnionType['classes'], Other extends Class | (() => Class) = never>(
  param: string,
  classes: T,
  options: { readonly otherwise?: Other } = {},
): UnionType<Variant<T[keyof T] | Other>> {
  checkOptionNames('unionOf', options, ['otherwise']);
  if (typeof param !== 'string' || !Object.keys(Object(classes)).length)
    mistake('unionOf', "takes a param's name and one or more classes: unionOf('kind', { card: Card, bank: Bank }).");
  return { unionOf: param, classes: { ...classes }, ...options } as never;
}

export const isUnion = (type: unknown): type is UnionType => typeof (type as UnionType | null)?.unionOf === 'string';
