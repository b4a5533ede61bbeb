import { type ArgumentMetadata, ParseArrayPipe, type PipeTransform, ValidationPipe } from '@nestjs/common';
import type { Class } from '../../types/classes.js';
import { classToldTo } from './arguments.js';
import { type Hidden, withHidden } from './hidden.js';

/** The `ValidationPipe` that this pipe is, or has within it. */
export function validatorIn(pipe: PipeTransform): ValidationPipe | undefined {
  if (pipe instanceof ParseArrayPipe) return classToldTo(pipe) ? Reflect.get(pipe, 'validationPipe') : undefined;
  return pipe instanceof ValidationPipe ? pipe : undefined;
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

const without = (pipe: PipeTransform, members: object): PipeTransform => Object.assign(Object.create(pipe), members);

/** The pipes as they apply to a class that is all ours: they do their own work, but check nothing against the class. */
export function disarmed(pipes: readonly PipeTransform[]): PipeTransform[] {
  return pipes.flatMap((pipe): PipeTransform | [] => {
    if (pipe instanceof ParseArrayPipe)
      return without(pipe, { options: { ...Reflect.get(pipe, 'options'), items: undefined } });
    if (!(pipe instanceof ValidationPipe)) return pipe;
    // A subclass may do more than validate.
    if (pipe.transform === ValidationPipe.prototype.transform) return [];
    const untold = classToldTo(pipe) ? without(pipe, { expectedType: undefined }) : pipe;
    return { transform: (value, metadata) => untold.transform(value, { ...metadata, metatype: Object }) };
  });
}

type HiddenIn = (type: Class) => Hidden | undefined;

const hiddenByPipe = new WeakMap<ValidationPipe, WeakMap<object, HiddenIn>>();

function hiddenFor(pipe: ValidationPipe): WeakMap<object, HiddenIn> {
  const known = hiddenByPipe.get(pipe);
  if (known) return known;
  const byClass = new WeakMap<object, HiddenIn>();
  hiddenByPipe.set(pipe, byClass);
  const validate = Reflect.get(pipe, 'validate');
  Reflect.set(pipe, 'validate', (entity: object, options: object) => {
    const hiddenIn = byClass.get(entity.constructor);
    const run = (): unknown => validate.call(pipe, entity, options);
    return hiddenIn ? withHidden(hiddenIn, run) : run();
  });
  return byClass;
}

/** Has a pipe pass over our share of an argument's class. All else it decides as it always has. */
export function hideFrom(pipe: ValidationPipe, type: Class, hiddenIn: HiddenIn): void {
  hiddenFor(pipe).set(type, hiddenIn);
}
