// The lite build lacks only the polyfills for Map and Set.
import 'reflect-metadata/lite';
import type { ConstraintSpec, Permission } from '../constraints/constraint.js';
import type { FilterSpec } from '../filters/named.js';
import { type Class, lineage } from '../types/classes.js';
import { listener } from './listener.js';
import type { DtoOptions, FieldsOptions, ParamOptions } from './options.js';

/** Holds once a sibling was sent or, with a `test` or a `value`, has a certain value. */
export interface Condition {
  readonly sibling: string;
  readonly test?: (value: unknown) => boolean;
  readonly value?: unknown;
}

export interface PropertyDeclaration {
  param?: ParamOptions & { readonly name?: string };
  fields?: FieldsOptions & { readonly names: readonly string[] };
  filters: FilterSpec[];
  constraints: ConstraintSpec[];
  /** Any of these makes it required. */
  conditions: Condition[];
  /** It is read only if all of these hold. */
  onlyIf: Condition[];
  allowIf: Permission[];
}

/** Properties of which at least `count` must be sent; without a count, all or none. */
export interface Group {
  readonly keys: readonly string[];
  readonly count?: number;
  /** The most that may be sent. */
  readonly max?: number | undefined;
}

export interface Scoped<Spec> {
  readonly spec: Spec;
  readonly only: RegExp | undefined;
}

/** How a class made by `partialOf`, `pickOf` or `omitOf` differs from its parent. */
export interface Derivation {
  readonly named: readonly string[];
  readonly keeps: (key: string) => boolean;
  readonly isPartial: boolean;
}

/** What one class's own decorators say, top to bottom. */
export interface ClassDeclaration {
  /** A key with no declaration only keeps the position of a property that class-validator decorates. */
  readonly properties: Map<string, PropertyDeclaration | undefined>;
  readonly filters: Scoped<FilterSpec>[];
  readonly constraints: Scoped<ConstraintSpec>[];
  readonly groups: Group[];
  options?: DtoOptions;
  derivation?: Derivation;
  /** The classes that `intersectionOf` joined into this one. */
  parts?: readonly Class[];
}

// Compilers give standard decorators their `metadata` only if this symbol exists.
(Symbol as { metadata: symbol }).metadata ??= Symbol.for('Symbol.metadata');

/** A registered symbol, so that the ESM and the CJS build read each other's classes. */
const KEY = Symbol.for('param-mapper.declarations');

const recordOn = (holder: object): ClassDeclaration | undefined => Reflect.getOwnMetadata(KEY, holder);

/** `holder` is the class or, for standard decorators, its metadata object. */
export function declarationFor(holder: object): ClassDeclaration {
  const known = ownDeclaration(holder as Class);
  const declaration = known ?? { properties: new Map(), filters: [], constraints: [], groups: [] };
  Reflect.defineMetadata(KEY, declaration, holder);
  return declaration;
}

export function ownDeclaration(type: Class): ClassDeclaration | undefined {
  const metadata = Object.hasOwn(type, Symbol.metadata) && type[Symbol.metadata];
  return (metadata && recordOn(metadata)) || recordOn(type);
}

/** Whether one of our decorators is on the class or on an ancestor, or on a class that one of them was copied from. */
export const isDecorated = (type: unknown): type is Class =>
  typeof type === 'function' && lineage(type as Class).some((level) => ownDeclaration(level) ?? listener.isCopy(level));

export const emptyProperty = (): PropertyDeclaration => ({
  filters: [],
  constraints: [],
  conditions: [],
  onlyIf: [],
  allowIf: [],
});
