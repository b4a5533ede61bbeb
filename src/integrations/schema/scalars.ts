import type { AnyHandler, Check } from '../../plan/plan.js';
import type { ValueType } from '../../types/value-type.js';
import { portablePattern } from '../portable-pattern.js';
import type { Rewriting } from '../statable.js';
import { allOf, type JsonSchema, type Target } from './keywords.js';
import { stateChecks, type Subject } from './rules.js';

export interface Setting {
  readonly rewriting: Rewriting;
  readonly target: Target;
  /** Whether empty text is refused, as it is for a required property. */
  readonly needsText: boolean;
}

const LOCAL_TIME = String.raw`^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?$`;

/** The canonical input of a type, with as much of its checks as can be stated. */
export function scalarSchema(
  type: ValueType,
  checks: readonly Check[],
  { rewriting, target, needsText }: Setting,
): JsonSchema {
  const rules = (on: Subject['type'], isLiteral = true): JsonSchema =>
    stateChecks(checks, { type: on, isLiteral, rewriting, target });
  const orText = (number: string, pattern: string): JsonSchema => ({
    anyOf: [{ type: 'string', pattern }, allOf([{ type: number }, rules('number', false)])],
  });
  if (type.values) {
    const types = new Set(type.values.map((value) => typeof value));
    return allOf([
      { ...(types.size === 1 && { type: [...types][0] }), enum: [...type.values] },
      types.size === 1 ? rules(type.kind === 'number' ? 'number' : 'string') : {},
    ]);
  }
  switch (type.name) {
    case 'number':
    case 'integer':
      return allOf([{ type: type.name }, rules('number')]);
    case 'boolean':
    case 'checkbox':
      return allOf([{ type: 'boolean' }, rules('boolean')]);
    case 'bigint':
      return orText('integer', String.raw`^-?\d+$`);
    case 'decimal':
      return orText('number', String.raw`^-?\d+(\.\d+)?$`);
    case 'hex':
      return { type: 'string', pattern: '^[0-9A-Fa-f]+$' };
    case 'date':
      return { type: 'string', anyOf: [{ format: 'date' }, { format: 'date-time' }, { pattern: LOCAL_TIME }] };
    case 'file':
      return {
        type: 'string',
        ...(target === 'openapi-3.0' ? { format: 'binary' } : { contentMediaType: 'application/octet-stream' }),
      };
    default: {
      const pattern = type.pattern && rewriting === 'none' ? portablePattern(type.pattern) : undefined;
      const schema = allOf([{ type: 'string', ...(pattern && { pattern }) }, rules('string')]);
      return needsText && !schema.minLength && !schema.enum ? { ...schema, minLength: 1 } : schema;
    }
  }
}

/** What a handler reads. Its checks are on what it loads, and say nothing of the input. */
export const handlerSchema = (handler: AnyHandler, setting: Setting): JsonSchema =>
  'input' in handler ? scalarSchema(handler.input, [], setting) : {};
