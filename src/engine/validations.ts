import { repeats } from '../errors/discretion.js';
import { Fault, NoValue, REQUIRED } from '../errors/fault.js';
import type { Plan, Property, ValidationArguments, Validations } from '../plan/plan.js';
import { BAD_BYTES } from '../sources/charset.js';
import { nameOf } from '../types/classes.js';
import { mapItems } from './checks.js';
import { BLANK, isFailure, SKIPPED } from './outcome.js';
import { after, firstOf } from './pending.js';
import { callUser, type Place } from './place.js';
import { isPartial } from './steps.js';

type Rule = Validations['rules'][number];

const STAND_IN = 'the value';

/** class-validator's own message, with our label for the property, and never the value. */
function messageOf({ validation, validator }: Rule, args: ValidationArguments): string {
  const { message } = validation;
  const render = (given: ValidationArguments): string | undefined =>
    typeof message === 'function' ? message(given) : message || validator.instance.defaultMessage?.(given);
  let text = render(args);
  if (text && repeats(text, args.value)) {
    // Rendered again without the value: a word that is still there was not the value's.
    try {
      text = render({ ...args, value: STAND_IN, object: { ...args.object, [args.property]: STAND_IN } });
    } catch {
      text = undefined;
    }
  }
  const tokens: Record<string, string> = { property: '{label}', target: args.targetName, value: STAND_IN };
  return (text || '$property is not valid.')
    .replace(/^each value in /, Array.isArray(args.value) ? '' : '$&')
    .replace(
      /\$(property|target|value)|\$constraint(\d+)/g,
      (_, name, n) => tokens[name] ?? [args.constraints?.[n - 1]].flat().join(', '),
    );
}

function applyRule(rule: Rule, value: unknown, instance: object, place: Place): unknown {
  const { validation, validator } = rule;
  if (validation.validateIf && !validation.validateIf(instance, value)) return undefined;
  const { propertyName: property, constraints } = validation;
  const args = { value, object: instance, property, constraints, targetName: nameOf(instance.constructor) };
  let fault: Fault | undefined;
  const outcome = mapItems(value, +(!!validation.each && Array.isArray(value)), place, (item) =>
    after(
      callUser(place, () => validator.instance.validate(item, args)),
      (passed) => (passed ? item : (fault ??= new Fault(validator.name || validation.type, messageOf(rule, args)))),
    ),
  );
  return after(outcome, (settled) => (settled instanceof NoValue ? settled : undefined));
}

/** Runs class-validator's decorators on the built instance, and gives each property's new outcome. */
export function applyValidations(
  { properties }: Plan,
  slots: readonly unknown[],
  instance: object,
  at: Pick<Place, 'run' | 'input'>,
  mode: number,
): unknown[] {
  const isIncomplete = slots.some(isFailure);
  return properties.map((property) => {
    const outcome = slots[property.index];
    try {
      return validate(property, outcome, instance, { ...at, property, siblings: undefined }, mode);
    } catch (error) {
      // A condition may reach into a sibling that failed, and so is not there. That sibling's issue is the answer.
      if (isIncomplete && error instanceof TypeError) return SKIPPED;
      throw error;
    }
  });
}
function validate(property: Property, outcome: unknown, instance: object, place: Place, mode: number): unknown {
  const { validations } = property;
  if (!validations || isFailure(outcome)) return outcome;
  // Half of a surrogate pair, which JSON can spell, makes some of the stock validators throw.
  if ([outcome].flat().some((it) => typeof it === 'string' && /\p{Cs}/u.test(it))) return BAD_BYTES;
  const isAbsent = outcome === undefined || outcome === BLANK;
  const isLeftAlone = outcome === undefined && (isPartial(property, mode) || property.initial !== undefined);
  // What is absent is judged only under `@ValidateIf`, which leaves it to the rules to say whether it is required.
  if (isAbsent && (isLeftAlone || !validations.conditions.length)) return outcome;
  const value = isAbsent ? undefined : outcome;
  if (!validations.conditions.every((condition) => condition(instance, value))) return outcome;
  if (isAbsent && validations.isNeeded) return REQUIRED;
  // `nullable` has let the null in, so only the rules about presence judge it.
  const rules = validations.rules.filter(
    ({ validator }) => value !== null || /^is(?:Defined|NotEmpty)$/.test(validator.name ?? ''),
  );
  const failure = firstOf(rules, (rule) => applyRule(rule, value, instance, place));
  return after(failure, (settled) => (settled === undefined ? outcome : isAbsent ? REQUIRED : settled));
}
