import type { MessageKey } from '../errors/english.js';
import { Refusal } from '../errors/fault.js';
import { type Budget, limitFault } from './limits.js';

/**
 * What each kind of work adds to a call's sum; docs/sources.md explains the same list. The prices follow the memory that each
 * kind keeps. At one price, either a table of plain values would be refused, or as many waiting ones would fill the heap.
 */
export const WORK = {
  value: 1,
  characterOfJsonText: 0.5,
  parsedObject: 16,
  copiedObject: 16,
  record: 16,
  failedObject: 16,
  waitingMember: 16,
  judgedText: 16,
  valueUnderCondition: 16,
  lookForBlanks: 32,
  waitingLogic: 32,
  foreignRule: 32,
  waitingCall: 64,
  rememberedRecord: 64,
  nestedNames: 64,
  file: 64,
  schemaIssue: 64,
  waitForSibling: 80,
} as const;

/** Adds to the call's work, and ends the call once that is past the limit. */
export function spend(budget: Budget, work: number, key?: MessageKey): void {
  if ((budget.spareWork -= work) < 0) throw new Refusal(limitFault('work', budget.limits, key));
}
