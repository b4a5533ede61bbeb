import { type Validation, validatorsOf } from '../decorators/foreign/class-validator.js';
import { mistake } from '../errors/definition-error.js';
import type { Validations } from './plan.js';

export const isConditional = ({ type }: Validation): boolean => type === 'conditionalValidation';

/** `@ValidateNested` and `@Allow` ask for nothing that mapping does not do anyway. */
export function planValidations(
  validations: readonly Validation[],
  isOptional: boolean,
  subject: string,
): Validations | undefined {
  if (validations.some(({ groups }) => groups?.length)) {
    mistake(
      subject,
      "has class-validator's groups, which are not supported. Derive a class for each with pickOf, omitOf or partialOf.",
    );
  }
  if (validations.some(({ type }) => type === 'promiseValidation')) {
    mistake(subject, 'has @ValidatePromise, but a param is never a promise. Use a handler.');
  }
  const rules = validations.flatMap((validation) =>
    validatorsOf(validation).map((validator) => ({ validation, validator })),
  );
  const conditions = validations
    .filter(isConditional)
    .map(({ constraints }) => constraints![0]) as Validations['conditions'];
  const hasValidateIf = validations.some((it) => isConditional(it) && it.name !== 'isOptional');
  return rules.length || hasValidateIf ? { conditions, rules, isNeeded: !rules.length && !isOptional } : undefined;
}
