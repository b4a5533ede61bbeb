// What `strict: 'json'` asks of a value, beyond what its type does. It goes by the type's own schema, so the two agree.

import { Fault, typeFault } from '../errors/fault.js';
import { hasText } from './decimal-text.js';
import type { JsonValue } from './json.js';
import { CANONICAL, PLAIN_USAGE, type ValueType } from './value-type.js';

export const NOT_NULL = typeFault('value', 'null');
export const UNSTORABLE = typeFault('string', 'unstorable');
const QUOTED = { number: typeFault('number', 'quoted'), boolean: typeFault('boolean', 'quoted') };

/** Databases refuse a NUL, and a lone surrogate has no UTF-8. */
export const isStorable = (text: string & { isWellFormed?(): boolean }): boolean =>
  !text.includes('\0') && (text.isWellFormed?.() ?? !/\p{Cs}/u.test(text));

export function holdsOnlyStorable(data: JsonValue): boolean {
  if (typeof data === 'string') return isStorable(data);
  if (typeof data !== 'object' || !data) return true;
  if (Array.isArray(data)) return data.every(holdsOnlyStorable);
  return Object.entries(data).every(([key, member]) => isStorable(key) && holdsOnlyStorable(member));
}

/** Whether JSON may hold this text for the type. */
export function takesText({ values, schema }: ValueType, text: string): boolean {
  if (values) return values.includes(text);
  return schema.exactText?.test(text) ?? (schema.keywords.type ?? 'string') === 'string';
}

/** The fault for a JSON value that is not of the JSON type which this type's schema names. */
export function misfitFor(type: ValueType, sent: unknown): Fault | undefined {
  const isText = typeof sent === 'string';
  const fits = isText ? takesText(type, sent) : type.schema.keywords.type !== 'string' || !hasText(sent);
  if (fits) return undefined;
  const converted = isText ? type.convert(sent, CANONICAL, PLAIN_USAGE) : undefined;
  if (converted instanceof Fault) return converted;
  if (isText && typeof converted !== 'string') return QUOTED[type.kind === 'boolean' ? 'boolean' : 'number'];
  // No type takes an object, so this gives its own words for what it does take.
  return type.convert({}, CANONICAL, PLAIN_USAGE) as Fault;
}

/** The JSON value for a type's canonical text. */
export function jsonFor(type: ValueType, text: string): string | number | boolean {
  if (takesText(type, text)) return text;
  return type.kind === 'boolean' ? text === 'true' : Number(text);
}
