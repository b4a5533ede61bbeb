import { checkChoice, checkOptionNames, checkStrict, checkTypes, mistake } from '../errors/definition-error.js';
import type { TypeSpec, ValueOf } from '../types/type-spec.js';
import type { FittingDecorator, Giving, Inferring, OnClass, Unchecked } from './fit.js';
import { type DtoOptions, type FieldsOptions, NAMINGS, PARAM_OPTIONS, type ParamOptions } from './options.js';
import { decorator } from './record.js';

type None = Record<never, never>;

/** `tsc` prints this where an option is misspelt. */
interface NoSuchOption<Name> {
  readonly 'param-mapper: there is no such option': Name;
}

/** A generic `Options` would let a misspelt option through. */
type Exactly<Options, Known> = Options & Known & { [Name in Exclude<keyof Options, keyof Known>]: NoSuchOption<Name> };

type OtherOptions = Omit<ParamOptions, 'type' | 'handler'>;

/** `Keys` is inferred from what is given, and so keeps a misspelt option out. */
type Usual<Type, Keys extends string> = {
  readonly [Key in Keys]: Key extends keyof OtherOptions ? OtherOptions[Key] : unknown;
} & {
  readonly type?: Type;
};
/** Within a generic function, `tsc` puts the constraint in the place of `Type`. `Value` stands apart, so that it stays as it is. */
type UsualDecorator<Type, Value = ValueOf<Type>> = Type extends undefined ? Inferring : Giving<Value>;

/** `ReturnType<typeof Param>` says nothing of the options, and must hold what each signature gives. */
type AnyOrFitting<Options> = [ParamOptions, keyof ParamOptions] extends [Options, keyof Options]
  ? Unchecked
  : FittingDecorator<Options>;

// The last two signatures would do for all. Those before them are the usual cases, which `tsc` checks much sooner. With
// more than three for one number of arguments, it would explain a mistake by the last alone.

/** Maps the property from the param of its own name. */
export function Param(): Inferring;
/** Maps the property from the param of this name, or with these options from that of its own name. */
export function Param<
  const Type extends TypeSpec | undefined = undefined,
  Keys extends keyof OtherOptions | 'type' = never,
>(nameOrOptions: string | (Usual<Type, Keys> & object)): UsualDecorator<Type>;
/** Maps the property from the param `name`. */
export function Param<
  const Type extends TypeSpec | undefined = undefined,
  Keys extends keyof OtherOptions | 'type' = never,
>(name: string, options: Usual<Type, Keys>): UsualDecorator<Type>;
/** Maps the property from the param of its own name. */
export function Param<const Options extends ParamOptions = None>(
  options?: Exactly<Options, ParamOptions>,
): FittingDecorator<Options>;
/** Maps the property from the param `name`. */
export function Param<const Options extends ParamOptions = None>(
  name: string | undefined,
  options?: Exactly<Options, ParamOptions>,
): AnyOrFitting<Options>;
export function Param(first?: string | ParamOptions, second?: ParamOptions): unknown {
  const isNamed = typeof first === 'string';
  const options = (isNamed ? second : (first ?? second)) ?? {};
  // Without its brackets, a decorator is called with its property.
  if (!isNamed && (typeof second === 'string' || (second && 'kind' in second)))
    mistake('@Param', 'needs its brackets: @Param().');
  return decorator('Param', {
    property(declaration, subject) {
      if (declaration.param) mistake(subject, 'has two @Param decorators. Keep one.');
      const fix = "Write @Param('name', { type: … }), with either left out.";
      if (typeof options !== 'object' || Array.isArray(options) || first === '')
        mistake(subject, `has a @Param with the wrong arguments. ${fix}`);
      checkOptionNames(subject, options, PARAM_OPTIONS);
      checkTypes(subject, options, { label: 'string', description: 'string', aliases: 'list' });
      declaration.param = isNamed ? { ...options, name: first } : { ...options };
    },
  });
}

/** Maps the property from several params: the parts of a date, a mapped class's properties, or a handler's record. */
export function Fields(...names: [string, ...string[]]): FittingDecorator<None>;
/** Maps the property from several params, with `@Param`'s options and a `prefix` for the names. */
export function Fields<const Options extends FieldsOptions>(
  ...args: [string, ...string[], Exactly<Options, FieldsOptions>]
): FittingDecorator<Options>;
export function Fields(...args: (string | FieldsOptions)[]): unknown {
  const last = args.at(-1);
  const options = typeof last === 'object' && !Array.isArray(last) ? last : undefined;
  const names = (options ? args.slice(0, -1) : args) as string[];
  return decorator('Fields', {
    property(declaration, subject) {
      if (declaration.fields) mistake(subject, 'has two @Fields decorators. Keep one.');
      checkOptionNames(subject, options ?? {}, [...PARAM_OPTIONS, 'prefix']);
      checkTypes(subject, options ?? {}, { label: 'string', description: 'string', aliases: 'list', prefix: 'string' });
      declaration.fields = { ...options, names };
    },
  });
}

/** Sets a class's options. A class is mapped without it. */
export function Dto(options: DtoOptions = {}): OnClass {
  checkOptionNames('@Dto', options, ['unknown', 'naming', 'gradual', 'strict', 'from']);
  checkChoice('@Dto', 'unknown', options.unknown, ['drop', 'reject']);
  checkChoice('@Dto', 'naming', options.naming, NAMINGS);
  checkStrict('@Dto', options.strict);
  return decorator('Dto', {
    class(declaration) {
      declaration.options = { ...declaration.options, ...options };
    },
  });
}
