import type { FieldsOptions } from '../decorators/options.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import { heard } from '../errors/promises.js';
import type { FieldSet } from '../plan/plan.js';
import { paramsOf } from '../plan/properties.js';
import { type AnyHandler, type Check, unlessLazy } from '../plan/rules.js';
import type { DateField, ScalarField, TypeWithParts } from '../shapes/fields.js';
import { ClassFields, DateFields, HandlerFields } from '../shapes/fields.js';
import { ScalarShape } from '../shapes/scalar.js';
import { paramName } from '../sources/names.js';
import { asSingle } from '../sources/values.js';
import type { DatePart } from '../types/calendar.js';
import type { Class } from '../types/classes.js';
import { datePartType } from '../types/date-parts.js';
import { stringType, takingWholeNumbers } from '../types/text.js';
import type { ValueType } from '../types/value-type.js';
import { planChecks } from './checks.js';
import { checkTargetOf, type Draft, fieldConstraints, filtersFor, nested, unwrap } from './draft.js';
import { planFilters, usageAfter } from './filters.js';
import { isMapped } from './inherit.js';
import { classTarget, readsText, type Target } from './kinds.js';
import { wordsOf } from './merged.js';
import { findTarget, inferredType } from './target.js';

/** The fields of a property, and what they hold. */
export interface FieldsTarget {
  readonly target: Target;
  /** Each param is `prefix` and one of the `names`. */
  readonly prefix: string;
  readonly names: readonly string[];
}

function checkNames(names: unknown, subject: string): asserts names is string[] {
  const areNames = Array.isArray(names) && names.length > 0 && names.every((name) => typeof name === 'string' && name);
  if (!areNames || new Set(names).size < names.length)
    mistake(subject, "needs one or more different names as its fields: @Fields('month', 'day', 'year').");
}

/** The fields that a handler asks for. Their prefix is the words that they share with the param's name. */
export function conventionalFields(target: Target, { name, subject }: Draft): FieldsTarget | undefined {
  const names = unlessLazy(target.handler)?.instance.fields?.(name);
  if (!heard(names)) return undefined;
  checkNames(names, subject);
  if (target.containers.length)
    mistake(subject, 'is a list, but its handler has fields. Make each item a class with that handler on a property.');
  const stems = [...name.matchAll(/[_.-]|(?=\p{Lu})/gu)].map((match) => name.slice(0, match.index + match[0].length));
  const isShared = (stem: string): boolean => names.every((field) => field.startsWith(stem) && field !== stem);
  const prefix = [...stems, `${name}_`, `${name}-`, `${name}.`].findLast(isShared) ?? '';
  return { target, prefix, names: names.map((field) => field.slice(prefix.length)) };
}

/** What `@Fields` fill. Beside a `@Param` that loads a class, they build a new one. */
export function targetOfFields(fields: FieldsOptions, ofParam: Target | undefined, draft: Draft): Target {
  if (!ofParam || 'handler' in fields) return findTarget(draft, fields);
  const { param, notes } = draft.declared;
  const loaded = unlessLazy(ofParam.handler)?.instance.type;
  const spec = fields.type ?? param?.type ?? notes.type?.() ?? inferredType(draft) ?? loaded;
  const type = unwrap(spec, draft, draft.subject);
  if (isMapped(type)) return classTarget(type, draft);
  if (fields.type) return findTarget(draft, fields);
  return ofParam;
}

/** A field with the filters and the `{ only }` constraints that reach it. */
function planField(name: string, type: ValueType, draft: Draft, handler?: AnyHandler): Omit<ScalarField, 'key'> {
  const { subject, options } = draft;
  const usage = { locale: options.locale, inList: false };
  const filtering = planFilters(name, usage, readsText(handler ? { handler } : { valueType: type }), draft);
  const checks = planChecks(fieldConstraints(draft, name), checkTargetOf(draft, type));
  if (checks.some(({ needs }) => needs.length))
    mistake(subject, `has a constraint with needs on its field ${name}. Put it on the property.`);
  const shape = new ScalarShape(type, {
    filtering,
    usage: usageAfter(filtering, usage),
    checks,
    sentAs: unlessLazy(handler)?.input,
  });
  return { param: paramName(name), shape };
}

function classFields(type: Class, { prefix, names }: FieldsTarget, checks: readonly Check[], draft: Draft): FieldSet {
  const { subject } = draft;
  const plan = draft.planWithin(type, {
    subject,
    locale: draft.options.locale,
    filtersFor: (name) => filtersFor(draft, prefix + name),
    constraintsFor: (name) => fieldConstraints(draft, prefix + name),
  });
  const named = plan.properties.filter(({ name }) => names.includes(name));
  const aliases = named.flatMap(({ intake }) => intake.aliases.map(({ text }) => text));
  const fields = [...new Set([...names, ...aliases])].map((key) => ({ key, param: paramName(prefix + key) }));
  const set = new ClassFields(nested(plan, draft), fields, prefix, checks);
  const readable = plan.properties.filter(({ intake }) => !intake.from);
  const known = readable.flatMap(paramsOf).map(({ text }) => text);
  for (const key of names) if (!known.includes(key)) unknownName(subject, 'field', key, known);
  const unfilled = readable.find((it) => it.presence.isRequired && !it.presence.partial && !set.fills(it));
  if (!unfilled) return set;
  mistake(subject, `has no field for ${unfilled.subject}, which is required. Add '${unfilled.name}' to its @Fields.`);
}

/** Leaves a field as it came, for the handler's `input` to convert. */
const AS_SENT: ValueType = { ...stringType, convert: asSingle, schema: { keywords: {} } };

function handlerField(key: string, name: string, handler: AnyHandler, draft: Draft): ScalarField {
  const type = fieldConstraints(draft, name).length ? takingWholeNumbers(stringType) : AS_SENT;
  return { ...planField(name, type, draft, handler), key };
}

const partNamedBy = (name: string): DatePart => wordsOf(name).at(-1) as DatePart;

function dateFields({ parts }: TypeWithParts, { prefix, names }: FieldsTarget, draft: Draft): DateField[] {
  const { subject } = draft;
  const { names: known, fewest } = parts;
  const given = names.map(partNamedBy);
  for (const part of given)
    if (!known.includes(part)) unknownName(subject, 'date part', part, known, ' End each name in one.');
  const missing = known.slice(0, Math.max(given.length, fewest)).find((part) => !given.includes(part));
  const need = `needs one field for each part of its date, from the ${known[0]} down`;
  if (missing) mistake(subject, `${need}, but has no ${missing}.`);
  if (given.length > known.length) mistake(subject, `${need}.`);
  return given.map((key, index) => {
    const type = datePartType(key);
    return { ...planField(prefix + names[index], type, draft), key, type };
  });
}

const hasParts = (type: ValueType | undefined): type is TypeWithParts => !!type?.parts;

export function planFields(fields: FieldsTarget, checks: readonly Check[], draft: Draft): FieldSet {
  const { target, prefix, names } = fields;
  const { handler, valueType } = target;
  const { subject } = draft;
  checkNames(names, subject);
  if (!target.containers.length) {
    if (target.class) return classFields(target.class, fields, checks, draft);
    if (hasParts(valueType)) return new DateFields(valueType, dateFields(valueType, fields, draft), prefix, checks);
    if (handler && !target.built) {
      const members = names.map((key) => handlerField(key, prefix + key, handler, draft));
      return new HandlerFields(handler, members, prefix, checks);
    }
  }
  const kinds = 'a Date, a mapped class or a handler, or a day, a time or a month';
  mistake(subject, `has @Fields, which fill only ${kinds}. Give it one of those.`);
}
