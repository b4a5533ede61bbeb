import type { Property } from '../../plan/plan.js';
import { wordsOf } from '../../planner/merged.js';
import { Phrasebook } from '../../result/phrasebook.js';
import type { ValueType } from '../../types/value-type.js';

const capitalised = (text: string): string => text.replace(/^./u, (first) => first.toUpperCase());

const inWords = (name: string): string => capitalised(wordsOf(name).join(' '));

/** `in_progress`, `onHold`, `OnHold` and `ON_HOLD`, but not `utf-8`, `en-GB` or `macOS`. */
const WORDS = /^(?:\p{Ll}+(?:[_ -]\p{Ll}+)*|\p{Lu}+(?:_\p{Lu}+)*|\p{L}\p{Ll}+(?:\p{Lu}\p{Ll}+)*)$/u;

/** A set of nothing but short texts, such as `s` and `xl`, or `EUR` and `USD`, is one of codes. */
const areWords = (texts: readonly string[]): boolean =>
  texts.every((text) => WORDS.test(text)) && texts.some((text) => text.length > 3);

const isForPeople = (text: string): boolean => /^\p{Lu}.*\p{Ll}/u.test(text);

/** The choices of one control are all labelled in one way. `names` are those of an enum's members. */
function readable(
  texts: readonly string[],
  names: readonly string[] | undefined,
  areNumbers: boolean,
): readonly string[] {
  if (texts.some(isForPeople)) return texts;
  if (names && areWords(names)) return names.map(inWords);
  if (names && areNumbers) return names;
  return areWords(texts) ? texts.map(inWords) : texts;
}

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

  /** `texts` are the choices as the control `name` sends them. */
  labelsOfOptions(name: string, choices: readonly unknown[], texts: readonly string[], type: ValueType): string[] {
    const { kind, values = [], valueNames } = type;
    const names = valueNames && choices.map((choice) => valueNames[values.indexOf(choice as string)] ?? String(choice));
    const defaults =
      kind === 'boolean'
        ? choices.map((choice) => this.word(choice ? 'word:yes' : 'word:no'))
        : readable(texts, names, kind === 'number');
    const control = name.replace(/\[\d+\]/g, '');
    return texts.map(
      (text, index) => this.lookUp([`option:${control}.${text}`, `option:${text}`]) ?? defaults[index] ?? text,
    );
  }
}
