import { type ArgumentMetadata, Inject, Injectable, Optional, type PipeTransform } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { isDecorated } from '../../decorators/declarations.js';
import { asData } from '../../sources/pairs.js';
import { redeem } from './arguments.js';
import { NestMapper } from './nest-mapper.js';
import { OPTIONS, type ParamMapperOptions } from './options.js';

/** Maps a `@Mapped` argument. */
export class TicketPipe implements PipeTransform {
  readonly #mapper: NestMapper;

  constructor(moduleRef: ModuleRef, options?: ParamMapperOptions) {
    this.#mapper = NestMapper.of(moduleRef, options);
  }

  transform(ticket: unknown): unknown {
    return redeem(ticket, this.#mapper);
  }
}

/**
 * Maps a `@Body()`, `@Query()` or `@Param()` whose type is a mapped class; other arguments pass untouched. Nest shows a
 * pipe only the value, so there is no `ctx.context`. `ParamMapperModule` does the same with the request at hand.
 */
export class MapperPipe implements PipeTransform {
  readonly #mapper: NestMapper;

  /** Nest supplies both arguments. Made with `new MapperPipe()`, it injects nothing into handlers. */
  constructor(moduleRef?: ModuleRef, options?: ParamMapperOptions) {
    this.#mapper = moduleRef ? NestMapper.of(moduleRef, options) : new NestMapper(undefined, options);
  }

  /** Gives the instance, or throws Nest's exception for the refusal. */
  transform(value: unknown, { type, metatype }: ArgumentMetadata): unknown {
    // An instance has been mapped already, and its filters must not run twice.
    const isOurs = type !== 'custom' && isDecorated(metatype) && !(value instanceof metatype);
    return isOurs ? this.#mapper.map(metatype, asData(value), undefined, {}) : value;
  }
}

for (const pipe of [TicketPipe, MapperPipe]) {
  Injectable()(pipe);
  Inject(ModuleRef)(pipe, undefined, 0);
  Inject(OPTIONS)(pipe, undefined, 1);
  Optional()(pipe, undefined, 1);
}
