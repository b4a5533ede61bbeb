import { type PipeTransform, ValidationPipe } from '@nestjs/common';
import { isDecorated } from '../../../decorators/declarations.js';
import { mergeDeclarations } from '../../../planner/inherit.js';
import { isClassWith, nameOf } from '../../../types/classes.js';
import { argumentsOf } from '../arguments.js';
import { type Handler, subjectOf } from '../handlers.js';
import type { NestModule } from '../internals.js';
import { takesPipes } from '../kinds.js';
import { validates } from '../pipe-chain.js';
import { isShared } from './division.js';

/** The pipes of the app, of the handler's class and of its method. Some may still be classes. */
function pipesAround({ type, method }: Handler, { container }: NestModule): unknown[] {
  const config = container.applicationConfig;
  // What a factory will make for each request is not known yet, so it is given the benefit of the doubt.
  const scoped = config
    .getGlobalRequestPipes()
    .map(({ metatype }) => (isClassWith(metatype) ? metatype : ValidationPipe));
  const global = [...config.getGlobalPipes(), ...scoped];
  return [...global, ...[type, type.prototype[method]].flatMap((it) => Reflect.getMetadata('__pipes__', it) ?? [])];
}

const isValidatorClass = (pipe: unknown): boolean =>
  pipe === ValidationPipe || (typeof pipe === 'function' && pipe.prototype instanceof ValidationPipe);

/** A message for each argument whose class would leave properties to a `ValidationPipe`, but has none to leave them to. */
export function takenWhole(handler: Handler, module: NestModule, isGradual: boolean): string[] {
  return argumentsOf(handler).flatMap((argument) => {
    const { class: type, param, source } = argument;
    if (!isDecorated(type) || !isShared(type, isGradual)) return [];
    const pipes = takesPipes(source) ? [...pipesAround(handler, module), ...(param.pipes ?? [])] : [];
    if (pipes.some((pipe) => isValidatorClass(pipe) || validates(pipe as PipeTransform, argument))) return [];
    const theirs = [...mergeDeclarations(type, true).properties].filter(([, { isOurs }]) => !isOurs);
    if (!theirs.length) return [];
    const problem = `takes ${nameOf(type)}, which is gradual, but no ValidationPipe checks that argument.`;
    const outcome = `So param-mapper maps the whole class, with ${theirs.map(([key]) => key).join(', ')}.`;
    return `${subjectOf(handler)} ${problem} ${outcome} Use ValidationPipe or a subclass of it, or write @Dto({ gradual: false }).`;
  });
}
