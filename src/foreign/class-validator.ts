import type { Class } from '../types/classes.js';

/** What class-validator hands to a validator and to a message function. */
export interface ValidationArguments {
  readonly value: unknown;
  readonly object: object;
  readonly property: string;
  readonly targetName: string;
  readonly constraints: readonly unknown[] | undefined;
}

/** What class-validator records for one decorator. */
export interface Validation {
  readonly type: string;
  readonly name?: string;
  readonly propertyName: string;
  readonly constraints?: readonly unknown[];
  readonly constraintCls?: unknown;
  readonly each?: boolean;
  readonly groups?: readonly string[];
  readonly message?: string | ((args: ValidationArguments) => string);
  readonly validateIf?: (object: object, value: unknown) => boolean;
}

export interface Validator {
  readonly name?: string;
  /** A getter that asks class-validator's container. */
  readonly instance: {
    validate(value: unknown, args: ValidationArguments): boolean | PromiseLike<boolean>;
    defaultMessage?(args: ValidationArguments): string;
  };
}

interface Storage {
  readonly validationMetadatas: Map<unknown, Validation[]>;
  getTargetValidationMetadatas(type: Class, ...rest: unknown[]): Validation[];
  getTargetValidatorConstraints(constraintClass: unknown): Validator[];
}

// Every copy of class-validator keeps its records here, so it need not be imported, or even installed.
const storage = (): Storage | undefined =>
  (globalThis as { classValidatorMetadataStorage?: Storage }).classValidatorMetadataStorage;

/** One class's own decorators, in the order of their application: by property, and from the bottom up. */
export const ownValidations = (type: Class): Validation[] => storage()?.validationMetadatas.get(type) ?? [];

export const validatedKeys = (type: Class): string[] => ownValidations(type).map(({ propertyName }) => propertyName);

export const validatorsOf = ({ constraintCls }: Validation): Validator[] =>
  storage()?.getTargetValidatorConstraints(constraintCls) ?? [];

/** What class-validator is to pass over in a class. */
export interface Hidden {
  /** Keys whose rules are not run, and which are not refused or stripped either. */
  readonly keys: ReadonlySet<string>;
  /** Keys whose own rules are run, but not those of the class within them. */
  readonly nested: ReadonlySet<string>;
}

/** Runs `validate`, during which class-validator sees none of what is hidden. It reads its records before it waits for anything. */
export function withHidden<Result>(hiddenIn: (type: Class) => Hidden | undefined, validate: () => Result): Result {
  const records = storage();
  if (!records) return validate();
  const read = records.getTargetValidationMetadatas;
  records.getTargetValidationMetadatas = (type, ...rest) => {
    const validations = read.call(records, type, ...rest);
    const hidden = hiddenIn(type);
    if (!hidden) return validations;
    const { keys, nested } = hidden;
    const shown = validations.filter(
      (it) => !keys.has(it.propertyName) && !(it.type === 'nestedValidation' && nested.has(it.propertyName)),
    );
    for (const propertyName of [...keys, ...nested]) shown.push({ type: 'whitelistValidation', propertyName });
    return shown;
  };
  try {
    return validate();
  } finally {
    records.getTargetValidationMetadatas = read;
  }
}
