import { mistake } from '../../errors/definition-error.js';
import type { Contents, FieldSet, Plan, Property, Shape } from '../../plan/plan.js';
import { valueTypeIn } from '../../plan/properties.js';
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

/** The entries of a stored list, set, record or map. */
export function entriesIn(stored: unknown, property: Property): [key: unknown, value: unknown][] {
  if (isNothing(stored)) return [];
  if (stored instanceof Map) return [...stored];
  if (Array.isArray(stored) || stored instanceof Set) return [...stored].map((item, index) => [index, item]);
  return Object.entries(asObject(stored) ?? refuseStored(property, 'it is no list or object'));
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

/** A stored value for a rule to read. One of another type would make a comparison pass or fail by chance, so it is an error. */
export function comparable(stored: unknown, property: Property): unknown {
  if (isNothing(stored) && property.presence.isRequired && !property.gates)
    refuseStored(property, 'it is required, but has no value there');
  const type = valueTypeIn(property);
  const misfit = type && leavesIn(stored, property.shape?.levels ?? 0, property).find((it) => !fits(it, type));
  if (misfit !== undefined)
    refuseStored(property, `its ${Object(misfit).constructor?.name} is not of the property's type`);
  return stored;
}
