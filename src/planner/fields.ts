import type { FieldsOptions } from '../decorators/options.js';
import { mistake } from '../errors/definition-error.js';
import { type Draft, unwrap } from '../plan/draft.js';
import { isMapped } from '../plan/inherit.js';
import { type Check, unlessLazy } from '../plan/plan.js';
import { ClassFields } from '../shapes/class-fields.js';
import { DateFields, hasParts } from '../shapes/date-fields.js';
import type { FieldNames } from '../shapes/fields.js';
import { HandlerFields } from '../shapes/handler-fields.js';
import type { FieldSet } from '../shapes/kinds.js';
import { classTarget } from '../shapes/object.js';
import type { Target } from '../shapes/shape.js';
import { findTarget, inferredType } from './target.js';

/** The fields of a property, and what they hold. */
export interface FieldsTarget extends FieldNames {
  readonly target: Target;
}

/** The fields that a handler asks for. Their prefix is the words that they share with the param's name. */
export function conventionalFields(target: Target, { name, subject }: Draft): FieldsTarget | undefined {
  const names = unlessLazy(target.handler)?.instance.fields?.(name);
  if (!names) return undefined;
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
  const { param, foreign } = draft.declared;
  const loaded = unlessLazy(ofParam.handler)?.instance.type;
  const type = unwrap(fields.type ?? param?.type ?? foreign.type?.() ?? inferredType(draft) ?? loaded, draft);
  if (isMapped(type)) return classTarget(type, draft);
  if (fields.type) return findTarget(draft, fields);
  return ofParam;
}

export function planFields(fields: FieldsTarget, checks: readonly Check[], draft: Draft): FieldSet {
  const { target, names } = fields;
  const { subject } = draft;
  const areNames = names.length > 0 && names.every((name) => typeof name === 'string' && name);
  if (!areNames || new Set(names).size < names.length)
    mistake(subject, "needs one or more different names as its fields: @Fields('month', 'day', 'year').");
  if (!target.containers.length) {
    if (target.class) return new ClassFields(target.class, fields, checks, draft);
    if (target.handler && !target.built) return new HandlerFields(target.handler, fields, checks, draft);
    if (hasParts(target.valueType)) return new DateFields(target.valueType, fields, checks, draft);
  }
  mistake(
    subject,
    'has @Fields, which fill only a Date, a mapped class or a handler, or a day, a time or a month. Give it one of those.',
  );
}
