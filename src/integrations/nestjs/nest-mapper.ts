import {
  BadRequestException,
  type HttpException,
  NotFoundException,
  PayloadTooLargeException,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import type { ModuleRef } from '@nestjs/core';
import { isThenable } from '../../waiting/scheduler.js';
import { Core } from '../../mapper/core.js';
import { execute, type Program } from '../../mapper/execute.js';
import { callSettings } from '../../mapper/options.js';
import type { MapResult } from '../../result/result.js';
import type { Class } from '../../types/classes.js';
import { NestContainer, Unprepared } from './container.js';
import type { MappedOptions, ParamMapperOptions } from './options.js';

const EXCEPTIONS = new Map<number, [new (body: object) => HttpException, string]>([
  [400, [BadRequestException, 'Bad Request']],
  [404, [NotFoundException, 'Not Found']],
  [413, [PayloadTooLargeException, 'Payload Too Large']],
  [415, [UnsupportedMediaTypeException, 'Unsupported Media Type']],
]);

function valueOrRefusal({ ok, value, issues, status }: MapResult): unknown {
  if (ok) return value;
  const [Exception, error] = EXCEPTIONS.get(status)!;
  throw new Exception({ statusCode: status, error, message: issues.map(({ message }) => message), issues });
}

const andThen = <T>(value: T | PromiseLike<T>, next: (value: T) => unknown): unknown =>
  isThenable(value) ? value.then(next) : next(value as T);

const mappers = new WeakMap<ModuleRef, NestMapper>();

/** Maps for the controllers of one module, whose injector its classes come from. */
export class NestMapper {
  readonly #core: Core;
  readonly #container: NestContainer;
  readonly #context: (request: unknown) => unknown;

  constructor(
    moduleRef: ModuleRef | undefined,
    { context = (request) => ({ request }), ...options }: ParamMapperOptions = {},
  ) {
    this.#container = new NestContainer(moduleRef);
    this.#core = new Core(options, this.#container);
    this.#context = context;
  }

  static of(moduleRef: ModuleRef, options: ParamMapperOptions | undefined): NestMapper {
    if (!mappers.has(moduleRef)) mappers.set(moduleRef, new NestMapper(moduleRef, options));
    return mappers.get(moduleRef)!;
  }

  /** Plans a class. With no `supply`, it gives nothing if a handler cannot be made outside a request. */
  plan(dto: object, supply?: (type: Class) => unknown): Program | Promise<Program | undefined> {
    try {
      return this.#core.programFor(dto);
    } catch (error) {
      if (!(error instanceof Unprepared)) throw error;
      return this.#container
        .prepare(error.type, supply)
        .then((isReady) => (isReady ? this.plan(dto, supply) : undefined));
    }
  }

  /** Gives the controller's argument, or a promise of it. */
  map(dto: object, source: unknown, request: object | undefined, { result, ...options }: MappedOptions): unknown {
    const supply = this.#container.supplierFor(request ?? {});
    return andThen(this.plan(dto, supply), (program) =>
      andThen(options.context ?? (request && this.#context(request)), (context) => {
        const settings = callSettings(this.#core.settings, { ...options, context }, supply);
        return andThen(execute(program!, source, settings), (mapped) => (result ? mapped : valueOrRefusal(mapped)));
      }),
    );
  }
}
