import multipart from '@fastify/multipart';
import { Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { ParamMapperModule } from 'param-mapper/nestjs';
import { onTestFinished } from 'vitest';
import { sendJson } from '../../support/servers.js';

export const PLATFORMS = ['Express', 'Fastify'];

/** Makes a real app from a module's metadata, which is closed when the test ends. */
export async function createApp(platform, metadata, options = {}) {
  @Module(metadata)
  class AppModule {}
  const adapter = platform === 'Express' ? new ExpressAdapter() : new FastifyAdapter();
  const app = await NestFactory.create(AppModule, adapter, {
    logger: false,
    abortOnError: false,
    forceCloseConnections: true,
    ...options,
  });
  if (platform === 'Fastify') await app.register(multipart);
  onTestFinished(() => app.close());
  return app;
}

export async function startApp(platform, metadata, prepare = (_app) => {}, options = {}) {
  const app = await createApp(platform, metadata, options);
  prepare(app);
  await app.listen(0, '127.0.0.1');
  return app.getUrl();
}

export const answer = async (promise) => {
  const response = await promise;
  return { status: response.status, body: await response.json() };
};

export const post = async (url, body, init?) => (await answer(sendJson(url, body, init))).body;

export const rootOf = (controller, options?, providers = []) => ({
  imports: [ParamMapperModule.forRoot(options)],
  controllers: [controller],
  providers,
});

/** Options for an app, with a logger that gathers our warnings. */
export function listening() {
  const warnings = [];
  const warn = (text, from) => from === 'ParamMapper' && warnings.push(text);
  return { warnings, options: { logger: { log() {}, error() {}, warn } } };
}

/** A controller that answers a POST with its arguments. Each is given as its decorator and its type. */
export function controllerOf(args, { path = '', onMethod = [], onClass = [], answer = (...values) => values } = {}) {
  class Route {
    take(...values) {
      return answer(...values);
    }
  }
  Reflect.defineMetadata(
    'design:paramtypes',
    args.map(([, type]) => type),
    Route.prototype,
    'take',
  );
  args.forEach(([decorate], index) => decorate(Route.prototype, 'take', index));
  Reflect.decorate(
    [Post(), ...onMethod],
    Route.prototype,
    'take',
    Object.getOwnPropertyDescriptor(Route.prototype, 'take'),
  );
  return Reflect.decorate([Controller(path), ...onClass], Route);
}
