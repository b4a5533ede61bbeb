import { validationStorage } from '../../../foreign/class-validator.js';
import type { Class } from '../../../types/classes.js';

/** What class-validator is to pass over in a class. */
export interface Hidden {
  /** Keys whose rules are not run, and which are not refused or stripped either. */
  readonly keys: ReadonlySet<string>;
  /** Keys whose own rules are run, but not those of the class within them. */
  readonly nested: ReadonlySet<string>;
}

/** Runs `validate`, during which class-validator sees none of what is hidden. It reads its records before it waits for anything. */
export function withHidden<Result>(hiddenIn: (type: Class) => Hidden | undefined, validate: () => Result): Result {
  const records = validationStorage();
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
