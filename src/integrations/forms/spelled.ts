import { mistake } from '../../errors/definition-error.js';
import { keySuffix } from '../../sources/names.js';
import type { Spelling, ValueType } from '../../types/value-type.js';

export type TextPair = [name: string, text: string];

/** A value with each of its scalars as text, before it is laid out as params or as JSON. `undefined` is left out. */
export type Spelled = string | undefined | Spelled[] | SpelledObject | FreeForm;

/** The params of a class or, with `hasFreeKeys`, the entries of a record. */
export interface SpelledObject {
  readonly members: readonly (readonly [name: string, value: Spelled])[];
  readonly hasFreeKeys?: boolean;
}

export interface FreeForm {
  readonly data: unknown;
}

export function asData(value: Spelled): unknown {
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.filter((item) => item !== undefined).map(asData);
  if ('data' in value) return value.data;
  return Object.fromEntries(value.members.map(([name, member]) => [name, asData(member)]));
}

export const asJsonText = (value: Spelled): string => JSON.stringify(asData(value));

const isUnspellable = (key: string): boolean => /^$|[[\]]/.test(key);

/** Names cannot hold every key, nor an empty record, nor tell a number from text within free-form data. */
function needsJson(value: Spelled): boolean {
  if (typeof value !== 'object') return false;
  if (Array.isArray(value)) return value.some(needsJson);
  if ('data' in value) return typeof value.data !== 'string';
  if (value.hasFreeKeys && (!value.members.length || value.members.some(([key]) => isUnspellable(key)))) return true;
  return value.members.some(([, member]) => needsJson(member));
}

function freeFormPairs(name: string, data: unknown): TextPair[] {
  if (data === undefined) return [];
  if (typeof data !== 'object' || !data) return [[name, String(data ?? '')]];
  if (data instanceof Date) return [[name, data.toISOString()]];
  if (Object.keys(data).some(isUnspellable))
    mistake(`The param ${name}`, 'holds data with a key that no name can spell. Add json: true to its @Param.');
  return Object.entries(data).flatMap(([key, member]) => freeFormPairs(name + keySuffix(key), member));
}

export function asPairs(name: string, value: Spelled): TextPair[] {
  if (value === undefined) return [];
  if (typeof value === 'string') return [[name, value]];
  if (Array.isArray(value))
    return value.flatMap((item, index) => asPairs(typeof item === 'string' ? name : `${name}[${index}]`, item));
  if ('data' in value) return freeFormPairs(name, value.data);
  if (!value.hasFreeKeys)
    return value.members.flatMap(([key, member]) => asPairs(name ? `${name}.${key}` : key, member));
  if (needsJson(value)) return [[name, asJsonText(value)]];
  return value.members.flatMap(([key, member]) => asPairs(name + keySuffix(key), member));
}

export const spell = (type: ValueType, value: unknown, spelling: Spelling): string =>
  type.spell?.(value, spelling) ?? String(value);
