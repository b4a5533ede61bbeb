import { Logger, type OnApplicationBootstrap, type OnModuleInit } from '@nestjs/common';
import type { HttpAdapterHost } from '@nestjs/core';
import { DefinitionError } from '../../errors/definition-error.js';
import { type Class, isClassWith } from '../../types/classes.js';
import { argumentsOf, hintsFor } from './arguments.js';
import { Division, isShared } from './gradual/division.js';
import { takenWhole } from './gradual/no-pipe.js';
import { type Handler, methodsOf } from './handlers.js';
import type { NestApp, NestModule, Wrapper } from './internals.js';
import { NestMapper } from './nest-mapper.js';
import type { ParamMapperOptions } from './options.js';
import { EXTERNAL, GATEWAY, GRAPHQL, HTTP, MICROSERVICE, type Protocol } from './transports.js';
import { uncheckedArguments } from './unchecked.js';
import { letMultipartThrough } from './files.js';

/** What Nest's decorators record on a method that is a handler. */
const MARKS: [key: string, protocol: Protocol][] = [
  ['path', HTTP],
  ['microservices:pattern', MICROSERVICE],
  ['websockets:message_mapping', GATEWAY],
  ['graphql:resolver_type', GRAPHQL],
  ['graphql:resolve_property', GRAPHQL],
];

/** A factory's provider tells its class only by its instance. */
const classOf = ({ metatype, instance }: Wrapper): Class | undefined =>
  isClassWith(metatype) ? metatype : Object.getPrototypeOf(instance ?? {})?.constructor;

/** Any other method may be the handler of a library that we do not know. */
function handlersIn({ controllers, providers }: NestModule): Handler[] {
  const classes = [...controllers.values(), ...providers.values()].map(classOf);
  return classes.flatMap((type) =>
    [...(type?.prototype ? methodsOf(type) : [])].map(([method, code]) => {
      const protocol = MARKS.find(([key]) => Reflect.hasMetadata(key, code))?.[1] ?? EXTERNAL;
      return { type: type as Class, method, protocol };
    }),
  );
}

/** A faulty declaration throws. */
async function plan(handler: Handler, module: NestModule, isGradual: boolean): Promise<void> {
  const situation = { isGradual, hasPipe: true, hints: hintsFor(handler.protocol) };
  for (const { target, class: type } of argumentsOf(handler)) {
    await NestMapper.of(module, handler.protocol).plan((core) =>
      type && isShared(type, isGradual) ? new Division(type, core.planner, situation) : core.programFor(target),
    );
  }
}

/** Plans the app's classes, and tells of each argument that will not be checked as its author may think. */
async function check(app: NestApp, options: ParamMapperOptions, isDue: (it: Handler) => boolean): Promise<void> {
  const { gradual = false, enforce } = options;
  const unchecked = new Set<string>();
  const warnings = new Set<string>();
  for (const module of app.getModules().values()) {
    for (const handler of handlersIn(module).filter(isDue)) {
      await plan(handler, module, gradual);
      for (const message of uncheckedArguments(handler)) unchecked.add(message);
      for (const message of takenWhole(handler, module, gradual)) warnings.add(message);
    }
  }
  if (enforce && unchecked.size) throw new DefinitionError([...unchecked].join('\n'));
  const logger = new Logger('ParamMapper');
  for (const message of [...unchecked, ...warnings]) logger.warn(message);
}

/** Checks the app's handlers as early as it can. GraphQL builds its schema only as its own module starts. */
export const startUpHooks = (
  app: NestApp,
  options: ParamMapperOptions,
  host: HttpAdapterHost | undefined,
): OnModuleInit & OnApplicationBootstrap => ({
  onModuleInit() {
    if (options.uploads) letMultipartThrough(host?.httpAdapter?.getInstance());
    return check(app, options, ({ protocol }) => protocol !== GRAPHQL);
  },
  onApplicationBootstrap: () => check(app, options, ({ protocol }) => protocol === GRAPHQL),
});
