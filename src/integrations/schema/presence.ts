import { isPartial } from '../../plan/mode.js';
import type { Condition, PresenceRule, Property } from '../../plan/plan.js';
import { paramsOf } from '../../plan/properties.js';
import { plainTypeOf } from '../rewriting.js';
import { allOf, anyOf, implies, isEmpty, type JsonSchema, required } from './keywords.js';

/** Past this, listing the ways to send some of a group would swamp the document. */
const MAX_CHOICES = 64;

const having = (name: string, schema: JsonSchema): JsonSchema => ({ required: [name], properties: { [name]: schema } });

/** Holds when any of the property's params has a value. */
const sent = (property: Property, prefix: string): JsonSchema =>
  anyOf(
    paramsOf(property).map(({ text }) => {
      if (property.presence.isCheckbox) return having(prefix + text, { enum: [true] });
      return property.presence.isNullable
        ? having(prefix + text, { not: { enum: [null] } })
        : required([prefix + text]);
    }),
  );

function choices<T>(items: readonly T[], count: number): T[][] {
  if (!count) return [[]];
  return items.flatMap((item, index) => choices(items.slice(index + 1), count - 1).map((rest) => [item, ...rest]));
}

const choiceCount = (items: number, count: number): number =>
  count ? (choiceCount(items - 1, count - 1) * items) / count : 1;

function conditionOf(condition: Condition, prefix: string): JsonSchema | undefined {
  const { sibling, test, value } = condition;
  if (!test && !('value' in condition)) return sent(sibling, prefix);
  const names = [sibling.param, ...sibling.intake.aliases].map(({ text }) => prefix + text);
  const type = plainTypeOf(sibling);
  const isLiteral = type && !type.schema.isEncoded && ['string', 'number', 'boolean'].includes(typeof value);
  if (!isLiteral) return undefined;
  const equal = { enum: [value] };
  const holding = {
    ...(sibling.presence.isNullable && { type: 'array' }),
    not: { type: 'array', items: { not: equal } },
  };
  const match = anyOf(names.map((name) => having(name, sibling.shape?.levels ? holding : equal)));
  const isDefault = [sibling.presence.isCheckbox ? false : sibling.presence.initial].flat().includes(value);
  return isDefault ? anyOf([match, { not: anyOf(names.map((name) => required([name]))) }]) : match;
}

const atLeast = (each: readonly JsonSchema[], count: number): JsonSchema | undefined =>
  choiceCount(each.length, count) > MAX_CHOICES ? undefined : anyOf(choices(each, count).map(allOf));

/** Whether a gate lets it be read, or what an outer object has, is not in this object's own params. */
const isAlwaysRead = ({ gates, external }: Property): boolean => !gates && external !== 'outer';

/** A rule between siblings, where JSON Schema can state it. */
export function presenceSchema(rule: PresenceRule, prefix = ''): JsonSchema {
  if (!membersOf(rule).every(isAlwaysRead)) return {};
  if (rule.kind === 'when') {
    const condition = conditionOf(rule, prefix);
    return condition ? implies(condition, sent(rule.property, prefix)) : {};
  }
  const each = rule.properties.map((property) => sent(property, prefix));
  if (rule.kind === 'together') return implies(anyOf(each), { allOf: each });
  const tooMany = rule.max < each.length && atLeast(each, rule.max + 1);
  return allOf([(rule.count > 0 && atLeast(each, rule.count)) || {}, tooMany ? { not: tooMany } : {}]);
}

/** What a property asks for when all of its `@OnlyIf`s hold, if JSON Schema can state those. */
export function whenShown({ gates }: Property, demand: JsonSchema, mode: number): JsonSchema {
  const canBeStated = gates?.onlyIf.every(
    ({ sibling }) => isAlwaysRead(sibling) && !sibling.intake.from && !isPartial(sibling, mode),
  );
  if (!gates || gates.allowIf.length || !canBeStated || isEmpty(demand)) return {};
  const conditions = gates.onlyIf.map((condition) => conditionOf(condition, ''));
  return conditions.every((it) => it !== undefined) ? implies(allOf(conditions), demand) : {};
}

export const membersOf = (rule: PresenceRule): readonly Property[] =>
  rule.kind === 'when' ? [rule.property, rule.sibling] : rule.properties;
