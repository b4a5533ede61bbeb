import { openObject } from '../engine/objects.js';
import type { Run } from '../engine/run.js';
import { readPinned } from '../engine/steps.js';
import { unknownNames } from '../engine/unknown.js';
import { Fault, Refusal } from '../errors/fault.js';
import { isAmbient, type Plan } from '../plan/plan.js';
import type { SentFields } from '../shapes/fields.js';
import { type FieldSet, type Root, type Shape, visit } from '../shapes/kinds.js';
import type { ListShape } from '../shapes/list.js';
import type { Input } from '../sources/groups.js';
import { type Raw, readItems, readParam } from '../sources/values.js';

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

function textsIn(raw: Raw): string[] {
  const items: unknown[] = readItems(raw)?.items.flat() ?? [];
  return items.filter((item) => item !== undefined && typeof item !== 'object').map(String);
}

/** What a request held, by the names of its class. It is a second look, for what a result works out only when asked. */
export class Submission {
  readonly unknown: string[] = [];
  /** What was sent for each declared param that may be shown back. */
  readonly values = new Map<string, string | string[]>();
  readonly #run: Run;

  constructor(root: Root, run: Run) {
    this.#run = run;
    this.#visitInput(root, run.root, { name: '', depth: 0, isSecret: false });
  }

  /** A transform may have kept the engine from input that is past a limit. That input is left out here too. */
  #visit(shape: Shape, raw: Raw | undefined, at: Position): void {
    if (raw === undefined || at.depth > this.#run.limits.depth + 1) return;
    try {
      visit(shape, {
        scalar: () => this.#noteScalar(shape, raw, at),
        list: (list) => this.#visitList(list, raw, at),
        object: (object) => this.#visitObject(object, raw, at),
        union: (union) => this.#visitObject(union, raw, at),
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }

  #noteScalar({ valueType, levels }: Shape, raw: Raw, at: Position): void {
    if (valueType?.kind !== 'file') this.#note(raw, at, levels > 0);
  }

  #visitList(list: ListShape, raw: Raw, at: Position): void {
    if (!list.item.hasParamsBelow) return this.#noteScalar(list, raw, at);
    const { items = [], labels } = readItems(raw) ?? {};
    if (items.length > this.#run.limits.items) return;
    items.forEach((item, index) => this.#visit(list.item, item, below(at, `[${labels?.[index] ?? index}]`)));
  }

  #visitObject(shape: Root, raw: Raw, at: Position): void {
    const input = openObject(raw, shape.plan, this.#run, at.depth);
    if (!(input instanceof Fault)) this.#visitInput(shape, input, { ...at, name: `${at.name}.` });
  }

  #visitInput(shape: Root, input: Input, at: Position): void {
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
      if (shape) this.#visit(shape, readPinned(property, param, source), below(at, param.text));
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
