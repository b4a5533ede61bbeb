import { createParamDecorator, type ExecutionContext, type PipeTransform, type Type } from '@nestjs/common';
import { ROUTE_ARGUMENTS } from '../../foreign/nest.js';
import { mistake } from '../../errors/definition-error.js';
import { asData } from '../../sources/pairs.js';
import { RequestPart } from '../../sources/parts.js';
import type { NestMapper } from './nest-mapper.js';
import type { MappedOptions } from './options.js';

/** A controller's argument that we map. */
export interface Argument {
  readonly dto: object;
  readonly options: MappedOptions;
  /** The one part of the request that `@Body()`, `@Query()` or Nest's `@Param()` asks for. */
  readonly only?: 'body' | 'query' | 'route';
  /** As in `@Body('order')`. */
  readonly key?: string | undefined;
}

/** Carries the request to our pipe, past the global ones; they see an object with nothing in it. */
class Ticket {
  readonly #argument: Argument;
  readonly #request: Record<string, Record<string, unknown> | undefined>;

  constructor(argument: Argument, context: ExecutionContext) {
    if (context.getType() !== 'http')
      mistake('@Mapped', `reads HTTP requests, not ${context.getType()}. Call mapRequest on the payload.`);
    this.#argument = argument;
    this.#request = context.switchToHttp().getRequest();
  }

  redeem(mapper: NestMapper): unknown {
    const { dto, options, only, key } = this.#argument;
    const request = this.#request;
    if (key === undefined) return mapper.map(dto, only ? new RequestPart(request, only) : request, request, options);
    return mapper.map(dto, asData(request[only === 'route' ? 'params' : only!]?.[key]), request, options);
  }
}

export function redeem(ticket: unknown, mapper: NestMapper): unknown {
  if (ticket instanceof Ticket) return ticket.redeem(mapper);
  mistake('A global pipe', "has replaced a @Mapped argument. Turn off ValidationPipe's validateCustomDecorators.");
}

const ticketFor = (argument: Argument, context: ExecutionContext): Ticket => new Ticket(argument, context);

/** Marks an argument as ours, for Nest's router. */
export const argumentDecorator = (
  argument: Argument,
  pipes: readonly (PipeTransform | Type<PipeTransform>)[],
): ParameterDecorator => createParamDecorator(ticketFor)(argument, ...pipes);

/** An entry of Nest's own record of a method's arguments. */
export interface RouteArgument {
  readonly index: number;
  readonly data?: unknown;
  readonly factory?: unknown;
  readonly schema?: unknown;
  readonly pipes?: readonly PipeTransform[];
}

export const routeArguments = (controller: object, method: string): Record<string, RouteArgument> =>
  Reflect.getMetadata(ROUTE_ARGUMENTS, controller, method) ?? {};

export const mappedArguments = (controller: object, method: string): Argument[] =>
  Object.values(routeArguments(controller, method)).flatMap(({ factory, data }) =>
    factory === ticketFor ? (data as Argument) : [],
  );

export const argumentType = (prototype: object, method: string, index: number): unknown =>
  Reflect.getMetadata('design:paramtypes', prototype, method)?.[index];
