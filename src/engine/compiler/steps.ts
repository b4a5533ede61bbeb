import { BLANK, isValue, NULL } from '../../errors/outcome.js';
import { PARTIAL } from '../../plan/mode.js';
import type { Engine, Plan, Property, Run, Shape, Step } from '../../plan/plan.js';
import { isRewritten } from '../../plan/properties.js';
import type { Input } from '../../sources/input.js';
import { asRaw } from '../../sources/values.js';
import { valueIn } from '../../types/classes.js';
import { type Outcome, Pending } from '../../waiting/pending.js';
import { givenIn } from '../build.js';
import { modeOf } from '../pinned.js';
import { mapBlank, mapSent, takeStep } from '../steps.js';
import { type Code, onlyIf, Writer } from './code.js';
import { counted, type FastPath, fastPathOf, frameCode, isInline, type Scope } from './fast-path.js';

/** Gives a property's outcome, from its param or its earlier outcome, and those of the siblings that the step needs. */
type CompiledStep = (own: Outcome, input: Input, run: Run, depth: number, mode: number, ...needs: Outcome[]) => Outcome;

/** Reads one param of one plain name, and nothing else. */
export function isDirect(property: Property): property is Property & { shape: Shape } {
  const { shape, fieldSet, param, intake } = property;
  const hasPlainName =
    param.keys[0] === param.text && !intake.aliases.length && !param.isPrefix && param.readAs !== 'asSent';
  return !!shape && hasPlainName && !fieldSet && !intake.parsesJson && !intake.from;
}

function sentPath(shape: Shape, scope: Scope): FastPath | undefined {
  const { property, variable } = scope;
  const { js } = scope.writer;
  const fastPath = fastPathOf(shape, scope);
  if (!fastPath || !shape.hasParamsBelow) return fastPath;

  // Where a request has several parts, the format of an object or a list is that of the part which holds it.
  const hasOwnMode = property.presence.partial ? js`true` : js`input === run.sent.parts`;
  const code = js`const outer = mode;
    if (${hasOwnMode}) mode = ${modeOf}(${property}, input, run, mode);
    ${fastPath.code}
    if (${variable} === ${BLANK}) ${variable} = ${counted}(${mapBlank}(${frameCode(scope)}), run);
    mode = outer;`;
  return { when: fastPath.when, code };
}

function fastValue(scope: Scope): FastPath[] {
  const { property, variable } = scope;
  const { js } = scope.writer;
  if (property.external === 'given')
    return [{ when: js`true`, code: js`${variable} = ${valueIn}(${givenIn}(input), ${property.key});` }];
  if (!isDirect(property)) return [];
  const { isRequired, isCheckbox, isNullable, partial } = property.presence;
  const mayBeAbsent = (!isRequired && !isCheckbox) || !!partial;
  const isAbsent = js`${variable} === undefined ${onlyIf(!mayBeAbsent, js`&& mode & ${PARTIAL}`)}`;
  const branches = [
    sentPath(property.shape, scope),
    { when: isAbsent, code: js`` },
    isNullable && !isRewritten(property) && { when: js`${variable} === null`, code: js`${variable} = ${NULL};` },
  ];
  return branches.filter((it) => !!it);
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

function fastLastCheck({ isNeeded }: Step, scope: Scope): FastPath | undefined {
  const { variable, property } = scope;
  const { js } = scope.writer;
  if (isNeeded) return undefined;
  return {
    when: js`!(${variable} instanceof ${Pending})`,
    code: js`${variable} = ${counted}(${property.lastCheck}(${variable}, ${frameCode(scope)}), run);`,
  };
}

/** The quick ways through a step, for common input, and `otherwise` for the rest. They call the rules directly, and hold none of their own. */
export function fastStep(step: Step, scope: Scope, needed: Code[], otherwise: Code): Code | undefined {
  const { js, join } = scope.writer;
  const later = (): FastPath | undefined =>
    step.part === 'checks' ? fastChecks(step, scope, needed) : fastLastCheck(step, scope);
  const paths = step.part === 'value' ? fastValue(scope) : [later()].filter((it) => !!it);
  if (!paths.length) return undefined;
  return join([...paths.map(({ when, code }) => js`if (${when}) { ${code} }`), otherwise], ' else ');
}

/** The interpreter's way through a step. */
export function slowStep(plan: Plan, step: Step): CompiledStep {
  const { property, part, needs } = step;
  const isRead = part === 'value' && isDirect(property) && !needs.length;
  if (!isRead)
    return (own, input, run, depth, mode, ...needed) =>
      counted(
        takeStep(step, own, needed, {
          plan,
          input,
          run,
          depth,
          mode,
          tag: undefined,
          view: undefined,
          build: undefined,
        }),
        run,
      );
  return (sent, input, run, depth, outer) => {
    const mode = modeOf(property, input, run, outer);
    return counted(
      mapSent(asRaw(sent), { run, input, property, depth: depth + 1, mode, siblings: undefined, scope: undefined }),
      run,
    );
  };
}

/** A step as a function, whose code it shares with all steps that read alike. */
export function compileStep(plan: Plan, step: Step, compile: Engine): CompiledStep {
  const writer = new Writer();
  const { js, join } = writer;
  const needed = step.needs.map((_, index) => js`sibling${index}`);
  const scope = { writer, compile, property: step.property, variable: js`value`, level: 0 };
  const parameters = join([js`value, input, run, depth, mode`, ...needed], ', ');
  const slow = slowStep(plan, step);
  const code = fastStep(step, scope, needed, js`return ${slow}(${parameters});`);
  if (!code) return slow;
  return writer.buildShared(js`function takeStep(${parameters}) {
    let code;
    ${code}
    return value;
  }`);
}
