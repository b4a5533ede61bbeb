import type { Finding } from '../engine/checks.js';
import { eachItem } from '../engine/lists.js';
import { Memo } from '../engine/memo.js';
import type { Sight } from '../engine/unjudged.js';
import { callUser } from '../engine/user-code.js';
import { checkTypes } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import { asValue, type Failure, isFailure, type Settled, Several, SKIPPED } from '../errors/outcome.js';
import { heard, isThenable } from '../errors/promises.js';
import { repeats } from '../errors/redact.js';
import type { Frame, Property } from '../plan/plan.js';
import type { Input } from '../sources/input.js';
import type { Single } from '../sources/values.js';
import { spend, WORK } from '../sources/work.js';
import { hasText } from '../types/decimal-text.js';
import { after, afterMembers, awaited } from '../waiting/pending.js';
import type { Validation, ValidationArguments, Validator } from './class-validator.js';
import { holds, isUnseenSibling, unlessUnseen } from './conditions.js';
import { isAboutText, isStock, withCheckedBounds } from './stated-types.js';

// One of class-validator's rules, put to one value.

const ABOUT_PRESENCE = ['isDefined', 'isNotEmpty'];

/** The text that each property's values were converted from, by the params of its object. */
const TEXTS = new Memo<Input, Map<Property, Single[]>>();

export function noteText(sent: Single, { run, input, property }: Frame): void {
  const byProperty = TEXTS.get(run, input, () => (spend(run, WORK.judgedText), new Map()));
  const texts = byProperty.get(property) ?? [];
  texts.push(sent);
  byProperty.set(property, texts);
}

export function takeTexts({ run, input, property }: Frame): Single[] | undefined {
  const byProperty = TEXTS.tableIn(run).get(input);
  const texts = byProperty?.get(property);
  byProperty?.delete(property);
  return texts;
}

function asText(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString();
  return hasText(value) ? String(value) : value;
}

/** A converted value as the text that it was converted from or, if that is not known, in its own spelling. */
function textOf({ value, texts, frame }: Judged): unknown {
  const { shape, fieldSet } = frame.property;
  const { valueType, handler } = shape ?? fieldSet ?? {};
  const isRecord = shape?.levels && !shape.isList && !(value instanceof Map);
  if (!(valueType ?? handler) || isRecord || value === undefined || value === null) return value;
  const items: unknown[] = value instanceof Map ? [...value.values()] : [value].flat();
  if (!handler && items.every((item) => typeof item === 'string')) return value;
  const spelt = (texts?.length === items.length ? texts : items).map(asText);
  return Array.isArray(value) || value instanceof Map ? spelt : spelt[0];
}

/** A value that is being judged. */
export interface Judged {
  /** Where its property is a `Set`, it is still the list. */
  readonly value: unknown;
  readonly texts: readonly Single[] | undefined;
  readonly frame: Frame;
  /** None until the instance is built. */
  readonly sight: Sight | undefined;
  /** We have not converted it: it is `null`, absent or a default, and the rules alone say whether that will do. */
  readonly isUnconverted?: boolean;
}

/** The finding of a rule that has to wait for the instance. */
export const NEEDS_INSTANCE = new Several([]);

type BareArguments = Omit<ValidationArguments, 'value'> & { value: unknown; wasAsked: boolean };

function withoutInstance(
  { propertyName: property }: Validation,
  constraints: Validation['constraints'],
  targetName: string,
): BareArguments {
  const args = { value: undefined, wasAsked: false, property, constraints, targetName };
  return Object.defineProperty(args, 'object', { get: refuseInstance, enumerable: true }) as BareArguments;
}

function refuseInstance(this: BareArguments): never {
  this.wasAsked = true;
  throw new Error('The instance is not built yet.');
}

export class ValidationRule {
  private readonly isAboutText = isAboutText(this.validation);
  private readonly isStock = isStock(this.validation);
  private readsInstance = !this.isStock || !!this.validation.validateIf;
  private readonly constraints = withCheckedBounds(this.validation, this.targetName);
  #instance: Validator['instance'] | undefined;
  /** A stock rule's arguments. An app's own rule may have the name of one, and ask for the instance after all. */
  private readonly bare = withoutInstance(this.validation, this.constraints, this.targetName);

  constructor(
    readonly validation: Validation,
    private readonly validator: Validator,
    private readonly targetName: string,
  ) {}

  appliesTo(value: unknown, sight: Sight, frame: Frame): boolean {
    return !this.validation.validateIf || holds(this.validation.validateIf, value, sight, frame);
  }

  faultFor(value: unknown, instance: object): Fault {
    return validationFault(this.validation, this.validator, this.#argumentsFor(value, instance));
  }

  judge(judged: Judged): Finding {
    const { sight, frame } = judged;
    // `nullable` has let the null in, so only the rules about presence judge it.
    if (judged.value === null && !judged.isUnconverted && !ABOUT_PRESENCE.includes(this.validator.name ?? ''))
      return undefined;
    if (this.readsInstance && !sight) return NEEDS_INSTANCE;
    const needsText =
      this.isAboutText && !judged.isUnconverted && (typeof judged.value !== 'string' || frame.property.shape?.handler);
    const value = needsText ? textOf(judged) : judged.value;
    const whole = frame.property.isSet && Array.isArray(value) ? new Set(value) : value;
    if (!sight) return this.#judgeAtOnce(value, whole, judged);
    if (!this.appliesTo(whole, sight, frame)) return undefined;
    const args = this.#argumentsFor(whole, sight.instance);
    const ask = (item: unknown): unknown => callUser(frame, this, () => this.#ask(item, args, sight));
    return awaited(this.#judgeWith(value, args, judged, ask), frame.run, WORK.foreignRule);
  }

  #argumentsFor(value: unknown, object: object): ValidationArguments {
    const { validation, constraints, targetName } = this;
    return { value, object, property: validation.propertyName, constraints, targetName };
  }

  /** Where this meets anything that no stock rule does, the rule is left until the instance is there. */
  #judgeAtOnce(value: unknown, whole: unknown, judged: Judged): Finding {
    const args = this.bare;
    args.value = whole;
    args.wasAsked = false;
    try {
      // class-validator looks through all that it has made, each time that it is asked for one.
      const validator = (this.#instance ??= this.validator.instance);
      const ask = (item: unknown): boolean => {
        const answer = validator.validate(item, args);
        if (typeof answer !== 'boolean' && isThenable(heard(answer))) args.wasAsked = true;
        return !!answer;
      };
      let finding: Finding;
      if (this.validation.each) finding = this.#judgeWith(value, args, judged, ask);
      else if (!ask(whole)) finding = validationFault(this.validation, this.validator, args);
      if (!args.wasAsked) return finding;
    } catch {
      // If it throws again then, that counts.
    } finally {
      args.value = undefined;
    }
    this.readsInstance = args.wasAsked;
    return NEEDS_INSTANCE;
  }

  #ask(item: unknown, args: ValidationArguments, sight: Sight): unknown {
    try {
      const answer = this.validator.instance.validate(item, args);
      if (!isThenable(answer)) return answer;
      return answer.then(undefined, (error) => (isUnseenSibling(error, sight) ? SKIPPED : Promise.reject(error)));
    } catch (error) {
      if (isUnseenSibling(error, sight)) return SKIPPED;
      // A stock rule calls methods of an object, where the sender may have put data.
      if (this.isStock && error instanceof TypeError && typeof item === 'object') return false;
      throw error;
    }
  }

  #judgeWith(
    value: unknown,
    args: ValidationArguments,
    { frame: { run, property }, sight }: Judged,
    ask: (item: unknown) => unknown,
  ): Finding {
    let fault: Failure | undefined;
    const word = (): Fault => validationFault(this.validation, this.validator, args);
    const judge = (item: unknown): Finding =>
      after((item === null && property.presence.hasNullItems) || ask(item), (answer) => {
        if (answer === SKIPPED) return SKIPPED;
        return answer ? undefined : (fault ??= unlessUnseen(sight, word));
      });
    if (!this.validation.each) return judge(args.value);
    if (value instanceof Map) return afterMembers([...value.values()].map(judge), run, (all) => all.find(Boolean));
    if (!Array.isArray(value)) return judge(value);
    const list = eachItem(asValue(value), run, (item) => after(judge(item), (failure): Settled => failure ?? item));
    return after(list, (outcome) => (isFailure(outcome) ? outcome : undefined));
  }
}

const STAND_IN = 'the value';

type Render = (args: ValidationArguments) => string | undefined;

function redacted(render: Render, args: ValidationArguments): string | undefined {
  const text = render(args);
  if (!text || !repeats(text, args.value)) return text;
  // Rendered again without the value: a word that is still there was not the value's.
  const { property, constraints, targetName } = args;
  try {
    return render({
      property,
      constraints,
      targetName,
      value: STAND_IN,
      get object() {
        return { ...args.object, [property]: STAND_IN };
      },
    });
  } catch {
    return undefined;
  }
}

/** The fault with class-validator's own message, our label for the property, and never the value. */
export function validationFault({ message, type }: Validation, validator: Validator, args: ValidationArguments): Fault {
  const render: Render = (given) => {
    const text = typeof message === 'function' ? message(given) : message || validator.instance.defaultMessage?.(given);
    checkTypes(`${args.targetName}.${args.property}`, { message: text }, { message: 'string' });
    return text;
  };
  let text = redacted(render, args) || '$property is not valid.';
  if (Array.isArray(args.value)) text = text.replace(/^each value in /, '');
  const tokens: Record<string, string> = { property: '{label}', target: args.targetName, value: STAND_IN };
  const template = text.replace(
    /\$(property|target|value)|\$constraint(\d+)/g,
    (_, name, n) => tokens[name] ?? [args.constraints?.[n - 1]].flat().join(', '),
  );
  return new Fault(validator.name || type, { template });
}
