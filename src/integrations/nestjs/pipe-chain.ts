import { type ArgumentMetadata, ParseArrayPipe, type PipeTransform, ValidationPipe } from '@nestjs/common';
import { type Argument, classToldTo } from './arguments.js';
import type { DeclaredParam } from './handlers.js';
import { pipeTypeOf } from './kinds.js';
import { withClaim } from './stand-ins.js';

/** The `ValidationPipe` that this pipe is, or has within it. */
export function validatorIn(pipe: PipeTransform): ValidationPipe | undefined {
  if (pipe instanceof ParseArrayPipe) return classToldTo(pipe) ? Reflect.get(pipe, 'validationPipe') : undefined;
  return pipe instanceof ValidationPipe ? pipe : undefined;
}

/** Whether the pipe runs class-validator on this argument's class. It passes over a list, for one, unless it is told the class. */
export function validates(pipe: PipeTransform, { class: type, source, param }: Argument<DeclaredParam>): boolean {
  const validator = validatorIn(pipe);
  if (!validator || (classToldTo(pipe) ?? param.metatype) !== type) return false;
  return pipeTypeOf(source) !== 'custom' || !!Reflect.get(validator, 'validateCustomDecorators');
}

export async function throughPipes(
  value: unknown,
  pipes: readonly PipeTransform[],
  metadata: ArgumentMetadata,
): Promise<unknown> {
  let piped = value;
  for (const pipe of pipes) piped = await pipe.transform(piped, metadata);
  return piped;
}

/** The pipes as they apply to a class that is all ours: they do their own work, but check nothing against the class. */
export function withoutValidation(pipes: readonly PipeTransform[], { class: type }: Argument): PipeTransform[] {
  return pipes.flatMap((pipe): PipeTransform | [] => {
    const isForOtherClass = (classToldTo(pipe) ?? type) !== type;
    if (!validatorIn(pipe) || isForOtherClass) return pipe;
    if (pipe instanceof ParseArrayPipe) return withClaim(pipe, { type });
    // A subclass may do more than validate.
    if (pipe.transform === ValidationPipe.prototype.transform) return [];
    const claimed = withClaim(pipe, { type });
    return { transform: (value, metadata) => claimed.transform(value, { ...metadata, metatype: Object }) };
  });
}
