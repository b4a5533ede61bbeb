import type { Rule } from '../../constraints/rule.js';
import type { Check } from '../../plan/rules.js';
import type { Bound } from '../../types/value-type.js';
import { portablePattern } from '../portable-pattern.js';
import type { Rewriting } from '../rewriting.js';
import { allOf, anyOf, isEmpty, type JsonSchema, type Dialect } from './keywords.js';

/** What the rules are put on. */
export interface Subject {
  readonly type: 'string' | 'number' | 'boolean' | 'array' | 'object';
  /** Whether the input is the very value that the rules see, rather than text for a number, or a list of objects. */
  readonly isLiteral: boolean;
  readonly rewriting: Rewriting;
  readonly target: Dialect;
  /** It is read as exact JSON. */
  readonly isExact?: boolean;
}

/** As much of a rule as JSON Schema can state. Only an exact statement may be negated. */
interface Statement {
  readonly schema: JsonSchema;
  readonly isExact: boolean;
}

const UNSTATED: Statement = { schema: {}, isExact: false };
const exactly = (schema: JsonSchema): Statement => ({ schema, isExact: true });

/** For what is bounded: the JSON type that has keywords for it, and those. */
const BOUND_KEYWORDS = {
  value: { type: 'number', min: 'minimum', max: 'maximum' },
  length: { type: 'string', min: 'minLength', max: 'maxLength' },
  items: { type: 'array', min: 'minItems', max: 'maxItems' },
};

const KEY_COUNT_KEYWORDS = { type: 'object', min: 'minProperties', max: 'maxProperties' };

function boundSchema(keyword: string, { side, value, isOpen }: Bound, target: Dialect): JsonSchema {
  const bound = Number(value);
  if (!Number.isFinite(bound)) return {};
  if (!isOpen) return { [keyword]: bound };
  const exclusive = side === 'min' ? 'exclusiveMinimum' : 'exclusiveMaximum';
  return target === 'openapi-3.0' ? { [keyword]: bound, [exclusive]: true } : { [exclusive]: bound };
}

function statePattern(pattern: RegExp, rewriting: Rewriting): string | undefined {
  if (rewriting === 'none' || pattern.ignoreCase) return portablePattern(pattern);
  // After a change of case, the input need match only in some case. What a pattern forbids, it may then still hold.
  const source = portablePattern(new RegExp(pattern, `${pattern.flags}i`));
  return source !== undefined && /\[\^|\(\?<?!/.test(source) ? undefined : source;
}

function stateRule({ bounds, choices, pattern, keywords, exactKeywords }: Rule, subject: Subject): Statement {
  const { type, isLiteral, rewriting, target } = subject;
  if (rewriting === 'any') return UNSTATED;
  if (bounds) {
    const names = bounds.on === 'items' && type === 'object' ? KEY_COUNT_KEYWORDS : BOUND_KEYWORDS[bounds.on];
    if (names.type !== type) return UNSTATED;
    return exactly(allOf(bounds.ends.map((end) => boundSchema(names[end.side], end, target))));
  }
  if (!isLiteral) return UNSTATED;
  if (choices && !pattern) return rewriting === 'none' ? exactly({ enum: [...choices] }) : UNSTATED;
  const source = pattern && statePattern(pattern, rewriting);
  const more = subject.isExact ? exactKeywords : undefined;
  if (source === undefined) return { schema: structuredClone({ ...keywords, ...more }), isExact: false };
  return { schema: { ...keywords, pattern: source }, isExact: !keywords && rewriting === 'none' };
}

function state(check: Check, subject: Subject): Statement {
  if (check.kind === 'rule') return stateRule(check.rule, subject);
  if (!('operands' in check)) return UNSTATED;
  const operands = check.operands.map((operand) => state(operand, subject));
  const schemas = operands.map(({ schema }) => schema);
  const isExact = operands.every((operand) => operand.isExact);
  if (check.kind === 'not') return isExact ? exactly({ not: schemas[0] }) : UNSTATED;
  if (check.kind !== 'or') return { schema: allOf(schemas), isExact };
  return schemas.some(isEmpty) ? UNSTATED : { schema: anyOf(schemas), isExact };
}

/** The keywords for these checks. They never ask for more than the checks do. */
export const stateChecks = (checks: readonly Check[], subject: Subject): JsonSchema =>
  allOf(checks.map((check) => state(check, subject).schema));
