import type { Property } from '../../plan/plan.js';
import type { Spelling } from '../../types/value-type.js';
import { rewritingBefore } from '../rewriting.js';
import type { ControlSetting } from './control.js';
import type { FormLabels } from './labels.js';

/** What a form is filled with. */
export interface Filling {
  /** None for an empty form. */
  readonly submitted: ReadonlyMap<string, readonly string[]> | undefined;
  /** Which defaults stand in for what the filling lacks. Params cannot spell an empty list, and a record brings its own. */
  readonly defaults: 'all' | 'single' | 'none';
  readonly spareRows: number | undefined;
  readonly labels: FormLabels;
  readonly spelling: Spelling;
  isDenied(property: Property): boolean;
}

/** What the controls of a property take from it, and from the properties around it. */
export function settingFor(property: Property, base: string, outer: ControlSetting, filling: Filling): ControlSetting {
  const { labels, isDenied } = filling;
  const { shape, fieldSet, presence } = property;
  const mayBeEmpty = !!presence.partial || presence.isNullable || property.intake.keepsBlank || !!(shape && fieldSet);
  return {
    name: base + property.name,
    label: labels.labelOf(property, base),
    isRequired: outer.isRequired && (presence.isRequired || presence.isCheckbox) && !property.gates && !mayBeEmpty,
    isSpare: outer.isSpare,
    isUnchosen: outer.isUnchosen,
    isDenied: outer.isDenied || isDenied(property),
    isSecret: outer.isSecret || property.display.isSecret,
    rewriting: outer.rewriting === 'none' ? rewritingBefore(property) : 'any',
    locale: property.intake.locale,
  };
}
