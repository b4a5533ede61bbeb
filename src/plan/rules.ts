import type { BatchConstraint, ConstraintDefinition } from '../constraints/constraint.js';
import type { Rule } from '../constraints/rule.js';
import type { Fault } from '../errors/fault.js';
import type { Messages } from '../errors/message.js';
import type { MarkedFilter } from '../filters/filter.js';
import type { HandlerDefinition, KeyedHandler } from '../handlers/handler.js';
import type { Limits } from '../sources/limits.js';
import type { Reception } from '../sources/multipart/store.js';
import type { Class } from '../types/classes.js';
import type { SchemaOutput } from '../types/json.js';
import type { Spelling, Usage, ValueType } from '../types/value-type.js';

/** A user's handler or constraint. Where it came as a class, a container may supply another instance for each request. */
export interface Provided<T> {
  readonly instance: T;
  readonly type?: Class | undefined;
  /** Its method is written as an async function. */
  readonly waits?: boolean;
}

/** Gives one request's instance of a handler or constraint class, or a promise of it. */
export type Supply = (type: Class) => unknown;

export type HandlerMembers = HandlerDefinition<unknown, unknown, unknown> & Partial<Pick<KeyedHandler, 'key'>>;

export type ConstraintMembers = Partial<ConstraintDefinition<unknown, unknown> & BatchConstraint<unknown, unknown>>;

export interface PlannedHandler extends Provided<HandlerMembers> {
  /** None if it takes any JSON value. */
  readonly input: ValueType | undefined;
  readonly needs: readonly string[];
}

export interface PlannedLazyHandler {
  loaded?: PlannedHandler;
  load(supply: Supply | undefined): Promise<PlannedHandler>;
}

export type AnyHandler = PlannedHandler | PlannedLazyHandler;

/** The handler, unless it is lazy: nothing may be planned on what that says. */
export const unlessLazy = (handler: AnyHandler | undefined): PlannedHandler | undefined =>
  handler && 'instance' in handler ? handler : undefined;

/** Runs a Standard Schema. It gives at most `most` issues. With `prefersSync`, it makes no promise that it can do without. */
export type Validate = (value: unknown, most: number, prefersSync: boolean) => SchemaOutput | PromiseLike<SchemaOutput>;

/** A test that needs nothing but the value, answers at once, and runs no code of the app's. */
export type PlainTest = (value: unknown) => boolean;

interface AnyCheck {
  readonly fault: Fault;
  readonly needs: readonly string[];
  readonly wholeList: boolean;
  /** Where it is given, it is the whole check, and a value that fails it has the `fault`. */
  readonly test?: PlainTest | undefined;
}

export type Check = AnyCheck &
  (
    | { readonly kind: 'rule'; readonly rule: Rule<unknown> }
    | { readonly kind: 'changing'; now(timeZone: string | undefined): CheckOfNow }
    | {
        readonly kind: 'custom';
        readonly provided: Provided<ConstraintMembers>;
        /** For an instance that was made for one request, and may have a message of its own. */
        faultOf(instance: object): Fault;
      }
    | { readonly kind: 'schema'; readonly validate: Validate; readonly isReworded?: boolean }
    | { readonly kind: 'and' | 'or' | 'not' | 'all'; readonly operands: readonly Check[] }
  );

/** The filters for some text, and how to read a number in it. */
export interface Filtering {
  readonly filters: readonly MarkedFilter[];
  readonly usage: Usage;
  /** The position of the first filter that picks a number out of the text, if there is one. */
  readonly firstNumeric: number | undefined;
  /** Those that a JSON number meets, and that might change it. */
  readonly ofNumbers: readonly MarkedFilter[];
}

/** The options of a call, as the engines need them. */
export interface Settings extends Spelling {
  readonly isExact: boolean;
  readonly context: unknown;
  readonly current: object | undefined;
  readonly concurrency: number;
  readonly signal: AbortSignal | undefined;
  readonly limits: Limits;
  /** The call's, then its mapper's. */
  readonly messages: readonly Messages[];
  /** The mode at the top. */
  readonly mode: number;
  readonly supply: Supply | undefined;
  /** The caller takes a promise, but may have a use for an answer that comes at once. */
  readonly prefersSync: boolean;
  /** The call's part in its request's stored uploads. */
  readonly reception: Reception | undefined;
}

/** A check as it stands for one call. Its fault takes long to word, so that is left until a value fails. */
export interface CheckOfNow {
  readonly test: PlainTest;
  fault(): Fault;
}
