import { mistake } from '../errors/definition-error.js';
import type { ValueKind } from '../types/value-type.js';
import type { ConstraintDefinition } from './constraint.js';

/** Marks a built-in, in either build. It holds the rule's `test`, so that a copy with another test is not taken for one. */
export const BUILT_IN = Symbol.for('param-mapper.rule');

/** A built-in constraint. It describes itself as data, which messages, JSON Schema and HTML attributes all read. */
export interface Rule<Value = never> extends ConstraintDefinition<Value> {
  readonly [BUILT_IN]: unknown;
  readonly message: string;
  readonly details: Readonly<Record<string, unknown>>;
  /** The kinds of value that it can judge; any, if left out. */
  readonly kinds?: readonly ValueKind[];
  /** Says that `test` answers with a promise. */
  readonly isAsync?: true;
  /** The RegExp, where that is the whole test. */
  readonly pattern?: RegExp;
  /** Makes the test for `'decimal'` text, where that differs. */
  readonly forDecimals?: () => Rule<Value>['judge'];
  /** The test, given the one sibling that it needs, if any. It takes no `this`, so that generated code can call it directly. */
  readonly judge: (value: Value, sibling: unknown) => boolean | Promise<boolean>;
}

type Traits = Partial<Pick<Rule, 'details' | 'kinds' | 'needs' | 'wholeList' | 'isAsync' | 'pattern'>>;

/** `demand` ends the sentence "{label} must …". */
export function rule<Value>(name: string, demand: string, traits: Traits, judge: Rule<Value>['judge']): Rule<Value> {
  const sibling = traits.needs?.[0];
  const test: Rule<Value>['test'] = (value, ctx) => judge(value, sibling && ctx.values[sibling]);
  return { [BUILT_IN]: test, name, message: `{label} must ${demand}.`, details: {}, ...traits, judge, test };
}

/** JSON has no bigint, and issues are sent as JSON. */
export const asDetail = (value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);

export const TEXT: readonly ValueKind[] = ['text', 'decimal'];

/** Two mapped objects or files are never the same one. */
export const COMPARABLE: readonly ValueKind[] = [...TEXT, 'number', 'bigint', 'boolean', 'date'];

export const patternRule = (name: string, demand: string, pattern: RegExp, details = {}): Rule<string> =>
  rule(name, demand, { kinds: TEXT, pattern, details }, (text) => typeof text === 'string' && pattern.test(text));

/** Refuses sizes that are not whole numbers in rising order. */
export function checkSizes(factory: string, ...sizes: number[]): void {
  if (!sizes.every((size, index) => (Number.isInteger(size) || size === Infinity) && size >= (sizes[index - 1] ?? 0))) {
    mistake(`${factory}(${sizes.join(', ')})`, 'needs whole numbers from zero up, the lowest first.');
  }
}
