import type { Check, PlainTest } from '../plan/rules.js';

function testOf(check: Check): PlainTest | undefined {
  return check.kind === 'and' || check.kind === 'all' ? joinedTest('and', check.operands) : check.test;
}

/** The operands as one test, if each of them is a plain one. */
export function joinedTest(logic: 'and' | 'or' | 'not', operands: readonly Check[]): PlainTest | undefined {
  const tests = operands.flatMap((operand) => testOf(operand) ?? []);
  if (tests.length < operands.length) return undefined;
  if (logic === 'or') return (value) => tests.some((test) => test(value));
  const passesAll: PlainTest = (value) => tests.every((test) => test(value));
  return logic === 'and' ? passesAll : (value) => !passesAll(value);
}
