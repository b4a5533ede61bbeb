import { BLANK, isValue } from '../../errors/outcome.js';
import type { Engine, Plan, Property, Run, Shape, Step } from '../../plan/plan.js';
import type { Input } from '../../sources/input.js';
import { valueIn } from '../../types/classes.js';
import { type Outcome, Pending } from '../../waiting/pending.js';
import { givenIn } from '../build.js';
import { modeOf } from '../pinned.js';
import { mapBlank, takeStep } from '../steps.js';
import { type Code, Writer } from './code.js';
import { counted, type FastPath, fastPathOf, frameCode, isInline, type Scope } from './fast-path.js';

/** Gives a property's outcome, from its param or its earlier outcome, and those of the siblings that the step needs. */
type CompiledStep = (own: Outcome, input: Input, run: Run, depth: number, mode: number, ...needs: Outcome[]) => Outcome;

/** Reads one param of one plain name, and nothing else. */
export function isDirect(property: Property): property is Property & { shape: Shape } {
  const { shape, fieldSet, param, intake, presence } = property;
  const hasPlainName =
    param.keys[0] === param.text && !intake.aliases.length && !param.isStem && param.manner !== 'asSent';
  return !!shape && hasPlainName && !fieldSet && !intake.parsesJson && !intake.from && !presence.partial;
}

function fastValue(scope: Scope): FastPath | undefined {
  const { property, variable } = scope;
  const { js } = scope.writer;
  if (property.external === 'given')
    return { when: js`true`, code: js`${variable} = ${valueIn}(${givenIn}(input), ${property.key});` };
  const fastPath = isDirect(property) && fastPathOf(property.shape, scope);
  if (!fastPath) return undefined;
  // Where a request has several parts, the format of an object or a list is that of the part which holds it.
  const withParamsBelow = js`const outer = mode;
    if (input === run.sent.parts) mode = ${modeOf}(${property}, input, run, mode);
    ${fastPath.code}
    if (${variable} === ${BLANK}) ${variable} = ${counted}(${mapBlank}(${frameCode(scope)}), run);
    mode = outer;`;
  const code = property.shape.hasParamsBelow ? withParamsBelow : fastPath.code;
  const mayBeAbsent = !property.presence.isRequired && !property.presence.isCheckbox;
  if (!mayBeAbsent) return { when: fastPath.when, code };
  const when = js`${variable} === undefined || ${fastPath.when}`;
  return { when, code: js`if (${variable} !== undefined) { ${code} }` };
}

function fastChecks({ needs, property }: Step, { variable, writer }: Scope, needed: Code[]): FastPath | undefined {
  const { laterChecks, shape } = property;
  const { js, join } = writer;
  const checks = laterChecks.filter(isInline);
  const areOnWholeValue = !shape?.levels || checks.every(({ wholeList }) => wholeList);
  if (checks.length < laterChecks.length || !areOnWholeValue || property.isSet) return undefined;
  const isValue = [variable, ...needed].map(
    (it) => js`(typeof ${it} === 'string' || typeof ${it} === 'number' || ${isSettledValue}(${it}))`,
  );
  const tests = checks.map(({ rule, fault, needs: [key] }) => {
    const sibling = needed[needs.findIndex((it) => it.key === key)] ?? js`undefined`;
    return js`if (!${rule.judge}(${variable}, ${sibling})) { ${variable} = ${fault}; run.nonValues++; }`;
  });
  return { when: join(isValue, ' && '), code: join(tests, ' else ') };
}

const isSettledValue = (outcome: Outcome): boolean => !(outcome instanceof Pending) && isValue(outcome);

/** The quick way through a step, for common input. It calls the rules directly, and holds none of its own. */
export function fastStep(step: Step, scope: Scope, needed: Code[]): FastPath | undefined {
  if (step.part === 'value') return fastValue(scope);
  if (step.part === 'checks') return fastChecks(step, scope, needed);
  const { variable, property } = scope;
  const { js } = scope.writer;
  if (step.isNeeded) return undefined;
  return {
    when: js`!(${variable} instanceof ${Pending})`,
    code: js`${variable} = ${counted}(${property.lastCheck}(${variable}, ${frameCode(scope)}), run);`,
  };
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
  const scope = { writer, compile, property: step.property, variable: js`value`, isItem: false };
  const fastPath = fastStep(step, scope, needed);
  if (!fastPath) return slowStep(plan, step);
  const parameters = join([js`value, input, run, depth, mode`, ...needed], ', ');
  return writer.buildShared(js`function takeStep(${parameters}) {
    let code;
    if (!(${fastPath.when})) return ${slowStep(plan, step)}(${parameters});
    ${fastPath.code}
    return value;
  }`);
}
