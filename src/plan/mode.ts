import { type Format, inFormat, JSON_FORMAT, JSON_OR_DATA, MADE } from '../sources/input.js';
import type { Strictness, Spelling } from '../types/value-type.js';
import type { Frame, Plan, Property, Run } from './plan.js';
import type { Scope } from './scope.js';

// The bits of a mode, which passes from an object to those within it. The input's format has those above them.
export const PARTIAL = 1;
export const REJECT = 2;
/** The call itself said what to do with unknown params, so no class can say otherwise. */
export const UNKNOWN_IS_SET = 4;

export const STRICT = 32;
/** Set beside `STRICT`, for `strict: 'json'`. */
export const EXACT = 64;
/** The call itself said how strict to be. */
export const STRICT_IS_SET = 128;

export const strictBits = (strict: Strictness): number =>
  strict === 'json' ? STRICT | EXACT : Number(!!strict) * STRICT;

export const withStrict = (mode: number, strict: Strictness): number => (mode & ~(STRICT | EXACT)) | strictBits(strict);

export function modeWithin({ unknown, strict }: Plan, outer: number): number {
  const mode = strict === undefined || outer & STRICT_IS_SET ? outer : withStrict(outer, strict);
  if (!unknown || mode & UNKNOWN_IS_SET) return mode;
  return unknown === 'reject' ? mode | REJECT : mode & ~REJECT;
}

/** The mode in which a whole request is read: as strictly as the strictest of its classes asks. */
export function modeAtTop(plans: readonly Plan[], mode: number): number {
  if (!plans.length) return mode;
  const bits = plans.reduce((all, plan) => all | (modeWithin(plan, mode) & (STRICT | EXACT)), 0);
  return withStrict(mode, false) | bits;
}

/** How values are spelt where this mode holds. A class may be more or less strict than its call. */
export function spellingIn({ settings }: Pick<Run, 'settings'>, mode: number): Spelling {
  if (!((mode ^ settings.mode) & (STRICT | EXACT))) return settings;
  const { locale, timeZone } = settings;
  return { strict: !!(mode & STRICT), isExact: !!(mode & EXACT), locale, timeZone };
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

/** The frame of what the app's own code has made of the value. */
export const frameOfMade = (frame: Frame): Frame => ({ ...frame, mode: frame.mode | MADE });

/** A form has many ways to spell a list, and leaves blanks. JSON needs none of that, so `strict` holds it to its schema. */
export const isStrictJson = ({ mode }: Pick<Frame, 'mode'>): boolean =>
  (mode & (STRICT | JSON_FORMAT | MADE)) === (STRICT | JSON_FORMAT) || (isExactJson(mode) && !(mode & MADE));

/** JSON's own types hold there, and nothing is blank. */
export const isExactJson = (mode: number): boolean => (mode & EXACT) !== 0 && (mode & JSON_OR_DATA) !== 0;

/** Whether it is for another library's rules to say if the property may be absent or `null`. */
export const isLeftToRules = ({ presence }: Property, mode: number): boolean => !!presence.byRules && !!(mode & EXACT);

/** The frame of a value that has waited for an earlier rule. */
export function paidFor({ run, input, property, depth, mode, siblings, scope }: Frame): Frame {
  return { run, input, property, depth, mode, siblings, scope, isPaidFor: true };
}
