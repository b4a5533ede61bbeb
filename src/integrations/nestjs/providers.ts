import { ModuleRef, REQUEST } from '@nestjs/core';
import { mistake } from '../../errors/definition-error.js';
import { type Class, nameOf } from '../../types/classes.js';
import type { NestApp, NestModule } from './internals.js';

/** The module whose provider of `token` another module gets by importing this one. */
function exporterOf(module: NestModule, token: unknown, seen: Set<NestModule>): NestModule | undefined {
  if (seen.has(module)) return undefined;
  seen.add(module);
  if (module.exports.has(token) && module.providers.has(token)) return module;
  const passedOn = [...module.imports].filter(({ metatype }) => module.exports.has(metatype));
  return firstExporter(passedOn, token, seen);
}

function firstExporter(
  modules: Iterable<NestModule>,
  token: unknown,
  seen = new Set<NestModule>(),
): NestModule | undefined {
  for (const module of modules) {
    const found = exporterOf(module, token, seen);
    if (found) return found;
  }
  return undefined;
}

/** The module from which Nest would inject `token` into a controller of this one. */
export function hostOf(module: NestModule, token: unknown): NestModule | undefined {
  return module.providers.has(token) ? module : firstExporter(module.imports, token);
}

/** The same; or else the one module of the app that provides the class, though it does not export it. */
export function providerOf(module: NestModule, type: Class): NestModule | undefined {
  const visible = hostOf(module, type);
  if (visible) return visible;
  const [only, ...others] = [...module.container.getModules().values()].filter(({ providers }) => providers.has(type));
  if (!others.length) return only;
  mistake(
    nameOf(type),
    `is provided by several modules, none of which exports it to ${nameOf(module.metatype as Class)}. Provide it there, or import one that exports it.`,
  );
}

export const moduleRefOf = (module: NestModule): ModuleRef => module.providers.get(ModuleRef)?.instance as ModuleRef;

export const appOf = (moduleRef: ModuleRef): NestApp => Reflect.get(moduleRef, 'container');

export const moduleOf = (moduleRef: ModuleRef): NestModule | undefined =>
  [...appOf(moduleRef).getModules().values()].find((module) => moduleRefOf(module) === moduleRef);

/** The app's root module comes first, after Nest's own. */
export const rootOf = (app: NestApp): NestModule =>
  [...app.getModules().values()].find(({ providers }) => !providers.has(REQUEST)) as NestModule;
