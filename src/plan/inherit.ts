import type { ConstraintSpec } from '../constraints/constraint.js';
import {
  type ClassDeclaration,
  type Derivation,
  emptyProperty,
  type Group,
  lineage,
  ownDeclaration,
  type PropertyDeclaration,
} from '../decorators/declarations.js';
import { addTransformations, type Transformation } from '../decorators/foreign/class-transformer.js';
import { ownValidations, type Validation } from '../decorators/foreign/class-validator.js';
import { copiedFrom } from '../decorators/foreign/nest.js';
import type { DtoOptions, ParamOptions } from '../decorators/options.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import type { FilterSpec } from '../filters/named.js';
import { type Class, nameOf } from '../types/classes.js';
import type { ClassRule } from './only.js';

/** All that a class and its ancestors say about a property, through any library's decorators. */
export interface MergedProperty extends PropertyDeclaration {
  /** Top to bottom. */
  validations: Validation[];
  transformation?: Transformation | undefined;
  isPartial?: boolean;
  /** Only class-transformer has decorated it. */
  isImplied?: boolean;
}

export interface MergedClass {
  readonly properties: Map<string, MergedProperty>;
  readonly filters: ClassRule<FilterSpec>[];
  readonly constraints: ClassRule<ConstraintSpec>[];
  groups: Group[];
  options: DtoOptions;
}

function propertyOf({ properties }: MergedClass, key: string): MergedProperty {
  if (!properties.has(key)) properties.set(key, Object.assign(emptyProperty(), { validations: [], isImplied: true }));
  return properties.get(key)!;
}

/** A subclass that says what the value is replaces its parent's `type` and `handler` alike. */
function override<Options extends ParamOptions>(
  parent: Options | undefined,
  child: Options | undefined,
): Options | undefined {
  if (!parent || !child) return child ?? parent;
  const { type: _type, handler: _handler, ...rest } = parent;
  return { ...((child.type ?? child.handler) ? rest : parent), ...child };
}

function addOwn(merged: MergedClass, own: ClassDeclaration): void {
  own.isInUse = true;
  const keys = [...merged.properties.keys(), ...own.properties.keys()];
  merged.filters.push(...own.filters.map((rule) => ({ ...rule, keys })));
  merged.constraints.push(...own.constraints.map((rule) => ({ ...rule, keys })));
  merged.groups.push(...own.groups);
  merged.options = { ...merged.options, ...own.options };
  for (const [key, declared] of own.properties) {
    const property = propertyOf(merged, key);
    if (!declared) continue;
    property.isImplied = false;
    property.param = override(property.param, declared.param);
    property.fields = override(property.fields, declared.fields);
    property.filters.push(...declared.filters);
    property.constraints.push(...declared.constraints);
    property.conditions.push(...declared.conditions);
  }
}

/** As in class-validator, a subclass's decorators replace its parent's of the same sort. */
function addValidations(merged: MergedClass, validations: Validation[]): void {
  for (const key of new Set(validations.map(({ propertyName }) => propertyName))) {
    const own = validations.filter(({ propertyName }) => propertyName === key).reverse();
    const property = propertyOf(merged, key);
    property.isImplied = false;
    property.validations = [...property.validations.filter(({ type }) => !own.some((it) => it.type === type)), ...own];
  }
}

function derive(merged: MergedClass, { named, keeps, isPartial }: Derivation, subject: string): void {
  const { properties } = merged;
  for (const key of named) if (!properties.has(key)) unknownName(subject, 'mapped property', key, properties.keys());
  for (const [key, property] of properties) {
    if (!keeps(key)) properties.delete(key);
    else if (isPartial) property.isPartial = true;
  }
  merged.groups = merged.groups.filter(({ keys }) => keys.some(keeps));
}

/** Methods and getters take `@Expose` and `@Transform` for output, and cannot be set. */
function isSettable(type: Class, key: string): boolean {
  const descriptors = lineage(type).map((level) => Object.getOwnPropertyDescriptor(level.prototype, key));
  return descriptors.every((descriptor) => !descriptor || descriptor.set);
}

export function mergeDeclarations(type: Class): MergedClass {
  const merged: MergedClass = { properties: new Map(), filters: [], constraints: [], groups: [], options: {} };
  const transformations = new Map<string | undefined, Transformation>();
  let isMapped = false;
  for (const level of lineage(type)) {
    const origin = copiedFrom(level);
    if (origin) {
      mistake(
        nameOf(type),
        `is made from ${nameOf(origin)} by NestJS's PartialType or the like, which drops its rules. Use partialOf, pickOf or omitOf.`,
      );
    }
    const own = ownDeclaration(level);
    const validations = ownValidations(level);
    if (own?.derivation) {
      derive(merged, own.derivation, nameOf(level));
      for (const key of transformations.keys()) if (key && !own.derivation.keeps(key)) transformations.delete(key);
    }
    if (own) addOwn(merged, own);
    addValidations(merged, validations);
    addTransformations(level, transformations);
    isMapped ||= !!own || validations.length > 0;

    const ofClass = transformations.get(undefined);
    if (isMapped && ofClass?.unsupported) mistake(nameOf(level), `has class-transformer's ${ofClass.unsupported}.`);
    for (const [key, said] of transformations) {
      if (key && (said.type ?? said.name ?? said.transforms) && isSettable(type, key)) propertyOf(merged, key);
    }
    for (const [key, property] of merged.properties) {
      const said = (property.transformation = transformations.get(key));
      if (said?.isExcluded || (ofClass?.isExcluded && !said?.isExposed)) merged.properties.delete(key);
    }
  }
  if (!isMapped) merged.properties.clear();
  return merged;
}
