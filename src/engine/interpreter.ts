import { Fault } from '../errors/fault.js';
import { GROUP_WORDS, spend } from '../sources/limits.js';
import { ParamTree } from '../sources/tree.js';
import { type Engine, modeWithin } from './run.js';
import { settle } from './settle.js';
import { takeStep } from './steps.js';
import { openObject } from './values.js';

/** The reference engine: it walks the plan. */
export const interpret: Engine = (plan) => (raw, run, depth, outerMode, tag) => {
  const input = openObject(plan, raw, run, depth);
  if (input instanceof Fault) return input;
  spend(plan.properties.length + (input instanceof ParamTree ? GROUP_WORDS : 0), run);
  const mode = modeWithin(plan, outerMode);
  const slots: unknown[] = plan.properties.map(() => undefined);
  for (const step of plan.steps) {
    const { index } = step.property;
    const needed = step.needs.map((sibling) => slots[sibling.index]);
    slots[index] = takeStep(plan, step, slots[index], needed, input, run, depth, mode);
  }
  return settle(plan, slots, input, run, depth, mode, tag);
};
