import {
  type DynamicModule,
  type FactoryProvider,
  Inject,
  type ModuleMetadata,
  type OnModuleInit,
} from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { mapperSettings } from '../../mapper/options.js';
import type { Class } from '../../types/classes.js';
import { type Argument, argumentOf, declaredArguments, type DeclaredParam } from './arguments.js';
import { Division, isShared } from './division.js';
import type { NestModule } from './internals.js';
import { methodsOf } from './methods.js';
import { NestMapper } from './nest-mapper.js';
import { mapperOptionsOf, OPTIONS, type ParamMapperOptions } from './options.js';
import { MapperPipe } from './pipes.js';

/** The mapped arguments of a module's controllers, gateways and resolvers. */
function argumentsIn({ controllers, providers }: NestModule): Argument<DeclaredParam>[] {
  const types = [...controllers.values(), ...providers.values()].map(({ metatype }) => metatype as Class | undefined);
  const declared = types.flatMap((type) =>
    type?.prototype ? methodsOf(type).flatMap((method) => declaredArguments(type, method)) : [],
  );
  return declared.flatMap((param) => argumentOf(param, param.pipes ?? [], true) ?? []);
}

/** Plans the app's classes as it starts, so that a faulty declaration stops it. */
class StartUpCheck implements OnModuleInit {
  readonly #modules: ModulesContainer;
  readonly #isGradual: boolean;

  constructor(modules: ModulesContainer, options: ParamMapperOptions) {
    mapperSettings(mapperOptionsOf(options));
    this.#modules = modules;
    this.#isGradual = !!options.gradual;
  }

  async onModuleInit(): Promise<void> {
    const isGradual = this.#isGradual;
    for (const module of this.#modules.values() as Iterable<unknown> as Iterable<NestModule>) {
      for (const { target, class: type } of argumentsIn(module)) {
        await NestMapper.of(module).plan((core) => {
          if (type && isShared(type, isGradual)) return new Division(type, core.planner, { isGradual, hasPipe: true });
          return core.programFor(target);
        });
      }
    }
  }
}
Inject(ModulesContainer)(StartUpCheck, undefined, 0);
Inject(OPTIONS)(StartUpCheck, undefined, 1);

/** How `forRootAsync` gets its options. */
export interface ParamMapperAsyncOptions
  extends Pick<ModuleMetadata, 'imports'>, Pick<FactoryProvider<ParamMapperOptions>, 'useFactory' | 'inject'> {}

/** Sets the app's options, and checks its mapped classes as it starts. */
export class ParamMapperModule {
  /** Import it once, in the root module. */
  static forRoot(options: ParamMapperOptions = {}): DynamicModule {
    return this.forRootAsync({ useFactory: () => options });
  }

  /** As `forRoot`, with options made from other providers. */
  static forRootAsync({ imports = [], inject, useFactory }: ParamMapperAsyncOptions): DynamicModule {
    const providers = [{ provide: OPTIONS, inject, useFactory }, StartUpCheck, MapperPipe];
    return { module: ParamMapperModule, global: true, imports, providers, exports: [OPTIONS, MapperPipe] };
  }
}
