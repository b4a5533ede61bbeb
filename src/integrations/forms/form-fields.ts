import type { Issue } from '../../errors/issue.js';
import { initialValue } from '../../plan/class-plan.js';
import { wordsOf } from '../../plan/naming.js';
import {
  type AnyHandler,
  type Check,
  type FieldSet,
  isAmbient,
  paramsOf,
  type Plan,
  type Property,
  type Root,
  type Shape,
} from '../../plan/plan.js';
import { enumType } from '../../types/enums.js';
import type { Attributes } from '../../types/facts.js';
import { stringType } from '../../types/text.js';
import { LENIENT, PLAIN_SITE, spell, type Spelling, type ValueType } from '../../types/value-type.js';
import { checksOn, type Rewriting, rewritingBefore, rewritingOf } from '../rewriting.js';
import { attributesOf, rulesIn } from './attributes.js';
import { ParamWriter } from './to-params.js';

/** One control of a form, as plain data. Nothing in it is escaped. */
export interface FormField {
  /** The param's name. */
  name: string;
  /** The property's `label`, or else its name in words. */
  label: string;
  /** What was sent, or else the default; an array for a list. For a checkbox, what it sends when checked. */
  value: string | string[];
  /** The messages of its issues. */
  errors: string[];
  /** The HTML attributes that its type and rules imply; `true` stands for one with no value. */
  attributes: Attributes;
  /** The choices, where there is a fixed set. */
  options?: { value: string; label: string; selected: boolean }[];
}

/** What a form is filled with. */
export interface Filling {
  /** None for an empty form, which shows the defaults. */
  readonly submitted: ReadonlyMap<string, readonly string[]> | undefined;
  readonly issues: readonly Issue[];
  readonly spelling: Spelling;
}

/** What a control takes from the properties around it. */
interface Setting {
  readonly name: string;
  readonly label: string;
  readonly isRequired: boolean;
  readonly isSecret: boolean;
  readonly rewriting: Rewriting;
  readonly locale: string | undefined;
  readonly isList?: boolean;
}

const inWords = (name: string): string =>
  wordsOf(name)
    .join(' ')
    .replace(/^./u, (first) => first.toUpperCase());

const inputOf = (handler: AnyHandler): ValueType => ('input' in handler ? handler.input : stringType);

/** Lays a plan out as controls. */
export class FormBuilder {
  readonly fields = new Map<string, FormField>();
  readonly #filling: Filling;
  readonly #texts: Map<string, readonly string[]>;
  readonly #open: Plan[] = [];

  constructor(root: Root, filling: Filling, isPartial: boolean) {
    this.#filling = filling;
    this.#texts = new Map(filling.submitted);
    this.#object(root, '', {
      name: '',
      label: '',
      isRequired: !isPartial,
      isSecret: false,
      rewriting: 'none',
      locale: undefined,
    });
    for (const issue of filling.issues) this.#fieldFor(issue.param)?.errors.push(issue.message);
  }

  /** An item's issue goes to its list's control; that of a list or an object, to the first control within it. */
  #fieldFor(param: string): FormField | undefined {
    const own = this.fields.get(param) ?? this.fields.get(param.replace(/\[\d+\]$/, ''));
    return (
      own ?? [...this.fields.values()].find(({ name }) => name.startsWith(`${param}.`) || name.startsWith(`${param}[`))
    );
  }

  #object(root: Root, base: string, outer: Setting): void {
    if (root.kind === 'object') return this.#properties(root.plan, base, outer, () => true);
    const values = [...root.plans.keys()];
    const type = enumType(values);
    this.#control(type, [], { ...outer, name: base + root.tag.text, label: inWords(root.tag.text), rewriting: 'none' });
    // Only one class's rules will apply, so a control that several share keeps none.
    for (const plan of root.plans.values())
      this.#properties(plan, base, { ...outer, isRequired: false }, ({ name }) => name !== root.tag.text);
  }

  #properties(plan: Plan, base: string, outer: Setting, selects: (property: Property) => boolean): void {
    // A class that holds itself goes only as deep as what was sent.
    if (this.#open.includes(plan) && !this.#namesUnder(base).length) return;
    this.#open.push(plan);
    // A default can be the time, or a random key, so each form takes its own.
    const defaults = this.#filling.submitted ? undefined : new plan.type();
    for (const property of plan.properties) {
      if (isAmbient(property) || property.from === 'route' || !selects(property)) continue;
      const { shape, fieldSet, label, key, locale } = property;
      if (defaults) this.#showDefault(property, initialValue(defaults, key), base);
      const isRequired =
        outer.isRequired &&
        property.isRequired &&
        !property.isPartial &&
        !property.isNullable &&
        !property.keepsBlank &&
        !(shape && fieldSet);
      const isSecret = outer.isSecret || property.isSecret;
      const rewriting = outer.rewriting === 'none' ? rewritingBefore(property) : 'any';
      const setting = {
        name: base + property.name,
        label: label ?? inWords(key),
        isRequired,
        isSecret,
        rewriting,
        locale,
      } as const;
      if (shape) this.#shape(shape, property, setting);
      if (fieldSet) this.#fieldSet(fieldSet, base, setting);
    }
    this.#open.pop();
  }

  #showDefault(property: Property, initial: unknown, base: string): void {
    const { shape, fieldSet } = property;
    const leaf = shape?.kind === 'list' ? shape.item : shape;
    if (!(leaf?.kind === 'scalar' && leaf.type) && fieldSet?.kind !== 'date') return;
    for (const [name, text] of new ParamWriter(this.#filling.spelling).property(property, initial, base)) {
      this.#texts.set(name, [...(this.#texts.get(name) ?? []), text]);
    }
  }

  #namesUnder(start: string): string[] {
    return [...this.#texts.keys()].filter((name) => name.startsWith(start));
  }

  #shape(shape: Shape, property: Property, outer: Setting): void {
    if (shape.kind === 'object' || shape.kind === 'union')
      return this.#object(shape, `${outer.name}.`, { ...outer, rewriting: property.transform ? 'any' : 'none' });
    const setting = { ...outer, rewriting: rewritingOf(shape.filtering, outer.rewriting) };
    if (shape.kind === 'scalar')
      return this.#control(shape.type ?? inputOf(shape.handler), shape.type ? checksOn(shape, property) : [], setting);
    if (shape.item.kind === 'scalar') return this.#shape(shape.item, property, { ...setting, isList: true });
    const { name } = outer;
    const rows = new Set(
      this.#namesUnder(`${name}[`).map((it) => it.slice(name.length, it.indexOf(']', name.length) + 1)),
    );
    for (const row of rows.size ? rows : ['[0]']) this.#shape(shape.item, property, { ...setting, name: name + row });
  }

  #fieldSet(set: FieldSet, base: string, outer: Setting): void {
    if (set.kind === 'object') {
      const isField = (property: Property): boolean =>
        paramsOf(property).some(({ text }) => set.fields.some(({ key }) => key === text));
      return this.#properties(set.plan, base + set.prefix, outer, isField);
    }
    for (const { key, param, shape } of set.fields) {
      const setting = {
        ...outer,
        name: base + param.text,
        label: inWords(key),
        rewriting: rewritingOf(shape.filtering),
      };
      if (set.kind === 'handler') {
        this.#control(inputOf(set.handler), [], { ...setting, isRequired: false });
        continue;
      }
      this.#control(shape.type!, [], setting);
    }
  }

  #control(type: ValueType, checks: readonly Check[], setting: Setting): void {
    const { name, label, isList, isSecret, locale } = setting;
    const shared = this.fields.get(name);
    if (shared) {
      shared.attributes = ['checkbox', 'file', 'password'].includes(String(shared.attributes.type))
        ? { type: shared.attributes.type! }
        : { type: 'text' };
      delete shared.options;
      return;
    }
    const { spelling } = this.#filling;
    const texts = isSecret ? [] : (this.#texts.get(name) ?? []);
    const attributes = attributesOf(type, checks, {
      ...setting,
      hasLocale: locale !== undefined,
      timeZone: spelling.timeZone,
      texts,
    });
    const values = texts.map((text) => type.convert(text, { ...LENIENT, timeZone: spelling.timeZone }, PLAIN_SITE));
    const field: FormField = { name, label, value: isList ? [...texts] : (texts[0] ?? ''), errors: [], attributes };
    this.fields.set(name, field);

    if (type.isCheckbox && !isList) {
      field.value = 'true';
      if (values.includes(true)) attributes.checked = true;
      return;
    }
    const listed = setting.rewriting === 'any' ? undefined : rulesIn(checks).find((rule) => rule.choices)?.choices;
    const choices = listed ?? type.values ?? (type.kind === 'boolean' ? [true, false] : undefined);
    field.options = choices?.map((choice) => {
      const value = spell(type, choice, spelling);
      return {
        value,
        label: typeof choice === 'boolean' ? (choice ? 'Yes' : 'No') : value,
        selected: texts.includes(value) || values.includes(choice),
      };
    });
    if (!choices) delete field.options;
    const takesSeveral = isList && (choices || type.kind === 'file');
    if (takesSeveral) attributes.multiple = true;
    // Of a list's several inputs, any may be left empty.
    if (setting.isRequired && (!isList || takesSeveral)) attributes.required = true;
  }
}
