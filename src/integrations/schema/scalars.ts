import { type AnyHandler, type Check, unlessLazy } from '../../plan/rules.js';
import type { ValueType } from '../../types/value-type.js';
import { portablePattern } from '../portable-pattern.js';
import type { Rewriting } from '../rewriting.js';
import { allOf, type JsonSchema, type Dialect } from './keywords.js';
import { stateChecks } from './rules.js';

export interface ScalarSetting {
  readonly rewriting: Rewriting;
  readonly target: Dialect;
  /** Whether empty text is refused, as it is for a required property. */
  readonly needsText: boolean;
  /** It is read as exact JSON. */
  readonly isExact: boolean;
}

/** A type's own bounds would only clutter those of its rules. */
function withoutWiderBounds({ minimum, maximum, ...own }: JsonSchema, stated: JsonSchema): JsonSchema {
  const keepsMinimum = minimum !== undefined && !(Number(stated.minimum ?? stated.exclusiveMinimum) >= Number(minimum));
  const keepsMaximum = maximum !== undefined && !(Number(stated.maximum ?? stated.exclusiveMaximum) <= Number(maximum));
  return { ...own, ...(keepsMinimum && { minimum }), ...(keepsMaximum && { maximum }) };
}

/** The canonical input of a type, with as much of its checks as can be stated. */
export function scalarSchema(type: ValueType, checks: readonly Check[], setting: ScalarSetting): JsonSchema {
  const { rewriting, target, needsText, isExact } = setting;
  const { keywords, openApiKeywords = keywords, checkedAs, exactKeywords, exactText } = type.schema;
  const textPattern = (isExact && exactText?.source) || type.schema.textPattern;
  const own: JsonSchema = structuredClone({
    ...(target === 'openapi-3.0' ? openApiKeywords : keywords),
    ...(isExact && exactKeywords),
  });
  if (!checkedAs) return own;
  const pattern = type.pattern && rewriting === 'none' && portablePattern(type.pattern);
  if (pattern) own.pattern = pattern;
  const stated = stateChecks(checks, { type: checkedAs, isLiteral: !textPattern, rewriting, target, isExact });
  const schema = allOf([withoutWiderBounds(own, stated), stated]);
  if (textPattern) return { anyOf: [{ type: 'string', pattern: textPattern }, schema] };
  const takesEmptyText = checkedAs === 'string' && !schema.minLength && !schema.enum;
  return needsText && takesEmptyText && !isExact ? { ...schema, minLength: 1 } : schema;
}

/** What a handler reads. Its checks are on what it loads, and say nothing of the input. */
export function handlerSchema(handler: AnyHandler | undefined, setting: ScalarSetting): JsonSchema {
  const input = unlessLazy(handler)?.input;
  return input ? scalarSchema(input, [], setting) : {};
}
