import { Fault, typeFault } from '../errors/fault.js';
import { Failure, type Settled } from '../errors/outcome.js';
import { isExactJson, modeWithin, STRICT } from '../plan/mode.js';
import type { Frame, ObjectFrame, Plan, Run } from '../plan/plan.js';
import type { Input } from '../sources/input.js';
import { exceed } from '../sources/limits.js';
import { nestNames, ParamTree, withWholeKeys } from '../sources/tree.js';
import { type Raw, readObject } from '../sources/values.js';
import { spend, WORK } from '../sources/work.js';
import { isBlank } from '../types/text.js';

const NOT_OBJECT = typeFault('object', 'object');

/** Blank text and `null` leave an object out. An empty file does not: it is of the wrong type. */
export const isBlankValue = (raw: Raw): boolean => raw === null || (typeof raw !== 'object' && isBlank(raw));

type Opening = Pick<Frame, 'run' | 'depth' | 'mode'>;

/** The params of a nested object. Without a `plan`, its class is not known yet. */
export function openObject(raw: Raw, plan: Plan | undefined, { run, depth, mode: outer }: Opening): Input | Fault {
  const { limits } = run;
  const mode = plan ? modeWithin(plan, outer) : outer;
  if (raw instanceof Fault) return raw;
  // PHP writes an empty object as `[]`.
  if (Array.isArray(raw) && !raw.length && !(mode & STRICT)) return {};
  const input = readObject(raw, plan?.names ?? []);
  if (!input) return NOT_OBJECT;
  if (depth > limits.depth) exceed('depth', limits);
  if (plan && !plan.hasNesting) return input;
  return isExactJson(mode)
    ? withWholeKeys(input, limits, plan?.hasPaths ?? true)
    : nestNames(input, limits, plan?.names);
}

/** Counts the work of opening an object, a list or a record, with that many `values` in it. */
export const spendOn = (opened: Input | Raw, values: number, run: Run): void =>
  spend(run, values * WORK.value + (opened instanceof ParamTree ? WORK.nestedNames : 0));

export class ObjectFailure extends Failure {
  constructor(
    readonly object: ObjectFrame,
    /** Each property's outcome. */
    readonly outcomes: readonly Settled[],
    /** What is wrong with the object as a whole. */
    readonly own: readonly Failure[],
  ) {
    super();
    spend(object.run, WORK.failedObject);
  }
}
