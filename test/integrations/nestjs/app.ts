import multipart from '@fastify/multipart';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { onTestFinished } from 'vitest';

export const PLATFORMS = ['Express', 'Fastify'];

/** Makes a real app from a module's metadata, which is closed when the test ends. */
export async function createApp(platform, metadata) {
  @Module(metadata)
  class AppModule {}
  const adapter = platform === 'Express' ? new ExpressAdapter() : new FastifyAdapter();
  const app = await NestFactory.create(AppModule, adapter, {
    logger: false,
    abortOnError: false,
    forceCloseConnections: true,
  });
  if (platform === 'Fastify') await app.register(multipart);
  onTestFinished(() => app.close());
  return app;
}

export async function startApp(platform, metadata, prepare = () => {}) {
  const app = await createApp(platform, metadata);
  prepare(app);
  await app.listen(0, '127.0.0.1');
  return app.getUrl();
}

export const answer = async (promise) => {
  const response = await promise;
  return { status: response.status, body: await response.json() };
};
