import type { SchemaIssue, SchemaVerdict } from '../constraints/constraint.js';
import { repeats } from '../errors/discretion.js';
import { Fault, type NoValue } from '../errors/fault.js';
import { Moved, Several } from './outcome.js';

function failureOf({ message, path: segments = [] }: SchemaIssue, value: unknown, fallback: Fault): NoValue {
  const path = [...segments].map((segment) => (typeof segment === 'object' ? segment.key : segment));
  // Valibot ends its messages with the value.
  const text = message.replace(/(?::| but) received [^]*/i, '');
  const fault = repeats(text, value) ? fallback : new Fault(fallback.code, `{label}: ${text}`);
  return path.length
    ? new Moved(fault, { path: path.map((key) => (typeof key === 'number' ? key : String(key))) })
    : fault;
}

/** A Standard Schema's issues as ours; `undefined` if it has none. */
export function schemaFailure(
  { issues }: SchemaVerdict,
  value: unknown,
  fallback: Fault,
  limit: number,
): NoValue | undefined {
  if (!issues) return undefined;
  return issues.length
    ? new Several(issues.slice(0, limit + 1).map((issue) => failureOf(issue, value, fallback)))
    : fallback;
}
