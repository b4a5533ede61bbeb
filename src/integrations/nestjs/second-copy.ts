import { isDecorated } from '../../decorators/declarations.js';
import { mistake } from '../../errors/definition-error.js';
import { requiresOfApp } from '../../foreign/app-modules.js';
import { nameOf } from '../../types/classes.js';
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
  const fix = 'Install one copy of each NestJS package; for a linked package, run Node with --preserve-symlinks.';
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

function stopAtOurClasses(binder: Binder, protocol: Protocol): void {
  const original = binder.createPipesFn;
  // Another copy of param-mapper may serve it.
  if (isWrapped(original)) return;
  binder.createPipesFn = function (pipes, params) {
    const isLeftOut = ({ type, pipes: own = [] }: NestParam): boolean =>
      typeof type !== 'number' || protocol.sourceOf(type) === 'app' || [...pipes, ...own].some(isMapperPipe);
    const type = params.find((param) => isDecorated(param.metatype) && !isLeftOut(param))?.metatype;
    if (isDecorated(type)) refuseSecondCopy(nameOf(type));
    return original.call(this, pipes, params);
  };
}

export function guardSecondCopy(): void {
  // A bundle has no URL, or that of the app itself.
  const ours = import.meta.url && process.getBuiltinModule?.('node:module').createRequire(import.meta.url);
  if (!ours) return;
  for (const [path, name, protocol] of BINDERS) {
    const theirs = requiresOfApp().find((require) => resolved(require, path));
    if (theirs && resolved(theirs, path) !== resolved(ours, path))
      stopAtOurClasses(theirs(path)[name].prototype, protocol);
  }
}
