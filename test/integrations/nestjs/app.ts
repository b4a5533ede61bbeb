import multipart from '@fastify/multipart';
import { Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { onTestFinished } from 'vitest';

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
