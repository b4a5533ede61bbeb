import { ownDeclaration } from '../decorators/declarations.js';
import { mistake } from '../errors/definition-error.js';
import { addPart } from '../planner/inherit.js';
import type { ClassRule, Merging } from '../planner/merged.js';
import { type Class, lineage, nameOf } from '../types/classes.js';
import { copiedProperties, type CopiedProperty, isIntersection } from './nest.js';

/** Whether the class has `other` behind it, as an ancestor or as what it was joined or copied from. */
const comesFrom = (type: Class, other: Class): boolean =>
  lineage(type).some((level) => {
    const sources = [...(ownDeclaration(level)?.parts ?? []), ...copiedProperties(level).map(({ origin }) => origin)];
    const isAncestor = level === other && level !== type;
    return isAncestor || [...new Set(sources)].some((it) => it === other || comesFrom(it, other));
  });

/** Of the classes that have had a say on a property, the last knows what the others said. */
function latest(copied: readonly CopiedProperty[]): CopiedProperty[] {
  return copied.filter(
    ({ key, origin }) => !copied.some((it) => it.key === key && it.origin !== origin && comesFrom(it.origin, origin)),
  );
}

/** Nest's copy has none of the class's methods and getters, which a constraint on the whole instance may use. */
function checkCarried(origin: Class, { constraints }: Merging, subject: string): void {
  const hasMembers = lineage(origin).some(({ prototype }) =>
    Object.getOwnPropertyNames(prototype).some((name) => name !== 'constructor'),
  );
  if (!hasMembers || constraints.every(({ only }) => only)) return;
  const how = "by NestJS's PartialType or the like, which drops the methods that its class constraint may need";
  mistake(subject, `is made from ${nameOf(origin)} ${how}. Use partialOf, pickOf or omitOf.`);
}

/**
 * Adds what our decorators say about the properties that Nest has copied into `level`. Nest itself copies what other
 * libraries' say. Gives each class that they came from, as far as it was copied.
 */
export function addCopies(merged: Merging, level: Class, walk: (type: Class) => Merging, subject: string): Merging[] {
  const copied = latest(copiedProperties(level));
  const parts = [...new Set(copied.map(({ origin }) => origin))].map((origin) => {
    const part = walk(origin);
    checkCarried(origin, part, subject);
    // Of two copies of one property, the stricter counts, and so comes last.
    const copies = copied.filter((it) => it.origin === origin).sort((a, b) => Number(!a.partial) - Number(!b.partial));
    const own = new Map(copies.map(({ key, partial }) => [key, partial]));
    for (const [key, property] of part.properties) {
      if (own.has(key)) property.partial ??= own.get(key);
      else part.properties.delete(key);
    }
    part.groups = part.groups.filter(({ keys }) => keys.some((key) => own.has(key)));
    if (part.properties.size) addPart(merged, origin, part, subject);
    return part;
  });
  if (parts.length && !isIntersection(level)) {
    // A copy of one class is that class: its rules and options reach all of it, and what a subclass adds.
    const rules = parts.flatMap((part) => [...part.filters, ...part.constraints]);
    const ownScopes = new Map(rules.map((it) => [it.origin, it.scope]));
    const unscoped = <Spec>(rule: ClassRule<Spec>): ClassRule<Spec> => ({ ...rule, scope: ownScopes.get(rule.origin) });
    merged.filters = merged.filters.map(unscoped);
    merged.constraints = merged.constraints.map(unscoped);
    merged.options = Object.assign({}, ...parts.map(({ options }) => options).reverse());
  }
  return parts;
}
