import { type ArgumentMetadata, ParseArrayPipe, type PipeTransform, ValidationPipe } from '@nestjs/common';
import type { Class } from '../../types/classes.js';
import { concernsUs } from './gradual/division.js';
import type { Hints } from './gradual/nesting.js';
import { GRAPHQL_HINTS, recordedArgument, withinLists } from './graphql/records.js';
import { declaredArguments, type DeclaredParam, type Handler } from './handlers.js';
import type { NestParam } from './internals.js';
import { asPart, type Part, pipeTypeOf, type Source } from './kinds.js';
import { SWAGGER_HINTS } from './openapi/swagger-records.js';
import type { MappedOptions } from './options.js';
import { isMapperPipe } from './pipes.js';
import type { Protocol } from './transports.js';
import type { Origin } from '../../sources/parts.js';

/** What `@Mapped` leaves in Nest's record of an argument, for either build. */
export const MAPPED = Symbol.for('param-mapper.mapped');

/** An argument that we map, wholly or in part. */
export interface Argument<Param extends DeclaredParam = NestParam> {
  readonly param: Param;
  /** What it is mapped to: a class, a union or a list. */
  readonly target: object;
  /** The class itself, or that of the list's items, where a pipe may have a share in it. */
  readonly class: Class | undefined;
  readonly options: MappedOptions;
  readonly source: Source;
  /** It is from a decorator of the app's, and no pipe is set to check it. So it may well be the app's own data. */
  readonly isInDoubt: boolean;
  /** It may be left out. */
  readonly isOptional: boolean;
  /** It is `@Mapped`, and reads the whole request. */
  readonly isWhole: boolean;
  /** The one part of an HTTP request that it reads otherwise. */
  readonly only: Part | undefined;
  /** As in `@Body('order')`. */
  readonly key: string | undefined;
}

/** None for a decorator that we do not know. */
export const sourceOf = ({ type }: DeclaredParam, protocol: Protocol): Source | undefined =>
  typeof type === 'number' ? protocol.sourceOf(type) : 'custom';

export const keyOf = ({ data }: DeclaredParam): string | undefined => (typeof data === 'string' ? data : undefined);

export const hintsFor = ({ name }: Protocol): Hints => (name === 'graphql' ? GRAPHQL_HINTS : SWAGGER_HINTS);

/** What Nest would tell the argument's pipes. */
export function metadataOf({ param, source, isWhole }: Argument): ArgumentMetadata {
  const { metatype, data, schema } = param;
  return { type: isWhole ? 'body' : pipeTypeOf(source), metatype, data: isWhole ? undefined : data, schema } as never;
}

/** The class that a pipe has been told to check, whatever the argument's type. */
export function classToldTo(pipe: PipeTransform): unknown {
  if (pipe instanceof ParseArrayPipe) return Reflect.get(pipe, 'options')?.items;
  return pipe instanceof ValidationPipe ? Reflect.get(pipe, 'expectedType') : undefined;
}

type Aim = Pick<Argument, 'target' | 'class' | 'isOptional'>;

/** The class that an argument is said to hold, if it is ours or has one of ours within it. */
export function aimOf(param: DeclaredParam, pipes: readonly PipeTransform[], handler: Handler): Aim | undefined {
  const hints = hintsFor(handler.protocol);
  const told = pipes.findLast((pipe) => concernsUs(classToldTo(pipe), hints));
  const type = told ? classToldTo(told) : param.metatype;
  if (told instanceof ParseArrayPipe)
    return { target: [type], class: type as Class, isOptional: !!Reflect.get(told, 'options').optional };
  if (concernsUs(type, hints)) return { target: type, class: type, isOptional: false };
  const recorded = recordedArgument(handler, param.index);
  if (!recorded || !concernsUs(recorded.type, hints)) return undefined;
  return { target: withinLists(recorded.type, recorded.depth) as object, class: recorded.type, isOptional: false };
}

const asksForMapping = ({ pipes = [] }: DeclaredParam, all: readonly PipeTransform[]): boolean =>
  pipes.some(isMapperPipe) || all.some((pipe) => Reflect.get(pipe, 'validateCustomDecorators'));

/** `pipes` are all that apply to the argument. */
export function argumentOf<Param extends DeclaredParam>(
  param: Param,
  pipes: readonly PipeTransform[],
  handler: Handler,
): Argument<Param> | undefined {
  const source = sourceOf(param, handler.protocol);
  if (!source || source === 'app') return undefined;
  const base = { param, source, only: asPart(source), key: source === 'custom' ? undefined : keyOf(param) };
  const stated = Object(param.data)[MAPPED] as Pick<Argument, 'target' | 'options'> | undefined;
  if (stated) return { ...base, ...stated, class: undefined, isInDoubt: false, isOptional: false, isWhole: true };
  const aim = aimOf(param, pipes, handler);
  const isInDoubt = source === 'custom' && !asksForMapping(param, pipes);
  return aim && { ...base, ...aim, options: {}, isInDoubt, isWhole: false };
}

/** The arguments that we are sure to map, as far as a method's decorators say. */
export const argumentsOf = (handler: Handler): Argument<DeclaredParam>[] =>
  declaredArguments(handler)
    .flatMap((param) => argumentOf(param, param.pipes ?? [], handler) ?? [])
    .filter(({ isInDoubt }) => !isInDoubt);

/** The one place that an argument reads, if OpenAPI has a word for it. */
export function placeOf({ only, source }: Argument<DeclaredParam>): Origin | undefined {
  if (source === 'headers') return 'header';
  return source === 'cookies' ? 'cookie' : only;
}
