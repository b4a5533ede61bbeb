import type { Run } from '../engine/run.js';
import { faultOf } from '../errors/fault.js';
import { asValue, type Failure, isFailure, Moved, type Settled, Several } from '../errors/outcome.js';
import type { Identity } from '../types/identity.js';
import { Memo } from '../waiting/memo.js';
import { afterAll, type Outcome } from '../waiting/pending.js';

const REPEATED = faultOf('multiple:key');

/** The entries of a record or a map, in three lists of one length. */
export interface Entries<Value = Settled> {
  /** The keys as they were sent. */
  readonly names: readonly string[];
  readonly keys: readonly Settled[];
  readonly values: Value[];
}

function failuresAmong({ names, keys, values }: Entries): Failure[] {
  return names.flatMap((name, index) => {
    const key = keys[index];
    const failure = isFailure(key) ? key : values[index];
    if (!isFailure(failure)) return [];
    return new Moved(failure, { to: 'entry', name, isKey: failure === key && key !== REPEATED });
  });
}

class EntriesFailure extends Several {
  readonly entries: Entries;

  constructor(entries: Entries) {
    super(failuresAmong(entries));
    this.entries = entries;
  }
}

/** What each record or map was made of, for the checks that come later. */
const MADE_OF = new Memo<Settled, Entries>();

/** Fails each key that an earlier one equals. */
export function withoutRepeats(keys: readonly Settled[], identity: Identity): Settled[] {
  const seen = new Set<unknown>();
  return keys.map((key) => {
    if (isFailure(key)) return key;
    const isRepeat = seen.size === seen.add(identity(key)).size;
    return isRepeat ? REPEATED : key;
  });
}

/** `keeper` is the call that is to remember the entries, if any check will come back to them. */
export function joinEntries(
  { names, keys, values: outcomes }: Entries<Outcome>,
  isMap: boolean,
  keeper: Run | undefined,
): Outcome {
  return afterAll(outcomes, (values): Settled => {
    const entries = { names, keys, values };
    if (keys.some(isFailure) || values.some(isFailure)) return new EntriesFailure(entries);
    const pairs = keys.map((key, index) => [key, values[index]] as const);
    const whole = asValue(isMap ? new Map(pairs) : Object.fromEntries(pairs));
    if (keeper) MADE_OF.set(keeper, whole, entries);
    return whole;
  });
}

/** The entries of a record or a map that has been mapped, even where some of them have failed. */
export function entriesOf(outcome: Settled, run: Run): Entries | undefined {
  if (outcome instanceof EntriesFailure) return outcome.entries;
  return MADE_OF.find(run, outcome);
}
