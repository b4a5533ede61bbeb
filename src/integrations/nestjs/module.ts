import {
  type DynamicModule,
  type FactoryProvider,
  Inject,
  type ModuleMetadata,
  type OnModuleDestroy,
  type OnModuleInit,
  type Type,
} from '@nestjs/common';
import { ModuleRef, ModulesContainer } from '@nestjs/core';
import { isDecorated } from '../../decorators/declarations.js';
import { ROUTE_ARGUMENTS } from '../../foreign/nest.js';
import { mapperSettings } from '../../mapper/options.js';
import {
  type Argument,
  argumentDecorator,
  argumentType,
  mappedArguments,
  type RouteArgument,
  routeArguments,
} from './arguments.js';
import { methodsOf } from './methods.js';
import { NestMapper } from './nest-mapper.js';
import { OPTIONS, type ParamMapperOptions } from './options.js';
import { MapperPipe, TicketPipe } from './pipes.js';
import { documentLater } from './swagger.js';

/** Nest's numbers for `@Body()`, `@Query()` and `@Param()`. */
const PARTS: Readonly<Record<string, Argument['only']>> = { 3: 'body', 4: 'query', 5: 'route' };

/** Each method's arguments as its author declared them, for as long as an app has taken some over. */
const declared = new WeakMap<object, Map<string, Record<string, RouteArgument>>>();

/**
 * Makes a habitual `@Body()` of a mapped class one of our own arguments. As a global pipe we would not see the request,
 * and a global `ValidationPipe` would refuse what we had mapped.
 */
function takeOver(controller: Type, method: string, pipe: () => TicketPipe): boolean {
  const original = declared.get(controller)?.get(method) ?? routeArguments(controller, method);
  const taken = Object.entries(original).flatMap(([id, { index, data, pipes = [], schema }]) => {
    const only = PARTS[id.split(':')[0]!];
    const dto = argumentType(controller.prototype, method, index);
    return only && !schema && isDecorated(dto)
      ? { id, index, pipes, argument: { dto, only, key: data as string | undefined, options: {} } }
      : [];
  });
  if (!taken.length) return false;
  declared.set(controller, (declared.get(controller) ?? new Map()).set(method, original));
  const others = Object.entries(original).filter(([id]) => !taken.some((it) => it.id === id));
  Reflect.defineMetadata(ROUTE_ARGUMENTS, Object.fromEntries(others), controller, method);
  for (const { argument, pipes, index } of taken)
    argumentDecorator(argument, [pipe(), ...pipes])(controller.prototype, method, index);
  return true;
}

/** Prepares every controller of the app, and hands them back as they were when it closes. */
class Installer implements OnModuleInit, OnModuleDestroy {
  readonly #controllers: { controller: Type; moduleRef: ModuleRef }[];
  readonly #options: ParamMapperOptions;

  constructor(modules: ModulesContainer, options: ParamMapperOptions) {
    mapperSettings(options);
    this.#options = options;
    this.#controllers = [...modules.values()].flatMap((module) => {
      const moduleRef = module.getProviderByKey<ModuleRef>(ModuleRef).instance;
      return [...module.controllers.values()].map(({ metatype }) => ({ controller: metatype as Type, moduleRef }));
    });
    // Here, since Nest builds its routes before it calls any hook.
    for (const { controller, moduleRef } of this.#controllers) {
      const taken = methodsOf(controller).filter((method) =>
        takeOver(controller, method, () => new TicketPipe(moduleRef, options)),
      );
      if (taken.length || methodsOf(controller).some((method) => mappedArguments(controller, method).length))
        documentLater(controller, options);
    }
  }

  async onModuleInit(): Promise<void> {
    for (const { controller, moduleRef } of this.#controllers) {
      for (const { dto } of methodsOf(controller).flatMap((method) => mappedArguments(controller, method))) {
        await NestMapper.of(moduleRef, this.#options).plan(dto);
      }
    }
  }

  onModuleDestroy(): void {
    for (const { controller } of this.#controllers) {
      for (const [method, original] of declared.get(controller) ?? [])
        Reflect.defineMetadata(ROUTE_ARGUMENTS, original, controller, method);
      declared.delete(controller);
    }
  }
}
Inject(ModulesContainer)(Installer, undefined, 0);
Inject(OPTIONS)(Installer, undefined, 1);

/** How `forRootAsync` gets its options. */
export interface ParamMapperAsyncOptions
  extends Pick<ModuleMetadata, 'imports'>, Pick<FactoryProvider<ParamMapperOptions>, 'useFactory' | 'inject'> {}

/** Sets the app's options, checks every controller's classes at start-up, and maps a plain `@Body()` or `@Query()` of one. */
export class ParamMapperModule {
  /** Import it once, in the root module. */
  static forRoot(options: ParamMapperOptions = {}): DynamicModule {
    return this.forRootAsync({ useFactory: () => options });
  }

  /** As `forRoot`, with options made from other providers. */
  static forRootAsync({ imports = [], inject, useFactory }: ParamMapperAsyncOptions): DynamicModule {
    const providers = [{ provide: OPTIONS, inject, useFactory }, Installer, MapperPipe];
    return { module: ParamMapperModule, global: true, imports, providers, exports: [OPTIONS, MapperPipe] };
  }
}
