import { copyFreeForm, freeKeysOf } from '../engine/free-form.js';
import { parseIfJson } from '../engine/json-text.js';
import { openObject } from '../engine/objects.js';
import { readPinned } from '../engine/pinned.js';
import type { Run } from '../engine/run.js';
import { unknownNames } from '../engine/unknown.js';
import { Fault, Refusal } from '../errors/fault.js';
import { isAmbient, type Plan, someProperty } from '../plan/plan.js';
import type { SentFields } from '../shapes/fields.js';
import { type FieldSet, type Instance, type Root, type Shape, visit } from '../shapes/kinds.js';
import type { ListShape } from '../shapes/list.js';
import type { RecordShape } from '../shapes/record.js';
import { type Input, isInput } from '../sources/groups.js';
import { MAX_KEY_LENGTH, mostWords } from '../sources/limits.js';
import { keySuffix } from '../sources/names.js';
import { asRaw, type Raw, readItems, readParam, unlabelled } from '../sources/values.js';
import type { JsonValue } from '../types/json.js';
import { hasText } from '../types/long-number.js';

/** Where some input stands. */
interface Position {
  /** The name of its param or, for an object's params, what their names begin with. */
  readonly name: string;
  readonly depth: number;
  readonly isSecret: boolean;
}

const below = ({ name, depth, isSecret }: Position, more: string): Position => ({
  name: name + more,
  depth: depth + 1,
  isSecret,
});

/** No form has such a name. */
const isTooLong = ({ name }: Position): boolean => name.length > MAX_KEY_LENGTH;

const hasSecrets = (plans: readonly Plan[]): boolean => someProperty(plans, ({ isSecret }) => isSecret);

function textsIn(raw: Raw): string[] {
  const items: unknown[] = readItems(raw)?.items.flat().map(unlabelled) ?? [];
  return items.filter(hasText).map(String);
}

/** What a request held, by the names of its class. It is a second look, for what a result works out only when asked. */
export class Submission {
  readonly unknown: string[] = [];
  /** What was sent for each declared param that may be shown back. */
  readonly values = new Map<string, string | string[]>();
  readonly #run: Run;

  constructor(root: Root, run: Run) {
    // The mapping may have used up the first allowance.
    this.#run = { ...run, spareParams: run.limits.params, spareWords: mostWords(run.limits), memos: undefined };
    const top = { name: '', depth: 0, isSecret: false };
    const visitInput = (shape: Instance): void => this.#visitInput(shape, run.root, top);
    visit(root, {
      object: visitInput,
      union: visitInput,
      bodyList: (list) => this.#visit(list.shape, list.read(run), top),
    });
  }

  /** A transform may have kept the engine from input that is past a limit. That input is left out here too. */
  #visit(shape: Shape, sent: Raw | undefined, at: Position, parsesJson = false): void {
    if (sent === undefined || isTooLong(at) || at.depth > this.#run.limits.depth + 1) return;
    try {
      const raw = this.#decode(shape, sent, at, parsesJson);
      // Its text has been noted, but there may be unknown params within it.
      const inner = this.values.has(at.name) && raw !== sent ? { ...at, isSecret: true } : at;
      visit(shape, {
        scalar: () => this.#noteScalar(shape, raw, inner),
        list: (list) => this.#visitList(list, raw, inner),
        record: (record) => this.#visitRecord(record, raw, inner),
        json: () => this.#noteFreeForm(copyFreeForm(raw, this.#run, at.depth), inner),
        object: (object) => this.#visitObject(object, raw, inner),
        union: (union) => this.#visitObject(union, raw, inner),
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }

  /** JSON text is shown back whole where it was asked for, where names might not hold it, or where it is broken; but never with a secret in it. */
  #decode(shape: Shape, sent: Raw, at: Position, parsesJson: boolean): Raw {
    const frame = { run: this.#run, depth: at.depth };
    const raw = parsesJson ? parseIfJson(sent, frame) : shape.decode(sent, frame);
    const isShownWhole = raw !== sent && (parsesJson || shape.manner === 'asSent' || raw instanceof Fault);
    if (isShownWhole && !hasSecrets(shape.plans)) this.#note(sent, at);
    return raw;
  }

  #visitRecord(record: RecordShape, raw: Raw, at: Position): void {
    if (!isInput(raw)) return;
    const names = freeKeysOf(raw, this.#run, at.depth);
    if (names instanceof Fault) return;
    for (const name of names) this.#visit(record.item, record.member(raw, name), below(at, keySuffix(name)));
  }

  #noteFreeForm(data: JsonValue | Fault, at: Position): void {
    if (data instanceof Fault || isTooLong(at)) return;
    if (typeof data !== 'object' || !data) return this.#note(asRaw(data), at);
    for (const [key, member] of Object.entries(data)) this.#noteFreeForm(member, below(at, keySuffix(key)));
  }

  #noteScalar({ valueType, levels }: Shape, raw: Raw, at: Position): void {
    if (valueType?.kind !== 'file') this.#note(raw, at, levels > 0);
  }

  #visitList(list: ListShape, raw: Raw, at: Position): void {
    if (!list.item.hasParamsBelow) return this.#noteScalar(list, raw, at);
    const { items = [], labels } = readItems(raw, list.manner) ?? {};
    if (items.length > this.#run.limits.items) return;
    items.forEach((item, index) => this.#visit(list.item, item, below(at, `[${labels?.[index] ?? index}]`)));
  }

  #visitObject(shape: Instance, raw: Raw, at: Position): void {
    const input = openObject(raw, shape.plan, this.#run, at.depth);
    if (!(input instanceof Fault)) this.#visitInput(shape, input, { ...at, name: `${at.name}.` });
  }

  #visitInput(shape: Instance, input: Input, at: Position): void {
    const { tag } = shape;
    if (tag) this.#note(readParam(input, tag), below(at, tag.text));
    const plan = shape.choose(input);
    if (plan instanceof Fault) return;
    const object = { plan, input, run: this.#run, depth: at.depth, mode: 0, tag: tag?.keys[0] };
    for (const name of unknownNames(object)) this.unknown.push(at.name + name);
    this.#visitProperties(plan, input, at);
  }

  #visitProperties(plan: Plan, input: Input, outer: Position): void {
    const source = { input, run: this.#run };
    for (const property of plan.properties) {
      if (isAmbient(property)) continue;
      const { shape, param, fieldSet } = property;
      const at = { ...outer, isSecret: outer.isSecret || property.isSecret };
      if (shape) this.#visit(shape, readPinned(property, param, source), below(at, param.text), property.parsesJson);
      if (!fieldSet || at.isSecret) continue;
      const sent = fieldSet.fields.map((field) => readPinned(property, field.param, source));
      this.#visitFields(fieldSet, sent, at);
    }
  }

  #visitFields(fieldSet: FieldSet, sent: SentFields, at: Position): void {
    const noteEach = (): void =>
      fieldSet.fields.forEach(({ param }, index) => this.#note(sent[index], below(at, param.text)));
    visit(fieldSet, {
      dateFields: noteEach,
      handlerFields: noteEach,
      classFields: (set) => this.#visitProperties(set.plan, set.inputOf(sent, this.#run), below(at, set.prefix)),
    });
  }

  #note(raw: Raw | undefined, { name, isSecret }: Position, isList = false): void {
    if (raw === undefined || isSecret) return;
    const texts = textsIn(raw);
    const [first] = texts;
    if (first !== undefined) this.values.set(name, isList || texts.length > 1 ? texts : first);
  }
}
