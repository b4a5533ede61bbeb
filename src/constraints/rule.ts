import { mistake, shown } from '../errors/definition-error.js';
import type { MessageKey } from '../errors/english.js';
import { codeOf } from '../errors/fault.js';
import { defaultMessage, type Message } from '../errors/message.js';
import { type Identity, identityOf } from '../types/order.js';
import type { RuleFacts, ValueKind, ValueType } from '../types/value-type.js';
import type { ConstraintDefinition } from './constraint.js';

/** Marks a built-in, in either build. It holds the rule's `test`, so that a copy with another test is not taken for one. */
export const BUILT_IN = Symbol.for('param-mapper.rule');

/** The test, given the one sibling that it needs, if any. It takes no `this`, so that generated code can call it directly. */
export type Judge<Value> = (value: Value, sibling: unknown) => boolean | Promise<boolean>;

/** A built-in constraint. It describes itself as data, which messages, JSON Schema and HTML attributes all read. */
export interface Rule<Value = never> extends ConstraintDefinition<Value>, RuleFacts {
  readonly [BUILT_IN]: unknown;
  readonly message: string;
  readonly details: Readonly<Record<string, unknown>>;
  /** The kinds of value that it can judge; any, if left out. */
  readonly kinds?: readonly ValueKind[];
  /** Whether it can judge this type's values, where their kind does not say. */
  readonly suits?: (type: ValueType) => boolean;
  /** How it compares the value with its sibling's. */
  readonly compares?: 'equality' | 'order';
  /** The property by which it tells a list's rows apart. */
  readonly by?: string;
  /** The size past which no file passes, so that an upload can be dropped as it arrives. */
  readonly maxBytes?: number;
  /** The media type that it has found a file to be of, if it has passed that file. */
  readonly typeFound?: (file: File) => string | undefined;
  /** Says that `test` answers with a promise. */
  readonly isAsync?: true;
  readonly judge: Judge<Value>;
  /** Gives the rule as it stands for one call, where it changes from call to call. */
  readonly now?: (type: ValueType | undefined, timeZone: string | undefined) => RuleOfNow<Value>;
  /** Its `message` as it was made, which tells a reworded copy. */
  readonly ownMessage: Message;
  /** In place of that, for a type whose values are earlier and later. */
  readonly messageForDates?: Message;
  /** Makes the test for a type that has its own order or equality. */
  readonly judgeFor?: (type: Pick<ValueType, 'order' | 'identity'>) => Judge<Value>;
}

export interface RuleOfNow<Value> {
  readonly judge: Judge<Value>;
  /** All the rest of it, which only a value that fails has a use for. */
  whole(): Rule<Value>;
}

type Traits<Value> = Partial<Omit<Rule<Value>, 'name' | 'message' | 'test' | 'judge'>>;

/** A rule with this default message, whose key begins with its name. */
export function rule<Value>(key: MessageKey, traits: Traits<Value>, judge: Judge<Value>): Rule<Value> {
  const sibling = traits.needs?.[0];
  const test: Rule<Value>['test'] = (value, ctx) => judge(value, sibling && ctx.values[sibling]);
  const { ownMessage = defaultMessage(key) } = traits;
  const message = ownMessage.template;
  return { [BUILT_IN]: test, name: codeOf(key), message, ownMessage, details: {}, ...traits, judge, test };
}

/** A rule that tests for equality, as the property's type sees it. */
export function equalityRule<T>(key: MessageKey, traits: Traits<T>, judgeBy: (by: Identity) => Judge<T>): Rule<T> {
  const judgeFor: Rule<T>['judgeFor'] = (type) => judgeBy(type.identity ?? identityOf);
  return rule(key, { ...traits, judgeFor }, judgeBy(identityOf));
}

/** JSON has no bigint, and issues are sent as JSON. */
export const asDetail = (value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);

export const TEXT: readonly ValueKind[] = ['text', 'decimal'];

/** Two mapped objects or files are never the same one. */
export const COMPARABLE: readonly ValueKind[] = [...TEXT, 'number', 'bigint', 'boolean', 'date'];

export const patternRule = (key: MessageKey, pattern: RegExp, traits: Traits<string> = {}): Rule<string> =>
  rule(key, { ...traits, kinds: TEXT, pattern }, (text) => typeof text === 'string' && pattern.test(text));

/** Refuses sizes that are not whole numbers in rising order. */
export function checkSizes(factory: string, ...sizes: number[]): void {
  if (!sizes.every((size, index) => (Number.isInteger(size) || size === Infinity) && size >= (sizes[index - 1] ?? 0)))
    mistake(`${factory}(${shown(...sizes)})`, 'needs whole numbers from zero up, the lowest first.');
}

/** Whether the rule can judge values of this type. That of a loaded value is not known. */
export function suits({ kinds, suits }: Rule<unknown>, type: ValueType | 'object' | undefined): boolean {
  if (!type || !kinds) return true;
  return type !== 'object' && (suits?.(type) ?? kinds.includes(type.kind));
}
