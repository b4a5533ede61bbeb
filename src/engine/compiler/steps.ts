import { BLANK, isValue, NULL } from '../../errors/outcome.js';
import type { Plan, Property, Step } from '../../plan/plan.js';
import type { Shape } from '../../shapes/kinds.js';
import type { Input } from '../../sources/groups.js';
import { type Outcome, Pending } from '../../waiting/pending.js';
import { givenValue } from '../build.js';
import type { Engine, Run } from '../run.js';
import { mapBlank, takeStep } from '../steps.js';
import { Code, onlyIf, Writer } from './code.js';
import { counted, type FastPath, frameCode, isInline, type Scope } from './fast-path.js';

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

function fastValue(scope: Scope): FastPath | undefined {
  const {
    property,
    variable,
    writer: { js },
  } = scope;
  if (property.external === 'given')
    return { when: js`true`, code: js`${variable} = ${givenValue}(${property.key}, input, run);` };
  const fastPath = isDirect(property) && property.shape.fastPath(scope);
  if (!fastPath) return undefined;
  const ifBlank = js`if (${variable} === ${BLANK}) ${variable} = ${counted}(${mapBlank}(${property}, ${frameCode(scope)}), run);`;
  const code = js`${fastPath.code} ${onlyIf(property.shape?.hasParamsBelow, ifBlank)}`;
  const mayBeAbsent = !property.isRequired && !property.isCheckbox;
  if (!mayBeAbsent) return { when: fastPath.when, code };
  return {
    when: js`${variable} === undefined || ${fastPath.when}`,
    code: js`if (${variable} !== undefined) { ${code} }`,
  };
}

function fastChecks(
  { needs }: Step,
  { property, variable, writer }: Scope,
  needed: readonly Code[],
): FastPath | undefined {
  const { laterChecks, shape } = property;
  const { js, join } = writer;
  const checks = laterChecks.filter(isInline);
  const areOnWholeValue = !shape?.levels || checks.every(({ wholeList }) => wholeList);
  if (checks.length < laterChecks.length || !areOnWholeValue) return undefined;
  const isValue = [variable, ...needed].map(
    (it) => js`(typeof ${it} === 'string' || typeof ${it} === 'number' || ${isSettledValue}(${it}))`,
  );
  const tests = checks.map(({ rule, fault, needs: [key] }) => {
    const sibling = needed[needs.findIndex((it) => it.key === key)] ?? js`undefined`;
    return js`if (!${rule.judge}(${variable}, ${sibling})) { ${variable} = ${fault}; run.nonValues++; }`;
  });
  return { when: join(isValue, ' && '), code: join(tests, ' else ') };
}

const isSettledValue = (outcome: Outcome): boolean =>
  outcome !== NULL && !(outcome instanceof Pending) && isValue(outcome);

/** The quick way through a step, for common input. It calls the rules directly, and holds none of its own. */
export function fastStep(step: Step, scope: Scope, needed: readonly Code[]): FastPath | undefined {
  if (step.part === 'value') return fastValue(scope);
  return step.part === 'checks' ? fastChecks(step, scope, needed) : undefined;
}

/** The interpreter's way through a step. */
export const slowStep =
  (plan: Plan, step: Step): CompiledStep =>
  (own, input, run, depth, mode, ...needed) =>
    counted(takeStep(step, own, needed, { plan, input, run, depth, mode, tag: undefined }), run);

/** A step as a function, whose code it shares with all steps that read alike. */
export function compileStep(plan: Plan, step: Step, compile: Engine): CompiledStep {
  const writer = new Writer();
  const { js, join } = writer;
  const needed = step.needs.map((_, index) => js`sibling${index}`);
  const fastPath = fastStep(
    step,
    { writer, compile, property: step.property, variable: js`value`, isItem: false },
    needed,
  );
  if (!fastPath) return slowStep(plan, step);
  const parameters = join([js`value, input, run, depth, mode`, ...needed], ', ');
  return writer.buildShared(js`function takeStep(${parameters}) {
    let code;
    if (!(${fastPath.when})) return ${slowStep(plan, step)}(${parameters});
    ${fastPath.code}
    return value;
  }`);
}
