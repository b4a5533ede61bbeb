import { Fault, typeFault } from '../errors/fault.js';
import { Failure, type Settled } from '../errors/outcome.js';
import type { Plan } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import { exceed, GROUP_WORDS, spend } from '../sources/limits.js';
import { nestNames, ParamTree } from '../sources/tree.js';
import { type Raw, readObject } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import type { ObjectFrame, Run } from './run.js';
import { noteStandIn } from './strict-json.js';

const NOT_OBJECT = typeFault('object', 'object');

/** Blank text and `null` leave an object out. An empty file does not: it is of the wrong type. */
export const isBlankValue = (raw: Raw): boolean => raw === null || (typeof raw !== 'object' && isBlank(raw));

/** The params of a nested object. Without a `plan`, its class is not known yet. */
export function openObject(raw: Raw, plan: Plan | undefined, run: Run, depth: number): Input | Fault {
  const { limits, settings } = run;
  if (raw instanceof Fault) return raw;
  // PHP writes an empty object as `[]`.
  if (Array.isArray(raw) && !raw.length && !settings.strict) return {};
  const input = readObject(raw, plan?.names ?? []);
  if (!input) return NOT_OBJECT;
  if (depth > limits.depth) exceed('depth', limits);
  if (plan && !plan.hasNesting) return input;
  const nested = nestNames(input, limits, plan?.names);
  if (nested !== input) noteStandIn(nested, input, run);
  return nested;
}

/** A small object costs so little that the limits on params and on JSON's objects are enough. */
const FREE_WORDS = 8;

export const wordsFor = ({ properties }: Plan): number => Math.max(0, properties.length - FREE_WORDS);

/** Counts the memory that one object takes. */
export function chargeFor(plan: Plan, input: Input, run: Run): void {
  spend(wordsFor(plan), run);
  if (input instanceof ParamTree) spend(GROUP_WORDS, run);
}

export class ObjectFailure extends Failure {
  readonly object: ObjectFrame;
  /** Each property's outcome. */
  readonly outcomes: readonly Settled[];
  /** What is wrong with the object as a whole. */
  readonly own: readonly Failure[];

  constructor(object: ObjectFrame, outcomes: readonly Settled[], own: readonly Failure[]) {
    super();
    this.object = object;
    this.outcomes = outcomes;
    this.own = own;
  }
}
