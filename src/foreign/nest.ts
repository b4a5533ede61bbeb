import { Transform } from 'class-transformer';
import type { Class } from '../types/classes.js';
import { holdWeakly, transformerTables } from './class-transformer-storage.js';

interface Tracer {
  readonly options?: { readonly tracerOf?: unknown };
}

/**
 * Nest's PartialType, PickType, OmitType and IntersectionType make a class without our decorators, which would let any
 * input through. They do copy class-transformer's, so we leave one of those to know such a class by. It never runs.
 */
export function leaveTracer(type: Class, key: string): void {
  // Every Nest app has metadata.
  if (!type.prototype || !Reflect.hasOwnMetadata('design:type', type.prototype, key)) return;
  holdWeakly(type);
  const options = { toPlainOnly: true, groups: ['param-mapper'], tracerOf: type };
  Transform(({ value }) => value, options)(type.prototype, key);
}

/** The class of ours that Nest copied this one from, if any. */
export function copiedFrom(type: Class): Class | undefined {
  const tracers = [...(transformerTables().transform.get(type)?.values() ?? [])].flat() as Tracer[];
  return tracers
    .map(({ options }) => options?.tracerOf as Class | undefined)
    .find((origin) => origin && origin !== type);
}

/** Where Nest records a method's arguments. */
export const ROUTE_ARGUMENTS = '__routeArguments__';

export const hasNestParam = (type: Class, key: string): boolean => Reflect.hasMetadata(ROUTE_ARGUMENTS, type, key);
