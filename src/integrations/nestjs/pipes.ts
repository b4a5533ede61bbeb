import { type ArgumentMetadata, Inject, Injectable, Optional, type PipeTransform } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { isDecorated } from '../../decorators/declarations.js';
import { andThen } from '../../errors/promises.js';
import { asData } from '../../sources/pairs.js';
import { NestMapper } from './nest-mapper.js';
import { OPTIONS, type ParamMapperOptions } from './options.js';
import { moduleOf } from './providers.js';
import { httpRefusal } from './transports.js';

/** Marks a `MapperPipe` of either build. It holds the options of one that was made by hand. */
const OWN_OPTIONS = Symbol.for('param-mapper.pipe');

export const isMapperPipe = (pipe: PipeTransform): boolean => OWN_OPTIONS in pipe;

export const ownOptionsOf = (pipe: PipeTransform): ParamMapperOptions | undefined => Reflect.get(pipe, OWN_OPTIONS);

/** What a pipe has mapped already, so that its filters do not run twice. Being an instance proves nothing. */
export const mappedByPipe = new WeakSet<object>();

/**
 * Says at which point among an argument's pipes its class is mapped; without it, that is after them all. Called by hand,
 * it maps the value alone, with no `ctx.context`.
 */
export class MapperPipe implements PipeTransform {
  readonly #moduleRef: ModuleRef | undefined;
  readonly #options: ParamMapperOptions | undefined;
  #mapper: NestMapper | undefined;

  /** Nest supplies both arguments. */
  constructor(moduleRef?: ModuleRef, options?: ParamMapperOptions) {
    this.#moduleRef = moduleRef;
    this.#options = options;
    Reflect.set(this, OWN_OPTIONS, moduleRef ? undefined : options);
  }

  /** Gives the instance, or throws Nest's exception for the refusal. */
  transform(value: unknown, { type, metatype }: ArgumentMetadata): unknown {
    if (type === 'custom' || !isDecorated(metatype) || mappedByPipe.has(value as object)) return value;
    this.#mapper ??= new NestMapper(this.#moduleRef && moduleOf(this.#moduleRef), this.#options ?? {});
    const call = { request: undefined, scope: {}, payload: value, refusal: httpRefusal, isByHand: true } as const;
    const mapped = this.#mapper.map(
      { program: (core) => core.programFor(metatype), source: () => asData(value) },
      call,
      {},
    );
    return andThen(mapped, (instance) => {
      mappedByPipe.add(instance as object);
      return instance;
    });
  }
}
Injectable()(MapperPipe);
Inject(ModuleRef)(MapperPipe, undefined, 0);
Inject(OPTIONS)(MapperPipe, undefined, 1);
Optional()(MapperPipe, undefined, 0);
Optional()(MapperPipe, undefined, 1);
