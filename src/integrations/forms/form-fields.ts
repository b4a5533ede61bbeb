import type { FieldSet, Plan, Property, Shape } from '../../plan/plan.js';
import { checksOnEach, isCircumstance } from '../../plan/properties.js';
import { type AnyHandler, type Check, unlessLazy } from '../../plan/rules.js';
import type { ScalarField } from '../../shapes/fields.js';
import type { UnionShape } from '../../shapes/instance.js';
import { type Instance, type Root, visit } from '../../shapes/kinds.js';
import type { ListShape } from '../../shapes/list.js';
import type { RecordShape } from '../../shapes/record.js';
import type { ScalarShape } from '../../shapes/scalar.js';
import { keySuffix } from '../../sources/names.js';
import { enumType } from '../../types/enums.js';
import { stringType } from '../../types/text.js';
import type { ValueType } from '../../types/value-type.js';
import { rewritingBefore, rewritingOf } from '../rewriting.js';
import { controlFor, dropRules, type FormField, type ControlSetting } from './control.js';
import { FormDefaults } from './defaults.js';
import { type Filling, settingFor } from './setting.js';
import { FormTexts } from './texts.js';

const inputOf = (handler: AnyHandler | undefined): ValueType => unlessLazy(handler)?.input ?? stringType;

/** Whether its params would otherwise have names below its own. */
const isDeep = (shape: Shape, { intake: { parsesJson } }: Property): boolean =>
  shape.isList && !parsesJson ? shape.leaf.hasParamsBelow || shape.levels > 1 : shape.hasParamsBelow;

/** Lays a plan out as controls. */
export class FormBuilder {
  readonly fields = new Map<string, FormField>();
  readonly #filling: Filling;
  readonly #texts = new FormTexts();
  readonly #defaults: FormDefaults;
  readonly #open: Plan[] = [];
  /** The name of each control or group, by its older names. */
  readonly #newerNames = new Map<string, string>();

  constructor(root: Root, filling: Filling, isPartial: boolean) {
    this.#filling = filling;
    this.#defaults = new FormDefaults(this.#texts, filling, isPartial);
    for (const [name, texts] of filling.submitted ?? []) this.#texts.add(name, texts);
    const top = {
      name: '',
      label: filling.labels.word('word:request'),
      isRequired: !isPartial,
      isSecret: false,
      isDenied: false,
      isSpare: false,
      rewriting: 'none',
      locale: undefined,
    } as const;
    const instance = (shape: Instance): void => this.#object(shape, '', top);
    visit(root, {
      object: instance,
      union: instance,
      bodyList: ({ shape, property }) => this.#shape(shape, property, top),
    });
  }

  /** An item's issue goes to its list's control, and one within JSON text to that text's; that of a list or an object, to the first control within it. */
  fieldFor(sent: string): FormField | undefined {
    const param = sent.split(/(?=[.[])/).reduce((start, key) => this.#newerNames.get(start + key) ?? start + key, '');
    const own = this.fields.get(param) ?? this.fields.get(param.replace(/\[\d+\]$/, ''));
    const holders = [...param.matchAll(/[.[]/g)].map(({ index }) => this.fields.get(param.slice(0, index)));
    return (
      own ??
      holders.findLast(Boolean) ??
      [...this.fields.values()].find(({ name }) => name.startsWith(`${param}.`) || name.startsWith(`${param}[`))
    );
  }

  #object(root: Instance, base: string, outer: ControlSetting): void {
    visit(root, {
      object: ({ plan }) => this.#properties(plan, base, outer, () => true),
      union: (union) => this.#union(union, base, outer),
    });
  }

  #union({ tag, variants, otherwise, plans }: UnionShape, base: string, outer: ControlSetting): void {
    const label = this.#filling.labels.labelOfControl(base, tag.text);
    const setting = { ...outer, name: base + tag.text, label, rewriting: 'none' } as const;
    this.#control(otherwise ? stringType : enumType({ enumOf: [...variants.keys()] }), [], setting);
    const [named] = this.#texts.get(setting.name) ?? [];
    const chosen = named === undefined ? undefined : (variants.get(named) ?? otherwise);
    // A control that several classes share is made by the first of them.
    if (chosen)
      this.#defaults.add(
        chosen,
        chosen.properties.filter((it) => !isCircumstance(it)),
        base,
        outer,
      );
    for (const plan of plans) {
      const inner = { ...outer, isRequired: false, isUnchosen: outer.isUnchosen || plan !== chosen };
      this.#properties(plan, base, inner, ({ name }) => name !== tag.text);
    }
  }

  #properties(plan: Plan, base: string, outer: ControlSetting, selects: (property: Property) => boolean): void {
    // A class that holds itself goes only as deep as what was sent.
    if (this.#open.includes(plan) && !this.#texts.namesBelow(base.replace(/\.[^.]*$/, '')).length) return;
    this.#open.push(plan);
    const properties = plan.properties.filter((it) => !isCircumstance(it) && selects(it));
    this.#defaults.add(plan, properties, base, outer);
    for (const property of properties) {
      const { shape, fieldSet } = property;
      for (const { text } of property.intake.aliases) this.#newerNames.set(base + text, base + property.name);

      const setting = settingFor(property, base, outer, this.#filling);
      if (shape) this.#shape(shape, property, setting);
      if (fieldSet) this.#fieldSet(fieldSet, base, setting);
    }
    this.#open.pop();
  }

  #shape(shape: Shape, property: Property, outer: ControlSetting): void {
    // JSON text stays in the one control that it was typed in.
    const isText = property.intake.parsesJson || this.#texts.get(outer.name);
    if (isText && isDeep(shape, property)) return this.#control(stringType, [], outer);
    const nested = (root: Instance): void =>
      this.#object(root, `${outer.name}.`, {
        ...outer,
        isRequired: outer.isRequired && !root.skipsBlank,
        isSpare: outer.isSpare || (root.skipsBlank && this.#texts.isBlankBelow(outer.name)),
        rewriting: rewritingBefore(property),
      });
    visit(shape, {
      scalar: (scalar) => this.#scalar(scalar, property, outer),
      list: (list) => this.#list(list, property, outer),
      record: (record) => this.#record(record, property, outer),
      json: () => this.#freeForm(outer),
      object: nested,
      union: nested,
      wrapper: ({ item }) => this.#shape(item, property, outer),
    });
  }

  #scalar(shape: ScalarShape, property: Property, outer: ControlSetting): void {
    const setting = { ...outer, rewriting: rewritingOf(shape.filtering, outer.rewriting) };
    if (shape.valueType) this.#control(shape.valueType, checksOnEach(shape, property), setting);
    else this.#control(inputOf(shape.handler), [], setting);
  }

  #list({ item }: ListShape, property: Property, outer: ControlSetting): void {
    if (!item.hasParamsBelow) return this.#shape(item, property, { ...outer, isList: true });
    const { name } = outer;
    const spare = (item as Partial<Instance>).skipsBlank ? this.#filling.spareRows : undefined;
    for (const row of this.#texts.rowsOf(name, spare))
      this.#shape(item, property, { ...outer, name: `${name}[${row}]` });
  }

  /** A record has the keys that were sent, and all that an enum allows. */
  #record({ key, item }: RecordShape, property: Property, outer: ControlSetting): void {
    const { name, label } = outer;
    const listed = key?.valueType?.values?.map(String) ?? [];
    for (const entry of new Set([...listed, ...this.#texts.keysBelow(name)])) {
      const setting = { ...outer, name: name + keySuffix(entry), label: `${label} (${entry})`, isRequired: false };
      this.#shape(item, property, setting);
    }
  }

  /** Free-form data has a control for each text that was sent, or else one. */
  #freeForm(outer: ControlSetting): void {
    const names = this.#texts.namesBelow(outer.name);
    if (!names.length) this.#control(stringType, [], outer);
    for (const name of names)
      this.#control(stringType, [], {
        ...outer,
        name,
        label: outer.label + name.slice(outer.name.length),
        isRequired: false,
      });
  }

  #fieldSet(fieldSet: FieldSet, base: string, outer: ControlSetting): void {
    const settingOf = ({ key, param, shape }: ScalarField): ControlSetting => ({
      ...outer,
      name: base + param.text,
      label: this.#filling.labels.labelOfControl(base, param.text, key),
      rewriting: rewritingOf(shape.filtering),
    });
    visit(fieldSet, {
      classFields: (set) => this.#properties(set.plan, base + set.prefix, outer, (property) => set.fills(property)),
      dateFields: ({ fields }) => fields.forEach((field) => this.#control(field.type, [], settingOf(field))),
      handlerFields: ({ fields, handler }) =>
        fields.forEach((field) => this.#control(inputOf(handler), [], { ...settingOf(field), isRequired: false })),
    });
  }

  #control(type: ValueType, checks: readonly Check[], setting: ControlSetting): void {
    const { name, isSecret } = setting;
    const shared = this.fields.get(name);
    if (shared) return dropRules(shared);
    const texts = (!isSecret && this.#texts.get(name)) || [];
    const { spelling, labels } = this.#filling;
    const placeholder = this.#defaults.placeholders.get(name);
    this.fields.set(name, controlFor({ type, checks, texts, placeholder }, setting, spelling, labels));
    labels.noteControl(name, setting.label);
  }
}
