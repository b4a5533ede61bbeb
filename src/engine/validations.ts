import type { ValidationArguments } from '../decorators/foreign/class-validator.js';
import { repeats } from '../errors/discretion.js';
import { Fault, NoValue, REQUIRED } from '../errors/fault.js';
import type { Property, Validations } from '../plan/plan.js';
import { nameOf } from '../types/classes.js';
import { mapItems } from './checks.js';
import { BLANK, isFailure } from './outcome.js';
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

/** Runs class-validator's decorators for one property of the built instance, and gives its new outcome. */
export function applyValidations(
  property: Property,
  outcome: unknown,
  instance: object,
  place: Place,
  mode: number,
): unknown {
  const { validations } = property;
  if (!validations || isFailure(outcome) || outcome === null) return outcome;
  const isAbsent = outcome === undefined || outcome === BLANK;
  const isLeftAlone = outcome === undefined && (isPartial(property, mode) || property.initial !== undefined);
  // What is absent is judged only under `@ValidateIf`, which leaves it to the rules to say whether it is required.
  if (isAbsent && (isLeftAlone || !validations.conditions.length)) return outcome;
  const value = isAbsent ? undefined : outcome;
  if (!validations.conditions.every((condition) => condition(instance, value))) return outcome;
  const failure = firstOf(validations.rules, (rule) => applyRule(rule, value, instance, place));
  return after(failure, (settled) => (settled === undefined ? outcome : isAbsent ? REQUIRED : settled));
}
