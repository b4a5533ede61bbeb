import type { PresenceRule, Property } from '../../plan/plan.js';
import { paramsOf } from '../../plan/properties.js';
import { plainTypeOf } from '../rewriting.js';
import { allOf, anyOf, implies, type JsonSchema, required } from './keywords.js';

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

function conditionOf(
  { sibling, test, value }: PresenceRule & { kind: 'when' },
  prefix: string,
): JsonSchema | undefined {
  if (!test) return sent(sibling, prefix);
  const name = prefix + sibling.name;
  const type = plainTypeOf(sibling);
  const isLiteral = type && !type.schema.isEncoded && ['string', 'number', 'boolean'].includes(typeof value);
  if (!isLiteral) return undefined;
  const equal = { enum: [value] };
  const match = having(name, sibling.shape?.levels ? { not: { type: 'array', items: { not: equal } } } : equal);
  const isDefault = (sibling.presence.isCheckbox ? false : sibling.presence.initial) === value;
  return isDefault ? anyOf([match, { not: required([name]) }]) : match;
}

/** A rule between siblings, where JSON Schema can state it. */
export function presenceSchema(rule: PresenceRule, prefix = ''): JsonSchema {
  if (rule.kind === 'when') {
    const condition = conditionOf(rule, prefix);
    return condition ? implies(condition, sent(rule.property, prefix)) : {};
  }
  const each = rule.properties.map((property) => sent(property, prefix));
  if (rule.kind === 'together') return implies(anyOf(each), { allOf: each });
  return choiceCount(each.length, rule.count) > MAX_CHOICES ? {} : anyOf(choices(each, rule.count).map(allOf));
}

export const membersOf = (rule: PresenceRule): readonly Property[] =>
  rule.kind === 'when' ? [rule.property, rule.sibling] : rule.properties;
