import { mistake } from '../errors/definition-error.js';
import type { Plan, Shape } from '../plan/plan.js';
import { type AnyHandler, unlessLazy } from '../plan/rules.js';
import { type ObjectRules, ObjectShape, UnionShape } from '../shapes/instance.js';
import { type DataMaker, JsonShape } from '../shapes/json.js';
import { ListShape } from '../shapes/list.js';
import { RecordShape } from '../shapes/record.js';
import { type LeafRules, ScalarShape } from '../shapes/scalar.js';
import { paramName } from '../sources/names.js';
import { type Class, nameOf } from '../types/classes.js';
import { isSchema } from '../types/json.js';
import { isMapType, isRecordType, keyTypeOf } from '../types/records.js';
import { valueTypeOf } from '../types/type-spec.js';
import { isUnion, type UnionType } from '../types/unions.js';
import { PLAIN_USAGE, type ValueType } from '../types/value-type.js';
import { type Draft, nested, type Planning, unwrap } from './draft.js';
import { extension } from './extension.js';
import { isMapped, mergeDeclarations } from './inherit.js';
import { isNamedByMapper, paramNameOf } from './merged.js';

/** What a property holds, once its type is known but its rules are not. Within lists and records, it describes the items. */
export interface Target {
  /** What lies around them, the outermost first. */
  readonly containers: readonly ('list' | 'record')[];
  readonly valueType?: ValueType | undefined;
  readonly handler?: AnyHandler | undefined;
  /** It is built from params of its own, as a class or as free-form data. */
  readonly built?: 'class' | 'json';
  /** The one class that it is built as. */
  readonly class?: Class;
  shape(rules: LeafRules): Shape;
}

/** Whether its param is read as text. A lazy handler's may be. */
export const readsText = ({ valueType, handler }: Pick<Target, 'valueType' | 'handler'>): boolean =>
  ((valueType ?? unlessLazy(handler)?.input)?.kind ?? 'text') === 'text';

type TargetOf = (type: unknown) => Target;

/** Gives the target for a `type` of its own kind. `targetOf` finds that of a type within it. */
type FindTarget = (type: unknown, draft: Draft, targetOf: TargetOf, keyOf: TargetOf) => Target | undefined;

/** A type that an extension states, and plans by itself. */
export class PlannedType {
  constructor(readonly target: (draft: Draft, targetOf: TargetOf) => Target) {}
}

/** The target of a list of `item`. */
export const listOf = (item: Target, isImplied = false): Target => ({
  ...item,
  containers: ['list', ...item.containers],
  shape: (rules) => new ListShape(item.shape(rules), isImplied),
});

const listTarget: FindTarget = (type, { subject }, targetOf) => {
  if (!Array.isArray(type)) return undefined;
  if (type.length !== 1) mistake(subject, 'has a list type without exactly one item type. Write it as [String].');
  return listOf(targetOf(type[0]));
};

/** A key is read as it is: the property's filters and constraints are for its values. */
const KEY_RULES = { filtering: undefined, usage: PLAIN_USAGE, checks: [] };

const recordAround = (key: ScalarShape | undefined, item: Target, isMap: boolean): Target => ({
  ...item,
  containers: ['record', ...item.containers],
  shape: (rules) => new RecordShape(key, item.shape(rules), isMap),
});

const recordTarget: FindTarget = (type, { subject }, targetOf, keyOf) => {
  if (isRecordType(type)) {
    const key = type.key && new ScalarShape(keyTypeOf(type.key), KEY_RULES);
    return recordAround(key, targetOf(type.recordOf), false);
  }
  if (!isMapType(type)) return undefined;
  const key = keyOf(type.key).shape(KEY_RULES);
  const isOneValue = key instanceof ScalarShape && key.valueType?.kind !== 'file';
  if (isOneValue) return recordAround(key, targetOf(type.mapOf), true);
  const fix = "Give it a type such as 'integer', a class that a handler loads, or that handler.";
  mistake(subject, `has a mapOf() whose key is not one value. ${fix}`);
};

const freeFormTarget = (maker: DataMaker): Target => ({
  containers: [],
  built: 'json',
  handler: maker.handler,
  shape: ({ checks }) => new JsonShape(maker, checks),
});

export function handlerTarget(handler: AnyHandler): Target {
  const ready = unlessLazy(handler);
  if (ready && !ready.input) return freeFormTarget({ handler: ready });
  return { containers: [], handler, shape: (rules) => new ScalarShape(handler, rules) };
}

export const convertedTarget = (valueType: ValueType): Target => ({
  containers: [],
  valueType,
  shape: (rules) => new ScalarShape(valueType, rules),
});

const scalarTarget: FindTarget = (type, { registry, subject }) => {
  const handler = registry.handlerFor(type, subject);
  if (handler) return handlerTarget(handler);
  const valueType = valueTypeOf(type);
  return valueType && convertedTarget(valueType);
};

export function planUnion(union: UnionType, planning: Planning, rules: ObjectRules): UnionShape {
  const subject = `unionOf('${union.unionOf}')`;
  let tag = union.unionOf;
  function planSpec(spec: unknown, role: string): Plan {
    const type = unwrap(spec, planning, subject);
    if (typeof type !== 'function')
      mistake(subject, `has no class for ${role}. After a circular import, write () => TheClass.`);
    const owner = { ...mergeDeclarations(type as Class), naming: planning.registry.naming };
    if (isNamedByMapper(owner, union.unionOf)) tag = paramNameOf(owner, union.unionOf);
    return planning.planFor(type as Class);
  }
  const variants = new Map(Object.entries(union.classes).map(([tag, spec]) => [tag, planSpec(spec, `"${tag}"`)]));
  const otherwise = 'otherwise' in union ? planSpec(union.otherwise, 'otherwise') : undefined;
  const shape = new UnionShape(paramName(tag), variants, otherwise, rules);
  planning.afterwards(() => {
    const renamed = shape.plans
      .flatMap(({ properties }) => properties)
      .find((it) => it.name === tag && it.intake.aliases.length);
    if (renamed) mistake(renamed.subject, `has aliases, but is the tag of ${subject}, which has only one name.`);
  });
  return shape;
}

const unionTarget: FindTarget = (union, draft) => {
  if (!isUnion(union)) return undefined;
  const { registry, subject } = draft;
  function planFor(type: Class): Plan {
    if (!registry.handlerFor(type, subject)) return nested(draft.planNested(type), draft);
    const fix = 'Give the union a class of its own to build.';
    mistake(subject, `has ${nameOf(type)} in its union, but a handler loads that class. ${fix}`);
  }
  return { containers: [], built: 'class', shape: (rules) => planUnion(union, { ...draft, planFor }, rules) };
};

export const classTarget = (type: Class, draft: Draft): Target => ({
  containers: [],
  built: 'class',
  class: type,
  shape: (rules) => new ObjectShape(nested(draft.planNested(type), draft), rules),
});

const jsonTarget: FindTarget = (type) => {
  if (type === 'json') return freeFormTarget({});
  return isSchema(type) ? freeFormTarget({ schema: type, validate: extension.validatorOf(type) }) : undefined;
};

/** Each kind is asked in this order whether a `type` is one of its own. */
export const KINDS: Record<Shape['kind'], FindTarget> = {
  wrapper: (type, draft, targetOf) => (type instanceof PlannedType ? type.target(draft, targetOf) : undefined),
  list: listTarget,
  record: recordTarget,
  scalar: scalarTarget,
  union: unionTarget,
  object: (type, draft) => (isMapped(type) ? classTarget(type, draft) : undefined),
  json: jsonTarget,
};
