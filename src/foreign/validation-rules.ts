import type { InstanceRule, InstanceRules, InstanceTest } from '../constraints/instance-rule.js';
import { mistake } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import { repeats } from '../errors/redact.js';
import { BAD_BYTES } from '../sources/charset.js';
import { type Validation, type ValidationArguments, type Validator, validatorsOf } from './class-validator.js';
import { isAboutText } from './stated-types.js';

const STAND_IN = 'the value';
const ABOUT_PRESENCE = ['isDefined', 'isNotEmpty'];
const ABOUT_MISSING = [...ABOUT_PRESENCE, 'arrayNotEmpty', 'isNotEmptyObject'];

type Render = (args: ValidationArguments) => string | undefined;

function redacted(render: Render, args: ValidationArguments): string | undefined {
  const text = render(args);
  if (!text || !repeats(text, args.value)) return text;
  // Rendered again without the value: a word that is still there was not the value's.
  try {
    return render({ ...args, value: STAND_IN, object: { ...args.object, [args.property]: STAND_IN } });
  } catch {
    return undefined;
  }
}

/** class-validator's own message, with our label for the property, and never the value. */
function messageOf({ message }: Validation, validator: Validator, args: ValidationArguments): string {
  const render: Render = (given) => {
    if (typeof message === 'function') return message(given);
    return message || validator.instance.defaultMessage?.(given);
  };
  let text = redacted(render, args) || '$property is not valid.';
  if (Array.isArray(args.value)) text = text.replace(/^each value in /, '');
  const tokens: Record<string, string> = { property: '{label}', target: args.targetName, value: STAND_IN };
  return text.replace(
    /\$(property|target|value)|\$constraint(\d+)/g,
    (_, name, n) => tokens[name] ?? [args.constraints?.[n - 1]].flat().join(', '),
  );
}

class ValidationTest implements InstanceTest {
  readonly #validation: Validation;
  readonly #validator: Validator;
  readonly #args: ValidationArguments;
  #fault: Fault | undefined;

  constructor(validation: Validation, validator: Validator, args: ValidationArguments) {
    this.#validation = validation;
    this.#validator = validator;
    this.#args = args;
  }

  passes(item: unknown): boolean | PromiseLike<boolean> {
    return this.#validator.instance.validate(item, this.#args);
  }

  fault(): Fault {
    const code = this.#validator.name || this.#validation.type;
    return (this.#fault ??= new Fault(code, { template: messageOf(this.#validation, this.#validator, this.#args) }));
  }
}

const ruleOf = (validation: Validation, validator: Validator, targetName: string): InstanceRule => ({
  each: !!validation.each,
  isAboutText: isAboutText(validation),
  testFor(value, object) {
    // `nullable` has let the null in, so only the rules about presence judge it.
    if (value === null && !ABOUT_PRESENCE.includes(validator.name ?? '')) return undefined;
    if (validation.validateIf && !validation.validateIf(object, value)) return undefined;
    const { propertyName: property, constraints } = validation;
    return new ValidationTest(validation, validator, { value, object, property, constraints, targetName });
  },
});

const isBrokenText = (value: unknown): boolean => typeof value === 'string' && /\p{Cs}/u.test(value);

/** Half of a surrogate pair, which JSON can spell, makes some of the stock validators throw. */
function screen(value: unknown): Fault | undefined {
  const items = value instanceof Map ? [...value.values()] : value;
  const isBroken = Array.isArray(items) ? items.some(isBrokenText) : isBrokenText(items);
  return isBroken ? BAD_BYTES : undefined;
}

export const isConditional = ({ type }: Validation): boolean => type === 'conditionalValidation';

function refuseUnsupported(validations: readonly Validation[], subject: string): void {
  if (validations.some(({ groups }) => groups?.length)) {
    mistake(
      subject,
      "has class-validator's groups, which are not supported. Derive a class for each with pickOf, omitOf or partialOf.",
    );
  }
  if (validations.some(({ type }) => type === 'promiseValidation')) {
    mistake(subject, 'has @ValidatePromise, but a param is never a promise. Use a handler.');
  }
}

/** One property's decorators as rules. `@ValidateNested` and `@Allow` ask for nothing that mapping does not do anyway. */
export function validationRules(
  validations: readonly Validation[],
  isOptional: boolean,
  subject: string,
  className: string,
): InstanceRules | undefined {
  refuseUnsupported(validations, subject);
  const rules = validations.flatMap((it) => validatorsOf(it).map((validator) => ruleOf(it, validator, className)));
  const conditional = validations.filter(isConditional);
  const hasValidateIf = conditional.some(({ name }) => name !== 'isOptional');
  if (!rules.length && !hasValidateIf) return undefined;
  const conditions = conditional.map(({ constraints }) => constraints?.[0]) as InstanceRules['conditions'];
  const worded = validations.find(
    ({ name, type, each, message }) => message && !each && ABOUT_MISSING.includes(name ?? type),
  );
  const [wording] = worded ? validatorsOf(worded).map((validator) => ruleOf(worded, validator, className)) : [];
  const missing = (instance: object): Fault | undefined =>
    wording?.testFor(undefined, instance)?.fault().reworded('required');
  return { rules, conditions, isNeeded: !rules.length && !isOptional, missing, screen };
}
