import type { SchemaResult } from '../constraints/constraint.js';
import { Fault } from '../errors/fault.js';
import { type Failure, Moved, Several } from '../errors/outcome.js';
import { repeats } from '../errors/redact.js';
import { MAX_KEY_LENGTH } from '../sources/limits.js';
import type { SchemaIssue } from '../types/json.js';

function keyOf(segment: NonNullable<SchemaIssue['path']>[number]): string | number {
  if (typeof segment === 'object') return keyOf(segment.key);
  if (typeof segment === 'number') return segment;
  return String(segment).slice(0, MAX_KEY_LENGTH);
}

function failureOf({ message, path = [] }: SchemaIssue, value: unknown, fallback: Fault): Failure {
  // Valibot ends its messages with the value.
  const text = message.replace(/(?::| but) received [^]*/i, '');
  const fault = repeats(text, value) ? fallback : new Fault(fallback.code, { template: `{label}: ${text}` });
  if (!path.length) return fault;
  return new Moved(fault, { to: 'path', path: Array.from(path, keyOf) });
}

/** A Standard Schema's issues as ours; `undefined` if it has none. */
export function schemaFailure(
  { issues }: SchemaResult,
  value: unknown,
  fallback: Fault,
  limit: number,
): Failure | undefined {
  if (!issues) return undefined;
  if (!issues.length) return fallback;
  return new Several(issues.slice(0, limit + 1).map((issue) => failureOf(issue, value, fallback)));
}
