import { emptyProperty, ownDeclaration } from '../../../decorators/declarations.js';
import { applyChecks } from '../../../engine/checks.js';
import { asValue } from '../../../errors/outcome.js';
import { addTransformations, type Transformation } from '../../../foreign/class-transformer.js';
import { ownValidations } from '../../../foreign/class-validator.js';
import { copiedProperties } from '../../../foreign/nest.js';
import { isConditional } from '../../../foreign/stated-types.js';
import type { Frame } from '../../../plan/plan.js';
import { classTarget, PlannedType } from '../../../planner/kinds.js';
import type { MergedClass, MergedProperty, PropertyNotes } from '../../../planner/merged.js';
import { JsonShape } from '../../../shapes/json.js';
import type { Raw } from '../../../sources/values.js';
import { type Class, lineage } from '../../../types/classes.js';
import type { Outcome } from '../../../waiting/pending.js';
import { concernsUs } from '../gradual/division.js';
import { fieldsOf, GRAPHQL_HINTS, type GraphQlField, withinLists } from './records.js';

/** A value that GraphQL has parsed and checked by its schema, and which may be of any class. */
class ParsedShape extends JsonShape {
  override map(raw: Raw, frame: Frame): Outcome {
    return applyChecks(asValue(raw), this.checks, frame);
  }
}

const PARSED = new PlannedType(() => ({
  containers: [],
  built: 'json',
  shape: (it) => new ParsedShape({}, it.checks),
}));

/** For a field that holds a class of ours, or one with ours within it. */
function classIn({ type }: GraphQlField): PlannedType | undefined {
  return concernsUs(type, GRAPHQL_HINTS) ? new PlannedType((draft) => classTarget(type, draft)) : undefined;
}

/** Text is read as such, so that the filters of its class reach it. */
function typeOf(field: GraphQlField): unknown {
  const held = classIn(field);
  if (held) return withinLists(held, field.depth);
  return field.type === String && !field.depth ? String : PARSED;
}

const NO_NOTES: PropertyNotes = {
  name: undefined,
  type: undefined,
  statedType: undefined,
  isList: false,
  isObject: false,
  hasEach: false,
  isOptional: false,
  isConditional: false,
  isSettable: true,
  wrap: undefined,
  watch: undefined,
  takes: undefined,
  verify: () => {},
  lastCheck: () => undefined,
};

/** Whether Nest's `PartialType` has made the class that has the field. */
export function isOfPartial({ owner }: GraphQlField): boolean {
  const copied = copiedProperties(owner);
  return copied.length > 0 && copied.every(({ partial }) => partial);
}

/** The schema has had its say on whether it may be left out, or be `null`. */
const propertyFor = (field: GraphQlField): MergedProperty => ({
  ...emptyProperty(),
  param: { type: typeOf(field) as never, optional: true, nullable: true, keepBlank: !classIn(field) },
  partial: isOfPartial(field) ? 'shallow' : undefined,
  isOurs: true,
  origins: new Set([field.owner]),
  notes: NO_NOTES,
});

/** Whether the class is meant not to map the property: by `omitOf` or `pickOf`, by `@Exclude`, or as a getter. */
function isLeftOut(type: Class, key: string): boolean {
  const said = new Map<string | undefined, Transformation>();
  for (const level of lineage(type)) addTransformations(level, said);
  if (said.get(key)?.isExcluded || (said.get(undefined)?.isExcluded && !said.get(key)?.isExposed)) return true;
  return lineage(type).some((level) => {
    const member = Object.getOwnPropertyDescriptor(level.prototype, key);
    const wasMapped = copiedProperties(level).some((it) => it.key === key);
    return wasMapped || ownDeclaration(level)?.derivation?.keeps(key) === false || (member && !member.set);
  });
}

/** Nest's `PartialType` puts `@IsOptional` on each field, also on one that had no other decorator. */
function isOnlyMadeOptional({ isOurs, notes }: MergedProperty, key: string, field: GraphQlField): boolean {
  if (!isOfPartial(field) || isOurs || notes.name || notes.type || notes.wrap) return false;
  return ownValidations(field.owner).every((it) => it.propertyName !== key || isConditional(it));
}

/** A property that has other decorators, with what its `@Field` adds to those. */
function withField(known: MergedProperty, field: GraphQlField): MergedProperty {
  const held = classIn(field);
  const statedType = (): unknown => withinLists(held, Math.max(field.depth - 1, 0));
  const notes = held ? { ...known.notes, statedType, isList: field.depth > 0 } : known.notes;
  return { ...known, notes, partial: known.partial ?? (!known.isOurs && isOfPartial(field) ? 'shallow' : undefined) };
}

/** Adds the properties that have only `@Field`, and tells the others the class that their `@Field` names. */
export function addFields(type: Class, { properties }: MergedClass): void {
  for (const [key, field] of fieldsOf(type)) {
    const known = properties.get(key);
    const hasOnlyField = known
      ? isOnlyMadeOptional(known, key, field) && known.origins.size === 1
      : !isLeftOut(type, key);
    if (hasOnlyField) properties.set(key, propertyFor(field));
    else if (known) properties.set(key, withField(known, field));
  }
}
