import { BLANK, Failure } from '../../errors/outcome.js';
import type { Check, Property } from '../../plan/plan.js';
import { type Outcome, Pending } from '../../waiting/pending.js';
import { applyChecks } from '../checks.js';
import { type Engine, PARTIAL, type Run } from '../run.js';
import type { Code, Writer } from './code.js';
import { surelyPasses } from './shortcuts.js';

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
  /** The value is an item of the property's list, rather than the property's own. */
  readonly isItem: boolean;
}

/** Passes an outcome on, and counts it if it is a failure, a blank or pending. */
export function counted(outcome: Outcome, run: Run): Outcome {
  if (outcome === BLANK || outcome instanceof Failure || outcome instanceof Pending) run.nonValues++;
  return outcome;
}

export function depthAndMode({ writer: { js }, isItem }: Scope): [depth: Code, mode: Code] {
  if (isItem) return [js`depth + 2`, js`mode & ${~PARTIAL}`];
  return [js`depth + 1`, js`mode`];
}

export function frameCode(scope: Scope): Code {
  const [depth, mode] = depthAndMode(scope);
  return scope.writer
    .js`{ run, input, property: ${scope.property}, depth: ${depth}, mode: ${mode}, siblings: undefined }`;
}

export const isInline = (check: Check): check is Check & { kind: 'rule' } =>
  check.kind === 'rule' && !check.rule.isAsync;

/** Runs checks on any outcome, as the interpreter does. */
export function checksCode(checks: readonly Check[], scope: Scope): Code {
  const {
    writer: { js },
    variable,
  } = scope;
  if (!checks.length) return js``;
  return js`${variable} = ${counted}(${applyChecks}(${variable}, ${checks}, ${frameCode(scope)}), run);`;
}

/**
 * The branches of an `if` that checks a value. They call the built-in rules directly, up to the first check that is
 * not one; the interpreter takes it from there.
 */
export function inlineChecks(checks: readonly Check[], scope: Scope): Code[] {
  const [check, ...rest] = checks;
  if (!check) return [];
  if (!isInline(check)) return [checksCode(checks, scope)];
  const { writer, variable } = scope;
  const { js } = writer;
  const { rule, fault } = check;
  const shortcut = surelyPasses(writer, rule, variable);
  // A rule's pattern is the whole of its test.
  const test = rule.pattern
    ? js`typeof ${variable} === 'string' && ${rule.pattern}.test(${variable})`
    : js`${rule.judge}(${variable})`;
  const passes = js`${shortcut ?? js`false`} || ${test}`;
  return [js`if (!(${passes})) { ${variable} = ${fault}; run.nonValues++; }`, ...inlineChecks(rest, scope)];
}
