import type { Check } from '../../plan/plan.js';
import type { Attributes } from '../../types/facts.js';
import { LENIENT, PLAIN_USAGE, spell, type Spelling, type ValueType } from '../../types/value-type.js';
import type { Rewriting } from '../rewriting.js';
import { attributesOf, rulesIn } from './attributes.js';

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

/** What a control takes from the properties around it. */
export interface Setting {
  readonly name: string;
  readonly label: string;
  readonly isRequired: boolean;
  readonly isSecret: boolean;
  readonly rewriting: Rewriting;
  readonly locale: string | undefined;
  readonly isList?: boolean;
}

/** What a control reads, and what it shows. */
export interface Content {
  readonly type: ValueType;
  readonly checks: readonly Check[];
  readonly texts: readonly string[];
}

function choicesOf({ type, checks }: Content, { rewriting }: Setting): readonly unknown[] | undefined {
  const listed = rewriting !== 'any' && rulesIn(checks).find((rule) => rule.choices)?.choices;
  if (listed) return listed;
  if (type.kind === 'boolean') return [true, false];
  return type.values;
}

const BOOLEAN_LABELS = new Map<unknown, string>([
  [true, 'Yes'],
  [false, 'No'],
]);

export function controlFor(content: Content, setting: Setting, spelling: Spelling): FormField {
  const { type, checks, texts } = content;
  const { name, label, isList, locale } = setting;
  const { timeZone } = spelling;
  const attributes = attributesOf(type, checks, { ...setting, hasLocale: locale !== undefined, timeZone, texts });
  const values = texts.map((text) => type.convert(text, { ...LENIENT, timeZone }, PLAIN_USAGE));
  const field: FormField = { name, label, value: isList ? [...texts] : (texts[0] ?? ''), errors: [], attributes };

  if (type.isCheckbox && !isList) {
    if (values.includes(true)) attributes.checked = true;
    return { ...field, value: 'true' };
  }
  const options = choicesOf(content, setting)?.map((choice) => {
    const value = spell(type, choice, spelling);
    return {
      value,
      label: BOOLEAN_LABELS.get(choice) ?? value,
      selected: texts.includes(value) || values.includes(choice),
    };
  });
  if (options) field.options = options;
  const takesSeveral = isList && (options || type.kind === 'file');
  if (takesSeveral) attributes.multiple = true;
  // Of a list's several inputs, any may be left empty.
  if (setting.isRequired && (!isList || takesSeveral)) attributes.required = true;
  return field;
}

/** Only one class of a union will apply, so a control that several share keeps none of their rules. */
export function dropRules(field: FormField): void {
  const type = String(field.attributes.type);
  field.attributes = { type: ['checkbox', 'file', 'password'].includes(type) ? type : 'text' };
  delete field.options;
}
