import { type ArgumentMetadata, Inject, Injectable, Optional, type PipeTransform } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { isDecorated } from '../../decorators/declarations.js';
import { andThen } from '../../errors/promises.js';
import { asData } from '../../sources/pairs.js';
import { NestMapper, type Task } from './nest-mapper.js';
import { OPTIONS, type ParamMapperOptions } from './options.js';
import { moduleOf } from './providers.js';
import { callByHand } from './transports.js';

/** Marks a `MapperPipe` of either build. It holds the options of one that was made by hand. */
const OWN_OPTIONS = Symbol.for('param-mapper.pipe');

/** Holds what gives a pipe's mapper. A private field would fail where Nest's `instrument` has put the pipe behind a proxy. */
const MAPPER = Symbol('mapper');

/** Before its handler is bound, a pipe may still be a class. */
export const isMapperPipe = (pipe: unknown): boolean => pipe === MapperPipe || OWN_OPTIONS in Object(pipe);

export const ownOptionsOf = (pipe: PipeTransform | undefined): ParamMapperOptions | undefined =>
  pipe && Reflect.get(pipe, OWN_OPTIONS);

/** What a pipe has mapped already, so that its filters do not run twice. Being an instance proves nothing. */
export const mappedByPipe = new WeakSet<object>();

/**
 * Says at which point among an argument's pipes its class is mapped; without it, that is after them all. Called by hand,
 * it maps the value alone, with no `ctx.context`.
 */
export class MapperPipe implements PipeTransform {
  /** Nest supplies both arguments. */
  constructor(moduleRef?: ModuleRef, options?: ParamMapperOptions) {
    let mapper: NestMapper | undefined;
    Reflect.set(this, MAPPER, () => (mapper ??= new NestMapper(moduleRef && moduleOf(moduleRef), options ?? {})));
    Reflect.set(this, OWN_OPTIONS, moduleRef ? undefined : options);
  }

  /** Gives the instance, or throws Nest's exception for the refusal. */
  transform(value: unknown, { type, metatype }: ArgumentMetadata): unknown {
    if (type === 'custom' || !isDecorated(metatype)) return value;
    if (value instanceof metatype && mappedByPipe.has(value as object)) return value;
    const mapper = (Reflect.get(this, MAPPER) as () => NestMapper)();
    const task: Task = { program: (core) => core.programFor(metatype), source: () => asData(value) };
    const mapped = mapper.map(task, callByHand(), {});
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
