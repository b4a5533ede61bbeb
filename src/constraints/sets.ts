import { mistake } from '../errors/definition-error.js';
import type { MessageKey } from '../errors/english.js';
import { defaultMessage } from '../errors/message.js';
import { asPattern } from '../types/text.js';
import { kindsHolding } from '../types/value-type.js';
import type { ConstraintDefinition } from './constraint.js';
import { asDetail, equalityRule, patternRule, type Rule } from './rule.js';

const ONE_OF = defaultMessage('one_of');

const listed = (values: readonly unknown[]): { values: readonly unknown[] } => ({
  values: Object.freeze(values.map(asDetail)),
});

/** Passes exactly these values. */
export function oneOf(...values: (string | number | bigint | boolean | Date)[]): ConstraintDefinition<unknown> {
  const traits = { kinds: values.flatMap(kindsHolding), details: listed(values), choices: values };
  return equalityRule('one_of', traits, (identity) => {
    const members = new Set(values.map(identity));
    return (value) => members.has(identity(value));
  });
}

/** Passes a value for which `isSame(value, member)` holds with one of the `values`. */
export function oneOfBy<Value, Member>(
  isSame: (value: Value, member: Member) => boolean,
  ...values: Member[]
): ConstraintDefinition<Value> {
  if (typeof isSame !== 'function') mistake('oneOfBy()', 'takes a function that compares two values first.');
  // Only `true` counts: a sort function's 0, or a promise, must not pass by being truthy or falsy.
  function test(value: Value): boolean {
    for (const member of values) {
      const answer = isSame(value, member);
      if (answer !== false) return answer;
    }
    return false;
  }
  const wording = { message: ONE_OF.template, ownMessage: ONE_OF, details: listed(values) };
  return { name: 'one_of_by', ...wording, test };
}

export function wordRule(key: MessageKey, words: readonly string[], traits = {}): Rule<string> {
  const choices = words.map(asPattern).join('|');
  return patternRule(key, new RegExp(`^(?:${choices})$`, 'i'), traits);
}

/** Passes one of the space-separated `words`, in any case. */
export function wordSet(words: string): ConstraintDefinition<string> {
  if (typeof words !== 'string') mistake('wordSet()', "takes its words as one text: wordSet('red green').");
  const values = words.trim().split(/\s+/);
  return { ...wordRule('one_of', values, { details: listed(values), choices: values }), name: 'word_set' };
}
