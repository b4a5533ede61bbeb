import { freeKeysOf, VALUE_AND_KEYS } from '../engine/free-form.js';
import { Memo } from '../engine/memo.js';
import { isBlankValue } from '../engine/objects.js';
import { Fault, faultOf, REQUIRED, typeFault } from '../errors/fault.js';
import { defaultMessage } from '../errors/message.js';
import {
  asValue,
  BLANK,
  type Failure,
  isFailure,
  Moved,
  type Settled,
  Several,
  type Value,
} from '../errors/outcome.js';
import { EXACT, frameIn, frameOfItems, isExactJson, isStrictJson } from '../plan/mode.js';
import type { Frame, Run, Shape } from '../plan/plan.js';
import { withOperands } from '../plan/properties.js';
import type { Check } from '../plan/rules.js';
import type { Scope } from '../plan/scope.js';
import { childOf, FORM_FORMAT, type Input, isInput } from '../sources/input.js';
import { MAX_KEY_LENGTH } from '../sources/limits.js';
import { ParamTree } from '../sources/tree.js';
import { asRaw, hasStrayNames, type Raw } from '../sources/values.js';
import { spend, WORK } from '../sources/work.js';
import { objectOf } from '../types/entries.js';
import { isStorable, UNSTORABLE } from '../types/exact.js';
import { type Identity, identityOf } from '../types/order.js';
import { isBlank, isBlankText } from '../types/text.js';
import { afterMembers, type Outcome } from '../waiting/pending.js';
import { overStored, type SentEntry } from './record-update.js';
import type { ScalarShape } from './scalar.js';
import { OuterShape } from './shape.js';

const REPEATED = faultOf('multiple:key');

/** The entries of a record or a map, in three lists of one length. */
export interface Entries {
  /** The keys as they were sent. */
  readonly names: readonly string[];
  readonly keys: readonly Settled[];
  readonly values: readonly Settled[];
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
  constructor(readonly entries: Entries) {
    super(failuresAmong(entries));
  }
}

/** What each record or map was made of, for the checks that come later. */
const MADE_OF = new Memo<Settled, Entries>();

/** Fails each key that an earlier one equals. */
function withoutRepeats(keys: readonly Settled[], identity: Identity): Settled[] {
  const seen = new Set<unknown>();
  const isRepeat = (key: Settled): boolean => seen.size === seen.add(identity(key)).size;
  return keys.map((key) => (!isFailure(key) && isRepeat(key) ? REPEATED : key));
}

/** `keeper` is the call that is to remember the entries, if any check will come back to them. */
function joinEntries(entries: Entries, isMap: boolean, keeper: Run | undefined): Settled {
  const { keys, values } = entries;
  if (keys.some(isFailure) || values.some(isFailure)) return new EntriesFailure(entries);
  const whole = asValue(isMap ? new Map(keys.map((key, index) => [key, values[index]])) : objectOf(keys, values));
  if (keeper) MADE_OF.tableIn(keeper).set(whole, entries);
  return whole;
}

/** The entries of a record or a map that has been mapped, even where some of them have failed. */
export function entriesOf(outcome: Settled, run: Run): Entries | undefined {
  if (outcome instanceof EntriesFailure) return outcome.entries;
  return MADE_OF.tableIn(run).get(outcome);
}

const NOT_RECORD = typeFault('object', 'record');
const KEYS_LOST = typeFault('object', 'record_as_list');
const LONG_KEY = new Fault('type', defaultMessage('type:long_key', { max: MAX_KEY_LENGTH }), { expected: 'key' });
const RESERVED = typeFault('key', 'reserved_key');

/** What was sent under each key, or `undefined` if the whole is blank. */
function readRecord(raw: Raw): Input | Fault | undefined {
  if (raw instanceof Fault || isInput(raw)) return raw;
  if (isBlankValue(raw)) return undefined;
  if (!Array.isArray(raw)) return NOT_RECORD;
  // PHP writes an empty object as `[]`.
  if (!raw.length) return {};
  return raw.every((item) => typeof item === 'string' && isBlank(item)) ? undefined : KEYS_LOST;
}

/** Whether a later check will look at each item, or may blame one. */
const comesBackToItems = (check: Check): boolean =>
  !check.wholeList || withOperands([check]).some((it) => it.kind === 'rule' && it.rule.by !== undefined);

/** An object or a `Map` whose keys are data. */
export class RecordShape extends OuterShape {
  readonly kind = 'record';
  override readonly readAs = 'asSent';
  override readonly needs = [...(this.key?.needs ?? []), ...this.item.needs];

  constructor(
    /** None if any text is a key. */
    readonly key: ScalarShape | undefined,
    item: Shape,
    readonly isMap: boolean,
  ) {
    super(item);
  }

  /** What was sent under one key. */
  member(input: Input, name: string): Raw {
    const sent = childOf(input, name, this.item.readAs);
    // Where names are data, none of them is a stray.
    const losesNames = sent instanceof ParamTree && hasStrayNames(sent) && !this.item.leaf.hasParamsBelow;
    return asRaw(losesNames ? VALUE_AND_KEYS : sent);
  }

  isUntouched(raw: Raw, frame: Frame): boolean {
    const input = readRecord(raw);
    if (!input || input instanceof Fault) return !input;
    const names = freeKeysOf(input, frame.run, frame.depth);
    const inner = frameOfItems(frame);
    return !(names instanceof Fault) && names.every((name) => this.item.isUntouched(this.member(input, name), inner));
  }

  override emptied(initial: unknown): Value | undefined {
    if (this.isMap) return initial instanceof Map && !initial.size ? asValue(new Map()) : undefined;
    return isInput(initial) && !Object.keys(initial).length ? asValue({}) : undefined;
  }

  protected mapDecoded(raw: Raw, frame: Frame): Outcome {
    if (Array.isArray(raw) && isStrictJson(frame)) return KEYS_LOST;
    if (isExactJson(frame.mode) && !isInput(raw) && !(raw instanceof Fault)) return NOT_RECORD;
    const input = readRecord(raw);
    if (!input) return BLANK;
    if (input instanceof Fault) return input;
    const sent = freeKeysOf(input, frame.run, frame.depth);
    if (sent instanceof Fault) return sent;
    if (sent.some(({ length }) => length > MAX_KEY_LENGTH)) return LONG_KEY;
    const { run, property, scope } = frame;
    const keeper = property.laterChecks.some(comesBackToItems) ? run : undefined;
    spend(run, keeper ? WORK.rememberedRecord : WORK.record);
    if (scope?.isUpdate || scope?.stored) return this.mapOverStored(input, sent, { ...frame, scope }, keeper);

    const inner = frameOfItems(frame);
    const outcomes = sent.map((name) => this.item.mapItem(this.member(input, name), inner));
    const hasBlanks = outcomes.includes(BLANK);
    const names = hasBlanks ? sent.filter((_, index) => outcomes[index] !== BLANK) : sent;
    const values = hasBlanks ? outcomes.filter((value) => value !== BLANK) : outcomes;
    if (sent.length && !names.length) return BLANK;
    const converted = names.map((name) => this.mapKey(name, inner));
    return afterMembers([...converted, ...values], run, (settled) => {
      const loaded = settled.slice(0, names.length);
      const keys = this.unrepeated(loaded);
      return joinEntries({ names, keys, values: settled.slice(names.length) }, this.isMap, keeper);
    });
  }

  private unrepeated(keys: Settled[]): Settled[] {
    return this.key ? withoutRepeats(keys, this.key.valueType?.identity ?? identityOf) : keys;
  }

  /** Here the keys come first, since they tell which stored value each entry changes. */
  private mapOverStored(
    input: Input,
    names: string[],
    frame: Frame & { scope: Scope },
    keeper: Run | undefined,
  ): Outcome {
    const { run, scope } = frame;
    const converted = names.map((name) => this.mapKey(name, frameOfItems(frame)));
    return afterMembers(converted, run, (loaded) => {
      const keys = this.unrepeated(loaded);
      const sent = names.map((name, index): SentEntry => ({ name, key: keys[index], raw: this.member(input, name) }));
      const entries = overStored(sent, this, frame, scope);
      if (names.length && !entries.length && !scope.isUpdate) return BLANK;
      const known = { names: entries.map(({ name }) => name), keys: entries.map(({ key }) => key) };
      const outcomes = entries.map(({ value }) => value);
      return afterMembers(outcomes, run, (values) => joinEntries({ ...known, values }, this.isMap, keeper));
    });
  }

  private mapKey(name: string, frame: Frame): Outcome {
    if (name === '__proto__') return RESERVED;
    if (frame.mode & EXACT && !isStorable(name)) return UNSTORABLE;
    if (!this.key) return asValue(name);
    // A key is text in JSON too, but is never blank there.
    const isSpelt = isExactJson(frame.mode) && !isBlankText(name);
    const key = this.key.map(asRaw(name), isSpelt ? frameIn(FORM_FORMAT, frame) : frame);
    return key === BLANK ? REQUIRED : key;
  }

  override eachLeaf(outcome: Settled, run: Run, rewrite: (leaf: Settled) => Outcome): Outcome {
    const entries = entriesOf(outcome, run);
    if (!entries) return outcome;
    const values = entries.values.map((value) => this.item.eachLeaf(value, run, rewrite));
    if (values.every((value, index) => value === entries.values[index])) return outcome;
    return afterMembers(values, run, (it) => joinEntries({ ...entries, values: it }, this.isMap, run));
  }
}
