import type { Fault } from '../errors/fault.js';

/** What a converted value is; rules say which kinds they can judge. */
export type ValueKind = 'text' | 'number' | 'bigint' | 'decimal' | 'boolean' | 'date' | 'file';

/** The kinds that can equal a value which a declaration gives. */
export const kindsHolding = (value: unknown): ValueKind[] =>
  typeof value === 'string'
    ? ['text', 'decimal']
    : typeof value === 'number'
      ? ['number', 'decimal']
      : [value instanceof Date ? 'date' : (typeof value as ValueKind)];

/** The call's say in how values are spelt. */
export interface Spelling {
  readonly strict: boolean;
  readonly locale: string | undefined;
  readonly timeZone: string | undefined;
}

/** The property's say in how its values are spelt. */
export interface Site {
  /** Beats the call's locale. `null` is for text that a numeric filter has already made canonical. */
  readonly locale: string | null | undefined;
  readonly inList: boolean;
}

/** Turns one param that is not blank into a value. */
export interface ValueType<T = unknown> {
  readonly name: string;
  readonly kind: ValueKind;
  /** The only values that it gives, for an enum. */
  readonly values?: readonly (string | number)[];
  /** What its text must match, where a RegExp says so. */
  readonly pattern?: RegExp;
  /** Takes no `this`, so that generated code can call it directly. */
  readonly convert: (raw: unknown, spelling: Spelling, site: Site) => T | Fault;
}

export const localeAt = (spelling: Spelling, site: Site): string | undefined =>
  site.locale === null ? undefined : (site.locale ?? spelling.locale);

export const LENIENT: Spelling = { strict: false, locale: undefined, timeZone: undefined };
export const PLAIN_SITE: Site = { locale: undefined, inList: false };
