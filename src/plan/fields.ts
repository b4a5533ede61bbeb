import { mistake, unknownName } from '../errors/definition-error.js';
import { paramName } from '../sources/names.js';
import type { Class } from '../types/classes.js';
import type { DatePart } from '../types/calendar.js';
import { datePartType } from '../types/date-parts.js';
import { dateType } from '../types/dates.js';
import { stringType } from '../types/text.js';
import type { ValueType } from '../types/value-type.js';
import { planChecks } from './checks.js';
import { checkeeOf, fieldConstraints, type Draft, filtersFor } from './draft.js';
import { planFilters } from './filters.js';
import { type Check, type Field, type FieldSet, paramsOf, type Plan } from './plan.js';
import { nested, scalarShape } from './shapes.js';
import { findTarget, inferredType, isMapped, type Target, unwrap } from './target.js';
import { wordsOf } from './naming.js';

/** The params that make one value: each is `prefix` and one of the `names`. */
export interface FieldNames {
  readonly prefix: string;
  readonly names: readonly string[];
}

/** Leaves a field as it came, for the handler or the class that will read it. */
const AS_SENT: ValueType = { ...stringType, convert: (raw) => raw };

/** The fields that a handler asks for. Their prefix is the words that they share with the param's name. */
export function conventionalNames({ handler, lists }: Target, { name, subject }: Draft): FieldNames | undefined {
  const names = handler && 'instance' in handler ? handler.instance.fields?.(name) : undefined;
  if (!names) return undefined;
  if (lists)
    mistake(subject, 'is a list, but its handler has fields. Make each item a class with that handler on a property.');
  const stems = [...name.matchAll(/[_.-]|(?=\p{Lu})/gu)].map((match) => name.slice(0, match.index + match[0].length));
  const isShared = (stem: string): boolean => names.every((field) => field.startsWith(stem) && field !== stem);
  const prefix = [...stems, `${name}_`, `${name}-`, `${name}.`].findLast(isShared) ?? '';
  return { prefix, names: names.map((field) => field.slice(prefix.length)) };
}

/** What `@Fields` fill. Beside a `@Param` that loads a class, they build a new one. */
export function fieldsTarget(draft: Draft, ofParam: Target | undefined): Target {
  const { fields, param, transformation } = draft.declared;
  if (!ofParam || 'handler' in fields!) return findTarget(draft, fields!);
  const loads = ofParam.handler && 'instance' in ofParam.handler ? ofParam.handler.instance.type : undefined;
  const type = unwrap(fields!.type ?? param!.type ?? transformation?.type ?? inferredType(draft) ?? loads, draft);
  return isMapped(type) ? { lists: 0, class: type as Class } : fields!.type ? findTarget(draft, fields!) : ofParam;
}

function datePartsOf(names: readonly string[], subject: string): DatePart[] {
  const DATE_PARTS = dateType.parts!.names;
  const parts = names.map((name) => wordsOf(name).at(-1) as DatePart);
  for (const part of parts)
    if (!DATE_PARTS.includes(part)) unknownName(subject, 'date part', part, DATE_PARTS, ' End each name in one.');
  const missing = DATE_PARTS.slice(0, parts.length).find((part) => !parts.includes(part));
  if (missing || parts.length > DATE_PARTS.length) {
    mistake(
      subject,
      `needs one field for each part of its date, from the year down${missing ? `, but has no ${missing}` : ''}.`,
    );
  }
  return parts;
}

function checkFieldsFill(plan: Plan, names: readonly string[], subject: string): void {
  const readable = plan.properties.filter(({ from }) => !from);
  const known = readable.flatMap(paramsOf).map(({ text }) => text);
  for (const name of names) if (!known.includes(name)) unknownName(subject, 'field', name, known);
  const unfilled = readable.find(
    (it) => it.isRequired && !it.isPartial && !paramsOf(it).some(({ text }) => names.includes(text)),
  );
  if (unfilled)
    mistake(subject, `has no field for ${unfilled.subject}, which is required. Add '${unfilled.name}' to its @Fields.`);
}

export function planFields(
  draft: Draft,
  target: Target,
  { prefix, names }: FieldNames,
  checks: readonly Check[],
): FieldSet {
  const { subject, registry, options } = draft;
  if (!names.length || names.some((name, index) => typeof name !== 'string' || !name || names.indexOf(name) < index)) {
    mistake(subject, "needs one or more different names as its fields: @Fields('month', 'day', 'year').");
  }
  if (target.lists || target.union || (target.type && target.type !== dateType)) {
    mistake(subject, 'has @Fields, which fill only a Date, a mapped class or a handler. Give it one of those.');
  }
  const site = { locale: options.locale, inList: false };
  if (target.class) {
    const plan = draft.planWithin(target.class, {
      subject,
      locale: options.locale,
      filtersFor: (name) => filtersFor(draft, prefix + name),
      constraintsFor: (name) => fieldConstraints(draft, prefix + name),
    });
    checkFieldsFill(plan, names, subject);
    const shape = scalarShape({ type: AS_SENT }, { filtering: undefined, site }, []);
    const fields = names.map((key) => ({ key, param: paramName(prefix + key), shape }));
    return { kind: 'object', plan: nested(plan, draft, subject), fields, prefix, checks };
  }

  const parts = target.type && datePartsOf(names, subject);
  const fields = names.map((name, index): Field => {
    const part = parts?.[index];
    const text = prefix + name;
    const constraints = fieldConstraints(draft, text);
    const type = part ? datePartType(part) : constraints.length ? stringType : AS_SENT;
    const filtering = planFilters(filtersFor(draft, text), site, registry, subject);
    const own = planChecks(constraints, checkeeOf(draft, type));
    if (own.some(({ needs }) => needs.length))
      mistake(subject, `has a constraint with needs on its field ${text}. Put it on the property.`);
    return { key: part ?? name, param: paramName(text), shape: scalarShape({ type }, { filtering, site }, own) };
  });
  return {
    fields,
    prefix,
    checks,
    ...(target.handler ? { kind: 'handler', handler: target.handler } : { kind: 'date' }),
  };
}
