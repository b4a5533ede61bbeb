import { type ClassDeclaration, type Derivation, emptyProperty, ownDeclaration } from '../decorators/declarations.js';
import type { ParamOptions } from '../decorators/options.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import { ForeignRecords } from '../foreign/records.js';
import { type Class, lineage, nameOf } from '../types/classes.js';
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
  merged.foreign.keepOnly(keeps);
}

function walkLineage(type: Class): Merging {
  const foreign = new ForeignRecords(type);
  const merged: Merging = { properties: new Map(), filters: [], constraints: [], groups: [], options: {}, foreign };
  let isDecorated = false;
  for (const level of lineage(type)) {
    const own = ownDeclaration(level);
    const parts = new Map(own?.parts?.map((part) => [part, walkLineage(part)]));
    for (const [part, declared] of parts) addPart(merged, part, declared, nameOf(type));
    checkStrayFields(merged, parts, nameOf(type));
    if (own?.derivation) derive(merged, own.derivation, nameOf(level));
    const { ruled, read } = foreign.add(level);
    if (own) addOwn(merged, own, level);
    for (const key of ruled) propertyOf(merged, key, level).isImplied = false;
    isDecorated ||= !!own || ruled.length > 0;

    if (isDecorated && foreign.classProblem) mistake(nameOf(level), foreign.classProblem);
    for (const key of foreign.readKeys)
      if (read.includes(key) || !merged.properties.has(key)) propertyOf(merged, key, level);
    for (const key of merged.properties.keys()) if (foreign.dropIfExcluded(key)) merged.properties.delete(key);
  }
  if (!isDecorated) merged.properties.clear();
  return merged;
}

/** All that a class and its ancestors declare. */
export function mergeDeclarations(type: Class): MergedClass {
  const { foreign, ...merged } = walkLineage(type);
  const properties = new Map<string, MergedProperty>();
  for (const [key, property] of merged.properties) properties.set(key, { ...property, foreign: foreign.about(key) });
  return { ...merged, properties };
}

export const isMapped = (type: unknown): type is Class =>
  typeof type === 'function' && mergeDeclarations(type as Class).properties.size > 0;
