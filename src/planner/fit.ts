import type { Condition } from '../decorators/declarations.js';
import { mistake } from '../errors/definition-error.js';
import { kindsHolding, type ValueType } from '../types/value-type.js';
import type { Check, Property } from '../plan/plan.js';

// A rule between siblings whose types do not fit would never act, or never pass.

const valueTypeIn = ({ shape, fieldSet }: Property): ValueType | undefined => (shape ?? fieldSet)?.valueType;

/** A `@RequiredIf`, with its test made to suit the sibling's type. */
export function fitCondition(condition: Condition, sibling: Property, subject: string): Condition {
  const { value } = condition;
  const type = valueTypeIn(sibling);
  if (value !== undefined && sibling.shape?.kind === 'record')
    mistake(
      subject,
      `has a @RequiredIf with a value, but ${sibling.subject} has keys and values. Give it a test instead.`,
    );
  if (value === undefined || !type) return condition;
  if (!(type.values?.includes(value as string) ?? kindsHolding(value).includes(type.kind))) {
    mistake(
      subject,
      `has a @RequiredIf with a value that ${sibling.subject} can never hold. Give it as that property's type has it.`,
    );
  }
  const { identity } = type;
  if (!identity) return condition;
  return { ...condition, test: (held) => [held].flat().map(identity).includes(identity(value)) };
}

/** Refuses a built-in that compares a property with a sibling of another kind. */
export function checkComparisons(check: Check, property: Property, siblingNamed: (key: string) => Property): void {
  if ('operands' in check) for (const operand of check.operands) checkComparisons(operand, property, siblingNamed);
  const [key] = check.needs;
  if (check.kind !== 'rule' || !check.rule.compares || key === undefined) return;
  const sibling = siblingNamed(key);
  const [own, other] = [property, sibling].map(valueTypeIn);
  const trait = check.rule.compares === 'order' ? 'order' : 'kind';
  if (sibling.shape?.levels || (own && other && own[trait] !== other[trait])) {
    mistake(
      property.subject,
      `cannot be compared with ${sibling.subject} by ${check.fault.code}. Both must be single values of one type.`,
    );
  }
}
