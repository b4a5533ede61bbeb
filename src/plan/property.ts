import { checkChoice, mistake } from '../errors/definition-error.js';
import { paramName } from '../sources/names.js';
import { ORIGINS } from '../sources/request.js';
import { checkboxType } from '../types/booleans.js';
import type { Class } from '../types/classes.js';
import { numberStyle } from '../types/numeral.js';
import { type Checkee, planChecks } from './checks.js';
import { checkeeOf, type Draft, filtersFor, valueConstraints } from './draft.js';
import { conventionalNames, type FieldNames, fieldsTarget, planFields } from './fields.js';
import { planFilters } from './filters.js';
import type { Check, Property } from './plan.js';
import { shapeOf } from './shapes.js';
import { findTarget, type Target } from './target.js';
import { isConditional, planValidations } from './validations.js';

/** What the property's own param holds, and what its fields hold. It has at least one of the two. */
interface Targets {
  readonly param?: Target | undefined;
  readonly fields?: { readonly target: Target; readonly names: FieldNames };
}

export function findTargets(draft: Draft): Targets {
  checkDeclaration(draft);
  const { param, fields } = draft.declared;
  const own = param || !fields ? findTarget(draft, param ?? {}, fields?.type) : undefined;
  if (fields) {
    const names = { prefix: fields.prefix ?? '', names: fields.names };
    return { param: own, fields: { target: fieldsTarget(draft, own), names } };
  }
  const names = conventionalNames(own!, draft);
  return names ? { fields: { target: own!, names } } : { param: own };
}

const kindOf = (target: Target): Checkee['type'] => (target.handler ? undefined : (target.type ?? 'object'));

function checkDeclaration({ subject, declared, options, initial }: Draft): void {
  const { transformation, isImplied } = declared;
  checkChoice(subject, 'from', options.from, ORIGINS);
  if (options.locale !== undefined) numberStyle(options.locale);
  if (transformation?.unsupported) mistake(subject, `has class-transformer's ${transformation.unsupported}.`);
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
  const isObject = !!(target.class ?? target.union);
  const isText = !isObject && target.type?.kind !== 'file';
  if (!isText && declared.filters.length)
    mistake(subject, 'is an object or a file, which has no text to filter. Put @Filter where the text is.');
  if (isObject && declared.param?.locale)
    mistake(subject, "is an object, so its locale would do nothing. Set it on that class's properties.");
  const site = { locale: options.locale, inList: target.lists > 0 };
  const filtering = isText ? planFilters(filtersFor(draft, name), site, registry, subject) : undefined;
  const steps = declared.transformation?.transforms;
  return {
    shape: shapeOf(target, { filtering, site, isFiltered: !!steps }, checks, draft),
    transform: steps && { filtering, steps },
  };
}

export const paramNamesOf = ({ name }: Draft, { param, fields }: Targets): string[] => [
  ...(param ? [name] : []),
  ...(fields?.names.names.map((field) => fields.names.prefix + field) ?? []),
];

export function planProperty(draft: Draft, { param, fields }: Targets, holder: Class, index: number): Property {
  const { subject, declared, options, key, name, initial, owner } = draft;
  if (fields && declared.transformation?.transforms) mistake(subject, 'has both fields and @Transform. Use a handler.');

  const target = param ?? fields!.target;
  const constraints = valueConstraints(draft, param && name);
  const checks = planChecks(constraints, checkeeOf(draft, kindOf(target), target.lists > 0));
  const firstLater = checks.findIndex(({ needs, wholeList }) => wholeList || needs.length);
  const laterChecks = firstLater < 0 ? [] : checks.splice(firstLater);
  const own = param && planParam(draft, param, checks);
  const fieldSet = fields && planFields(draft, fields.target, fields.names, checks);

  const isConditionallyRequired =
    declared.conditions.length > 0 ||
    declared.validations.some(isConditional) ||
    owner.groups.some(({ keys }) => keys.includes(key));
  const isOptional = !!options.optional || isConditionallyRequired;
  const isCheckbox = target.type === checkboxType && !target.lists;
  return {
    holder,
    key,
    index,
    subject,
    name: param ? name : fieldSet!.fields[0]!.param.text,
    label: options.label,
    param: paramName(name),
    shape: own?.shape,
    transform: own?.transform,
    fieldSet,
    from: options.from,
    laterChecks,
    validations: planValidations(declared.validations, !!options.optional, subject),
    args: options.args,
    locale: options.locale,
    initial,
    isOptional,
    isRequired: !isOptional && !isCheckbox && initial === undefined,
    isNullable: !!options.nullable,
    isCheckbox,
    isPartial: !!declared.isPartial,
    isSecret: !!options.secret,
    keepsBlank: !!options.keepBlank,
  };
}
