import type { Fault } from '../errors/fault.js';
import type { DateParts } from './calendar.js';
import type { Identity, Order, Ordered } from './order.js';

/** What a converted value is; rules say which kinds they can judge. */
export type ValueKind = 'text' | 'number' | 'bigint' | 'decimal' | 'boolean' | 'date' | 'file';

/** The kinds that can equal a value which a declaration gives. */
export function kindsHolding(value: unknown): ValueKind[] {
  if (typeof value === 'string') return ['text', 'decimal'];
  if (typeof value === 'number') return ['number', 'decimal'];
  return [value instanceof Date ? 'date' : (typeof value as ValueKind)];
}

/** What the `strict` option takes. */
export type Strictness = boolean | 'json';

/** The call's say in how values are spelt. */
export interface Spelling {
  readonly strict: boolean;
  /** The call is under `strict: 'json'`. */
  readonly isExact?: boolean;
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

export const localeAt = (spelling: Spelling, usage: Usage): string | undefined =>
  usage.locale === null ? undefined : (usage.locale ?? spelling.locale);

export const LENIENT: Spelling = { strict: false, locale: undefined, timeZone: undefined };
export const CANONICAL: Spelling = { strict: true, locale: undefined, timeZone: undefined };
export const PLAIN_USAGE: Usage = { locale: undefined, inList: false };

// What a type or a constraint says about itself, as data, for JSON Schema and for HTML forms.

/** JSON Schema keywords. */
export type Keywords = Readonly<Record<string, unknown>>;

/** HTML attributes by name; `true` is one with no value. */
export type Attributes = Record<string, string | number | true>;

/** A type's canonical input, in JSON Schema. */
export interface SchemaFacts {
  readonly keywords: Keywords;
  /** In place of `keywords`, where OpenAPI 3.0 differs. */
  readonly openApiKeywords?: Keywords;
  /** For API documents, where a tool could not make a good one from the keywords. */
  readonly example?: string;
  /** The JSON type whose keywords can state constraints on the value. */
  readonly checkedAs?: 'string' | 'number' | 'boolean' | undefined;
  /** The pattern of text that is taken too, and that no keyword for numbers reaches. */
  readonly textPattern?: string;
  /** Under `strict: 'json'`, all the text that is taken in its place. */
  readonly exactText?: RegExp;
  /** Under `strict: 'json'`, further keywords, with which it says no more than the type takes. */
  readonly exactKeywords?: Keywords;
  /** The input is not the value itself, so a value cannot be quoted as input. */
  readonly isEncoded?: true;
}

/** One end of a range. */
export interface Bound {
  readonly side: 'min' | 'max';
  readonly value: Ordered;
  /** The value itself is outside the range. */
  readonly isOpen: boolean;
}

/** A type's control in an HTML form. */
export interface ControlFacts {
  /** The `type` of its input; none where it is a choice between options. */
  readonly input?: string;
  readonly attributes?: Attributes;
  /** The text that this input can show. It would drop any other, so that gets a text input. */
  readonly shows?: RegExp;
  /** Gives the `min` or `max` attribute. */
  readonly bound?: (bound: Bound, timeZone: string | undefined) => string | number | undefined;
  /** The control for text that says more than this one can show, with the way to spell that text for it. */
  readonly finer?: ControlFacts & { respell(text: string, timeZone: string | undefined): string | undefined };
}

/** What a constraint asks for. */
export interface RuleFacts {
  /** Bounds on the value, on the length of its text, or on the number of its items. */
  readonly bounds?: { readonly on: 'value' | 'length' | 'items'; readonly ends: readonly Bound[] };
  /** The only values that pass; beside a `pattern`, their usual spellings. */
  readonly choices?: readonly unknown[];
  /** The RegExp, where that is the whole test. */
  readonly pattern?: RegExp;
  /** Further keywords that all which passes also fits. */
  readonly keywords?: Keywords;
  /** Under `strict: 'json'`, still more, which few texts fit that would not pass. */
  readonly exactKeywords?: Keywords;
  readonly attributes?: Attributes;
}

/** The ends of the range from `min` to `max`, either of which may be left out. */
export function endsOf(range: { min?: Ordered; max?: Ordered }, isOpen = false): Bound[] {
  return (['min', 'max'] as const).flatMap((side) => {
    const value = range[side];
    return value === undefined ? [] : { side, value, isOpen };
  });
}
