import { mistake } from '../../errors/definition-error.js';
import { isThenable, heard } from '../../errors/promises.js';
import { EXACT } from '../../plan/mode.js';
import type { Contents, FieldSet, Plan, Property, Shape } from '../../plan/plan.js';
import { valueTypeIn } from '../../plan/properties.js';
import { isBlank } from '../../types/text.js';
import type { ValueKind, ValueType } from '../../types/value-type.js';

// Reading the current record, which is the app's own data, and has been through none of our types.

export const isNothing = (stored: unknown): stored is undefined | null => stored === undefined || stored === null;

export const asObject = (stored: unknown): object | undefined =>
  typeof stored === 'object' && stored !== null && !Array.isArray(stored) ? stored : undefined;

export function refuseStored({ subject }: Property, problem: string): never {
  mistake(
    subject,
    `cannot be read from the current record: ${problem}. Give the record the class's own names and types.`,
  );
}

/** What is stored for an object, a list or a record. Taking anything else for nothing would let rules pass unasked. */
export function asWhole(stored: unknown, property: Property): object | undefined {
  if (isNothing(stored)) return undefined;
  if (isThenable(heard(stored))) refuseStored(property, 'it is a promise');
  return typeof stored === 'object' ? stored : refuseStored(property, 'it is no list or object');
}

/** Whether the record lacks what it must have, as when a relation has not been loaded. */
export const isUnloaded = (stored: unknown, { presence, gates }: Property): boolean =>
  stored === undefined && presence.isRequired && !gates;

export const UNLOADED = 'it is required, but has no value there';

/** The entries of a stored list, set, record or map. */
export function entriesIn(stored: unknown, property: Property): [key: unknown, value: unknown][] {
  const whole = asWhole(stored, property) ?? {};
  if (whole instanceof Map) return [...whole];
  if (Array.isArray(whole) || whole instanceof Set) return [...whole].map((item, index) => [index, item]);
  return Object.entries(whole);
}

export const levelsOf = (held: Shape | FieldSet): number => ('levels' in held ? held.levels : 0);

export const leafOf = (held: Shape | FieldSet): Contents => ('leaf' in held ? held.leaf : held);

/** The values within that many levels of lists and records. */
export function leavesIn(stored: unknown, levels: number, property: Property): unknown[] {
  if (isNothing(stored)) return [];
  return levels ? entriesIn(stored, property).flatMap(([, item]) => leavesIn(item, levels - 1, property)) : [stored];
}

/** The class that a stored object stands for, if that can be told. */
export function planOf(stored: object, held: Shape | FieldSet): Plan | undefined {
  const leaf = leafOf(held);
  return leaf.variantOf ? leaf.variantOf(stored) : leaf.plans[0];
}

const HOLDS: Record<ValueKind, (value: unknown) => boolean> = {
  text: (value) => typeof value === 'string',
  number: (value) => typeof value === 'number',
  bigint: (value) => typeof value === 'bigint',
  decimal: (value) => typeof value === 'string' || typeof value === 'number',
  boolean: (value) => typeof value === 'boolean',
  date: (value) => value instanceof Date,
  file: () => true,
};

function fits(value: unknown, { kind, order, values }: ValueType): boolean {
  if (values) return values.some((it) => typeof it === typeof value);
  return HOLDS[kind](value) && (order?.takes(value) ?? true);
}

function problemWith(stored: unknown, property: Property): string | undefined {
  const isNull = stored === null && property.presence.isNullable;
  if (!isNull && isUnloaded(stored ?? undefined, property)) return UNLOADED;
  const type = valueTypeIn(property);
  const misfit = type && leavesIn(stored, property.shape?.levels ?? 0, property).find((it) => !fits(it, type));
  return misfit === undefined ? undefined : `its ${Object(misfit).constructor?.name} is not of the property's type`;
}

export const isComparable = (stored: unknown, property: Property): boolean => !problemWith(stored, property);

/** A stored value for a rule to read. One of another type would make a comparison pass or fail by chance, so it is an error. */
export function comparable(stored: unknown, property: Property): unknown {
  const problem = problemWith(stored, property);
  return problem ? refuseStored(property, problem) : stored;
}

/** Whether it is text that would have counted as not sent. */
export const isBlankStored = (stored: unknown, { intake }: Property, mode: number): boolean =>
  !isNothing(stored) && isBlank(stored) && !intake.keepsBlank && !(mode & EXACT);
