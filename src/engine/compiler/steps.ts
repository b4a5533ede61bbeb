import { BLANK, Failure } from '../../errors/outcome.js';
import type { Plan, Property, Step } from '../../plan/plan.js';
import type { Shape } from '../../shapes/kinds.js';
import type { Input } from '../../sources/groups.js';
import { type Outcome, Pending } from '../../waiting/pending.js';
import type { Engine, Run } from '../run.js';
import { mapBlank, takeStep } from '../steps.js';
import { onlyIf, Writer } from './code.js';
import { counted, frameCode, isInline } from './fast-path.js';

/** Gives a property's outcome, from its param or its earlier outcome, and those of the siblings that the step needs. */
type CompiledStep = (
  own: Outcome,
  input: Input,
  run: Run,
  depth: number,
  mode: number,
  ...needed: Outcome[]
) => Outcome;

/** Reads one param of one plain name, and nothing else. */
export function isDirect(property: Property): property is Property & { shape: Shape } {
  const { shape, fieldSet, from, transform, isPartial, param, parsesJson } = property;
  return (
    !!shape &&
    param.manner !== 'asSent' &&
    !parsesJson &&
    !fieldSet &&
    !from &&
    !transform &&
    !isPartial &&
    param.keys.length === 1 &&
    !param.isStem
  );
}

function valueStep(property: Property, otherwise: CompiledStep, compile: Engine): CompiledStep {
  if (!isDirect(property)) return otherwise;
  const writer = new Writer();
  const { js } = writer;
  const scope = { writer, compile, property, variable: js`value`, isItem: false };
  const fastPath = property.shape.fastPath(scope);
  if (!fastPath) return otherwise;
  const ifBlank = js`if (value === ${BLANK}) return ${counted}(${mapBlank}(${property}, ${frameCode(scope)}), run);`;
  const mayBeAbsent = !property.isRequired && !property.isCheckbox;
  return writer.buildShared(js`function mapValue(value, input, run, depth, mode) {
    let code;
    if (${fastPath.when}) {
      ${fastPath.code}
      ${onlyIf(property.shape.hasParamsBelow, ifBlank)}
      return value;
    }
    ${onlyIf(mayBeAbsent, js`if (value === undefined) return value;`)}
    return ${otherwise}(value, input, run, depth, mode);
  }`);
}

function checksStep({ property: { laterChecks, shape }, needs }: Step, otherwise: CompiledStep): CompiledStep {
  const checks = laterChecks.filter(isInline);
  const areOnWholeValue = !shape?.levels || checks.every(({ wholeList }) => wholeList);
  if (checks.length < laterChecks.length || !areOnWholeValue) return otherwise;
  const writer = new Writer();
  const { js, join } = writer;
  const needed = needs.map((_, index) => js`sibling${index}`);
  const parameters = join([js`value, input, run, depth, mode`, ...needed], ', ');
  const isNoValue = [js`value`, ...needed].map(
    (it) => js`${it} === undefined || ${it} === ${BLANK} ||
      typeof ${it} === 'object' && (${it} === null || ${it} instanceof ${Failure} || ${it} instanceof ${Pending})`,
  );
  const tests = checks.map(({ rule, fault, needs: [key] }) => {
    const sibling = needed[needs.findIndex((it) => it.key === key)] ?? js`undefined`;
    return js`if (!${rule.judge}(value, ${sibling})) return ${counted}(${fault}, run);`;
  });
  return writer.buildShared(js`function checkValue(${parameters}) {
    if (${join(isNoValue, ' || ')}) return ${otherwise}(${parameters});
    ${join(tests)}
    return value;
  }`);
}

/** A step that calls the rules directly for common input, and for any other is the interpreter's. It holds no rule of its own. */
export function compileStep(plan: Plan, step: Step, compile: Engine): CompiledStep {
  const otherwise: CompiledStep = (own, input, run, depth, mode, ...needed) =>
    counted(takeStep(step, own, needed, { plan, input, run, depth, mode, tag: undefined }), run);
  if (step.part === 'value') return valueStep(step.property, otherwise, compile);
  return step.part === 'checks' ? checksStep(step, otherwise) : otherwise;
}
