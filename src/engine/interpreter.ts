import { modeWithin } from '../plan/mode.js';
import type { Engine, Run, Step } from '../plan/plan.js';
import type { Scope } from '../plan/scope.js';
import type { Outcome } from '../waiting/pending.js';
import { spendOn } from './objects.js';
import { mapInScope } from './scoped/map.js';
import { settle } from './settle.js';
import { takeStep } from './steps.js';

const NO_NEEDS: Outcome[] = [];

const neededBy = ({ needs }: Step, outcomes: readonly Outcome[]): Outcome[] =>
  needs.map(({ index }) => outcomes[index]);

/** The reference engine: it walks the plan. */
export const interpret: Engine = (plan) => (input, run, depth, mode, tag, scope) => {
  spendOn(input, plan.properties.length, run);
  const object = { plan, input, run, depth, mode: modeWithin(plan, mode), tag, view: undefined, build: undefined };
  if (scope ?? plan.isScoped) return mapInScope(object, scope);
  // Each property has a step.
  const outcomes = new Array<Outcome>(plan.properties.length);
  for (const step of plan.steps) {
    const { index } = step.property;
    const needed = step.needs.length ? neededBy(step, outcomes) : NO_NEEDS;
    outcomes[index] = takeStep(step, outcomes[index], needed, object);
  }
  return settle(outcomes, object);
};

/** Generated code knows nothing of a scope. */
export const engineFor = (run: Run, scope: Scope | undefined): Engine => (scope ? interpret : run.engine);
