import { modeWithin } from '../plan/mode.js';
import type { Engine } from '../plan/plan.js';
import type { Outcome } from '../waiting/pending.js';
import { spendOn } from './objects.js';
import { settle } from './settle.js';
import { takeStep } from './steps.js';

/** The reference engine: it walks the plan. */
export const interpret: Engine = (plan) => (input, run, depth, mode, tag) => {
  spendOn(input, plan.properties.length, run);
  const object = { plan, input, run, depth, mode: modeWithin(plan, mode), tag };
  const outcomes: Outcome[] = plan.properties.map(() => undefined);
  for (const step of plan.steps) {
    const { index } = step.property;
    const needed = step.needs.map((sibling) => outcomes[sibling.index]);
    outcomes[index] = takeStep(step, outcomes[index], needed, object);
  }
  return settle(outcomes, object);
};
