import { PARTIAL } from '../../engine/run.js';
import { checkOptionNames, mistake } from '../../errors/definition-error.js';
import type { Mappable } from '../../mapper/mapper.js';
import type { MapOptions } from '../../mapper/options.js';
import { isMapped } from '../../plan/inherit.js';
import { PROVENANCE, type Result, type MapResult } from '../../result/result.js';
import { nameOf } from '../../types/classes.js';
import { coreOf, type MapperOption } from '../mapper-option.js';
import type { FormField } from './control.js';
import { FormBuilder } from './form-fields.js';
import { ParamWriter } from './to-params.js';

export type { FormField } from './control.js';

/** The options of {@link formFields} and {@link toParams}: those of the call that will map the form. */
export interface FormOptions extends MapperOption, Pick<MapOptions, 'locale' | 'timeZone' | 'partial'> {}

const OPTION_NAMES = ['mapper', 'locale', 'timeZone', 'partial'];

/**
 * A class's controls by param name, for any template engine. They are filled from a result, with its issues; from
 * `toParams(instance)`, for an edit form; or else with the defaults.
 */
export function formFields<T extends object>(
  dto: Mappable<T>,
  filling?: Result<T> | URLSearchParams,
  options: FormOptions = {},
): Record<string, FormField> {
  checkOptionNames('formFields()', options, OPTION_NAMES);
  const { mapper, ...call } = options;
  const core = coreOf(mapper);
  if (filling instanceof Promise) mistake('formFields()', 'was given a promise. Await the result first.');
  const isParams = filling instanceof URLSearchParams;
  // A result knows the plan and the options that made it, whichever mapper that was.
  const provenance = isParams ? undefined : (filling as MapResult | undefined)?.[PROVENANCE];
  const settings = provenance?.settings ?? core.settingsFor(call);
  const sent = isParams ? filling : Object.entries(filling?.submitted ?? {});
  const submitted = new Map<string, string[]>();
  for (const [name, texts] of sent) submitted.set(name, (submitted.get(name) ?? []).concat(texts));
  const issues = isParams ? [] : (filling?.issues ?? []);
  const root = provenance?.root ?? core.planner.rootOf(dto);
  return Object.fromEntries(
    new FormBuilder(root, { submitted: filling && submitted, issues, spelling: settings }, !!(settings.mode & PARTIAL))
      .fields,
  );
}

/** The params that map back to an equal instance, for edit forms and links. Secrets and files are left out. */
export function toParams(instance: object, options: FormOptions = {}): URLSearchParams {
  checkOptionNames('toParams()', options, OPTION_NAMES);
  const { mapper, ...call } = options;
  const core = coreOf(mapper);
  if (!isMapped(instance?.constructor)) {
    mistake(
      'toParams()',
      'takes an instance of a mapped class: not a promise, a result or a spread copy. For a link, change the params that it gives.',
    );
  }
  const root = core.planner.rootOf(instance.constructor);
  return new URLSearchParams(
    new ParamWriter(core.settingsFor(call)).object(root, instance, nameOf(instance.constructor)),
  );
}
