import type { PipeTransform } from '@nestjs/common';
import { mistake } from '../../errors/definition-error.js';

// The private parts of Nest that we rely on. docs/nestjs.md lists them.

/** Nest's record of one provider or controller. */
export interface Wrapper {
  readonly instance: unknown;
  readonly metatype: unknown;
  readonly isTransient: boolean;
  isDependencyTreeStatic(): boolean;
  isDependencyTreeDurable(): boolean;
}

/** Nest's record of one module of one app. */
export interface NestModule {
  readonly metatype: unknown;
  readonly providers: Map<unknown, Wrapper>;
  readonly controllers: Map<unknown, Wrapper>;
  readonly imports: Set<NestModule>;
  readonly exports: Set<unknown>;
  readonly container: NestApp;
}

/** The container of one app. */
export interface NestApp {
  readonly applicationConfig: { getGlobalPipes(): PipeTransform[]; getGlobalRequestPipes(): Wrapper[] };
  getModules(): Map<string, NestModule>;
}

/** One argument of a handler, as Nest is about to bind it. */
export interface NestParam {
  readonly index: number;
  /** A number for Nest's own decorators, and text for a custom one. */
  readonly type: number | string;
  readonly data?: unknown;
  readonly metatype?: unknown;
  readonly schema?: unknown;
  readonly pipes?: readonly PipeTransform[];
  extractValue(...call: unknown[]): unknown;
}

/** Fills in a handler's arguments from what the transport has called it with. */
export type Fill = (values: unknown[], ...call: unknown[]) => unknown;

/** What binds the handlers of one transport of one app. */
export interface Binder {
  readonly pipesContextCreator: { readonly container: NestApp; readonly moduleContext: string };
  create(...given: unknown[]): unknown;
  createPipesFn(pipes: PipeTransform[], params: NestParam[]): Fill | null;
}

const WRAPPED = Symbol.for('param-mapper.wrapped');

export const isWrapped = (method: object): boolean => WRAPPED in method;

/** Wraps a method once, though the ESM and the CJS build may both be loaded. The wrapper must hold no app's state. */
export function wrapMethod<Holder extends object, Name extends keyof Holder & string>(
  holder: Holder,
  name: Name,
  wrap: (original: Holder[Name]) => Holder[Name],
): void {
  const original = holder[name];
  if (typeof original !== 'function')
    mistake('This version of NestJS', `has no ${name}, which param-mapper needs. Use NestJS 11 or 12.`);
  if (!isWrapped(original)) holder[name] = Object.assign(wrap(original) as object, { [WRAPPED]: true }) as Holder[Name];
}
