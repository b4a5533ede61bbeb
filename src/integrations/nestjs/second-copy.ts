import type { PipeTransform } from '@nestjs/common';
import { isDecorated } from '../../decorators/declarations.js';
import { mistake } from '../../errors/definition-error.js';
import { requiresOfApp } from '../../foreign/app-modules.js';
import { hintsFor } from './arguments.js';
import { concernsUs } from './gradual/division.js';
import { type Binder, isWrapped, type NestParam } from './internals.js';
import { isMapperPipe } from './pipes.js';
import { GATEWAY, GRAPHQL, HTTP, MICROSERVICE, type Protocol } from './transports.js';

// A linked package may import another copy of Nest than the app runs on. We have then wrapped the wrong binders, and
// nothing would be mapped. So the app's own binders are made to stop it.

const BINDERS: [path: string, name: string, protocol: Protocol][] = [
  ['@nestjs/core/router/router-execution-context.js', 'RouterExecutionContext', HTTP],
  ['@nestjs/core/helpers/external-context-creator.js', 'ExternalContextCreator', GRAPHQL],
  ['@nestjs/microservices/context/rpc-context-creator.js', 'RpcContextCreator', MICROSERVICE],
  ['@nestjs/websockets/context/ws-context-creator.js', 'WsContextCreator', GATEWAY],
];

export function refuseSecondCopy(subject: string): never {
  const fix =
    'Install one copy of each NestJS package. In place of a linked package, install the file that npm pack makes of it.';
  mistake(
    subject,
    `cannot be used: the app runs on another copy of NestJS than the one that param-mapper imports. ${fix}`,
  );
}

function resolved(require: NodeJS.Require, path: string): string | undefined {
  try {
    return require.resolve(path);
  } catch {
    return undefined;
  }
}

/** The class of ours, or with ours within it, that would reach the handler unchecked. The pipes are of the other copy too. */
function uncheckedClass({ type, metatype }: NestParam, pipes: readonly PipeTransform[], protocol: Protocol): unknown {
  if (typeof type !== 'number' || protocol.sourceOf(type) === 'app') return undefined;
  // Called by Nest, a MapperPipe maps an argument's own class.
  if (isDecorated(metatype) && pipes.some(isMapperPipe)) return undefined;
  // What GraphQL's schema says of such an argument is not known yet.
  if (protocol === GRAPHQL && (metatype === Object || metatype === Array)) return metatype;
  const told = pipes.flatMap((pipe) => [Reflect.get(pipe, 'expectedType'), Reflect.get(pipe, 'options')?.items]);
  return [metatype, ...told].find((it) => concernsUs(it, hintsFor(protocol)));
}

function stopAtOurClasses(binder: Binder, protocol: Protocol): void {
  const original = binder.createPipesFn;
  // Another copy of param-mapper may serve it.
  if (isWrapped(original)) return;
  binder.createPipesFn = function (pipes, params) {
    const isAtRisk = params.some((param) => uncheckedClass(param, [...pipes, ...(param.pipes ?? [])], protocol));
    return isAtRisk ? refuseSecondCopy('param-mapper/nestjs') : original.call(this, pipes, params);
  };
}

export function guardSecondCopy(): void {
  // The CJS build has a file name in place of a URL. A bundle has neither, or those of the app itself.
  const here = import.meta.url ?? (typeof __filename === 'string' ? __filename : undefined);
  const ours = here && process.getBuiltinModule?.('node:module').createRequire(here);
  if (!ours) return;
  for (const [path, name, protocol] of BINDERS) {
    const theirs = requiresOfApp().find((require) => resolved(require, path));
    if (theirs && resolved(theirs, path) !== resolved(ours, path))
      stopAtOurClasses(theirs(path)[name].prototype, protocol);
  }
}
