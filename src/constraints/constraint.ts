import { mistake } from '../errors/definition-error.js';
import type { Class } from '../types/classes.js';
import type { SchemaType } from '../types/json.js';
import type { ConstraintName } from './named.js';

/** A type that is the user's to state. Unlike `unknown`, it lets them annotate a callback's argument, or not. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Unstated = any;

/** What `ctx.fail` may add to its issue. */
export interface FailOptions {
  /** What to blame within the value that was judged: a property, or a path such as `'lines[2].qty'` or `['lines', 2]`. */
  readonly at?: string | number | readonly (string | number)[];
  /** The issue's `details`, which also fill the placeholders of its message. */
  readonly details?: Readonly<Record<string, unknown>>;
  /** The HTTP status to answer with, such as 403 or 409. */
  readonly status?: number;
}

// `current` and `fail` are always there. They are optional so that a context which a test has written without them still
// compiles, and of no stated type so that they can be used with no `!`.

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
  /** The stored record that the request changes, if there is one. */
  readonly current?: Unstated;
  /** `fail(code, message?, { at, details, status })` ends the test with an issue of its own. */
  readonly fail?: Unstated;
}

/** The test of an `@AllowIf`. */
export type Permission = (ctx: ConstraintContext) => boolean | PromiseLike<boolean>;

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
  /** The HTTP status of its issue, as a number such as 409. */
  readonly status?: Unstated;
  /** The `details` of its issue, as an object. They also fill the placeholders of its message. */
  readonly details?: Unstated;
}

/** A constraint that judges all of a request's values at once, as with one query. */
export interface BatchConstraint<Value = Unstated, Context = Unstated> extends Omit<ConstraintDefinition, 'test'> {
  /** Whether each of the values passes, in their order. No value is given twice. */
  testMany(values: Value[], ctx: ConstraintContext<Context>): readonly boolean[] | PromiseLike<readonly boolean[]>;
  /** The most values for one call. */
  readonly batchSize?: number;
}

/** As much of the Standard Schema interface as a constraint needs. */
export interface SchemaConstraint {
  readonly '~standard': Pick<SchemaType['~standard'], 'validate'>;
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
  | BatchConstraint
  | Class<BatchConstraint>
  | SchemaConstraint
  | Logic;

/** Constraints joined by {@link and}, {@link or}, {@link not} or {@link all}. */
export interface Logic {
  /** The name of the function that made it. */
  readonly logic: 'and' | 'or' | 'not' | 'all';
  /** The constraints that it joins. */
  readonly operands: readonly ConstraintSpec[];
}

function join(logic: Logic['logic'], operands: ConstraintSpec[]): Logic {
  if (!operands.length) mistake(`${logic}()`, 'needs at least one constraint.');
  return { logic, operands };
}

/** Passes when each constraint passes. It stops at the first that fails, and reports that one. */
export const and = (...constraints: ConstraintSpec[]): Logic => join('and', constraints);

/** Passes when one of the constraints passes, trying them in order. */
export const or = (...constraints: ConstraintSpec[]): Logic => join('or', constraints);

/** Passes when the constraint fails. */
export const not = (constraint: ConstraintSpec): Logic => join('not', [constraint]);

/** Passes when each constraint passes. It runs them all, and reports each one that fails. */
export const all = (...constraints: ConstraintSpec[]): Logic => join('all', constraints);
