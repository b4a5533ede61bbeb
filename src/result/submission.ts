import { sentForOwnParam } from '../engine/aliases.js';
import { copyFreeForm, freeKeysOf, jsonTextIn, parseJsonText } from '../engine/free-form.js';
import { openObject } from '../engine/objects.js';
import { modeOf, readPinned } from '../engine/pinned.js';
import { unknownNames } from '../engine/unknown.js';
import { Fault, Refusal } from '../errors/fault.js';
import { isExactJson, modeWithin } from '../plan/mode.js';
import type { FieldSet, Plan, Run, SentFields, Shape } from '../plan/plan.js';
import { isAmbient, someProperty } from '../plan/properties.js';
import { type Instance, type Root, visit } from '../shapes/kinds.js';
import type { ListShape } from '../shapes/list.js';
import type { RecordShape } from '../shapes/record.js';
import { type Input, isInput } from '../sources/input.js';
import { budgetOf, MAX_KEY_LENGTH } from '../sources/limits.js';
import { keySuffix } from '../sources/names.js';
import { asRaw, type Raw, readItems, readParam, unlabelled } from '../sources/values.js';
import { hasText } from '../types/decimal-text.js';
import type { JsonValue } from '../types/json.js';

/** Where some input stands. */
interface InputPlace {
  /** The name of its param or, for an object's params, what their names begin with. */
  readonly name: string;
  readonly depth: number;
  readonly isSecret: boolean;
  readonly mode: number;
}

const below = (at: InputPlace, more: string): InputPlace => ({ ...at, name: at.name + more, depth: at.depth + 1 });

/** No form has such a name. */
const isTooLong = ({ name }: InputPlace): boolean => name.length > MAX_KEY_LENGTH;

const hasSecrets = (plans: readonly Plan[]): boolean => someProperty(plans, ({ display }) => display.isSecret);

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
    this.#run = { ...run, ...budgetOf(run), memos: undefined };
    const top = { name: '', depth: 0, isSecret: false, mode: run.settings.mode | run.sent.format };
    if (root.kind === 'bodyList') this.#visit(root.shape, root.read(run), top);
    else this.#visitInput(root, run.sent.root, top);
  }

  /** A transform may have kept the engine from input that is past a limit. That input is left out here too. */
  #visit(shape: Shape, sent: Raw | undefined, at: InputPlace, parsesJson = false): void {
    if (sent === undefined || isTooLong(at) || at.depth > this.#run.limits.depth + 1) return;
    try {
      const raw = this.#decode(shape, sent, at, parsesJson);
      // Its text has been noted, but there may be unknown params within it.
      const inner = this.values.has(at.name) && raw !== sent ? { ...at, isSecret: true } : at;
      this.#visitDecoded(shape, raw, inner);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }

  #visitDecoded(shape: Shape, raw: Raw, at: InputPlace): void {
    visit(shape, {
      scalar: () => this.#noteScalar(shape, raw, at),
      list: (list) => this.#visitList(list, raw, at),
      record: (record) => this.#visitRecord(record, raw, at),
      json: () => this.#noteFreeForm(copyFreeForm(raw, this.#run, at.depth), at),
      object: (object) => this.#visitObject(object, raw, at),
      union: (union) => this.#visitObject(union, raw, at),
      wrapper: ({ item }) => this.#visitDecoded(item, raw, at),
    });
  }

  /** JSON text is shown back whole where it was asked for, where names might not hold it, or where it is broken; but never with a secret in it. */
  #decode(shape: Shape, sent: Raw, at: InputPlace, parsesJson: boolean): Raw {
    if (isExactJson(at.mode)) return sent;
    const frame = { ...at, run: this.#run };
    const text = parsesJson ? jsonTextIn(sent) : undefined;
    const raw = text === undefined ? shape.decode(sent, frame) : parseJsonText(text, frame);
    const isShownWhole = raw !== sent && (parsesJson || shape.readAs === 'asSent' || raw instanceof Fault);
    if (isShownWhole && !hasSecrets(shape.plans)) this.#note(sent, at);
    return raw;
  }

  #visitRecord(record: RecordShape, raw: Raw, at: InputPlace): void {
    if (!isInput(raw)) return;
    const names = freeKeysOf(raw, this.#run, at.depth);
    if (names instanceof Fault) return;
    for (const name of names) this.#visit(record.item, record.member(raw, name), below(at, keySuffix(name)));
  }

  #noteFreeForm(data: JsonValue | Fault, at: InputPlace): void {
    if (data instanceof Fault || isTooLong(at)) return;
    if (typeof data !== 'object' || !data) return this.#note(asRaw(data), at);
    for (const [key, member] of Object.entries(data)) this.#noteFreeForm(member, below(at, keySuffix(key)));
  }

  #noteScalar({ valueType, levels }: Shape, raw: Raw, at: InputPlace): void {
    if (valueType?.kind !== 'file') this.#note(raw, at, levels > 0);
  }

  #visitList(list: ListShape, raw: Raw, at: InputPlace): void {
    if (!list.item.hasParamsBelow) return this.#noteScalar(list, raw, at);
    const { items = [], labels } = readItems(raw, list.readAs) ?? {};
    if (items.length > this.#run.limits.items) return;
    items.forEach((item, index) => this.#visit(list.item, item, below(at, `[${labels?.[index] ?? index}]`)));
  }

  #visitObject(shape: Instance, raw: Raw, at: InputPlace): void {
    const input = openObject(raw, shape.plan, { ...at, run: this.#run });
    if (!(input instanceof Fault)) this.#visitInput(shape, input, { ...at, name: `${at.name}.` });
  }

  #visitInput(shape: Instance, input: Input, at: InputPlace): void {
    const { tag } = shape;
    if (tag) this.#note(readParam(input, tag), below(at, tag.text));
    const plan = shape.choose(input, at.mode);
    if (plan instanceof Fault) return;
    const object = { plan, input, run: this.#run, depth: at.depth, mode: modeWithin(plan, at.mode), tag };
    for (const name of unknownNames(object)) this.unknown.push(at.name + name);
    this.#visitProperties(plan, input, at);
  }

  #visitProperties(plan: Plan, input: Input, outer: InputPlace): void {
    const source = { input, run: this.#run };
    for (const property of plan.properties) {
      if (isAmbient(property)) continue;
      const { shape, param, fieldSet } = property;
      const mode = modeOf(property, input, this.#run, modeWithin(plan, outer.mode));
      const at = { ...outer, mode, isSecret: outer.isSecret || property.display.isSecret };
      if (shape)
        this.#visit(
          shape,
          sentForOwnParam(property, { ...source, mode }),
          below(at, param.text),
          property.intake.parsesJson,
        );
      if (!fieldSet || at.isSecret) continue;
      const sent = fieldSet.fields.map((field) => readPinned(property, field.param, source));
      this.#visitFields(fieldSet, sent, at);
    }
  }

  #visitFields(fieldSet: FieldSet, sent: SentFields, at: InputPlace): void {
    const noteEach = (): void =>
      fieldSet.fields.forEach(({ param }, index) => this.#note(sent[index], below(at, param.text)));
    visit(fieldSet, {
      dateFields: noteEach,
      handlerFields: noteEach,
      classFields: (set) => this.#visitProperties(set.plan, set.inputOf(sent, this.#run), below(at, set.prefix)),
    });
  }

  #note(raw: Raw | undefined, { name, isSecret }: InputPlace, isList = false): void {
    if (raw === undefined || isSecret) return;
    const texts = textsIn(raw);
    const [first] = texts;
    if (first !== undefined) this.values.set(name, isList || texts.length > 1 ? texts : first);
  }
}
