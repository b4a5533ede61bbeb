import { freeKeysOf, VALUE_AND_KEYS } from '../engine/free-form.js';
import { isBlankValue } from '../engine/objects.js';
import { type Frame, frameOfItems, type Run } from '../engine/run.js';
import { isStrictJson } from '../engine/strict-json.js';
import { mistake } from '../errors/definition-error.js';
import { Fault, REQUIRED, typeFault } from '../errors/fault.js';
import { defaultMessage } from '../errors/message.js';
import { asValue, BLANK, type Settled, type Value } from '../errors/outcome.js';
import type { Draft } from '../plan/draft.js';
import type { AnyHandler, Plan } from '../plan/plan.js';
import type { Copier, Plain } from '../sources/copy.js';
import { childOf, type Input, isInput } from '../sources/groups.js';
import { type Budget, KEPT_KEYS_WORDS, MAX_KEY_LENGTH, RECORD_WORDS, spend } from '../sources/limits.js';
import { ParamTree } from '../sources/tree.js';
import { asRaw, hasStrayNames, type Raw } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import { identityOf } from '../types/identity.js';
import { isMapType, isRecordType, keyTypeOf } from '../types/records.js';
import { PLAIN_USAGE, type ValueType } from '../types/value-type.js';
import { afterAll, type Outcome } from '../waiting/pending.js';
import { entriesOf, joinEntries, withoutRepeats } from './entries.js';
import type { Leaf, Shape } from './kinds.js';
import { ScalarShape } from './scalar.js';
import { ParamShape, type Target, type TargetOf } from './shape.js';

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

/** An object or a `Map` whose keys are data. */
export class RecordShape extends ParamShape {
  readonly kind = 'record';
  readonly hasParamsBelow = true;
  override readonly manner = 'asSent';
  /** None if any text is a key. */
  readonly key: ScalarShape | undefined;
  readonly item: Shape;
  readonly isMap: boolean;
  readonly leaf: Leaf;
  readonly levels: number;
  readonly valueType: ValueType | undefined;
  readonly handler: AnyHandler | undefined;
  readonly plans: readonly Plan[];

  constructor(key: ScalarShape | undefined, item: Shape, isMap: boolean) {
    super();
    this.key = key;
    this.item = item;
    this.isMap = isMap;
    this.leaf = item.leaf;
    this.levels = item.levels + 1;
    this.valueType = item.valueType;
    this.handler = item.handler;
    this.plans = item.plans;
  }

  override get needs(): readonly string[] {
    return [...(this.key?.needs ?? []), ...this.item.needs];
  }

  parses(): boolean {
    return true;
  }

  /** What was sent under one key. */
  member(input: Input, name: string): Raw {
    const sent = childOf(input, name, this.item.manner);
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
    if (Array.isArray(raw) && isStrictJson(raw, frame)) return KEYS_LOST;
    const input = readRecord(raw);
    if (!input) return BLANK;
    if (input instanceof Fault) return input;
    const sent = freeKeysOf(input, frame.run, frame.depth);
    if (sent instanceof Fault) return sent;
    if (sent.some(({ length }) => length > MAX_KEY_LENGTH)) return LONG_KEY;
    const isCheckedNoMore = frame.property.laterChecks?.length === 0;
    const keeper = isCheckedNoMore ? undefined : frame.run;
    spend(RECORD_WORDS + (keeper ? KEPT_KEYS_WORDS : 0), frame.run);

    const inner = frameOfItems(frame, raw);
    const names: string[] = [];
    const values: Outcome[] = [];
    for (const name of sent) {
      const value = this.item.mapItem(this.member(input, name), inner);
      if (value === BLANK) continue;
      names.push(name);
      values.push(value);
    }
    if (sent.length && !names.length) return BLANK;
    const converted = names.map((name) => this.#mapKey(name, inner));
    return afterAll(converted, (settled) => {
      const keys = this.key ? withoutRepeats(settled, this.key.valueType?.identity ?? identityOf) : settled;
      return joinEntries({ names, keys, values }, this.isMap, keeper);
    });
  }

  #mapKey(name: string, frame: Frame): Outcome {
    if (name === '__proto__') return RESERVED;
    if (!this.key) return asValue(name);
    const key = this.key.map(asRaw(name), frame);
    return key === BLANK ? REQUIRED : key;
  }

  fastPath(): undefined {
    return undefined;
  }

  override eachLeaf(outcome: Settled, run: Run, rewrite: (leaf: Settled) => Outcome): Outcome {
    const entries = entriesOf(outcome, run);
    if (!entries) return outcome;
    const values = entries.values.map((value) => this.item.eachLeaf(value, run, rewrite));
    const isUnchanged = values.every((value, index) => value === entries.values[index]);
    return isUnchanged ? outcome : joinEntries({ ...entries, values }, this.isMap, run);
  }

  copy(raw: Raw, copier: Copier): Plain {
    if (!isInput(raw)) return copier.any(raw);
    return copier.object(
      raw,
      (member, inner) => this.item.copy(member, inner),
      () => this.item.manner,
    );
  }

  protected sealWithin(transformed: Raw, depth: number, budget: Budget): Raw {
    if (!isInput(transformed)) return transformed;
    const sealed = Object.entries(transformed).map(([name, member]) => [
      name,
      this.item.seal(member, depth + 1, budget),
    ]);
    return asRaw(Object.fromEntries(sealed));
  }
}

/** A key is read as it is: the property's filters and constraints are for its values. */
const KEY_RULES = { filtering: undefined, usage: PLAIN_USAGE, checks: [] };

const recordOf = (key: ScalarShape | undefined, item: Target, isMap: boolean): Target => ({
  ...item,
  containers: ['record', ...item.containers],
  shape: (rules) => new RecordShape(key, item.shape(rules), isMap),
});

export function recordTarget(
  type: unknown,
  { subject }: Draft,
  targetOf: TargetOf,
  keyOf: TargetOf,
): Target | undefined {
  if (isRecordType(type)) {
    const key = type.key && new ScalarShape(keyTypeOf(type.key), KEY_RULES);
    return recordOf(key, targetOf(type.recordOf), false);
  }
  if (!isMapType(type)) return undefined;
  const key = keyOf(type.key).shape(KEY_RULES);
  if (key instanceof ScalarShape && key.valueType?.kind !== 'file') return recordOf(key, targetOf(type.mapOf), true);
  mistake(
    subject,
    "has a mapOf() whose key is not one value. Give it a type such as 'integer', a class that a handler loads, or that handler.",
  );
}
