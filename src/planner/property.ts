import { checkChoice, mistake } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import type { Property, Shape } from '../plan/plan.js';
import type { Presence } from '../plan/traits.js';
import { type Check, unlessLazy } from '../plan/rules.js';
import { paramName, type ParamName } from '../sources/names.js';
import { ORIGINS } from '../sources/parts.js';
import type { Class } from '../types/classes.js';
import { numberStyle } from '../types/numeral.js';
import { LENIENT, PLAIN_USAGE } from '../types/value-type.js';
import { type CheckTarget, planChecks } from './checks.js';
import { checkTargetOf, type Draft, filtersFor, valueConstraints } from './draft.js';
import { conventionalFields, type FieldsTarget, planFields, targetOfFields } from './fields.js';
import { planFilters, usageAfter } from './filters.js';
import { readsText, type Target } from './kinds.js';
import { inScopeOf, isNamedByMapper, type MergedProperty } from './merged.js';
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
  return conventional ? { fields: conventional, main } : { param: main, main };
}

function checkTargetFor({ built, handler, valueType, containers }: Target, draft: Draft): CheckTarget {
  const type = built && !handler ? 'object' : valueType;
  return {
    ...checkTargetOf(draft, type),
    isList: containers.length > 0,
    holdsRecords: containers.includes('record', 1),
  };
}

function checkDeclaration({ subject, declared, options, initial }: Draft): void {
  const { notes, isImplied } = declared;
  checkChoice(subject, 'from', options.from, ORIGINS);
  if (options.locale !== undefined) numberStyle(options.locale);
  notes.verify(subject);
  // Were it required, its author would notice at once that it is read from the request.
  if (isImplied && initial !== undefined) {
    const fix = 'Add @Param() to let a request set it, or @Exclude({ toClassOnly: true }).';
    mistake(subject, `has only class-transformer's decorators, and a default. ${fix}`);
  }
}

function planParam(draft: Draft, target: Target, checks: readonly Check[]): Shape {
  const { subject, declared, options, name } = draft;
  const isObject = !!target.built;
  const isText = !isObject && target.valueType?.kind !== 'file';
  if (!isText && declared.filters.length)
    mistake(subject, 'is an object or a file, which has no text to filter. Put @Filter where the text is.');
  if (isObject && declared.param?.locale)
    mistake(subject, "is an object, so its locale would do nothing. Set it on that class's properties.");
  const fix = 'Other blanks are skipped anyway.';
  if (options.skipBlank && target.built !== 'class' && !declared.fields)
    mistake(subject, `has skipBlank, which is for a mapped class, or a list or a record of one. ${fix}`);
  const usage = { locale: options.locale, inList: target.containers.at(-1) === 'list' };
  const filtering = isText ? planFilters(name, usage, readsText(target), draft) : undefined;
  const { wrap } = declared.notes;
  const watch = target.valueType?.kind === 'text' ? undefined : declared.notes.watch;
  const rules = { filtering, usage: usageAfter(filtering, usage), checks, skipsBlank: !!options.skipBlank, watch };
  return wrap
    ? wrap(target.shape({ ...rules, filtering: undefined }), filtering, draft.planLater)
    : target.shape(rules);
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

function presenceOf({ declared, options, key, initial, owner }: Draft, main: Target, isTheirs: boolean): Presence {
  const isOptionalByRules =
    (declared.notes.isOptional && !declared.isRequiredAgain) || (declared.notes.isConditional && isTheirs);
  const isConditionallyRequired =
    declared.conditions.length > 0 || isOptionalByRules || owner.groups.some(({ keys }) => keys.includes(key));
  const isOptional = !!options.optional || isConditionallyRequired;
  const isCheckbox = !!main.valueType?.isCheckbox && !main.containers.length;
  const isRequired = !isOptional && !isCheckbox && initial === undefined;
  const isCurrent = !!options.current;
  const partial = isCurrent ? undefined : declared.partial;
  return {
    initial,
    isOptional,
    isRequired,
    isNullable: !!options.nullable,
    hasNullItems: !!options.nullableItems,
    byRules: declared.isOurs ? undefined : declared.notes.takes,
    isCheckbox,
    partial,
    isCurrent,
  };
}

function aliasesOf(
  { options: { aliases = [] }, key, name, subject, params }: Draft,
  shape: Shape | undefined,
): ParamName[] {
  if (aliases.length && !shape) mistake(subject, 'has aliases, but only fields. That option is for a @Param.');
  if (!aliases.every((alias) => typeof alias === 'string' && alias)) mistake(subject, 'has an alias that is no name.');
  const taken = aliases.find((alias) => [...params].some(([other, names]) => other !== key && names.includes(alias)));
  if (taken) mistake(subject, `has the alias '${taken}', which is the name of another param.`);
  return [...new Set(aliases)].filter((it) => it !== name).map((it) => ({ ...paramName(it), readAs: shape?.readAs }));
}

export function planProperty(draft: Draft, { param, fields, main }: Targets, holder: Class, index: number): Property {
  const { subject, declared, options, key, name } = draft;
  const { notes } = declared;
  if (fields && notes.wrap) mistake(subject, 'has both fields and @Transform. Use a handler.');
  if (options.json && !param) mistake(subject, 'has json: true, but only fields. That option is for a @Param.');

  if (options.nullableItems && !param?.containers.length)
    mistake(subject, 'has nullableItems, but is no list or record. For the property itself, write nullable.');
  const constraints = valueConstraints(draft, param && name);
  const checks = planChecks(constraints, checkTargetFor(main, draft));
  const firstLater = checks.findIndex(({ needs, wholeList }) => wholeList || needs.length);
  const laterChecks = firstLater < 0 ? [] : checks.splice(firstLater);
  const shape = param && planParam(draft, param, checks);
  const fieldSet = fields && planFields(fields, checks, draft);
  const isTheirs = !declared.isOurs && !main.handler && !constraints.length && !filtersFor(draft, name).length;
  return {
    holder,
    key,
    index,
    subject,
    name: fields && !param ? fields.prefix + fields.names[0] : name,
    display: {
      label: options.label,
      isSecret: !!options.secret,
      description: options.description,
      example: options.example,
    },
    intake: {
      aliases: aliasesOf(draft, shape),
      routeName: shape && name !== key && isNamedByMapper(draft.owner, key) ? key : undefined,
      from: options.from,
      locale: options.locale,
      keepsBlank: !!options.keepBlank,
      parsesJson: !!options.json,
      readsNull: !!options.nullable && !!param && !notes.wrap && !takesNullText(param),
    },
    presence: presenceOf(draft, main, isTheirs),
    param: { ...paramName(name), readAs: shape?.readAs },
    shape,
    fieldSet,
    external: undefined,
    gates: undefined,
    isSet: inferredType(draft) === Set && !('type' in options) && main.containers[0] === 'list',
    args: options.args,
    laterChecks,
    lastCheck: notes.lastCheck(subject, { isOptional: !!options.optional, isTheirs, isUnstated: !inferredType(draft) }),
  };
}

export function externalOf({ isOurs, notes }: MergedProperty, isShared: boolean): Property['external'] {
  if (isOurs) return undefined;
  if (!notes.isSettable) return 'computed';
  return isShared ? 'given' : undefined;
}

const NOT_ASKED_FOR = {
  isOptional: true,
  isRequired: false,
  isNullable: false,
  hasNullItems: false,
  byRules: undefined,
  isCheckbox: false,
  isCurrent: false,
};

/** What a property is that reads no param. */
export const unreadProperty = (holder: Class, key: string, subject: string, name: string): Property => ({
  holder,
  key,
  index: -1,
  subject,
  name,
  display: { label: undefined, isSecret: false },
  intake: { from: undefined, aliases: [], locale: undefined, keepsBlank: false, parsesJson: false, readsNull: false },
  presence: { initial: undefined, ...NOT_ASKED_FOR, partial: undefined },
  param: paramName(name),
  shape: undefined,
  fieldSet: undefined,
  external: undefined,
  gates: undefined,
  isSet: false,
  args: undefined,
  laterChecks: [],
  lastCheck: undefined,
});

/** A property that no param sets. */
export function planExternal(draft: Draft, external: Property['external'], holder: Class, index: number): Property {
  const { key, name, subject, owner, declared } = draft;
  const rules = inScopeOf<unknown>([...owner.filters, ...owner.constraints], key);
  const isAimedAt = rules.some(({ only }) => only?.test(name) || only?.test(key));
  if (isAimedAt && external === 'given')
    mistake(subject, 'matches an { only } of its class, but gradual leaves it to ValidationPipe. Add @Param() to it.');
  const isJudged = external === 'computed' && !draft.isShared;
  const setting = { isOptional: true, isTheirs: false, isUnstated: false };
  const lastCheck = isJudged ? declared.notes.lastCheck(subject, setting) : undefined;
  return { ...unreadProperty(holder, key, subject, name), index, external, lastCheck };
}
