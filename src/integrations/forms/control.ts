import type { Check } from '../../plan/rules.js';
import { type Attributes, LENIENT, PLAIN_USAGE, type Spelling, type ValueType } from '../../types/value-type.js';
import type { Rewriting } from '../rewriting.js';
import { attributesOf, canShow, rulesIn, takesTypedInput } from './attributes.js';
import type { FormLabels } from './labels.js';
import { spell } from './spelled.js';

/** One control of a form, as plain data. Nothing in it is escaped. */
export interface FormField {
  /** The param's name. */
  name: string;
  /** What `messages` call it, or else the property's `label`, or else its name in words. */
  label: string;
  /** What was sent, or else the default; an array for a list. For a checkbox, what it sends when checked. */
  value: string | string[];
  /** The messages of its issues, which call it by its label. */
  errors: string[];
  /** The HTML attributes that its type and rules imply; `true` stands for one with no value. */
  attributes: Attributes;
  /** The choices, where there is a fixed set. */
  options?: { value: string; label: string; selected: boolean }[];
}

/** What a control takes from the properties around it. */
export interface ControlSetting {
  readonly name: string;
  readonly label: string;
  readonly isRequired: boolean;
  /** It lies in a blank object that `skipBlank` will ignore, and that a default would make count as sent. */
  readonly isSpare: boolean;
  /** It belongs to a class of a union that the filling does not name. */
  readonly isUnchosen?: boolean | undefined;
  readonly isSecret: boolean;
  /** An `@AllowIf` would refuse it, so it must not be sent. */
  readonly isDenied: boolean;
  readonly rewriting: Rewriting;
  readonly locale: string | undefined;
  readonly isList?: boolean;
}

/** What a control reads, and what it shows. */
export interface Content {
  readonly type: ValueType;
  readonly checks: readonly Check[];
  readonly texts: readonly string[];
  /** The default, where it must not be sent. */
  readonly placeholder?: string | undefined;
}

function choicesOf({ type, checks }: Content, { rewriting }: ControlSetting): readonly unknown[] | undefined {
  const listed = rewriting !== 'any' && rulesIn(checks).find((rule) => rule.choices)?.choices;
  if (listed) return listed;
  if (type.kind === 'boolean') return [true, false];
  return type.values;
}

/** Gives a date that has a time the control for that. */
function fitted(content: Content, timeZone: string | undefined): Content {
  const { type, texts } = content;
  const { finer, shows } = type.control;
  if (!finer || !shows || canShow(shows, texts)) return content;
  const respelled = texts.flatMap((text) => (text && finer.respell(text, timeZone)) ?? []);
  return respelled.length < texts.length
    ? content
    : { ...content, type: { ...type, control: finer }, texts: respelled };
}

export function controlFor(
  content: Content,
  setting: ControlSetting,
  spelling: Spelling,
  labels: FormLabels,
): FormField {
  const { name, label, isList, locale } = setting;
  const { timeZone } = spelling;
  const circumstances = { ...setting, hasLocale: locale !== undefined, timeZone };
  const choices = choicesOf(content, setting);
  const { type, checks, texts } = !choices && takesTypedInput(circumstances) ? fitted(content, timeZone) : content;
  const attributes = attributesOf(type, checks, { ...circumstances, texts });
  if (setting.isDenied) attributes.disabled = true;
  const values = texts.map((text) => type.convert(text, { ...LENIENT, timeZone }, PLAIN_USAGE));
  const field: FormField = { name, label, value: isList ? [...texts] : (texts[0] ?? ''), errors: [], attributes };

  if (type.isCheckbox && !isList) {
    if (values.includes(true)) attributes.checked = true;
    if (setting.isRequired && !choices?.includes(false)) attributes.required = true;
    return { ...field, value: 'true' };
  }
  const spelled = choices?.map((choice) => spell(type, choice, spelling)) ?? [];
  const options =
    choices &&
    labels.labelsOfOptions(name, choices, spelled, type).map((label, index) => {
      const value = spelled[index] ?? '';
      return { value, label, selected: texts.includes(value) || values.includes(choices[index]) };
    });
  if (options) field.options = options;
  else if (content.placeholder && !isList) attributes.placeholder = content.placeholder;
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
