import { ROUTE_ARGUMENTS } from '../../foreign/nest.js';
import { type Class, lineage, nameOf } from '../../types/classes.js';
import type { NestParam } from './internals.js';
import type { Protocol } from './transports.js';

/** A method of a controller, a gateway or a resolver. */
export interface Handler {
  readonly type: Class;
  readonly method: string;
  readonly protocol: Protocol;
}

/** Nest's record of an argument, whether or not it is being bound. */
export type DeclaredParam = Omit<NestParam, 'extractValue'>;

export const subjectOf = ({ type, method }: Handler): string => `${nameOf(type)}.${method}`;

/** A class's methods by name, inherited ones too. */
export function methodsOf(type: Class): Map<string, object> {
  const members = lineage(type).flatMap(({ prototype }) => Object.entries(Object.getOwnPropertyDescriptors(prototype)));
  const methods = new Map<string, object>();
  for (const [name, { value }] of members) if (typeof value === 'function') methods.set(name, value);
  methods.delete('constructor');
  return methods;
}

export const argumentTypesOf = ({ type, method }: Handler): unknown[] =>
  Reflect.getMetadata('design:paramtypes', type.prototype, method) ?? [];

/** A method's arguments as its decorators have recorded them. Their pipes may still be classes. */
export function declaredArguments(handler: Handler): DeclaredParam[] {
  const { type, method } = handler;
  const recorded: Record<string, DeclaredParam> = Reflect.getMetadata(ROUTE_ARGUMENTS, type, method) ?? {};
  const metatypes = argumentTypesOf(handler);
  return Object.entries(recorded).map(([id, param]) => ({
    ...param,
    type: /^\d+:/.test(id) ? parseInt(id, 10) : id,
    metatype: metatypes[param.index],
  }));
}
