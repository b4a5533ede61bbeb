import type { Messages } from '../errors/message.js';
import type { Plan, Property, Supply } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import type { Budget, Limits } from '../sources/limits.js';
import type { Parts } from '../sources/parts.js';
import type { Raw } from '../sources/values.js';
import type { Spelling } from '../types/value-type.js';
import type { Memory } from '../waiting/memo.js';
import type { Outcome } from '../waiting/pending.js';
import type { Scheduler } from '../waiting/scheduler.js';

/** The options of a call, as the engines need them. */
export interface Settings extends Spelling {
  readonly context: unknown;
  readonly signal: AbortSignal | undefined;
  readonly limits: Limits;
  /** The call's, then its mapper's. */
  readonly messages: readonly Messages[];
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

export const isPartial = (property: Property, mode: number): boolean => property.isPartial || !!(mode & PARTIAL);

/** Maps params onto one class. Its arguments are those of an {@link ObjectFrame}, kept apart for generated code. */
export type MapObject = (input: Input, run: Run, depth: number, mode: number, tag: string | undefined) => Outcome;

export type Engine = (plan: Plan) => MapObject;

/** The state of one call. It gets a scheduler and memos only if it needs them. */
export interface Run extends Budget, Memory {
  readonly engine: Engine;
  readonly settings: Settings;
  /** The name of the call, if that cannot wait for a promise. */
  readonly syncCall: string | undefined;
  readonly root: Input;
  readonly parts: Parts | undefined;
  /** Rises whenever generated code meets a failure, a blank or pending work, so that it need not look at each outcome. */
  nonValues: number;
  scheduler: Scheduler | undefined;
}

/** One object that is being mapped. */
export interface ObjectFrame {
  readonly plan: Plan;
  readonly input: Input;
  readonly run: Run;
  readonly depth: number;
  readonly mode: number;
  /** The name of a union's param, which is never unknown. */
  readonly tag: string | undefined;
}

/** One value that is being mapped. */
export interface Frame {
  readonly run: Run;
  /** The params of the object that holds the property. */
  readonly input: Input;
  readonly property: Pick<Property, 'subject' | 'param' | 'args' | 'keepsBlank' | 'isRequired'> &
    Partial<Pick<Property, 'from' | 'transform' | 'laterChecks'>>;
  /** That of the value itself. */
  readonly depth: number;
  readonly mode: number;
  /** The outcomes of the siblings that the work needs. */
  readonly siblings: ReadonlyMap<string, Outcome> | undefined;
  /** The list or record that the value is an item of. */
  readonly container?: Raw | undefined;
}

/** The frame of a value's items. A partial request replaces a list, so each of them must be whole. */
export function frameOfItems({ run, input, property, depth, mode, siblings }: Frame, container?: Raw): Frame {
  return { run, input, property, depth: depth + 1, mode: mode & ~PARTIAL, siblings, container };
}
