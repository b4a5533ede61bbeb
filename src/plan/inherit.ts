import { type ClassDeclaration, type Derivation, emptyProperty, ownDeclaration } from '../decorators/declarations.js';
import type { ParamOptions } from '../decorators/options.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import { copiedProperties } from '../foreign/nest.js';
import { ForeignRecords } from '../foreign/records.js';
import { type Class, lineage, nameOf } from '../types/classes.js';
import { addCopies } from './copies.js';
import { addPart, checkStrayFields } from './intersect.js';
import type { MergedClass, MergedProperty, Merging, OwnProperty } from './merged.js';

/** The property `key`, on which the class `level` has a decorator. */
function propertyOf({ properties }: Merging, key: string, level: Class): OwnProperty {
  const property = properties.get(key) ?? { ...emptyProperty(), isImplied: true, origins: new Set() };
  properties.set(key, property);
  property.origins.add(level);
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

function addOwn(merged: Merging, own: ClassDeclaration, origin: Class): void {
  own.isInUse = true;
  const keys = [...merged.properties.keys(), ...own.properties.keys()];
  merged.filters.push(...own.filters.map((rule) => ({ ...rule, keys, origin })));
  merged.constraints.push(...own.constraints.map((rule) => ({ ...rule, keys, origin })));
  merged.groups.push(...own.groups);
  merged.options = { ...merged.options, ...own.options };
  for (const [key, declared] of own.properties) {
    const property = propertyOf(merged, key, origin);
    if (!declared) continue;
    property.isImplied = false;
    property.isOurs = true;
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
    else if (isPartial) property.partial = 'deep';
  }
  merged.groups = merged.groups.filter(({ keys }) => keys.some(keeps));
  merged.foreign.keepOnly(keeps);
}

/** Brings along what other libraries say about the properties that were taken from these classes. */
function adoptForeign({ properties, foreign }: Merging, parts: readonly Merging[]): void {
  for (const part of parts)
    for (const [key, property] of part.properties)
      if (properties.get(key) === property) foreign.adopt(key, part.foreign);
}

function walkLineage(type: Class, isShared: boolean): Merging {
  const walk = (other: Class): Merging => walkLineage(other, isShared);
  const foreign = new ForeignRecords(type);
  const merged: Merging = { properties: new Map(), filters: [], constraints: [], groups: [], options: {}, foreign };
  let isDecorated = false;
  for (const level of lineage(type)) {
    const own = ownDeclaration(level);
    const parts = new Map(own?.parts?.map((part) => [part, walk(part)]));
    for (const [part, declared] of parts) addPart(merged, part, declared, nameOf(type));
    checkStrayFields(merged, parts, nameOf(type));
    if (own?.derivation) derive(merged, own.derivation, nameOf(level));
    const copies = addCopies(merged, level, walk, nameOf(type));
    const { ruled, read } = foreign.add(level, !!own?.derivation);
    adoptForeign(merged, [...parts.values(), ...copies]);
    // A property that an origin has left out may still have its parent's decorators, which Nest has copied.
    const dropped = copiedProperties(level)
      .map(({ key }) => key)
      .filter((key) => !merged.properties.has(key));
    foreign.keepOnly((key) => !dropped.includes(key));
    if (own) addOwn(merged, own, level);
    for (const key of ruled.filter((it) => !dropped.includes(it))) propertyOf(merged, key, level).isImplied = false;
    isDecorated ||= !!own || copies.length > 0 || ruled.length > 0;

    if (isDecorated && !isShared && foreign.classProblem) mistake(nameOf(level), foreign.classProblem);
    for (const key of foreign.readKeys)
      if (read.includes(key) || !merged.properties.has(key)) propertyOf(merged, key, level);
    for (const key of merged.properties.keys()) if (foreign.dropIfExcluded(key)) merged.properties.delete(key);
  }
  if (!isDecorated) merged.properties.clear();
  return merged;
}

/** All that a class and its ancestors declare. If it `isShared` with another validator, what only that one can do is no mistake. */
export function mergeDeclarations(type: Class, isShared = false): MergedClass {
  const { foreign, ...merged } = walkLineage(type, isShared);
  const properties = new Map<string, MergedProperty>();
  for (const [key, property] of merged.properties) properties.set(key, { ...property, foreign: foreign.about(key) });
  return { ...merged, properties };
}

export const isMapped = (type: unknown): type is Class =>
  typeof type === 'function' && mergeDeclarations(type as Class).properties.size > 0;
