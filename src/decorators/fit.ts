import type { LoadedBy } from '../handlers/handler.js';
import type { ValueOf } from '../types/type-spec.js';

// These types let `tsc` check a decorator against its property. A misfit adds a member to the type of the decorator's
// second argument, and that member's name is the message which `tsc` then prints.

/** The property's type, from a standard decorator's context or a legacy one's key; `unknown` if it is private. */
type Declared<Target, Key> = Key extends keyof Target
  ? Target[Key]
  : Key extends { access: { set(object: never, value: infer Value): void } }
    ? Value
    : unknown;

type Present<T> = Exclude<T, null | undefined>;

type Holds<Property, Value> = [Value] extends [Property]
  ? unknown
  : { 'param-mapper: this type or handler gives a value that does not fit the property': Value };

/** Metadata says only `String` or `Number` for an enum or a union of literals. */
type NotLiteral<Property> = [Property] extends [string | number]
  ? Record<never, never> extends Record<Property, true>
    ? unknown
    : { 'param-mapper: an enum or a union of literals needs { type: enumOf(...) }': Property }
  : unknown;

type Listed<Type, Value> = Type extends readonly [unknown] ? (Value extends unknown[] ? Value : Value[]) : Value;

// prettier-ignore
type Fit<Property, Options> =
  Options extends { handler: infer Handler }
    ? Holds<Property, Listed<Options extends { type: infer Type } ? Type : undefined, LoadedBy<Handler>>>
  : Options extends { type: infer Type } ? Holds<Property, ValueOf<Type>>
  : 'type' extends keyof Options ? unknown
  : NotLiteral<Present<Property>>;

/** A property decorator, legacy or standard, that `tsc` refuses where its options do not fit the property. */
export type FittingDecorator<Options> = <Target, Key extends string | symbol | object>(
  target: Target,
  key: Key & Fit<Declared<Target, Key>, Options>,
  descriptor?: PropertyDescriptor,
) => void;

// The next two are what `FittingDecorator` comes to for the commonest options. They depend on less, so that `tsc` can
// reuse them, and check a class in a third of the time.

/** For a `type` that gives `Value`. */
export type Giving<Value> = <Target, Key extends string | symbol | object>(
  target: Target,
  key: Key & Holds<Declared<Target, Key>, Value>,
  descriptor?: PropertyDescriptor,
) => void;

/** For no `type` and no `handler`. */
export type Inferring = <Target, Key extends string | symbol | object>(
  target: Target,
  key: Key & NotLiteral<Present<Declared<Target, Key>>>,
  descriptor?: PropertyDescriptor,
) => void;

/** For options of which `tsc` knows nothing. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- No other type lets each of the above be assigned to it.
export type Unchecked = (target: any, key: any, descriptor?: PropertyDescriptor) => void;

/** A property decorator, legacy or standard. */
export type OnProperty = (
  target: unknown,
  key: string | symbol | ClassMemberDecoratorContext,
  descriptor?: PropertyDescriptor,
) => void;

/** A class decorator, legacy or standard. */
export type OnClass = (target: object, context?: ClassDecoratorContext) => void;

/** A decorator for a property or a class, legacy or standard. */
export type OnEither = (
  target: unknown,
  key?: string | symbol | DecoratorContext,
  descriptor?: PropertyDescriptor,
) => void;
