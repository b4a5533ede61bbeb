import type { Plan, Property } from '../../plan/plan.js';
import { paramsOf } from '../../plan/properties.js';
import { valueIn } from '../../types/classes.js';
import type { ControlSetting } from './control.js';
import type { Filling } from './setting.js';
import { asPairs } from './spelled.js';
import type { FormTexts } from './texts.js';
import { hasPlainDefault, ParamWriter } from './to-params.js';

/** Adds to a form's texts the defaults that it shows. */
export class FormDefaults {
  /** The defaults of the objects that must stay blank. */
  readonly placeholders = new Map<string, string>();

  constructor(
    private readonly texts: FormTexts,
    private readonly filling: Filling,
    private readonly isPartial: boolean,
  ) {}

  /** `base` is what the params of these properties begin with. */
  add(plan: Plan, properties: readonly Property[], base: string, outer: ControlSetting): void {
    // A default can be the time, or a random key, so each form takes its own.
    const instance = new plan.type();
    const writer = new ParamWriter(this.filling.spelling);
    const shown = properties.filter((it) => hasPlainDefault(it) && (outer.isSpare || this.#isShown(it, base, outer)));
    const members = shown.flatMap((it) => writer.property(it, valueIn(instance, it.key)));
    for (const [name, text] of asPairs('', { members }).filter(([, it]) => it !== '{}')) {
      if (outer.isSpare) this.placeholders.set(base + name, text);
      else this.texts.add(base + name, [text]);
    }
  }

  /** In a form that is filled in, it is only where leaving the property out has meant its default. */
  #isShown(property: Property, base: string, { isUnchosen }: ControlSetting): boolean {
    const { submitted, defaults } = this.filling;
    const { partial, isCheckbox } = property.presence;
    if (!submitted) return true;
    if (isUnchosen || isCheckbox || partial || this.isPartial) return false;
    if (defaults === 'none' || (defaults === 'single' && property.shape?.levels)) return false;
    const holder = base.replace(/\.?[^.]*$/, '');
    const isHolderFilled = !holder || this.texts.has(holder);
    return isHolderFilled && !paramsOf(property).some(({ text }) => this.texts.has(base + text));
  }
}
