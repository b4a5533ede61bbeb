import { mistake } from '../errors/definition-error.js';
import { type Class, nameOf, valueIn } from '../types/classes.js';
import type { Merging, OwnProperty } from './merged.js';
import type { ClassRule } from './only.js';
import { construct } from './registry.js';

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
  return (
    isAsStrict &&
    property.part?.naming === other.part?.naming &&
    [...other.origins].every((it) => property.origins.has(it))
  );
}

/** Adds one of the classes of an intersection. */
export function addPart(merged: Merging, type: Class, part: Merging, subject: string): void {
  if (!part.properties.size) mistake(subject, `is joined from ${nameOf(type)}, which has no mapped properties.`);
  for (const [key, property] of part.properties) {
    property.part ??= { type, naming: part.options.naming };
    const known = merged.properties.get(key);
    if (known && covers(known, property)) continue;
    if (known && !covers(property, known))
      mistake(
        `${subject}.${key}`,
        `is declared in two of its classes. Leave it out of one: omitOf(${nameOf(type)}, ['${key}']).`,
      );
    merged.properties.set(key, property);
  }
  const keys = [...part.properties.keys()];
  merged.filters = joinRules(merged.filters, part.filters, keys);
  merged.constraints = joinRules(merged.constraints, part.constraints, keys);
  merged.groups = [...new Set([...merged.groups, ...part.groups])];
  if (merged.options.unknown !== 'reject' && part.options.unknown) merged.options = { unknown: part.options.unknown };
}

/** Refuses a plain field of one class that would be taken for the default of another's property. */
export function checkStrayFields(merged: Merging, parts: ReadonlyMap<Class, Merging>, subject: string): void {
  for (const [type, { properties }] of parts) {
    const specimen = construct(type, nameOf(type), 'A mapped class needs a constructor that takes none.');
    const stray = [...merged.properties.keys()].find(
      (key) => !properties.has(key) && valueIn(specimen, key) !== undefined,
    );
    if (stray)
      mistake(
        `${subject}.${stray}`,
        `is declared in two of its classes, though ${nameOf(type)} does not map it. Rename one.`,
      );
  }
}
