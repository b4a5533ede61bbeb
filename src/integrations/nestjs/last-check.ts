import type { PipeTransform } from '@nestjs/common';
import { mistake } from '../../errors/definition-error.js';
import { nameOf } from '../../types/classes.js';
import { aimOf, sourceOf } from './arguments.js';
import { type DeclaredParam, type Handler, subjectOf } from './handlers.js';

/**
 * Looks at an argument that we are about to leave to Nest. If its class is ours, that is allowed only where its decorator
 * is known to give nothing of the client's. Otherwise this gives what ends each request, in place of the argument.
 */
export function lastCheck(
  param: DeclaredParam,
  pipes: readonly PipeTransform[],
  handler: Handler,
): (() => never) | undefined {
  const type = aimOf(param, pipes, handler)?.class;
  if (!type || sourceOf(param, handler.protocol) === 'app') return undefined;
  const problem = `takes the class ${nameOf(type)} through a decorator that param-mapper does not know, so nothing has checked it.`;
  return () => mistake(subjectOf(handler), `${problem} Use @Mapped(), or a decorator of your own with MapperPipe.`);
}
