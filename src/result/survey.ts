import { inputOfFields } from '../engine/fields.js';
import type { Run } from '../engine/run.js';
import { readPinned } from '../engine/steps.js';
import { unknownNames } from '../engine/unknown.js';
import { chooseVariant, openObject } from '../engine/values.js';
import { Fault, Refusal } from '../errors/fault.js';
import { isAmbient, type Plan, type Root, type Shape } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import { readItems, readParam } from '../sources/values.js';

const textsIn = (raw: unknown): string[] =>
  (readItems(raw)?.items ?? [])
    .flat()
    .flatMap((item) => (item === undefined || typeof item === 'object' ? [] : String(item)));

/** A second look at a request, for what a result works out only when it is asked. */
export class Survey {
  readonly unknown: string[] = [];
  /** What was sent for each declared param that may be shown back. */
  readonly submitted = new Map<string, string | string[]>();
  readonly #run: Run;

  constructor(root: Root, run: Run) {
    this.#run = run;
    this.#visit(root, run.root, '', 0, false);
  }

  /** A transform may have kept the engine from input that is past a limit. That input is left out here too. */
  #visit(shape: Shape, raw: unknown, param: string, depth: number, isHidden: boolean): void {
    try {
      this.#enter(shape, raw, param, depth, isHidden);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }

  #enter(shape: Shape, raw: unknown, param: string, depth: number, isHidden: boolean): void {
    const { limits } = this.#run.settings;
    if (raw === undefined || depth > limits.depth + 1) return;
    if (shape.kind === 'scalar' || (shape.kind === 'list' && shape.item.kind === 'scalar')) {
      const scalar = shape.kind === 'list' ? shape.item : shape;
      if (!isHidden && !('type' in scalar && scalar.type?.kind === 'file'))
        this.#note(param, raw, shape.kind === 'list');
    } else if (shape.kind === 'list') {
      const { items = [], labels } = readItems(raw) ?? {};
      if (items.length > limits.items) return;
      items.forEach((item, index) =>
        this.#visit(shape.item, item, `${param}[${labels?.[index] ?? index}]`, depth + 1, isHidden),
      );
    } else if (depth <= limits.depth) {
      const input = openObject(shape.kind === 'object' ? shape.plan : undefined, raw, this.#run, depth);
      if (input instanceof Fault) return;
      const base = param && `${param}.`;
      const tag = shape.kind === 'union' ? shape.tag : undefined;
      if (tag && !isHidden) this.#note(base + tag.text, readParam(input, tag), false);
      const plan = shape.kind === 'union' ? chooseVariant(shape, input) : shape.plan;
      if (plan instanceof Fault) return;
      for (const name of unknownNames(plan, input, this.#run, depth, tag?.keys[0])) this.unknown.push(base + name);
      this.#visitProperties(plan, input, base, depth, isHidden);
    }
  }

  #visitProperties(plan: Plan, input: Input, base: string, depth: number, isOuterHidden: boolean): void {
    for (const property of plan.properties) {
      if (isAmbient(property)) continue;
      const { shape, param, fieldSet } = property;
      const isHidden = isOuterHidden || property.isSecret;
      if (shape)
        this.#visit(shape, readPinned(property, param, input, this.#run), base + param.text, depth + 1, isHidden);
      if (!fieldSet || isHidden) continue;
      const raws = fieldSet.fields.map((field) => readPinned(property, field.param, input, this.#run));
      if (fieldSet.kind === 'object')
        this.#visitProperties(
          fieldSet.plan,
          inputOfFields(fieldSet, raws, this.#run),
          base + fieldSet.prefix,
          depth + 1,
          false,
        );
      else fieldSet.fields.forEach((field, index) => this.#note(base + field.param.text, raws[index], false));
    }
  }

  #note(param: string, raw: unknown, isList: boolean): void {
    const texts = textsIn(raw);
    if (texts.length) this.submitted.set(param, isList || texts.length > 1 ? texts : texts[0]!);
  }
}
