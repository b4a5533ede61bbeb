import { Fault, NoValue, typeFault } from '../errors/fault.js';
import type { ListShape } from '../plan/plan.js';
import { isInput, keysIn } from '../sources/groups.js';
import { exceed, GROUP_WORDS, limitFault, spend } from '../sources/limits.js';
import { ParamTree } from '../sources/tree.js';
import { type Items, readItems, readSingle } from '../sources/values.js';
import { toFile } from '../types/files.js';
import { applyFilters } from './filters.js';
import { BLANK, ListFailure } from './outcome.js';
import { afterAll } from './pending.js';
import { type Run } from './run.js';

const NOT_LIST = typeFault('array', 'a list');
const UNNUMBERED = new Fault(
  'ambiguous',
  '{label} does not say which item each param belongs to. Number the items: [0], [1] and so on.',
);

/** Counts a list's items against the limits. The list's own name has been counted as one param already. */
export function admitItems(count: number, run: Run): Fault | undefined {
  const { limits } = run.settings;
  if (count > limits.items) return limitFault('items', limits);
  if (count > 1 && (run.spareParams -= count - 1) < 0) exceed('params', limits);
  return undefined;
}

/** The pieces up to the limit have been filtered, so they count. */
export function tooManyPieces(run: Run): Fault {
  admitItems(run.settings.limits.items, run);
  return limitFault('items', run.settings.limits);
}

/** A list's items, filtered but not yet converted. */
export function openList({ filtering }: ListShape, raw: unknown, run: Run): Items | Fault {
  if (raw instanceof ParamTree) spend(GROUP_WORDS, run);
  const list = readItems(raw) ?? (toFile(raw) && { items: [raw] });
  if (!list) return isInput(raw) && keysIn(raw).includes('') ? UNNUMBERED : NOT_LIST;
  if (!filtering || list.items.length > run.settings.limits.items) return admitItems(list.items.length, run) ?? list;
  const room = { left: run.settings.limits.items - list.items.length };
  const filtered = Array.from(list.items, (item) => applyFilters(readSingle(item), filtering, run.settings, room));
  if (room.left < 0) return tooManyPieces(run);
  const wasSplit = filtered.some((item, index) => Array.isArray(item) && item !== list.items[index]);
  const items = wasSplit ? filtered.flat() : filtered;
  return admitItems(items.length, run) ?? { items, labels: wasSplit ? undefined : list.labels };
}

/** Makes a list of its items' outcomes, dropping the blank ones. A list of nothing but blanks is blank. */
export function joinItems(outcomes: unknown[], labels: Items['labels'], run: Run): unknown {
  if (outcomes.includes(BLANK)) {
    const kept = [...outcomes.keys()].filter((index) => outcomes[index] !== BLANK);
    return kept.length
      ? joinItems(
          kept.map((index) => outcomes[index]),
          kept.map((index) => labels?.[index] ?? index),
          run,
        )
      : BLANK;
  }
  return afterAll(outcomes, (items) => {
    if (items.some((item) => item instanceof NoValue)) return new ListFailure(items, labels);
    if (labels) (run.labels ??= new Map()).set(items, labels);
    return items;
  });
}
