import type { ConstraintSpec } from '../constraints/constraint.js';
import {
  type ClassDeclaration,
  type Derivation,
  emptyProperty,
  type Group,
  ownDeclaration,
  type PropertyDeclaration,
} from '../decorators/declarations.js';
import { type ForeignProperty, ForeignRecords } from '../foreign/records.js';
import type { DtoOptions, ParamOptions } from '../decorators/options.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import type { FilterSpec } from '../filters/named.js';
import { type Class, lineage, nameOf } from '../types/classes.js';
import type { ClassRule } from './only.js';

/** All that a class and its ancestors say about a property, through any library's decorators. */
export interface MergedProperty extends PropertyDeclaration {
  foreign: ForeignProperty;
  isPartial?: boolean;
  /** Its decorators say how it is read, but none is ours, and none is a rule. */
  isImplied?: boolean;
}

export interface MergedClass {
  readonly properties: Map<string, MergedProperty>;
  readonly filters: ClassRule<FilterSpec>[];
  readonly constraints: ClassRule<ConstraintSpec>[];
  groups: Group[];
  options: DtoOptions;
}

/** A class whose line of ancestors is still being walked. */
interface Merging extends Omit<MergedClass, 'properties'> {
  readonly properties: Map<string, Omit<MergedProperty, 'foreign'>>;
}

function propertyOf({ properties }: Merging, key: string): Omit<MergedProperty, 'foreign'> {
  const property = properties.get(key) ?? { ...emptyProperty(), isImplied: true };
  properties.set(key, property);
  return property;
}

/** A subclass that says what the value is replaces its parent's `type` and `handler` alike. */
function override<Options extends ParamOptions>(
  parent: Options | undefined,
  child: Options | undefined,
): Options | undefined {
  if (!parent || !child) return child ?? parent;
  const { type: _type, handler: _handler, ...rest } = parent;
  if (child.type ?? child.handler) return { ...rest, ...child };
  return { ...parent, ...child };
}

function addOwn(merged: Merging, own: ClassDeclaration): void {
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

function derive(merged: Merging, { named, keeps, isPartial }: Derivation, subject: string): void {
  const { properties } = merged;
  for (const key of named) if (!properties.has(key)) unknownName(subject, 'mapped property', key, properties.keys());
  for (const [key, property] of properties) {
    if (!keeps(key)) properties.delete(key);
    else if (isPartial) property.isPartial = true;
  }
  merged.groups = merged.groups.filter(({ keys }) => keys.some(keeps));
}

export function mergeDeclarations(type: Class): MergedClass {
  const merged: Merging = { properties: new Map(), filters: [], constraints: [], groups: [], options: {} };
  const foreign = new ForeignRecords(type);
  let isDecorated = false;
  for (const level of lineage(type)) {
    const own = ownDeclaration(level);
    if (own?.derivation) {
      derive(merged, own.derivation, nameOf(level));
      foreign.keepOnly(own.derivation.keeps);
    }
    const ruled = foreign.add(level);
    if (own) addOwn(merged, own);
    for (const key of ruled) propertyOf(merged, key).isImplied = false;
    isDecorated ||= !!own || ruled.length > 0;

    if (isDecorated && foreign.classProblem) mistake(nameOf(level), foreign.classProblem);
    for (const key of foreign.readKeys) propertyOf(merged, key);
    for (const key of merged.properties.keys()) if (foreign.dropIfExcluded(key)) merged.properties.delete(key);
  }
  if (!isDecorated) merged.properties.clear();
  const properties = new Map<string, MergedProperty>();
  for (const [key, property] of merged.properties) properties.set(key, { ...property, foreign: foreign.about(key) });
  return { ...merged, properties };
}

export const isMapped = (type: unknown): type is Class =>
  typeof type === 'function' && mergeDeclarations(type as Class).properties.size > 0;
