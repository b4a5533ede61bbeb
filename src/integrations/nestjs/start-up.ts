import { Logger } from '@nestjs/common';
import { DefinitionError } from '../../errors/definition-error.js';
import type { Class } from '../../types/classes.js';
import { argumentsOf, hintsFor } from './arguments.js';
import { Division, isShared } from './gradual/division.js';
import { takenWhole } from './gradual/no-pipe.js';
import { type Handler, methodsOf } from './handlers.js';
import type { NestApp, NestModule } from './internals.js';
import { NestMapper } from './nest-mapper.js';
import type { ParamMapperOptions } from './options.js';
import { EXTERNAL, GATEWAY, GRAPHQL, HTTP, MICROSERVICE, type Protocol } from './transports.js';
import { uncheckedArguments } from './unchecked.js';

/** What Nest's decorators record on a method that is a handler. */
const MARKS: [key: string, protocol: Protocol][] = [
  ['path', HTTP],
  ['microservices:pattern', MICROSERVICE],
  ['websockets:message_mapping', GATEWAY],
  ['graphql:resolver_type', GRAPHQL],
  ['graphql:resolve_property', GRAPHQL],
];

/** Any other method may be the handler of a library that we do not know. */
function handlersIn({ controllers, providers }: NestModule): Handler[] {
  const classes = [...controllers.values(), ...providers.values()].map(({ metatype }) => metatype as Class | undefined);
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
export async function checkApp(app: NestApp, { gradual = false, enforce }: ParamMapperOptions): Promise<void> {
  const unchecked = new Set<string>();
  const warnings = new Set<string>();
  for (const module of app.getModules().values()) {
    for (const handler of handlersIn(module)) {
      await plan(handler, module, gradual);
      for (const message of uncheckedArguments(handler)) unchecked.add(message);
      for (const message of takenWhole(handler, module, gradual)) warnings.add(message);
    }
  }
  if (enforce && unchecked.size) throw new DefinitionError([...unchecked].join('\n'));
  const logger = new Logger('ParamMapper');
  for (const message of [...unchecked, ...warnings]) logger.warn(message);
}
