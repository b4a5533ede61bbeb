import { Fault } from '../../errors/fault.js';
import { BLANK, Failure } from '../../errors/outcome.js';
import { EXACT, PARTIAL, spellingIn } from '../../plan/mode.js';
import type { Engine, Property, Run, Shape } from '../../plan/plan.js';
import type { Check } from '../../plan/rules.js';
import type { ObjectShape } from '../../shapes/instance.js';
import { visit } from '../../shapes/kinds.js';
import type { ListShape } from '../../shapes/list.js';
import type { ScalarShape } from '../../shapes/scalar.js';
import { MADE } from '../../sources/input.js';
import { isStorable, takesText } from '../../types/exact.js';
import { stringType } from '../../types/text.js';
import type { RuleFacts, ValueType } from '../../types/value-type.js';
import { type Outcome, Pending } from '../../waiting/pending.js';
import { applyChecks } from '../checks.js';
import { EMPTIED } from '../filters.js';
import { admitItems, joinItems } from '../lists.js';
import { NULL_TEXT } from '../steps.js';
import { type Code, onlyIf, type Writer } from './code.js';
import { hasContent, quickly, surelyPasses } from './shortcuts.js';

// Generated code has the variables `input`, `run`, `depth` and `mode` of the object that is being mapped.

/** The quick way for one value: where `when` holds, `code` turns the variable into its outcome. */
export interface FastPath {
  readonly when: Code;
  readonly code: Code;
}

/** Where a fast path is written. */
export interface Scope {
  readonly writer: Writer;
  readonly compile: Engine;
  readonly property: Property;
  /** Holds first what was sent, and then its outcome. */
  readonly variable: Code;
  /** How many of the property's lists lie around the value. */
  readonly level: number;
}

/** Passes an outcome on, and counts it if it is a failure, a blank or pending. */
export function counted(outcome: Outcome, run: Run): Outcome {
  if (outcome === BLANK || outcome instanceof Failure || outcome instanceof Pending) run.nonValues++;
  return outcome;
}

function depthAndMode({ writer: { js }, level }: Scope): [depth: Code, mode: Code] {
  if (level) return [js`depth + ${level + 1}`, js`mode & ${~PARTIAL}`];
  return [js`depth + 1`, js`mode`];
}

export function frameCode(scope: Scope): Code {
  const [depth, mode] = depthAndMode(scope);
  return scope.writer
    .js`{ run, input, property: ${scope.property}, depth: ${depth}, mode: ${mode}, siblings: undefined, scope: undefined }`;
}

export const isInline = (check: Check): check is Check & { kind: 'rule' } =>
  check.kind === 'rule' && !check.rule.isAsync && check.rule.by === undefined;

/** Runs checks on any outcome, as the interpreter does. */
function checksCode(checks: readonly Check[], scope: Scope): Code {
  const { variable } = scope;
  const { js } = scope.writer;
  if (!checks.length) return js``;
  return js`${variable} = ${counted}(${applyChecks}(${variable}, ${checks}, ${frameCode(scope)}), run);`;
}

/**
 * The branches of an `if` that checks a value. They call the built-in rules directly, up to the first check that is
 * not one; the interpreter takes it from there.
 */
function inlineChecks(checks: readonly Check[], scope: Scope): Code[] {
  const [check, ...rest] = checks;
  if (!check) return [];
  if (!check.test) return [checksCode(checks, scope)];
  const { writer, variable } = scope;
  const { js } = writer;
  const { fault } = check;
  const facts: RuleFacts = check.kind === 'rule' ? check.rule : {};
  const shortcut = surelyPasses(writer, facts, variable);
  // A rule's pattern is the whole of its test.
  const test = facts.pattern
    ? js`typeof ${variable} === 'string' && ${facts.pattern}.test(${variable})`
    : js`${check.test}(${variable})`;
  const passes = js`${shortcut ?? js`false`} || ${test}`;
  return [js`if (!(${passes})) { ${variable} = ${fault}; run.nonValues++; }`, ...inlineChecks(rest, scope)];
}

function convertCode({ filtering, rules }: ScalarShape, type: ValueType, { writer, variable }: Scope): Code {
  const { js } = writer;
  const byType = quickly(
    writer,
    type,
    variable,
    js`${type.convert}(${variable}, ${spellingIn}(run, mode), ${rules.usage})`,
  );
  const converted = type === stringType ? variable : byType;
  if (!filtering) return converted;
  const filtered = filtering.filters.reduce((text, filter) => js`${filter}(${text})`, variable);
  return js`typeof ${variable} === 'string' && (${variable} = ${filtered}, !${hasContent(writer, variable)}) ? ${EMPTIED} : ${converted}`;
}

function scalarPath(shape: ScalarShape, scope: Scope): FastPath | undefined {
  const { valueType: type, filtering, rules } = shape;
  if (!type || type.kind === 'file' || filtering?.firstNumeric !== undefined || rules.watch) return undefined;
  const { writer, variable } = scope;
  const { js, join } = writer;
  const isNotNull = onlyIf(scope.property.intake.readsNull, js`&& ${variable} !== ${NULL_TEXT}`);
  const isExact = js`${isStorable}(${variable}) ${onlyIf(type !== stringType, js`&& ${takesText}(${type}, ${variable})`)}`;
  const takes = [
    js`typeof ${variable} === 'string' && ${hasContent(writer, variable)} ${isNotNull} && (!(mode & ${EXACT}) || ${isExact})`,
  ];
  const takesOwnKind = type.kind === 'boolean' || (type.kind === 'number' && !filtering?.ofNumbers.length);
  if (takesOwnKind) takes.unshift(js`typeof ${variable} === ${type.kind}`);
  const hasFailed = type.kind === 'date' ? js`${variable} instanceof ${Fault}` : js`typeof ${variable} === 'object'`;
  const branches = [js`if (${hasFailed}) run.nonValues++;`, ...inlineChecks(shape.checks, scope)];
  const code = js`${variable} = ${convertCode(shape, type, scope)}; ${join(branches, ' else ')}`;
  return { when: join(takes, ' || '), code };
}

function listPath({ item, filtering }: ListShape, scope: Scope): FastPath | undefined {
  if (filtering) return undefined;
  const { variable } = scope;
  const { js } = scope.writer;
  const each = js`item${scope.level}`;
  const itemScope = { ...scope, variable: each, level: scope.level + 1 };
  const fastItem = fastPathOf(item, itemScope);
  if (!fastItem) return undefined;
  return {
    when: js`${Array.isArray}(${variable})`,
    code: js`const items = ${variable}, before = run.nonValues;
      if ((${variable} = ${admitItems}(items.length, run)) !== undefined) run.nonValues++;
      else {
        ${variable} = new Array(items.length);
        for (let index = 0; index < items.length; index++) {
          let ${each} = items[index];
          if (${fastItem.when}) { ${fastItem.code} }
          else ${each} = ${counted}(${item}.mapItem(${each}, ${frameCode(itemScope)}), run);
          ${variable}[index] = ${each};
        }
        if (run.nonValues !== before) ${variable} = ${joinItems}(${variable}, undefined, run);
      }`,
  };
}

function objectPath(shape: ObjectShape, scope: Scope): FastPath | undefined {
  if (shape.skipsBlank || shape.plan.isScoped) return undefined;
  const { variable, compile } = scope;
  const { js } = scope.writer;
  const [depth, mode] = depthAndMode(scope);
  return {
    when: js`typeof ${variable} === 'object' && ${variable} !== null && !(mode & ${MADE})`,
    code: js`const mapped = ${compile(shape.plan)}(${variable}, run, ${depth}, ${mode}, undefined, true);
      if (mapped === undefined) ${variable} = ${counted}(${shape}.map(${variable}, ${frameCode(scope)}), run);
      else { ${variable} = mapped; ${checksCode(shape.checks, scope)} }`,
  };
}

/** Code that does what a shape's `map` does for common input. It must call the same rules, and hold none of its own. */
export function fastPathOf(shape: Shape, scope: Scope): FastPath | undefined {
  const none = (): undefined => undefined;
  return visit(shape, {
    scalar: (scalar) => scalarPath(scalar, scope),
    list: (list) => listPath(list, scope),
    object: (object) => objectPath(object, scope),
    record: none,
    json: none,
    union: none,
    wrapper: none,
  });
}
