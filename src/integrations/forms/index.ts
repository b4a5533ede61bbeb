import '../../foreign/plug-in.js';
import { checkOptionNames, mistake } from '../../errors/definition-error.js';
import type { Issue, Messages } from '../../errors/message.js';
import type { ListSpec, Mappable } from '../../mapper/mapper.js';
import type { MapOptions } from '../../mapper/options.js';
import { PARTIAL } from '../../plan/mode.js';
import type { Settings } from '../../plan/rules.js';
import { isMapped } from '../../planner/inherit.js';
import { Phrasebook } from '../../result/phrasebook.js';
import type { Report } from '../../result/report.js';
import { type MapResult, PROVENANCE, type Result } from '../../result/result.js';
import type { Instance } from '../../shapes/kinds.js';
import { nameOf } from '../../types/classes.js';
import { coreOf, type MapperOption } from '../mapper-option.js';
import type { FormField } from './control.js';
import { FormBuilder } from './form-fields.js';
import { deniedBy } from './denied.js';
import { FormLabels } from './labels.js';
import { asPairs, type SpelledObject } from './spelled.js';
import { ParamWriter } from './to-params.js';

export type { FormField } from './control.js';

/** The options of {@link formFields} and {@link toParams}: those of the call that will map the form. */
export interface FormOptions
  extends MapperOption, Pick<MapOptions, 'locale' | 'timeZone' | 'partial' | 'messages' | 'context' | 'current'> {}

const OPTION_NAMES = ['mapper', 'locale', 'timeZone', 'partial', 'messages', 'context', 'current'];

/** A function has worded each issue already. It may have side effects, and knows nothing of a form's labels. */
const cataloguesIn = ({ messages }: Settings): Messages[] => messages.filter((it) => typeof it !== 'function');

/** The issues' messages with the form's labels. What the app has worded, added or changed stays as it is. */
function inFormWords(issues: readonly Issue[], report: Report | undefined, labels: FormLabels): string[] {
  const identify = ({ param, message }: Issue): string => `${param} ${message}`;
  const originals = report?.reworded(new Phrasebook(cataloguesIn(report.settings), undefined)) ?? [];
  const reworded = report?.reworded(labels) ?? [];
  const byOriginal = new Map(originals.map((issue, index) => [identify(issue), reworded[index]?.message]));
  return issues.map((issue) => byOriginal.get(identify(issue)) ?? issue.message);
}

/**
 * A class's controls by param name, for any template engine. They are filled from a result, with its issues; from
 * `toParams(instance)`, for an edit form; or else with the defaults.
 */
export function formFields<T extends object>(
  dto: Mappable<T> | ListSpec,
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
  const ownMessages = provenance?.settings && call.messages ? [call.messages] : [];
  const labels = new FormLabels([...ownMessages, ...cataloguesIn(settings)], settings.context);
  const content = { submitted: filling && submitted, labels, spelling: settings, isDenied: deniedBy(call) };
  const form = new FormBuilder(root, content, !!(settings.mode & PARTIAL));
  const messages = inFormWords(issues, provenance?.report, labels);
  issues.forEach(({ param, message }, index) => form.fieldFor(param)?.errors.push(messages[index] ?? message));
  return Object.fromEntries(form.fields);
}

/** The params that map back to an equal instance or list of them, for edit forms and links. Secrets and files are left out. */
export function toParams(instance: object, options: FormOptions = {}): URLSearchParams {
  checkOptionNames('toParams()', options, OPTION_NAMES);
  const { mapper, ...call } = options;
  const core = coreOf(mapper);
  const writer = new ParamWriter(core.settingsFor(call));
  function spell(object: object): SpelledObject {
    if (!isMapped(object?.constructor)) {
      mistake(
        'toParams()',
        'takes an instance of a mapped class: not a promise, a result or a spread copy. For a link, change the params that it gives.',
      );
    }
    return writer.object(core.planner.rootOf(object.constructor) as Instance, object, nameOf(object.constructor));
  }
  return new URLSearchParams(asPairs('', Array.isArray(instance) ? instance.map(spell) : spell(instance)));
}
