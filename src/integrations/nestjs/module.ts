import type { DynamicModule, FactoryProvider, ModuleMetadata } from '@nestjs/common';
import { HttpAdapterHost, ModuleRef } from '@nestjs/core';
import { checkTypes } from '../../errors/definition-error.js';
import { mapperSettings } from '../../mapper/options.js';
import { mapperOptionsOf, OPTIONS, type ParamMapperOptions } from './options.js';
import { ParamMapper, paramMapperFor } from './param-mapper.js';
import { MapperPipe } from './pipes.js';
import { appOf, rootOf } from './providers.js';
import { refuseSecondCopy } from './second-copy.js';
import { startUpHooks } from './start-up.js';

/** An app that runs on another copy of Nest than ours has no provider under our copy's class. */
const MODULE_REF = { token: ModuleRef, optional: true };

const START_UP_CHECK: FactoryProvider = {
  provide: Symbol('param-mapper.start-up'),
  inject: [MODULE_REF, OPTIONS, { token: HttpAdapterHost, optional: true }],
  useFactory(moduleRef: ModuleRef | undefined, options: ParamMapperOptions, host: HttpAdapterHost | undefined) {
    mapperSettings(mapperOptionsOf(options));
    checkTypes('ParamMapperModule', options, { enforce: 'boolean', problems: 'boolean' });
    const app = appOf(moduleRef ?? refuseSecondCopy('ParamMapperModule'));
    return startUpHooks(app, options, host);
  },
};

const PARAM_MAPPER: FactoryProvider<ParamMapper> = {
  provide: ParamMapper,
  inject: [MODULE_REF, START_UP_CHECK.provide],
  useFactory: (moduleRef: ModuleRef) => paramMapperFor(rootOf(appOf(moduleRef))),
};

/** How `forRootAsync` gets its options. */
export interface ParamMapperAsyncOptions
  extends Pick<ModuleMetadata, 'imports'>, Pick<FactoryProvider<ParamMapperOptions>, 'useFactory' | 'inject'> {}

/** Sets the app's options, checks its arguments as it starts, and provides {@link ParamMapper}. */
export class ParamMapperModule {
  /** Import it once, in the root module. */
  static forRoot(options: ParamMapperOptions = {}): DynamicModule {
    return this.forRootAsync({ useFactory: () => options });
  }

  /** As `forRoot`, with options made from other providers. */
  static forRootAsync({ imports = [], inject, useFactory }: ParamMapperAsyncOptions): DynamicModule {
    const providers = [{ provide: OPTIONS, inject, useFactory }, START_UP_CHECK, PARAM_MAPPER, MapperPipe];
    return { module: ParamMapperModule, global: true, imports, providers, exports: [OPTIONS, MapperPipe, ParamMapper] };
  }
}
