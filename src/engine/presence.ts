import { mistake } from '../errors/definition-error.js';
import { type Fault, NoValue, REQUIRED } from '../errors/fault.js';
import type { Plan, Presence, Property } from '../plan/plan.js';
import { hasValue } from './outcome.js';
import { isPartial, siblingValue } from './steps.js';

/** Applies the rules between siblings: marks in `slots` what they require, and gives the faults of the whole object. */
export function applyPresence(plan: Plan, slots: unknown[], mode: number): Fault[] {
  const outcomes = [...slots];
  const faults: Fault[] = [];
  // A checkbox that is not checked says as little as a field left empty.
  const isSent = ({ index, isCheckbox }: Property): boolean =>
    hasValue(outcomes[index]) && !(isCheckbox && outcomes[index] === false);
  // In a partial request, what is not mentioned keeps a stored value that no rule here can see.
  const isUnseen = (property: Property): boolean => outcomes[property.index] === undefined && isPartial(property, mode);
  const isCleared = (property: Property): boolean =>
    isPartial(property, mode) && !isSent(property) && !isUnseen(property);
  const require = ({ index }: Property): unknown => (slots[index] = REQUIRED);

  function holds({ sibling, test, property }: Presence & { kind: 'when' }): boolean {
    if (!test) return isSent(sibling);
    const value = siblingValue(plan, sibling, outcomes[sibling.index], mode);
    if (!hasValue(value) || value instanceof NoValue) return false;
    const answer: unknown = test(value);
    return typeof answer === 'boolean'
      ? answer
      : mistake(property.subject, 'has a @RequiredIf whose test gave no boolean. Return true or false, at once.');
  }

  for (const rule of plan.presence) {
    if (rule.kind === 'when') {
      if (isSent(rule.property)) continue;
      if (holds(rule)) require(rule.property);
      else if (isCleared(rule.property) && isUnseen(rule.sibling)) require(rule.sibling);
      continue;
    }
    const { properties } = rule;
    const sent = properties.filter(isSent).length;
    const unseen = properties.filter(isUnseen);
    const someCleared = properties.some(isCleared);
    if (rule.kind === 'some') {
      if (sent < rule.count && (someCleared || !unseen.length)) faults.push(rule.fault);
    } else if (sent || someCleared) {
      (sent ? properties.filter((property) => !isSent(property)) : unseen).forEach(require);
    }
  }

  for (const properties of plan.linked) {
    if (properties.some(({ index }) => outcomes[index] !== undefined)) properties.filter(isUnseen).forEach(require);
  }
  return faults;
}
