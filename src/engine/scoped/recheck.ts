import { REQUIRED } from '../../errors/fault.js';
import { asValue, type Failure, isFailure, Moved, type Settled } from '../../errors/outcome.js';
import type { FieldSet, Frame, Plan, Shape } from '../../plan/plan.js';
import { type Check, unlessLazy } from '../../plan/rules.js';
import type { Seen } from '../../plan/scope.js';
import { spend, WORK } from '../../sources/work.js';
import { identityOf } from '../../types/order.js';
import { after, afterMembers, firstOf, type Outcome } from '../../waiting/pending.js';
import { applyCheck, applyChecks, type Finding } from '../checks.js';
import { load } from '../loads.js';
import { idOf, isRecordId, textOfId } from '../rows.js';
import { valuesOf } from '../user-code.js';
import {
  asObject,
  asWhole,
  comparable,
  isNothing,
  isUnloaded,
  leafOf,
  leavesIn,
  levelsOf,
  planOf,
  refuseStored,
  UNLOADED,
} from './stored.js';

// A change to one property can make another's stored value wrong. So each rule that reads the one is put to the other.

/** One property's turn in an object that has a scope. */
export interface Turn {
  readonly frame: Frame;
  /** What the classes within its value need of this object, or of one above. */
  readonly innerNeeds: readonly string[];
  see(key: string): Seen;
  /** Runs on a stored object those rules of its class that read something which the request changes. */
  recheckObject(plan: Plan, stored: object, shownBy: string | undefined): Outcome;
}

const firstChanged = (keys: readonly string[], { see }: Turn): string | undefined =>
  keys.map((key) => see(key).changedBy).find(Boolean);

/** The first failure among the outcomes, as an issue of the property that the request has changed. */
function blaming(key: string, outcomes: Outcome[], { run }: Frame): Finding {
  spend(run, outcomes.length * WORK.value);
  return afterMembers(outcomes, run, (settled): Failure | undefined => {
    const failure = settled.find(isFailure);
    return failure && new Moved(failure, { to: 'changed', key });
  });
}

/** Loads stored values again, with what their handler now gets. If it cannot tell their ids, the request must send them. */
function reload(held: Shape | FieldSet, leaves: readonly unknown[], turn: Turn): Finding {
  const { frame } = turn;
  const key = firstChanged(held.needs, turn);
  if (!key || !leaves.length) return undefined;
  const handler = unlessLazy(held.handler);
  const areOwnNeeds = held.needs.length === leafOf(held).needs.length;
  const ids = handler && areOwnNeeds ? leaves.map((leaf) => idOf(leaf, handler, frame)) : [undefined];
  if (!handler || ids.includes(undefined)) return REQUIRED;
  const loads = ids.map((id) =>
    load(handler, asValue(id), isRecordId(id) ? textOfId(id, handler) : identityOf(id), frame),
  );
  return blaming(key, loads, frame);
}

function recheckObjects(held: Shape | FieldSet, leaves: readonly unknown[], turn: Turn, shownBy?: string): Finding {
  const { property } = turn.frame;
  const key = firstChanged(turn.innerNeeds, turn) ?? shownBy;
  if (!key || !held.plans.length) return undefined;
  const outcomes = leaves.map((leaf) => {
    const stored = asObject(asWhole(leaf, property)) ?? refuseStored(property, 'it is no object');
    return turn.recheckObject(
      planOf(stored, held) ?? refuseStored(property, 'its class cannot be told'),
      stored,
      shownBy,
    );
  });
  return blaming(key, outcomes, turn.frame);
}

/** What was hidden may never have been put to the checks on each value. */
function recheckLeaves(held: Shape | FieldSet, stored: unknown, { frame }: Turn, shownBy?: string): Finding {
  const { checks } = leafOf(held);
  if (!shownBy || !checks.length) return undefined;
  const leaves = leavesIn(comparable(stored, frame.property), levelsOf(held), frame.property);
  return blaming(
    shownBy,
    leaves.map((leaf) => applyChecks(asValue(leaf), checks, frame)),
    frame,
  );
}

/**
 * Puts a stored value to its handler, and to the rules of the classes within it. `shownBy` is the key by which the request
 * changes what an `@OnlyIf` on it reads.
 */
export function recheckValue(held: Shape | FieldSet, stored: unknown, turn: Turn, shownBy?: string): Finding {
  const { property } = turn.frame;
  const isRead = !!(firstChanged(held.needs, turn) ?? firstChanged(turn.innerNeeds, turn));
  if (isRead && isUnloaded(stored, property)) refuseStored(property, UNLOADED);
  if (isNothing(stored) || !(isRead || shownBy)) return undefined;
  const leaves = leavesIn(stored, levelsOf(held), property);
  const rechecks = [
    (): Finding => reload(held, leaves, turn),
    (): Finding => recheckObjects(held, leaves, turn, shownBy),
    (): Finding => recheckLeaves(held, stored, turn, shownBy),
  ];
  return firstOf(rechecks, (recheck) => recheck());
}

/** Puts a stored value to the property's constraints. */
export function recheckConstraints(own: Seen, turn: Turn): Finding {
  const { frame } = turn;
  const { laterChecks, shape } = frame.property;
  return firstOf(laterChecks, (check: Check): Finding => {
    // A change that shows a hidden property brings all of these into play.
    const key = firstChanged(check.needs, turn) ?? own.changedBy;
    const stored: unknown = key && own.value();
    if (!key || isNothing(stored) || (!own.isGiven && stored !== false)) return undefined;
    const whole = stored instanceof Set ? [...stored] : stored;
    const judged = check.wholeList ? [whole] : leavesIn(stored, shape?.levels ?? 0, frame.property);
    return after(valuesOf(frame, check.needs), (values) => {
      const outcomes = judged.map((value): Outcome => applyCheck(check, asValue(value), values, frame));
      return blaming(key, outcomes, frame);
    });
  });
}

export const asOutcome = (finding: Finding): Outcome => after(finding, (failure): Settled => failure);
