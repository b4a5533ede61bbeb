import { ParseArrayPipe, type PipeTransform, ValidationPipe } from '@nestjs/common';
import { isDecorated } from '../../decorators/declarations.js';
import { ROUTE_ARGUMENTS } from '../../foreign/nest.js';
import type { Class } from '../../types/classes.js';
import { holdsOurs } from './division.js';
import type { NestParam } from './internals.js';
import type { MappedOptions } from './options.js';
import { isMapperPipe } from './pipes.js';

/** What `@Mapped` leaves in Nest's record of an argument, for either build. */
export const MAPPED = Symbol.for('param-mapper.mapped');

export type Part = 'body' | 'query' | 'route';

/** Nest's number for `@Body()`. It gives the same one to `@Payload()`, `@MessageBody()` and `@Args()`. */
const BODY = 3;
const HEADERS = 6;
const PARTS: Readonly<Record<string, Part>> = { [BODY]: 'body', 4: 'query', 5: 'route' };

/** Nest's record of an argument, whether or not it is being bound. */
export type DeclaredParam = Omit<NestParam, 'extractValue'>;

/** An argument that we map, wholly or in part. */
export interface Argument<Param extends DeclaredParam = NestParam> {
  readonly param: Param;
  /** What it is mapped to: a class, a union or a list. */
  readonly target: object;
  /** The class itself, or that of the list's items, where a pipe may have a share in it. */
  readonly class: Class | undefined;
  readonly options: MappedOptions;
  /** What it reads, if that is neither the request nor one of its parts, nor a message. */
  readonly source: 'headers' | 'custom' | undefined;
  /** It may be left out. */
  readonly isOptional: boolean;
  /** It is `@Mapped`, and reads the whole request. */
  readonly isWhole: boolean;
  /** The one part of an HTTP request that it reads otherwise. */
  readonly only: Part | undefined;
  /** As in `@Body('order')`. */
  readonly key: string | undefined;
}

export const partOf = ({ type }: DeclaredParam): Part | undefined => PARTS[type];

export const keyOf = ({ data }: DeclaredParam): string | undefined => (typeof data === 'string' ? data : undefined);

/** The class that a pipe has been told to check, whatever the argument's type. */
export function classToldTo(pipe: PipeTransform): unknown {
  if (pipe instanceof ParseArrayPipe) return Reflect.get(pipe, 'options')?.items;
  return pipe instanceof ValidationPipe ? Reflect.get(pipe, 'expectedType') : undefined;
}

const concernsUs = (type: unknown): type is Class => isDecorated(type) || holdsOurs(type);

/** What the app's own decorator gives is not from the sender, as far as we know, unless a pipe is set to check it. */
function sourceOf(param: DeclaredParam, pipes: readonly PipeTransform[], isHttp: boolean): Argument['source'] {
  if (typeof param.type === 'number') return isHttp && param.type === HEADERS ? 'headers' : undefined;
  const isChecked = param.pipes?.some(isMapperPipe) || pipes.some((it) => Reflect.get(it, 'validateCustomDecorators'));
  return isChecked ? 'custom' : undefined;
}

/** `pipes` are all that apply to the argument. */
export function argumentOf<Param extends DeclaredParam>(
  param: Param,
  pipes: readonly PipeTransform[],
  isHttp: boolean,
): Argument<Param> | undefined {
  const stated = Object(param.data)[MAPPED] as Pick<Argument, 'target' | 'options'> | undefined;
  if (stated)
    return {
      param,
      ...stated,
      class: undefined,
      source: undefined,
      isOptional: false,
      isWhole: true,
      only: undefined,
      key: undefined,
    };
  const source = sourceOf(param, pipes, isHttp);
  const isInput = source ?? (isHttp ? partOf(param) : param.type === BODY);
  // Nest's own pipe has mapped it, by what toStandardSchema gave.
  const hasSchema = param.schema && pipes.some(({ constructor }) => constructor.name.includes('StandardSchema'));
  if (!isInput || hasSchema) return undefined;
  const told = pipes.findLast((pipe) => concernsUs(classToldTo(pipe)));
  const type = told ? classToldTo(told) : param.metatype;
  if (!concernsUs(type)) return undefined;
  const target = told instanceof ParseArrayPipe ? [type] : type;
  return {
    param,
    target,
    class: type,
    options: {},
    isWhole: false,
    only: isHttp ? partOf(param) : undefined,
    key: source === 'custom' ? undefined : keyOf(param),
    source,
    isOptional: told instanceof ParseArrayPipe && !!Reflect.get(told, 'options')?.optional,
  };
}

/** A method's arguments as its decorators have recorded them. Pipes that are classes are left out, as nothing has made them. */
export function declaredArguments(type: Class, method: string): DeclaredParam[] {
  const recorded: Record<string, DeclaredParam> = Reflect.getMetadata(ROUTE_ARGUMENTS, type, method) ?? {};
  const metatypes = Reflect.getMetadata('design:paramtypes', type.prototype, method) ?? [];
  return Object.entries(recorded).map(([id, { pipes = [], ...param }]) => ({
    ...param,
    type: /^\d+:/.test(id) ? parseInt(id, 10) : id,
    metatype: metatypes[param.index],
    pipes: pipes.filter((pipe) => typeof pipe === 'object'),
  }));
}
