import { ExternalContextCreator } from '@nestjs/core';
import { InstanceLoader } from '@nestjs/core/injector/instance-loader.js';
import { RouterExecutionContext } from '@nestjs/core/router/router-execution-context.js';
import { takeArguments } from './binders.js';
import { wrapMethod } from './internals.js';
import { completeDocuments } from './openapi/documents.js';
import { guardSecondCopy } from './second-copy.js';
import { prepareNestPipes } from './stand-ins.js';
import { EXTERNAL, gateways, GRAPHQL, HTTP, microservices } from './transports.js';

/** Gives nothing if the package is not installed. Any other failure to load it must stop the app. */
async function ifInstalled<Exports>(name: string, load: () => Promise<Exports>): Promise<Exports | undefined> {
  try {
    return await load();
  } catch (error) {
    const isMissing = new RegExp(`(?:find|resolve|load) (?:module|package|url)? ?['"]?${name}(?![/\\w])`, 'i').test(
      String(error),
    );
    if (isMissing) return undefined;
    throw error;
  }
}

async function reachMicroservices(): Promise<void> {
  const found = await ifInstalled('@nestjs/microservices', () => import('@nestjs/microservices'));
  if (!found) return;
  const { RpcContextCreator } = await import('@nestjs/microservices/context/rpc-context-creator.js');
  const transport = microservices(found.RpcException);
  takeArguments(RpcContextCreator, (given) => ({ method: given[3], transport }));
}

async function reachGateways(): Promise<void> {
  const found = await ifInstalled('@nestjs/websockets', () => import('@nestjs/websockets'));
  if (!found) return;
  const { WsContextCreator } = await import('@nestjs/websockets/context/ws-context-creator.js');
  const transport = gateways(found.WsException);
  takeArguments(WsContextCreator, (given) => ({ method: given[3], transport }));
}

async function reachSwagger(): Promise<void> {
  const found = await ifInstalled('@nestjs/swagger', () => import('@nestjs/swagger'));
  if (found) completeDocuments(found.SwaggerModule);
}

let reached: Promise<unknown> | undefined;

/** Has every app of this process hand us its mapped arguments. What differs from app to app is read from that app. */
export function install(): void {
  takeArguments(RouterExecutionContext, (given) => ({ method: given[2], transport: HTTP }));
  takeArguments(ExternalContextCreator, (given) => ({
    method: given[2],
    transport: given[8] === 'graphql' ? GRAPHQL : EXTERNAL,
  }));
  prepareNestPipes();
  guardSecondCopy();
  // The optional packages can be loaded only by waiting, and each app waits for this before it binds a handler.
  wrapMethod(InstanceLoader.prototype, 'createInstancesOfDependencies', (original) => {
    return async function (this: InstanceLoader, ...given) {
      await (reached ??= reachMicroservices().then(reachGateways).then(reachSwagger));
      return original.apply(this, given);
    };
  });
}
