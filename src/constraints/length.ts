import type { MessageKey } from '../errors/english.js';
import { codeOf } from '../errors/fault.js';
import { endsOf } from '../types/facts.js';
import type { ConstraintDefinition } from './constraint.js';
import { checkSizes, type Rule, rule, TEXT } from './rule.js';

function hasCodePoints(text: string, min: number, max: number): boolean {
  let count = 0;
  for (let at = 0; at < text.length && count <= max; at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1) count++;
  return typeof text === 'string' && count >= min && count <= max;
}

function lengthRule(key: MessageKey, details: { min?: number; max?: number }): Rule<string> {
  checkSizes(codeOf(key), ...Object.values(details));
  const { min = 0, max = Infinity } = details;
  // A code point takes one or two units, so most texts need no counting.
  const surelyEnough = min * 2 - 1;
  const test = (text: string): boolean =>
    (text.length >= surelyEnough && text.length <= max) || hasCodePoints(text, min, max);
  return rule(key, { kinds: TEXT, details, bounds: { on: 'length', ends: endsOf(details) } }, test);
}

/** Passes text of `min` to `max` code points. */
export const length = (min: number, max: number): ConstraintDefinition<string> =>
  lengthRule(min === max ? 'length:exact' : 'length', { min, max });

/** Passes text of at least `min` code points. */
export const minLength = (min: number): ConstraintDefinition<string> => lengthRule('min_length', { min });

/** Passes text of at most `max` code points. */
export const maxLength = (max: number): ConstraintDefinition<string> => lengthRule('max_length', { max });
