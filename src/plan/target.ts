import type { ParamOptions } from '../decorators/options.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import { type Class, isClassWith, nameOf } from '../types/classes.js';
import { typeNames, valueTypeOf } from '../types/type-spec.js';
import { isUnion, type UnionType } from '../types/unions.js';
import type { ValueType } from '../types/value-type.js';
import type { Draft } from './draft.js';
import { mergeDeclarations } from './inherit.js';
import type { AnyHandler } from './plan.js';

/** What a property holds, in how many levels of lists. Exactly one of the last four is set. */
export interface Target {
  readonly lists: number;
  readonly isImpliedList?: boolean;
  readonly type?: ValueType;
  readonly handler?: AnyHandler;
  readonly class?: Class;
  readonly union?: UnionType;
}

const PRIMITIVES: unknown[] = [String, Number, Boolean, BigInt];

export const isMapped = (type: unknown): type is Class =>
  typeof type === 'function' && mergeDeclarations(type as Class).properties.size > 0;

/** Calls `() => Class`. A compiler may rewrite an arrow as a function, so one is told by its empty prototype. */
export function unwrap(spec: unknown, { registry }: Pick<Draft, 'registry'>): unknown {
  if (typeof spec !== 'function' || valueTypeOf(spec) || isClassWith(spec)) return spec;
  const isClass =
    spec.prototype &&
    (/\bthis\b|\[native code]/.test(String(spec)) || isMapped(spec) || registry.handlersFor(spec).length);
  return isClass ? spec : spec();
}

export function handlerFor(
  type: unknown,
  { registry, subject }: Pick<Draft, 'registry' | 'subject'>,
): AnyHandler | undefined {
  const names = typeof type === 'function' ? registry.handlersFor(type) : [];
  if (names.length > 1) {
    mistake(
      subject,
      `could be loaded by the handlers ${names.join(' or ')}. Say which: @Param({ handler: '${names[0]}' }).`,
    );
  }
  return names[0] === undefined ? undefined : registry.handler(names[0], subject);
}

function listLevels(spec: unknown, draft: Draft): [levels: number, item: unknown] {
  const type = unwrap(spec, draft);
  if (!Array.isArray(type)) return [0, type];
  if (type.length !== 1) mistake(draft.subject, 'has a list type without exactly one item type. Write it as [String].');
  const [levels, item] = listLevels(type[0], draft);
  return [levels + 1, item];
}

function fromType(spec: unknown, draft: Draft, outerLists = 0): Target {
  const { subject } = draft;
  const [levels, item] = listLevels(spec, draft);
  const lists = levels + outerLists;
  const handler = handlerFor(item, draft);
  if (handler) return { lists, handler };
  const type = valueTypeOf(item);
  if (type) return { lists, type };
  if (isUnion(item)) return { lists, union: item };
  if (isMapped(item)) return { lists, class: item };
  if (typeof item === 'string') unknownName(subject, 'type', item, typeNames());
  if (item === undefined)
    mistake(subject, 'has a type that is undefined, as after a circular import. Write { type: () => TheClass }.');
  if (typeof item !== 'function')
    mistake(subject, 'has a type that is no class. For an enum, write { type: enumOf(TheEnum) }.');
  mistake(
    subject,
    `has the type ${nameOf(item)}, which has no mapped properties and no handler. Decorate its properties, or register a handler with { type: ${nameOf(item)} }.`,
  );
}

/** What the compiler's metadata or the initial value says, if it says anything. */
export function inferredType({ designType, initial }: Draft): unknown {
  const ofInitial = initial === undefined || initial === null ? undefined : Object(initial).constructor;
  return [designType, ofInitial].find((type) => type !== undefined && type !== Object);
}

function refuseUntyped({ subject, designType, declared }: Draft, inferred: unknown): never {
  if (inferred === Array)
    mistake(subject, 'is a list of no known type. Write @Param({ type: [String] }), with the type of its items.');
  const why = designType
    ? 'its metadata says only Object, as for a union, an interface or an inferred type'
    : 'this compiler emits no decorator metadata';
  const fix = declared.fields ? '@Fields(…, { type: Date })' : '@Param({ type: String })';
  mistake(subject, `has no known type: ${why}. Write ${fix}, or whichever type or handler it has.`);
}

function fromName(draft: Draft, inferred: unknown): AnyHandler {
  const { registry, name, subject } = draft;
  const handler = registry.handler(name, subject);
  const gives = 'instance' in handler ? handler.instance.type : undefined;
  const isOtherClass = gives && isClassWith(inferred) && gives !== inferred && !(gives.prototype instanceof inferred);
  if (PRIMITIVES.includes(inferred) || isOtherClass) {
    const type = nameOf(inferred as Class);
    mistake(
      subject,
      `is declared as ${type}, but a handler is registered as "${name}". Say which you mean: { handler: '${name}' } or { type: ${type} }.`,
    );
  }
  return handler;
}

/** Finds a property's type by the first thing that tells it; `fallback` is the last resort. */
export function findTarget(draft: Draft, options: ParamOptions, fallback?: unknown): Target {
  const { registry, subject, declared } = draft;
  const inferred = inferredType(draft);
  const isArray = inferred === Array || declared.validations.some(({ each, name }) => each || name === 'isArray');
  const loaded = (handler: AnyHandler, lists = 0): Target =>
    lists || !isArray ? { lists, handler } : { lists: 1, isImpliedList: true, handler };

  if ('handler' in options && (options.handler ?? !options.type)) {
    const isList = Array.isArray(options.handler);
    const handler = registry.handler(isList ? options.handler[0] : options.handler, subject);
    return loaded(handler, Math.max(+isList, listLevels(options.type, draft)[0]));
  }
  if ('type' in options) return fromType(options.type, draft);
  if (declared.transformation?.type) return fromType(declared.transformation.type(), draft, +isArray);
  if (registry.hasHandler(draft.name)) return loaded(fromName(draft, inferred));
  const type = inferred ?? fallback;
  return type === undefined || type === Array ? refuseUntyped(draft, type) : fromType(type, draft);
}
