import type { Rule } from '../../constraints/rule.js';
import type { Check } from '../../plan/plan.js';
import { portablePattern } from '../portable-pattern.js';
import type { Rewriting } from '../statable.js';
import { allOf, anyOf, type JsonSchema, type Target } from './keywords.js';

/** What the rules are put on. */
export interface Subject {
  readonly type: 'string' | 'number' | 'boolean' | 'array' | 'other';
  /** Whether the input is the very value that the rules see, rather than text for a number, or a list of objects. */
  readonly isLiteral: boolean;
  readonly rewriting: Rewriting;
  readonly target: Target;
}

/** As much of a rule as JSON Schema can state. Only an exact statement may be negated. */
interface Statement {
  readonly schema: JsonSchema;
  readonly isExact: boolean;
}

const UNSTATED: Statement = { schema: {}, isExact: false };
const exactly = (schema: JsonSchema): Statement => ({ schema, isExact: true });

const FORMATS: Readonly<Record<string, JsonSchema>> = {
  email: { format: 'email' },
  url: { format: 'uri', pattern: '^[Hh][Tt][Tt][Pp][Ss]?://' },
  uuid: { format: 'uuid' },
  ip_address: { anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }] },
};

function bounds(
  { details }: Rule,
  [low, high]: [string, string],
  openAs?: (keyword: string, bound: number) => JsonSchema,
): Statement {
  const given = [
    [low, details.min],
    [high, details.max],
  ].filter(([, bound]) => bound !== undefined) as [string, unknown][];
  const finite = given
    .map(([keyword, bound]) => [keyword, Number(bound)] as const)
    .filter(([, bound]) => Number.isFinite(bound));
  return exactly(allOf(finite.map(([keyword, bound]) => openAs?.(keyword, bound) ?? { [keyword]: bound })));
}

function stateRule(rule: Rule, { type, isLiteral, rewriting, target }: Subject): Statement {
  const { name, pattern, details } = rule;
  if (rewriting === 'any') return UNSTATED;
  if (type === 'array')
    return name === 'count'
      ? bounds(rule, ['minItems', 'maxItems'])
      : { schema: isLiteral ? { uniqueItems: true } : {}, isExact: false };
  if (type === 'number' && ['range', 'le', 'ge'].includes(name)) return bounds(rule, ['minimum', 'maximum']);
  if (type === 'number' && ['lt', 'gt'].includes(name)) {
    return bounds(rule, ['minimum', 'maximum'], (keyword, bound) => {
      const exclusive = `exclusiveM${keyword.slice(1)}`;
      return target === 'openapi-3.0' ? { [keyword]: bound, [exclusive]: true } : { [exclusive]: bound };
    });
  }
  if (!isLiteral) return UNSTATED;
  if (name === 'one_of') return rewriting === 'none' ? exactly({ enum: [...(details.values as unknown[])] }) : UNSTATED;
  if (type !== 'string') return UNSTATED;
  if (name.endsWith('length')) return bounds(rule, ['minLength', 'maxLength']);
  // After a change of case, the input need match only in some case.
  const source =
    pattern &&
    portablePattern(rewriting === 'case' && !pattern.ignoreCase ? new RegExp(pattern, `${pattern.flags}i`) : pattern);
  const isSafe = source !== undefined && (rewriting === 'none' || pattern!.ignoreCase || !/\[\^|\(\?<?!/.test(source));
  const format = Object.hasOwn(FORMATS, name) ? structuredClone(FORMATS[name]) : undefined;
  return {
    schema: { ...format, ...(isSafe && { pattern: source }) },
    isExact: isSafe && !format && rewriting === 'none',
  };
}

function state(check: Check, subject: Subject): Statement {
  if (check.kind === 'rule') return stateRule(check.rule, subject);
  if (!('operands' in check)) return UNSTATED;
  const operands = check.operands.map((operand) => state(operand, subject));
  const schemas = operands.map(({ schema }) => schema);
  const isExact = operands.every((operand) => operand.isExact);
  if (check.kind === 'not') return isExact ? exactly({ not: schemas[0] }) : UNSTATED;
  if (check.kind !== 'or') return { schema: allOf(schemas), isExact };
  return schemas.every((schema) => Object.keys(schema).length) ? { schema: anyOf(schemas), isExact } : UNSTATED;
}

/** The keywords for these checks. They never ask for more than the checks do. */
export const stateChecks = (checks: readonly Check[], subject: Subject): JsonSchema =>
  allOf(checks.map((check) => state(check, subject).schema));
