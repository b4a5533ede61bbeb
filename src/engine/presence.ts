import { mistake } from '../errors/definition-error.js';
import { type Fault, REQUIRED } from '../errors/fault.js';
import { asValue, isFailure, type Settled } from '../errors/outcome.js';
import type { Presence, Property } from '../plan/plan.js';
import { isSent } from '../waiting/pending.js';
import { isPartial, type ObjectFrame } from './run.js';
import { siblingValue } from './steps.js';

const UNCHECKED = asValue(false);

/** Applies the rules between siblings: marks in `outcomes` what they require, and gives the faults of the whole object. */
export function applyPresence(outcomes: Settled[], object: ObjectFrame): Fault[] {
  const { plan, mode } = object;
  const before = [...outcomes];
  const faults: Fault[] = [];
  // A checkbox that is not checked says as little as a field left empty.
  const isGiven = ({ index, isCheckbox }: Property): boolean =>
    isSent(before[index]) && !(isCheckbox && before[index] === UNCHECKED);
  // In a partial request, what is not mentioned keeps a stored value that no rule here can see.
  const isUnseen = (property: Property): boolean => before[property.index] === undefined && isPartial(property, mode);
  const isCleared = (property: Property): boolean =>
    isPartial(property, mode) && !isGiven(property) && !isUnseen(property);

  function require(...properties: Property[]): void {
    for (const { index } of properties) outcomes[index] = REQUIRED;
  }

  function holds({ sibling, test, property }: Presence & { kind: 'when' }): boolean {
    if (!test) return isGiven(sibling);
    const value = siblingValue(sibling, before[sibling.index], object);
    if (!isSent(value) || isFailure(value)) return false;
    const answer: unknown = test(value);
    if (typeof answer === 'boolean') return answer;
    mistake(property.subject, 'has a @RequiredIf whose test gave no boolean. Return true or false, at once.');
  }

  function apply(rule: Presence): void {
    if (rule.kind === 'when') {
      if (isGiven(rule.property)) return;
      if (holds(rule)) require(rule.property);
      else if (isCleared(rule.property) && isUnseen(rule.sibling)) require(rule.sibling);
      return;
    }
    const { properties } = rule;
    const given = properties.filter(isGiven).length;
    const unseen = properties.filter(isUnseen);
    const someCleared = properties.some(isCleared);
    if (rule.kind === 'some') {
      if (given < rule.count && (someCleared || !unseen.length)) faults.push(rule.fault);
    } else if (given) require(...properties.filter((property) => !isGiven(property)));
    else if (someCleared) require(...unseen);
  }

  plan.presence.forEach(apply);
  for (const properties of plan.linked) {
    if (properties.some(({ index }) => before[index] !== undefined)) require(...properties.filter(isUnseen));
  }
  return faults;
}
