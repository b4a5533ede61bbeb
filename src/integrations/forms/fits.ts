// For values that the app has made itself, and that need not be of their property's type.

import { mistake } from '../../errors/definition-error.js';
import { Fault } from '../../errors/fault.js';
import type { Shape, Property } from '../../plan/plan.js';
import { visit } from '../../shapes/kinds.js';
import { type ValueType, LENIENT, PLAIN_USAGE } from '../../types/value-type.js';
import { spell } from './spelled.js';

export function couldBeOf(shape: Shape, value: unknown): boolean {
  if (value === null || value === undefined) return false;
  const isList = Array.isArray(value) || value instanceof Set;
  const isObject = (): boolean => typeof value === 'object' && !isList;
  return visit<Shape, boolean>(shape, {
    scalar: ({ valueType }) => !valueType || isValueOf(valueType, value),
    list: () => isList,
    record: isObject,
    object: isObject,
    union: isObject,
    json: () => true,
    wrapper: () => true,
  });
}

function isValueOf(type: ValueType, value: unknown): boolean {
  if (type.kind === 'file') return true;
  try {
    const again = type.convert(spell(type, value, LENIENT), LENIENT, PLAIN_USAGE);
    return !(again instanceof Fault) && typeof again === typeof value;
  } catch {
    // A type spells only its own values.
    return false;
  }
}

/** A database may give a date as text, or a decimal as a number. Any other object would be shown as nonsense. */
export function valueOfStored(type: ValueType, value: unknown, { subject }: Property): unknown {
  if (isValueOf(type, value)) return value;
  if (typeof value !== 'object' || !value) return type.convert(String(value ?? ''), LENIENT, PLAIN_USAGE);
  mistake(
    subject,
    `is stored as a ${value.constructor?.name}, which is not of its type. Give formFields a record with the class's own types.`,
  );
}
