import '../../foreign/plug-in.js';
import { checkOptionNames, mistake } from '../../errors/definition-error.js';
import type { Issue, Messages } from '../../errors/message.js';
import type { ListSpec, Mappable } from '../../mapper/calls.js';
import type { Core } from '../../mapper/core.js';
import type { MapOptions } from '../../mapper/options.js';
import { PARTIAL } from '../../plan/mode.js';
import type { Property } from '../../plan/plan.js';
import { someProperty } from '../../plan/properties.js';
import type { Settings } from '../../plan/rules.js';
import { isMapped } from '../../planner/inherit.js';
import { Phrasebook } from '../../result/phrasebook.js';
import type { Report } from '../../result/report.js';
import { type MapResult, PROVENANCE, type Result } from '../../result/result.js';
import type { Instance, Root } from '../../shapes/kinds.js';
import { hasPairs } from '../../sources/pairs.js';
import { nameOf } from '../../types/classes.js';
import { jsonFor } from '../../types/exact.js';
import type { JsonValue } from '../../types/json.js';
import type { Spelling } from '../../types/value-type.js';
import { asJsonData } from '../json-data.js';
import { coreOf, type MapperOption } from '../mapper-option.js';
import type { FormField } from './control.js';
import { deniedBy } from './denied.js';
import { FormBuilder } from './form-fields.js';
import { FormLabels } from './labels.js';
import type { Filling } from './setting.js';
import { asData, asPairs, type Spelled, type TextPair } from './spelled.js';
import { AS_STORED, type Notation, ParamWriter } from './to-params.js';

export { checkFields } from './check-fields.js';
export type { FormField } from './control.js';

/** The options of {@link formFields} and {@link toParams}: those of the call that will map the form. */
export interface FormOptions
  extends MapperOption, Pick<MapOptions, 'locale' | 'timeZone' | 'partial' | 'messages' | 'context' | 'current'> {}

/** The options of {@link formFields}. */
export interface FormFieldsOptions extends FormOptions {
  /** How many empty rows each list ends in, if its property has `skipBlank`. */
  readonly spareRows?: number | undefined;
}

/** The options of {@link toJson}. The zone matters only for a date that `@Fields` make. */
type JsonOptions = MapperOption & Pick<MapOptions, 'timeZone'>;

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

const isResult = (filling: object | undefined): filling is MapResult =>
  !!filling && 'submitted' in filling && 'issues' in filling && 'ok' in filling;

function defaultsFor(filling: object | undefined): Filling['defaults'] {
  if (filling instanceof URLSearchParams) return 'single';
  return !filling || isResult(filling) ? 'all' : 'none';
}

function pairsIn(filling: object | undefined, root: Root, spelling: Spelling): Iterable<TextPair> {
  if (!filling || filling instanceof URLSearchParams) return filling ?? [];
  if (hasPairs(filling))
    mistake('formFields()', 'takes a result, a URLSearchParams or a stored record. Pass the result of checkRequest.');
  const writer = new ParamWriter(spelling, AS_STORED);
  if (root.kind !== 'bodyList') return asPairs('', writer.object(root, filling, 'The record'));
  return asPairs('', writer.property(root.property, filling)[0]?.[1]);
}

function checkSpareRows(count: number | undefined, root: Root): void {
  if (count === undefined) return;
  if (!Number.isInteger(count) || count < 0)
    mistake('formFields()', 'has spareRows that are no whole number from zero up.');
  const takesThem = ({ shape }: Property): boolean => !!shape?.isList && !!(shape.leaf as Partial<Instance>).skipsBlank;
  if (!someProperty(root.plans, takesThem))
    mistake('formFields()', 'has spareRows, but no list would ignore them. Give its property skipBlank: true.');
}

/**
 * A class's controls by param name, for any template engine. They are filled from a result, with its issues; from
 * params, or a stored record, for an edit form; and otherwise with the defaults.
 */
export function formFields<T extends object>(
  dto: Mappable<T> | ListSpec,
  filling?: Result<T> | URLSearchParams | object,
  options: FormFieldsOptions = {},
): Record<string, FormField> {
  checkOptionNames('formFields()', options, [...OPTION_NAMES, 'spareRows']);
  const { mapper, spareRows, ...call } = options;
  const core = coreOf(mapper);
  if (filling instanceof Promise) mistake('formFields()', 'was given a promise. Await the result first.');
  const result = isResult(filling) ? filling : undefined;
  // A result knows the plan and the options that made it, whichever mapper that was.
  const provenance = result?.[PROVENANCE];
  const settings = provenance?.settings ?? core.settingsFor(call);
  const root = provenance?.root ?? core.planner.rootOf(dto);
  checkSpareRows(spareRows, root);
  const sent = result ? Object.entries(result.submitted) : pairsIn(filling, root, settings);
  const submitted = new Map<string, string[]>();
  for (const [name, texts] of sent) submitted.set(name, (submitted.get(name) ?? []).concat(texts));
  const issues = result?.issues ?? [];
  const ownMessages = provenance?.settings && call.messages ? [call.messages] : [];
  const labels = new FormLabels([...ownMessages, ...cataloguesIn(settings)], settings.context);
  const content = {
    submitted: filling ? submitted : undefined,
    defaults: defaultsFor(filling),
    spareRows,
    labels,
    spelling: settings,
    isDenied: deniedBy(call),
  };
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
  return new URLSearchParams(
    asPairs('', spelledBy(new ParamWriter(core.settingsFor(call)), instance, core, 'toParams()')),
  );
}

function spelledBy(writer: ParamWriter, instance: object, core: Core, subject: string): Spelled {
  if (Array.isArray(instance)) return instance.map((item) => spelledBy(writer, item, core, subject));
  if (!isMapped(instance?.constructor)) {
    const fix = subject === 'toParams()' ? ' For a link, change the params that it gives.' : '';
    mistake(subject, `takes an instance of a mapped class: not a promise, a result or a spread copy.${fix}`);
  }
  return writer.object(core.planner.rootOf(instance.constructor) as Instance, instance, nameOf(instance.constructor));
}

const AS_JSON: Notation = {
  null: { data: null },
  isWhole: true,
  scalar(type, text, value) {
    if (type.values?.includes(value as string)) return { data: value };
    // A bare day would be another instant in another zone.
    return { data: value instanceof Date && !type.schema.isEncoded ? value.toISOString() : jsonFor(type, text) };
  },
};

/** The plain data that maps back to an equal instance or list of them, secrets included: for a queue, or to check an object again. */
export function toJson(instance: readonly object[], options?: JsonOptions): JsonValue[];
export function toJson(instance: object, options?: JsonOptions): Record<string, JsonValue>;
export function toJson(instance: object, options: JsonOptions = {}): JsonValue {
  checkOptionNames('toJson()', options, ['mapper', 'timeZone']);
  const core = coreOf(options.mapper);
  const writer = new ParamWriter(core.settingsFor({ timeZone: options.timeZone }), AS_JSON);
  return asJsonData(asData(spelledBy(writer, instance, core, 'toJson()')), 'The instance');
}
