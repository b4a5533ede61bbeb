import { checkChoice, mistake } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import { type CheckTarget, planChecks } from '../plan/checks.js';
import { checkTargetOf, type Draft, filtersFor, valueConstraints } from '../plan/draft.js';
import { planFilters, usageAfter } from '../plan/filters.js';
import { type Check, type Property, unlessLazy } from '../plan/plan.js';
import type { Target } from '../shapes/shape.js';
import { paramName } from '../sources/names.js';
import { ORIGINS } from '../sources/request.js';
import type { Class } from '../types/classes.js';
import { numberStyle } from '../types/numeral.js';
import { LENIENT, PLAIN_USAGE } from '../types/value-type.js';
import { conventionalFields, type FieldsTarget, planFields, targetOfFields } from './fields.js';
import { findTarget, inferredType } from './target.js';

/** What the property's own param holds, and what its fields hold. It has at least one of the two. */
interface Targets {
  readonly param?: Target | undefined;
  readonly fields?: FieldsTarget;
  /** The param's, or else the fields'. */
  readonly main: Target;
}

export function findTargets(draft: Draft): Targets {
  checkDeclaration(draft);
  const { param, fields } = draft.declared;
  if (fields) {
    const own = param && findTarget(draft, param, fields.type);
    const target = targetOfFields(fields, own, draft);
    return { param: own, fields: { target, prefix: fields.prefix ?? '', names: fields.names }, main: own ?? target };
  }
  const main = findTarget(draft, param ?? {});
  const conventional = conventionalFields(main, draft);
  if (conventional) return { fields: conventional, main };
  return { param: main, main };
}

function checkTargetFor({ built, handler, valueType, containers }: Target, draft: Draft): CheckTarget {
  const type = built && !handler ? 'object' : valueType;
  return { ...checkTargetOf(draft, type, containers.length > 0), holdsRecords: containers.includes('record', 1) };
}

function checkDeclaration({ subject, declared, options, initial }: Draft): void {
  const { foreign, isImplied } = declared;
  checkChoice(subject, 'from', options.from, ORIGINS);
  if (options.locale !== undefined) numberStyle(options.locale);
  if (foreign.problem) mistake(subject, foreign.problem);
  // Were it required, its author would notice at once that it is read from the request.
  if (isImplied && initial !== undefined) {
    mistake(
      subject,
      "has only class-transformer's decorators, and a default. Add @Param() to let a request set it, or @Exclude({ toClassOnly: true }).",
    );
  }
}

function planParam(draft: Draft, target: Target, checks: readonly Check[]): Pick<Property, 'shape' | 'transform'> {
  const { subject, declared, registry, options, name } = draft;
  const isObject = !!target.built;
  const isText = !isObject && target.valueType?.kind !== 'file';
  if (!isText && declared.filters.length)
    mistake(subject, 'is an object or a file, which has no text to filter. Put @Filter where the text is.');
  if (isObject && declared.param?.locale)
    mistake(subject, "is an object, so its locale would do nothing. Set it on that class's properties.");
  if (options.skipBlank && target.built !== 'class' && !declared.fields)
    mistake(
      subject,
      'has skipBlank, which is for a mapped class, or a list or a record of one. Other blanks are skipped anyway.',
    );
  const usage = { locale: options.locale, inList: target.containers.at(-1) === 'list' };
  const filtering = isText ? planFilters(filtersFor(draft, name), usage, registry, subject) : undefined;
  const rules = { filtering, usage: usageAfter(filtering, usage), checks, skipsBlank: !!options.skipBlank };
  const apply = declared.foreign.transform;
  if (!apply) return { shape: target.shape(rules), transform: undefined };
  const isJudgedAsText =
    target.valueType?.kind !== 'text' && !!declared.foreign.rules(true, subject)?.rules.some((it) => it.isAboutText);
  return { shape: target.shape({ ...rules, filtering: undefined }), transform: { filtering, apply, isJudgedAsText } };
}

function takesNullText({ containers, built, valueType, handler }: Target): boolean {
  if (containers.includes('record') || built === 'class') return false;
  const type = valueType ?? unlessLazy(handler)?.input;
  return !type || !(type.convert('null', LENIENT, PLAIN_USAGE) instanceof Fault);
}

export function paramNamesOf({ name }: Draft, { param, fields }: Targets): string[] {
  const ofFields = fields?.names.map((field) => fields.prefix + field) ?? [];
  return param ? [name, ...ofFields] : ofFields;
}

export function planProperty(draft: Draft, { param, fields, main }: Targets, holder: Class, index: number): Property {
  const { subject, declared, options, key, name, initial, owner } = draft;
  const { foreign } = declared;
  if (fields && foreign.transform) mistake(subject, 'has both fields and @Transform. Use a handler.');

  if (options.json && !param) mistake(subject, 'has json: true, but only fields. That option is for a @Param.');

  const constraints = valueConstraints(draft, param && name);
  const checks = planChecks(constraints, checkTargetFor(main, draft));
  const firstLater = checks.findIndex(({ needs, wholeList }) => wholeList || needs.length);
  const laterChecks = firstLater < 0 ? [] : checks.splice(firstLater);
  const own = param && planParam(draft, param, checks);
  const fieldSet = fields && planFields(fields, checks, draft);

  const isConditionallyRequired =
    declared.conditions.length > 0 || foreign.isOptional || owner.groups.some(({ keys }) => keys.includes(key));
  const isOptional = !!options.optional || isConditionallyRequired;
  const isCheckbox = !!main.valueType?.isCheckbox && !main.containers.length;
  return {
    holder,
    key,
    index,
    subject,
    name: fieldSet && !param ? fieldSet.name : name,
    label: options.label,
    param: { ...paramName(name), manner: own?.shape?.manner },
    shape: own?.shape,
    transform: own?.transform,
    fieldSet,
    from: options.from,
    external: undefined,
    isSet: inferredType(draft) === Set && !('type' in options) && main.containers[0] === 'list',
    laterChecks,
    instanceRules: foreign.rules(!!options.optional, subject),
    args: options.args,
    locale: options.locale,
    initial,
    isOptional,
    isRequired: !isOptional && !isCheckbox && initial === undefined,
    isNullable: !!options.nullable,
    readsNull: !!options.nullable && !!param && !own?.transform && !takesNullText(param),
    isCheckbox,
    isPartial: !!declared.partial,
    passesPartial: declared.partial === 'deep',
    isSecret: !!options.secret,
    parsesJson: !!options.json,
    keepsBlank: !!options.keepBlank,
  };
}
