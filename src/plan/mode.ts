import { type Format, inFormat, JSON_FORMAT } from '../sources/input.js';
import type { Frame, Plan, Property } from './plan.js';
import type { Scope } from './scope.js';

// The bits of a mode, which passes from an object to those within it. The input's format has those above them.
export const PARTIAL = 1;
export const REJECT = 2;
/** The call itself said what to do with unknown params, so no class can say otherwise. */
export const UNKNOWN_IS_SET = 4;

export function modeWithin({ unknown }: Plan, mode: number): number {
  if (!unknown || mode & UNKNOWN_IS_SET) return mode;
  return unknown === 'reject' ? mode | REJECT : mode & ~REJECT;
}

export const isPartial = ({ presence }: Property, mode: number): boolean =>
  (!!presence.partial || !!(mode & PARTIAL)) && !presence.isCurrent;

/** For a value that has no counterpart in the current record. */
export const withNothingStored = (scope: Scope | undefined): Scope | undefined =>
  scope && { current: scope.current, outer: scope.outer, stored: undefined, isUpdate: false };

/** The frame of a value's items. A partial request replaces a list, so each of them must be whole. */
export function frameOfItems({ run, input, property, depth, mode, siblings, scope }: Frame): Frame {
  return { run, input, property, depth: depth + 1, mode: mode & ~PARTIAL, siblings, scope: withNothingStored(scope) };
}

/** The frame of the same value, once it has been turned into another format. */
export function frameIn(format: Format, { run, input, property, depth, mode, siblings, scope }: Frame): Frame {
  return { run, input, property, depth, mode: inFormat(mode, format), siblings, scope };
}

/** A form has many ways to spell a list, and leaves blanks. JSON needs none of that, so `strict` holds it to its schema. */
export const isStrictJson = ({ run, mode }: Frame): boolean => run.settings.strict && !!(mode & JSON_FORMAT);
