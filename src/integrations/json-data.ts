import { orMistake } from '../errors/definition-error.js';
import type { JsonValue } from '../types/json.js';

/** A copy of the app's own value, as JSON would give it back. A bigint becomes text, as our types take it. */
export function asJsonData(value: unknown, subject: string): JsonValue {
  const text = orMistake(subject, 'has a value that JSON cannot hold', () =>
    JSON.stringify(value, (_, member) => (typeof member === 'bigint' ? String(member) : member)),
  );
  return JSON.parse(text ?? 'null');
}
