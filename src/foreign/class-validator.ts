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
