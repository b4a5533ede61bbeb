import type { Plan, Supply } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import type { Budget, Limits } from '../sources/limits.js';
import type { Parts } from '../sources/parts.js';
import type { Items } from '../sources/values.js';

import type { Spelling } from '../types/value-type.js';
import type { LoadGroup } from './loads.js';
import type { Scheduler } from './scheduler.js';

/** The options of a call, as the engines need them. */
export interface Settings extends Spelling {
  readonly context: unknown;
  readonly signal: AbortSignal | undefined;
  readonly limits: Limits;
  /** The mode at the top. */
  readonly mode: number;
  readonly supply: Supply | undefined;
}

// The bits of a mode, which passes from an object to those within it.
export const PARTIAL = 1;
export const REJECT = 2;
/** The call itself said what to do with unknown params, so no class can say otherwise. */
export const UNKNOWN_IS_SET = 4;

export function modeWithin({ unknown }: Plan, mode: number): number {
  if (!unknown || mode & UNKNOWN_IS_SET) return mode;
  return unknown === 'reject' ? mode | REJECT : mode & ~REJECT;
}

/** Maps an object onto one class. `tag` is the name of a union's param, which is never unknown. */
export type MapObject = (raw: object, run: Run, depth: number, mode: number, tag: string | undefined) => unknown;

export type Engine = (plan: Plan) => MapObject;

/** The state of one call. Its last four members are made only if it needs them. */
export interface Run extends Budget {
  readonly engine: Engine;
  readonly settings: Settings;
  /** The name of the call, if that cannot wait for a promise. */
  readonly syncCall: string | undefined;
  readonly root: Input;
  readonly parts: Parts | undefined;
  /** Rises whenever compiled code meets an outcome that is no value, so that it need not look at each one. */
  setbacks: number;
  scheduler: Scheduler | undefined;
  loads: LoadGroup | undefined;
  rawTexts: Map<Input, Map<string, string | undefined>> | undefined;
  /** The request's own indexes for each mapped list where they differ from the positions. */
  labels: Map<unknown, Items['labels']> | undefined;
}
