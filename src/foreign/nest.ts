import { Transform } from 'class-transformer';
import { mistake } from '../errors/definition-error.js';
import { type Class, lineage, nameOf } from '../types/classes.js';
import { holdWeakly, ORIGIN_KEY, type Records, transformerTables } from './class-transformer-storage.js';
import { validatedKeys } from './class-validator.js';
import { bridgeOtherStorages } from './other-storages.js';

// Nest's PartialType, PickType, OmitType and IntersectionType make a class without our decorators, which would let any
// input through. They do copy class-transformer's, so we leave one of those on each property, to follow it by.

interface Tracer {
  readonly options?: { readonly tracerOf?: Class };
  /** The classes that it has been copied to, in turn. */
  copies?: readonly Class[];
}

const tracersIn = (records: unknown): Tracer[] =>
  ([records ?? []].flat() as Tracer[]).filter(({ options }) => options?.tracerOf);

/** Notes the way that each tracer has come. IntersectionType lets one class's records replace another's, so keep those. */
function followCopy(target: object, records: Records, earlier: Records | undefined): void {
  for (const [key, recorded] of records) {
    const tracers = tracersIn(recorded);
    for (const tracer of tracers) {
      if (tracer.copies?.at(-1) !== target) tracer.copies = [...(tracer.copies ?? []), target as Class];
    }
    const replaced = tracersIn(earlier?.get(key)).filter((tracer) => !tracers.includes(tracer));
    if (replaced.length) records.set(key, [recorded, replaced].flat());
  }
}

/** The classes that say something as a whole, and their subclasses that have been traced. */
const tracedAsWhole = new WeakSet<object>();

/** None of our decorators need be on a subclass, so it is traced only when it is about to be copied. */
function traceHeir(type: object): void {
  if (!tracedAsWhole.has(type) && lineage(type as Class).some((level) => tracedAsWhole.has(level)))
    traceAll(type as Class);
}

function watch(type: Class): void {
  holdWeakly(type, { before: traceHeir, during: followCopy });
  bridgeOtherStorages((records) => [...records.values()].some((recorded) => tracersIn(recorded).length > 0));
}

/** The tracer never runs. A class with standard decorators needs none: Nest cannot be used with those. */
export function leaveTracer(type: Class, key: string): void {
  if (!type.prototype) return;
  watch(type);
  const tracers = tracersIn(transformerTables().transform.get(type)?.get(key));
  const isTraced = tracers.some((it) => it.options?.tracerOf === type);
  const options = { toPlainOnly: true, groups: ['param-mapper'], tracerOf: type };
  if (!isTraced) Transform(({ value }) => value, options)(type.prototype, key);
}

/** What a class says as a whole has to follow each of its properties, whoever has decorated them. */
export function traceAll(type: Class, sources: readonly Class[] = [type]): void {
  if (!type.prototype) return;
  tracedAsWhole.add(type);
  watch(type);
  for (const level of sources.flatMap(lineage)) {
    const tables = Object.values(transformerTables()).flatMap((table) => [...(table.get(level)?.keys() ?? [])]);
    for (const key of [...validatedKeys(level), ...tables]) if (key && key !== ORIGIN_KEY) leaveTracer(type, key);
  }
}

/** A property that Nest has copied from a class of ours. */
export interface CopiedProperty {
  readonly key: string;
  readonly origin: Class;
  /** Whether PartialType, or DeepPartialType, was among the steps. */
  readonly partial: 'shallow' | 'deep' | undefined;
}

function partialBy(copies: readonly Class[]): CopiedProperty['partial'] {
  if (copies.some(({ name }) => name.startsWith('DeepPartial'))) return 'deep';
  return copies.some(({ name }) => name.startsWith('Partial')) ? 'shallow' : undefined;
}

/** What Nest has copied into this class, if it made it. */
export function copiedProperties(type: Class): CopiedProperty[] {
  return [...(transformerTables().transform.get(type) ?? [])].flatMap(([key, recorded]) =>
    tracersIn(recorded).flatMap(({ options, copies }) => {
      const origin = options?.tracerOf;
      return key && origin && copies ? { key, origin, partial: partialBy(copies) } : [];
    }),
  );
}

/** Whether Nest has made this class of several others. */
export const isIntersection = (type: Class): boolean =>
  [...(transformerTables().transform.get(type)?.values() ?? [])]
    .flatMap(tracersIn)
    .some(({ copies }) => copies?.some(({ name }) => name.startsWith('Intersection')));

/** Where Nest records a method's arguments. */
export const ROUTE_ARGUMENTS = '__routeArguments__';

export function refuseNestParams(type: Class, specimen: object): void {
  const stray = Object.keys(specimen).find((key) => Reflect.hasMetadata(ROUTE_ARGUMENTS, type, key));
  const fix = "For a property, import Param from 'param-mapper'.";
  if (stray) mistake(`${nameOf(type)}.${stray}`, `has NestJS's decorator for an argument. ${fix}`);
}
