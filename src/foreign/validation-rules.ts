import type { ConstraintSpec } from '../constraints/constraint.js';
import { readOwnParam } from '../engine/aliases.js';
import type { Finding } from '../engine/checks.js';
import { type Sight, Unjudged } from '../engine/unjudged.js';
import { mistake } from '../errors/definition-error.js';
import { Fault, REQUIRED } from '../errors/fault.js';
import { asValue, BLANK, type Failure, isFailure, isValue, NULL, type Settled, SKIPPED } from '../errors/outcome.js';
import { andThen, heard } from '../errors/promises.js';
import { isLeftToRules, isPartial } from '../plan/mode.js';
import type { Frame, LastCheck } from '../plan/plan.js';
import { isRewritten } from '../plan/properties.js';
import type { RuleSetting } from '../planner/merged.js';
import { BAD_BYTES } from '../sources/charset.js';
import { asRaw } from '../sources/values.js';
import { spend, WORK } from '../sources/work.js';
import { valueIn } from '../types/classes.js';
import { hasText, rounded } from '../types/decimal-text.js';
import { stringType } from '../types/text.js';
import { after, firstOf, type Outcome } from '../waiting/pending.js';
import { type Validation, validatorsOf } from './class-validator.js';
import { exempts, holds, unlessUnseen, type ValidateIf } from './conditions.js';
import { judgeNested } from './own-meaning.js';
import { areAllConditional, isAboutText, isConditional, isNested } from './stated-types.js';
import { type Judged, NEEDS_INSTANCE, takeTexts, validationFault, ValidationRule } from './validation.js';

const ABOUT_MISSING = ['isDefined', 'isNotEmpty', 'arrayNotEmpty', 'isNotEmptyObject'];

const isBrokenText = (value: unknown): boolean => typeof value === 'string' && /\p{Cs}/u.test(value);

/** Half of a surrogate pair, which JSON can spell, makes some of the stock validators throw. */
function hasBrokenText(value: unknown): boolean {
  const items = value instanceof Map ? [...value.values()] : value;
  return Array.isArray(items) ? items.some(isBrokenText) : isBrokenText(items);
}

const conditionOf = ({ constraints }: Validation): ValidateIf => constraints?.[0] as ValidateIf;

export function refuseUnsupportedRules(validations: readonly Validation[], subject: string): void {
  const fix = 'Derive a class for each with pickOf, omitOf or partialOf.';
  if (validations.some(({ groups }) => groups?.length))
    mistake(subject, `has class-validator's groups, which are not supported. ${fix}`);
  if (validations.some((it) => isConditional(it) && typeof conditionOf(it) !== 'function'))
    mistake(subject, 'has a @ValidateIf with no function.');
  if (validations.some(({ type }) => type === 'promiseValidation'))
    mistake(subject, 'has @ValidatePromise, but a param is never a promise. Use a handler.');
}

/** A rule that `registerDecorator` has put on a class, as a constraint of that class. */
export function classConstraints(validation: Validation, targetName: string): ConstraintSpec[] {
  refuseUnsupportedRules([validation], targetName);
  const { propertyName: property, constraints, validateIf } = validation;
  return validatorsOf(validation).map((validator) => (object: object) => {
    if (validateIf && !heard(validateIf(object, undefined))) return true;
    const args = { value: undefined, object, property, constraints, targetName };
    const answer = validator.instance.validate(undefined, args);
    return andThen(answer, (passes) => !!passes || validationFault(validation, validator, args)) as boolean;
  });
}

/** One property's decorators as its last check. `@ValidateNested` and `@Allow` ask for nothing that mapping does not do anyway. */
export class PropertyValidation {
  readonly #rules: readonly ValidationRule[];
  readonly #conditions: readonly ValidateIf[];
  readonly #hasIsOptional: boolean;
  /** The rule whose own message is for a missing value. */
  readonly #wording: ValidationRule | undefined;
  /** Each rule has a condition of its own, so those say whether it is required. */
  readonly #areAllConditional: boolean;
  readonly #takesTexts: boolean;
  readonly #isNested: boolean;
  readonly isEmpty: boolean;
  readonly #shared = new Map<Settled, Unjudged>();

  constructor(
    validations: readonly Validation[],
    className: string,
    private readonly setting: RuleSetting,
  ) {
    this.#rules = validations.flatMap((it) => validatorsOf(it).map((by) => new ValidationRule(it, by, className)));
    const conditional = validations.filter(isConditional);
    this.#conditions = conditional.filter(({ name }) => name !== 'isOptional').map(conditionOf);
    this.#hasIsOptional = conditional.length > this.#conditions.length;
    this.#wording = this.#rules.find(
      ({ validation: { name, type, each, message } }) => message && !each && ABOUT_MISSING.includes(name ?? type),
    );
    this.#areAllConditional = areAllConditional(validations) && setting.isTheirs;
    this.#takesTexts = validations.some(isAboutText);
    this.#isNested = validations.some(isNested);
    this.isEmpty = !this.#rules.length && !this.#conditions.length && !this.#isNested;
  }

  readonly check: LastCheck = (outcome, frame) => {
    const isMissing = outcome === undefined || outcome === NULL;
    if (isMissing && isLeftToRules(frame.property, frame.mode)) return this.#checkMissing(outcome, frame);
    const hasTexts = this.#takesTexts && frame.run.memos && frame.property.shape?.valueType?.kind !== 'text';
    const texts = hasTexts ? takeTexts(frame) : undefined;
    const exempt = this.#conditions.length ? this.#exempt(outcome, frame) : undefined;
    if (exempt) return exempt.outcome;
    if (isFailure(outcome) && outcome !== REQUIRED) return outcome;
    const isPresent = isValue(outcome) || outcome === NULL;
    const needsSight = this.#conditions.length || (!isPresent && (this.#wording || this.#areAllConditional));
    if (needsSight || frame.property.external) return this.#unjudged(outcome, texts, frame);
    if (!isPresent) return outcome;
    const value: unknown = outcome === NULL ? null : outcome;
    if (hasBrokenText(value)) return BAD_BYTES;
    if (value === null && this.#hasIsOptional) return outcome;
    return this.#judgeInChain(outcome, { value, texts, frame, sight: undefined });
  };

  #checkMissing(outcome: Settled, { property, mode }: Frame): Settled {
    const isLeftOut = outcome === undefined && isPartial(property, mode);
    const hasDefault = outcome === undefined && (property.presence.initial ?? null) !== null;
    if (isLeftOut || (this.#hasIsOptional && !hasDefault)) return outcome;
    return outcome === NULL ? this.#unjudgedNull : this.#unjudgedAbsent;
  }

  /** Puts `null`, nothing or the default to the rules, as class-validator would. */
  readonly #judgeMissing: Unjudged['judge'] = (outcome, sight, frame) => {
    if (outcome === REQUIRED) return this.#missing(sight, frame);
    const value = valueIn(sight.instance, frame.property.key);
    const finding = unlessUnseen(sight, (): Finding => {
      if (!this.#conditions.every((condition) => holds(condition, value, sight, frame))) return undefined;
      const first = firstOf(this.#rules, (rule) =>
        rule.judge({ value, texts: undefined, frame, sight, isUnconverted: true }),
      );
      return after(first, (failure) => failure ?? (this.#isNested ? judgeNested(value, frame) : undefined));
    });
    return after(finding, (failure): Settled => {
      if (!failure) return outcome;
      spend(frame.run, WORK.valueUnderCondition);
      return value === undefined && failure !== SKIPPED ? this.#missing(sight, frame) : failure;
    });
  };

  readonly #unjudgedNull = new Unjudged(NULL, this.#judgeMissing);
  readonly #unjudgedAbsent = new Unjudged(undefined, this.#judgeMissing);

  /** Most properties of a row may be absent, so they share one outcome. */
  #unjudged(outcome: Settled, texts: Judged['texts'], { run }: Frame): Unjudged {
    const known = this.#shared.get(outcome);
    if (known && !texts) return known;
    const made = new Unjudged(outcome, (now, sight, frame) =>
      this.#judgeSeeing(now, { value: undefined, texts, frame, sight }),
    );
    if (isValue(outcome) || texts) spend(run, WORK.valueUnderCondition);
    else this.#shared.set(outcome, made);
    return made;
  }

  /** Runs the rules up to the first that reads the instance. Only that and those after it wait. */
  #judgeInChain(outcome: Settled, judged: Judged): Settled {
    let position = 0;
    for (const rule of this.#rules) {
      const finding = rule.judge(judged) as Failure | undefined;
      if (finding) spend(judged.frame.run, WORK.foreignRule);
      if (finding === NEEDS_INSTANCE)
        return new Unjudged(outcome, (now, sight) => this.#judgeRest(now, { ...judged, sight }, position));
      // As in class-validator, its rules on other properties still see the value.
      if (finding) return new Unjudged(outcome, () => finding, finding);
      position++;
    }
    return outcome;
  }

  #judgeRest(outcome: Settled, judged: Judged, from: number): Outcome {
    if (isFailure(outcome)) return outcome;
    const first = unlessUnseen(judged.sight, () => firstOf(this.#rules, (rule) => rule.judge(judged), from));
    return after(first, (failure): Settled => failure ?? outcome);
  }

  #judgeSeeing(outcome: Settled, judged: Judged & { sight: Sight }): Outcome {
    const { sight, frame } = judged;
    const { property } = frame;
    if (outcome === REQUIRED) return this.#missing(sight, frame);
    const isComputed = property.external === 'computed';
    // A getter could only repeat what is wrong with the properties that it reads.
    if (isComputed && sight.isIncomplete) return outcome;
    let value: unknown = outcome === BLANK ? undefined : outcome;
    if (outcome === NULL) value = null;
    if (isComputed) value = heard(Reflect.get(sight.instance, property.key));
    if (hasBrokenText(value)) return BAD_BYTES;
    const isAbsent = value === undefined && !isComputed;
    const isLeftAlone =
      outcome === undefined && (isPartial(property, frame.mode) || property.presence.initial !== undefined);
    if ((isAbsent && isLeftAlone) || (this.#hasIsOptional && (value ?? null) === null)) return outcome;
    const finding = unlessUnseen(sight, (): Finding => {
      if (!this.#conditions.every((condition) => holds(condition, value, sight, frame))) return undefined;
      if (isAbsent) return this.#judgeAbsent(judged);
      return firstOf(this.#rules, (rule) => rule.judge({ ...judged, value }));
    });
    return after(finding, (failure): Settled => {
      if (!failure) return outcome;
      if (isAbsent && failure !== SKIPPED) return this.#missing(sight, frame);
      spend(frame.run, WORK.valueUnderCondition);
      return failure;
    });
  }

  /** What is absent is judged only under a condition, which leaves it to the rules to say whether it is required. */
  #judgeAbsent(judged: Judged & { sight: Sight }): Finding {
    if (!this.#conditions.length) {
      const isAskedFor =
        this.#areAllConditional && this.#rules.some((it) => it.appliesTo(undefined, judged.sight, judged.frame));
      return isAskedFor ? REQUIRED : undefined;
    }
    if (!this.#rules.length) return this.setting.isOptional ? undefined : REQUIRED;
    return firstOf(this.#rules, (rule) => rule.judge(judged));
  }

  #missing(sight: Sight, frame: Frame): Failure {
    const wording = this.#wording;
    const word = (): unknown =>
      wording?.appliesTo(undefined, sight, frame) && wording.faultFor(undefined, sight.instance);
    const fault = unlessUnseen(sight, word);
    if (!(fault instanceof Fault)) return REQUIRED;
    spend(frame.run, WORK.foreignRule);
    return fault.reworded('required');
  }

  /** The outcome of a value that we would refuse, but that a `@ValidateIf` lets through by name: a `null`, or an id for an object. */
  #exempt(outcome: Settled, frame: Frame): { readonly outcome: Settled } | undefined {
    const { key, shape, presence } = frame.property;
    const isMissed = outcome === BLANK || (outcome === undefined && presence.initial === undefined);
    const isMisfit =
      outcome instanceof Fault && outcome.code === 'type' && this.setting.isTheirs && this.setting.isUnstated;
    if (!shape || !(isMissed || isMisfit)) return undefined;
    const sent: unknown = readOwnParam(frame.property, frame);
    const isExempt = (value: unknown): boolean => this.#conditions.some((condition) => exempts(condition, key, value));
    const mayStandIn = hasText(sent) && !isRewritten(frame.property);
    if (isMisfit) return mayStandIn && isExempt(sent) ? { outcome: asValue(rounded(asRaw(sent))) } : undefined;
    if (this.#hasIsOptional || (sent !== null && sent !== '') || !isExempt(sent) || isExempt(undefined))
      return undefined;
    // Under a rule of ours, a blank stays absent: that rule has not judged it.
    const takesText = shape.valueType === stringType && !shape.levels && this.setting.isTheirs;
    if (sent === '') return { outcome: takesText ? asValue('') : outcome };
    return { outcome: this.setting.isTheirs ? asValue(null) : outcome };
  }
}
