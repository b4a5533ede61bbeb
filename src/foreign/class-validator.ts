import { noteDecorated } from '../handlers/global-handlers.js';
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
  /** None for a rule on the class itself. */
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

interface ValidationStorage {
  addValidationMetadata(validation: { readonly target: Class }): void;
  readonly validationMetadatas: Map<unknown, Validation[]>;
  getTargetValidationMetadatas(type: Class, ...rest: unknown[]): Validation[];
  getTargetValidatorConstraints(constraintClass: unknown): Validator[];
}

/** Every copy of class-validator keeps its records under this global name, so it need not be imported, or even installed. */
const STORAGE = 'classValidatorMetadataStorage';

export const validationStorage = (): ValidationStorage | undefined => Reflect.get(globalThis, STORAGE);

/** One class's own decorators, in the order of their application: by property, and from the bottom up. */
export const ownValidations = (type: Class): Validation[] => validationStorage()?.validationMetadatas.get(type) ?? [];

export const validatedKeys = (type: Class): string[] =>
  ownValidations(type).flatMap(({ propertyName }) => propertyName || []);

export const validatorsOf = ({ constraintCls }: Validation): Validator[] =>
  validationStorage()?.getTargetValidatorConstraints(constraintCls) ?? [];

let watched: ValidationStorage | undefined;

/** The storage is made with class-validator's first decorator, which may come at any time. */
function whenMade(value: ValidationStorage): void {
  Object.defineProperty(globalThis, STORAGE, { value, writable: true, enumerable: true });
  watchValidations();
}

export function watchValidations(): void {
  const records = validationStorage();
  if (!(STORAGE in globalThis)) Reflect.defineProperty(globalThis, STORAGE, { set: whenMade, configurable: true });
  if (records === watched || !records) return;
  watched = records;
  const add = records.addValidationMetadata;
  records.addValidationMetadata = (validation) => {
    noteDecorated(validation.target);
    add.call(records, validation);
  };
}
