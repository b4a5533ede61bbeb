// Under `strict: 'json'`, class-validator's rules alone say whether `null`, an absent value or a default will do.

import type { Finding } from '../engine/checks.js';
import { isFailure } from '../errors/outcome.js';
import { heard } from '../errors/promises.js';
import { frameOfMade, frameIn } from '../plan/mode.js';
import type { Frame } from '../plan/plan.js';
import { plansReachedFrom } from '../plan/properties.js';
import { WrapperShape } from '../shapes/shape.js';
import { DATA_FORMAT } from '../sources/input.js';
import { asRaw } from '../sources/values.js';
import { NOT_NULL } from '../types/exact.js';
import { after } from '../waiting/pending.js';
import { type Validation, validatorsOf } from './class-validator.js';
import { asParams } from './made.js';
import { isConditional, isNested, isStock } from './stated-types.js';

/** Whether the rules pass a value, for a document. Only stock rules can be asked without an instance. */
export function surelyTake(validations: readonly Validation[], value: unknown): boolean {
  const isMissing = value === undefined || value === null;
  if (validations.some((it) => isConditional(it) && (isMissing || it.name !== 'isOptional'))) return true;
  if (value === null && validations.some(isNested)) return false;
  return validations.every((validation) =>
    validatorsOf(validation).every(({ instance }) => {
      if (validation.validateIf) return true;
      if (!isStock(validation)) return !isMissing;
      const { propertyName: property, constraints, each } = validation;
      const args = { value, object: {}, property, constraints, targetName: '' };
      return (each ? [value].flat() : [value]).every((item) => heard(instance.validate(item, args)) === true);
    }),
  );
}

/** What `@ValidateNested` finds in a value that was not sent: `null`, or a default. */
export function judgeNested(value: unknown, frame: Frame): Finding {
  if (value === null) return NOT_NULL;
  const { shape } = frame.property;
  if (typeof value !== 'object' || !shape?.plans.length) return undefined;
  const plans = plansReachedFrom(shape.plans);
  const params = asParams(value, shape.levels, (it) =>
    plans.find(({ type }) => Object.getPrototypeOf(it) === type.prototype),
  );
  const held = shape instanceof WrapperShape ? shape.item : shape;
  const outcome = held.map(asRaw(params), frameOfMade(frameIn(DATA_FORMAT, frame)));
  return after(outcome, (it) => (isFailure(it) ? it : undefined));
}
