import { type Fault, faultOf } from '../errors/fault.js';
import { asValue, BLANK, isFailure, type Labels, ListFailure, type Settled } from '../errors/outcome.js';
import type { Run } from '../plan/plan.js';
import { exceed, limitFault } from '../sources/limits.js';
import { spend, WORK } from '../sources/work.js';
import { afterMembers, type Outcome } from '../waiting/pending.js';
import { Memo } from './memo.js';

export const UNNUMBERED = faultOf('ambiguous:items');

/** The request's own indexes for each mapped list, where they differ from the positions. */
const LABELS = new Memo<object, Labels>();

export const labelsOf = (list: unknown, run: Run): Labels => run.memos && LABELS.tableIn(run).get(list as object);

/** Counts a list's items against the limits. The list's own name has been counted as one param already. */
export function admitItems(count: number, run: Run): Fault | undefined {
  const { limits } = run;
  if (count > limits.items) return limitFault('items', limits);
  if (count > 1 && (run.spareParams -= count - 1) < 0) exceed('params', limits);
  spend(run, count * WORK.value);
  return undefined;
}

/** For a list that filters have cut into too many items. Those up to the limit have been filtered, so they count. */
export function tooManyPieces(run: Run): Fault {
  admitItems(run.limits.items, run);
  return limitFault('items', run.limits);
}

/** Makes a list of its items' outcomes, dropping the blank ones. A list of nothing but blanks is blank. */
export function joinItems(outcomes: Outcome[], labels: Labels, run: Run): Outcome {
  if (outcomes.includes(BLANK)) {
    const kept = [...outcomes.keys()].filter((index) => outcomes[index] !== BLANK);
    if (!kept.length) return BLANK;
    const keptOutcomes = kept.map((index) => outcomes[index]);
    const keptLabels = kept.map((index) => labels?.[index] ?? index);
    return joinItems(keptOutcomes, keptLabels, run);
  }
  return afterMembers(outcomes, run, (items): Outcome => {
    if (items.some(isFailure)) return new ListFailure(items, labels);
    if (labels?.some((label, position) => Number(label) !== position)) LABELS.tableIn(run).set(items, labels);
    return asValue(items);
  });
}

/** Rewrites the items of a list that has been mapped, even where some of them have failed. */
export function eachItem(list: Settled, run: Run, rewrite: (item: Settled, position: number) => Outcome): Outcome {
  if (list instanceof ListFailure) return joinItems(list.items.map(rewrite), list.labels, run);
  if (!Array.isArray(list)) return list;
  const items = list.map(rewrite);
  const isUnchanged = items.every((item, index) => item === list[index]);
  return isUnchanged ? list : joinItems(items, labelsOf(list, run), run);
}
