import { NoValue } from '../../errors/fault.js';
import type { Plan, Property, Step } from '../../plan/plan.js';
import type { Input } from '../../sources/groups.js';
import { BLANK } from '../outcome.js';
import type { Engine, Run } from '../run.js';
import { mapAbsent, takeStep } from '../steps.js';
import { Writer } from './code.js';
import { isInline, laneFor, noted } from './lanes.js';

/** Gives a property's outcome, from its param or its earlier outcome, and those of the siblings that the step needs. */
type CompiledStep = (
  own: unknown,
  input: Input,
  run: Run,
  depth: number,
  mode: number,
  ...needed: unknown[]
) => unknown;

/** Reads one param of one plain name, and nothing else. */
export const isDirect = ({ shape, fieldSet, from, transform, isPartial, param }: Property): boolean =>
  !!shape && !fieldSet && !from && !transform && !isPartial && param.keys.length === 1 && !param.isStem;

function valueStep(property: Property, otherwise: CompiledStep, compile: Engine): CompiledStep {
  const writer = new Writer();
  const { js } = writer;
  const lane = isDirect(property) && laneFor({ writer, property, compile }, property.shape!, js`value`);
  if (!lane) return otherwise;
  const blank = js`${noted}(${mapAbsent}(${property}, true, { run, input, property: ${property}, siblings: undefined }, mode), run)`;
  const done = property.shape!.kind === 'list' ? js`value === ${BLANK} ? ${blank} : value` : js`value`;
  const mayBeLeft = !property.isRequired && !property.isCheckbox;
  return writer.buildShared(js`function mapValue(value, input, run, depth, mode) {
    let code;
    if (${lane.when}) { ${lane.code} return ${done}; }
    ${mayBeLeft ? js`if (value === undefined) return value;` : js``}
    return ${otherwise}(value, input, run, depth, mode);
  }`);
}

function checksStep({ property: { laterChecks, shape }, needs }: Step, otherwise: CompiledStep): CompiledStep {
  const checks = laterChecks.filter(isInline);
  if (checks.length < laterChecks.length || checks.some(({ wholeList }) => wholeList !== (shape?.kind === 'list')))
    return otherwise;
  const writer = new Writer();
  const { js, join } = writer;
  const needed = needs.map((_, index) => js`sibling${index}`);
  const parameters = join([js`value, input, run, depth, mode`, ...needed], ', ');
  const lacking = [js`value`, ...needed].map(
    (it) => js`${it} === undefined || typeof ${it} === 'object' && (${it} === null || ${it} instanceof ${NoValue})`,
  );
  const tests = checks.map(({ rule, fault, needs: [key] }) => {
    const sibling = needed[needs.findIndex((it) => it.key === key)] ?? js`undefined`;
    return js`if (!${rule.judge}(value, ${sibling})) return ${noted}(${fault}, run);`;
  });
  return writer.buildShared(js`function checkValue(${parameters}) {
    if (${join(lacking, ' || ')}) return ${otherwise}(${parameters});
    ${join(tests)}
    return value;
  }`);
}

/** A step that calls the rules directly for common input, and for any other is the interpreter's. It holds no rule of its own. */
export function compileStep(plan: Plan, step: Step, compile: Engine): CompiledStep {
  const otherwise: CompiledStep = (own, input, run, depth, mode, ...needed) =>
    noted(takeStep(plan, step, own, needed, input, run, depth, mode), run);
  return step.part === 'value' ? valueStep(step.property, otherwise, compile) : checksStep(step, otherwise);
}
