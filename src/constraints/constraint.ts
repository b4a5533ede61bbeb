import type { Class } from '../types/classes.js';
import type { SchemaIssue } from '../types/json.js';
import type { Logic } from './logic.js';
import type { ConstraintName } from './named.js';

/** A type that is the user's to state. Unlike `unknown`, it lets them annotate a callback's argument, or not. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Unstated = any;

/** What a constraint may know beside its value. */
export interface ConstraintContext<Context = unknown> {
  /** The param's name, as declared. */
  readonly name: string;
  /** The call's `context` option. */
  readonly context: Context;
  /** The call's `signal` option. */
  readonly signal: AbortSignal | undefined;
  /** The values of the siblings named in `needs`. */
  readonly values: Readonly<Record<string, unknown>>;
  /** Another param's text, unchecked: one beside this param, or else one by its full name. */
  raw(name: string): string | undefined;
}

/** A constraint with a name of its own. A class with these members serves too. */
export interface ConstraintDefinition<Value = Unstated, Context = Unstated> {
  /** The code of its issue. */
  readonly name: string;
  /** Whether the converted value passes. */
  test(value: Value, ctx: ConstraintContext<Context>): boolean | PromiseLike<boolean>;
  /** Sibling properties that must pass first; their values are in `ctx.values`. */
  readonly needs?: readonly string[];
  /** Its message, in which `{label}` stands for the param. */
  readonly message?: string;
  /** On a list, tests the list rather than each item. */
  readonly wholeList?: boolean;
}

export interface SchemaResult {
  readonly issues?: readonly SchemaIssue[] | undefined;
}

/** As much of the Standard Schema interface as a constraint needs. */
export interface StandardSchema {
  readonly '~standard': { readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult> };
}

/**
 * Your own constraints' names, for the type checker:
 * `declare module 'param-mapper' { interface KnownConstraints { even: true } }`.
 */
export interface KnownConstraints {}

/** Whatever `@Constraint` takes. */
export type ConstraintSpec =
  | ConstraintName
  | keyof KnownConstraints
  | RegExp
  | ((value: Unstated) => boolean | PromiseLike<boolean>)
  | ConstraintDefinition
  | Class<ConstraintDefinition>
  | StandardSchema
  | Logic;
