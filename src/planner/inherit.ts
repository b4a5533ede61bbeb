import { type ClassDeclaration, type Derivation, emptyProperty, ownDeclaration } from '../decorators/declarations.js';
import type { ParamOptions } from '../decorators/options.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import { globalHandlers } from '../handlers/global-handlers.js';
import { strictBits } from '../plan/mode.js';
import { type Class, lineage, nameOf, valueIn } from '../types/classes.js';
import { type ClassReader, extension } from './extension.js';
import type { ClassRule, MergedClass, MergedProperty, Merging, OwnProperty } from './merged.js';
import { specimenOf } from './registry.js';

/** The property `key`, on which the class `level` has a decorator. */
export function propertyOf({ properties }: Merging, key: string, level: Class): OwnProperty {
  const property = properties.get(key) ?? { ...emptyProperty(), isImplied: true, origins: new Set() };
  properties.set(key, property);
  property.origins.add(level);
  return property;
}

/** A subclass that says what the value is replaces its parent's `type` and `handler` alike. */
function override<Options extends ParamOptions>(parent?: Options, child?: Options): Options | undefined {
  if (!parent || !child) return child ?? parent;
  const { type: _type, handler: _handler, ...rest } = parent;
  return { ...((child.type ?? child.handler) ? rest : parent), ...child };
}

function addOwn(merged: Merging, own: ClassDeclaration, origin: Class): void {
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
    property.onlyIf.push(...declared.onlyIf);
    property.allowIf.push(...declared.allowIf);
    const saysRequired = (declared.param ?? declared.fields)?.optional === false;
    if (saysRequired && property.partial) Object.assign(property, { partial: undefined, isRequiredAgain: true });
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
}

function walkLineage(type: Class, isShared: boolean): { merged: Merging; reader: ClassReader } {
  const walk = (other: Class): Merging => walkLineage(other, isShared).merged;
  const merged: Merging = { properties: new Map(), filters: [], constraints: [], groups: [], options: {} };
  const reader = extension.readClass(type, merged, walk, isShared);
  for (const level of lineage(type)) {
    globalHandlers.classesInUse.add(level);
    const own = ownDeclaration(level);
    const parts = new Map(own?.parts?.map((part) => [part, walk(part)]));
    for (const [part, declared] of parts) addPart(merged, part, declared, nameOf(type));
    checkStrayFields(merged, parts, nameOf(type));
    if (own?.derivation) {
      derive(merged, own.derivation, nameOf(level));
      reader.keepOnly(own.derivation.keeps);
    }
    reader.addLevel(level, [...parts.values()], () => own && addOwn(merged, own, level));
  }
  return { merged, reader };
}

/** All that a class and its ancestors declare. If it `isShared` with another validator, what only that one can do is no mistake. */
export function mergeDeclarations(type: Class, isShared = false): MergedClass {
  const { merged, reader } = walkLineage(type, isShared);
  const properties = new Map<string, MergedProperty>();
  for (const [key, property] of merged.properties) properties.set(key, { ...property, notes: reader.about(key) });
  return { ...merged, properties };
}

export const isMapped = (type: unknown): type is Class =>
  typeof type === 'function' && mergeDeclarations(type as Class).properties.size > 0;

/** Adds a part's rules, each for that part's properties. A rule from an ancestor that two parts share acts once. */
function joinRules<Spec>(known: ClassRule<Spec>[], added: ClassRule<Spec>[], keys: string[]): ClassRule<Spec>[] {
  const scopeOf = (origin: object): readonly string[] | undefined => {
    const rule = added.find((it) => it.origin === origin);
    return rule && (rule.scope ?? keys);
  };
  const widened = known.map((rule) => ({ ...rule, scope: [...(rule.scope ?? []), ...(scopeOf(rule.origin) ?? [])] }));
  const fresh = added.filter(({ origin }) => !known.some((rule) => rule.origin === origin));
  return [...widened, ...fresh.map((rule) => ({ ...rule, scope: rule.scope ?? keys }))];
}

/** Whether `property` asks for all that `other` does, as it does if it has only added to what both inherit. */
function covers(property: OwnProperty, other: OwnProperty): boolean {
  const isAsStrict = !property.partial || !!other.partial;
  const isNamedAlike = property.part?.naming === other.part?.naming && property.part?.from === other.part?.from;
  return isAsStrict && isNamedAlike && [...other.origins].every((it) => property.origins.has(it));
}

/** Adds one of the classes of an intersection. */
export function addPart(merged: Merging, type: Class, part: Merging, subject: string): void {
  if (!part.properties.size) mistake(subject, `is joined from ${nameOf(type)}, which has no mapped properties.`);
  for (const [key, property] of part.properties) {
    property.part ??= { type, naming: part.options.naming, from: part.options.from };
    const known = merged.properties.get(key);
    if (known && covers(known, property)) continue;
    if (known && !covers(property, known)) {
      const fix = `Leave it out of one: omitOf(${nameOf(type)}, ['${key}']).`;
      mistake(`${subject}.${key}`, `is declared in two of its classes. ${fix}`);
    }
    merged.properties.set(key, property);
  }
  const keys = [...part.properties.keys()];
  merged.filters = joinRules(merged.filters, part.filters, keys);
  merged.constraints = joinRules(merged.constraints, part.constraints, keys);
  merged.groups = [...new Set([...merged.groups, ...part.groups])];
  const { unknown, strict } = part.options;
  if (unknown && merged.options.unknown !== 'reject') merged.options = { ...merged.options, unknown };
  const isStricter = strict !== undefined && strictBits(strict) >= strictBits(merged.options.strict ?? false);
  if (isStricter) merged.options = { ...merged.options, strict };
}

/** Refuses a plain field of one class that would be taken for the default of another's property. */
function checkStrayFields(merged: Merging, parts: ReadonlyMap<Class, Merging>, subject: string): void {
  for (const [type, { properties }] of parts) {
    const specimen = specimenOf(type);
    const others = [...merged.properties.keys()].filter((key) => !properties.has(key));
    const stray = others.find((key) => valueIn(specimen, key) !== undefined);
    const problem = `is declared in two of its classes, though ${nameOf(type)} does not map it. Rename one.`;
    if (stray) mistake(`${subject}.${stray}`, problem);
  }
}
