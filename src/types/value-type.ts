import type { Fault } from '../errors/fault.js';
import type { DateParts } from './calendar.js';
import type { ControlFacts, SchemaFacts } from './facts.js';
import type { Identity } from './identity.js';
import type { Order } from './order.js';

/** What a converted value is; rules say which kinds they can judge. */
export type ValueKind = 'text' | 'number' | 'bigint' | 'decimal' | 'boolean' | 'date' | 'file';

/** The kinds that can equal a value which a declaration gives. */
export function kindsHolding(value: unknown): ValueKind[] {
  if (typeof value === 'string') return ['text', 'decimal'];
  if (typeof value === 'number') return ['number', 'decimal'];
  return [value instanceof Date ? 'date' : (typeof value as ValueKind)];
}

/** The call's say in how values are spelt. */
export interface Spelling {
  readonly strict: boolean;
  readonly locale: string | undefined;
  readonly timeZone: string | undefined;
}

/** The property's say in how its values are spelt. */
export interface Usage {
  /** Beats the call's locale. `null` is for text that a numeric filter has already made canonical. */
  readonly locale: string | null | undefined;
  readonly inList: boolean;
}

/** Turns one param that is not blank into a value, and says all that others need to know of such values. */
export interface ValueType<T = unknown> {
  readonly kind: ValueKind;
  /** Takes no `this`, so that generated code can call it directly. */
  readonly convert: (raw: unknown, spelling: Spelling, usage: Usage) => T | Fault;
  /** The text that converts back to this value, where `String` would not give it. */
  spell?(value: T, spelling: Spelling): string;
  /** The only values that it gives, for an enum. */
  readonly values?: readonly (string | number)[];
  /** The name of each of those, for a TypeScript enum. */
  readonly valueNames?: readonly string[] | undefined;
  /** What its text must match, where a RegExp says so. */
  readonly pattern?: RegExp;
  readonly order?: Order | undefined;
  /** Gives what two equal values share, where one value has several forms. */
  readonly identity?: Identity;
  /** How `@Fields` make one. */
  readonly parts?: DateParts<T>;
  /** It is false when it is not sent, and true when any of its repeats is. */
  readonly isCheckbox?: true;
  readonly schema: SchemaFacts;
  readonly control: ControlFacts;
}

export const spell = (type: ValueType, value: unknown, spelling: Spelling): string =>
  type.spell?.(value, spelling) ?? String(value);

export const localeAt = (spelling: Spelling, usage: Usage): string | undefined =>
  usage.locale === null ? undefined : (usage.locale ?? spelling.locale);

export const LENIENT: Spelling = { strict: false, locale: undefined, timeZone: undefined };
export const PLAIN_USAGE: Usage = { locale: undefined, inList: false };
