import { wordsOf } from '../../plan/naming.js';
import type { Property } from '../../plan/plan.js';
import { Phrasebook } from '../../result/phrasebook.js';
import type { ValueType } from '../../types/value-type.js';

const capitalised = (text: string): string => text.replace(/^./u, (first) => first.toUpperCase());

const inWords = (name: string): string => capitalised(wordsOf(name).join(' '));

/** Two letters at the start and three in a row tell `in_progress` and `onHold` from `xl`, `en-GB` and `iPhone`. */
const isLowerCaseWords = (text: string): boolean => /^\p{Ll}{2}[\p{L}\d_ -]*$/u.test(text) && /\p{Ll}{3}/u.test(text);

/** `SHIPPED` and `ON_HOLD`, but not `EUR` or `SHA256`. */
const isUpperCaseWords = (text: string): boolean =>
  text.length > 4 && /^\p{Lu}{2}(?:\p{Lu}*|[\p{Lu}\d]*(?:_[\p{Lu}\d]+)+)$/u.test(text);

/** A member's name is written by a programmer, so it is words unless it is a short code. */
const memberInWords = (name: string): string => (/^[\p{Lu}\d]{1,4}$/u.test(name) ? name : inWords(name));

/** The wording of a form, in which everything has a label, and a message uses the label that is shown. */
export class FormLabels extends Phrasebook {
  override readonly labelsAll = true;
  readonly #ofControls = new Map<string, string>();

  override labelOf(property: Property, base: string): string {
    return super.labelOf(property, base) ?? inWords(property.key);
  }

  override labelOfParam(param: string, name: string): string | undefined {
    return this.#ofControls.get(param) ?? super.labelOfParam(param, name);
  }

  /** For a field or a union's tag, which is no property. */
  labelOfControl(base: string, name: string, key = name): string {
    const part = this.partName(key);
    return super.labelOfParam(base + name, name) ?? (part === key ? inWords(key) : capitalised(part));
  }

  /** Notes the label that a control is shown with. */
  noteControl(name: string, label: string): void {
    this.#ofControls.set(name, label);
  }

  /** `text` is the option's value, as the control `name` sends it. */
  labelOfOption(name: string, choice: unknown, text: string, { values, valueNames }: ValueType): string {
    const worded = this.lookUp([`option:${name.replace(/\[\d+\]/g, '')}.${text}`, `option:${text}`]);
    if (worded !== undefined) return worded;
    if (typeof choice === 'boolean') return this.word(choice ? 'word:yes' : 'word:no');
    const member = valueNames?.[values?.indexOf(choice as string) ?? -1];
    if (member !== undefined) return memberInWords(member);
    return isLowerCaseWords(text) || isUpperCaseWords(text) ? inWords(text) : text;
  }
}
