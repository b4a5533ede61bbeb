import type { ParamOptions } from '../decorators/options.js';
import { mistake, unknownName } from '../errors/definition-error.js';
import { mapOf } from '../handlers/handler.js';
import { type AnyHandler, unlessLazy } from '../plan/rules.js';
import { type Class, isClassWith, nameOf } from '../types/classes.js';
import { typeNames, type TypeSpec } from '../types/type-spec.js';
import { type Draft, unwrap } from './draft.js';
import { isMapped } from './inherit.js';
import { handlerTarget, KINDS, listOf, type Target } from './kinds.js';

const PRIMITIVES: unknown[] = [String, Number, Boolean, BigInt];

const FREE_FORM =
  "For an object with free keys, write { type: recordOf(String) }, or recordOf('json') for any values; for any JSON value, { type: 'json' }.";

/** For the built-in classes that do not say what they hold. */
const ADVICE = new Map<unknown, string>([
  [Object, FREE_FORM],
  [Map, 'Write { type: mapOf(String, Number) }, with the types of its keys and its values.'],
  [Set, 'Make it an array, with { type: [String] } and @Constraint(distinct()).'],
  [Array, 'Write { type: [String] }, with the type of its items.'],
]);

function fromType(spec: unknown, draft: Draft): Target {
  const type = unwrap(spec, draft, draft.subject);
  const targetOf = (inner: unknown): Target => fromType(inner, draft);
  for (const findInKind of Object.values(KINDS)) {
    const target = findInKind(type, draft, targetOf, (key) => fromKey(key, draft));
    if (target) return target;
  }
  refuseType(type, draft);
}

/** A map's key may name its handler, since the `handler` option is for the values. */
function fromKey(spec: unknown, draft: Draft): Target {
  const { registry, subject } = draft;
  const { load, loadMany } = Object(typeof spec === 'function' ? spec.prototype : spec);
  const isHandler = (load ?? loadMany) && !registry.handlersFor(spec).length;
  return isHandler ? handlerTarget(registry.handler(spec, subject)) : fromType(spec, draft);
}

function refuseType(item: unknown, { subject }: Draft): never {
  if (typeof item === 'string') unknownName(subject, 'type', item, typeNames());
  if (item === undefined)
    mistake(subject, 'has a type that is undefined, as after a circular import. Write { type: () => TheClass }.');
  if (typeof item !== 'function')
    mistake(subject, 'has a type that is no class. For an enum, write { type: enumOf(TheEnum) }.');
  const advice = ADVICE.get(item) ?? `Decorate its properties, or register a handler with { type: ${nameOf(item)} }.`;
  mistake(subject, `has the type ${nameOf(item)}, which has no mapped properties and no handler. ${advice}`);
}

/** What the compiler's metadata or the initial value says, if it says anything. */
export function inferredType({ designType, initial }: Draft): Class | undefined {
  if (designType !== undefined && designType !== Object) return designType as Class;
  if (initial === undefined || initial === null) return undefined;
  const { constructor } = Object(initial);
  return constructor === Object ? undefined : constructor;
}

function refuseUntyped({ subject, designType, declared, initial }: Draft, inferred: unknown): never {
  if (inferred === Array)
    mistake(subject, 'is a list of no known type. Write @Param({ type: [String] }), with the type of its items.');
  const why = designType
    ? 'its metadata says only Object, as for a union, an interface or an inferred type'
    : 'this compiler emits no decorator metadata';
  const fix = declared.fields ? '@Fields(…, { type: Date })' : '@Param({ type: String })';
  const mayBeObject = !declared.fields && (designType || typeof initial === 'object');
  const advice = mayBeObject ? ` For an interface, write a mapped class. ${FREE_FORM}` : '';
  mistake(subject, `has no known type: ${why}. Write ${fix}, or whichever type or handler it has.${advice}`);
}

function fromName(draft: Draft, inferred: unknown): AnyHandler {
  const { registry, name, subject } = draft;
  const handler = registry.handler(name, subject);
  const gives = unlessLazy(handler)?.instance.type;
  const isOtherClass = gives && isClassWith(inferred) && gives !== inferred && !(gives.prototype instanceof inferred);
  if (PRIMITIVES.includes(inferred) || isOtherClass) {
    const type = nameOf(inferred as Class);
    const fix = `Say which you mean: { handler: '${name}' } or { type: ${type} }.`;
    mistake(subject, `is declared as ${type}, but a handler is registered as "${name}". ${fix}`);
  }
  return handler;
}

/** Puts the target within the lists and records that the `type` has. */
function withinType(spec: unknown, target: Target, draft: Draft): Target {
  const type = unwrap(spec, draft, draft.subject);
  const inner = (item: unknown): Target => withinType(item, target, draft);
  const keyOf = (key: unknown): Target => fromKey(key, draft);
  return KINDS.list(type, draft, inner, keyOf) ?? KINDS.record(type, draft, inner, keyOf) ?? target;
}

function fromHandler({ handler: spec, type }: ParamOptions, draft: Draft): Target {
  const isList = Array.isArray(spec);
  const handler = draft.registry.handler(isList ? spec[0] : spec, draft.subject);
  const target = withinType(type, handlerTarget(handler), draft);
  return isList && !target.containers.length ? listOf(target) : target;
}

const COLLECTIONS: unknown[] = [Array, Map, Set];

/** Other libraries give the type of the items, and leave what holds them to the property's own. */
function around(item: unknown, inferred: unknown, isArray: boolean): unknown {
  if (inferred === Map) return mapOf(String, item as TypeSpec);
  return isArray || inferred === Set ? [item] : item;
}

/** `Object` says nothing of a value; and nor does a class with no rules, where a rule says that any object will do. */
function saysNothing(type: unknown, { registry, declared }: Draft): boolean {
  if (type === Object) return true;
  return declared.notes.isObject && isClassWith(type) && !isMapped(type) && !registry.handlersFor(type).length;
}

function givenType(draft: Draft): unknown {
  const { type, statedType } = draft.declared.notes;
  const given = type?.();
  return statedType && saysNothing(given, draft) ? statedType() : given;
}

/** Finds a property's type by the first thing that tells it; `fallback` is the last resort. */
export function findTarget(draft: Draft, options: ParamOptions, fallback?: unknown): Target {
  const { notes } = draft.declared;
  const inferred = inferredType(draft);
  const isArray = inferred === Array || notes.isList || (notes.hasEach && !inferred);
  const loaded = (target: Target): Target => (isArray && !target.containers.length ? listOf(target, true) : target);

  if ('handler' in options && (options.handler ?? !options.type)) return loaded(fromHandler(options, draft));
  if ('type' in options) return fromType(options.type, draft);
  if (notes.type) return fromType(around(givenType(draft), inferred, isArray), draft);
  if (draft.registry.hasHandler(draft.name)) return loaded(handlerTarget(fromName(draft, inferred)));
  const isVague =
    typeof inferred !== 'function' ? !fallback : COLLECTIONS.includes(inferred) || saysNothing(inferred, draft);
  if (isVague && notes.statedType) return fromType(around(notes.statedType(), inferred, isArray), draft);
  const type = inferred ?? fallback;
  if (type === undefined || type === Array) refuseUntyped(draft, type);
  return fromType(type, draft);
}
