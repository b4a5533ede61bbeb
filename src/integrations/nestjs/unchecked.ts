import { type PipeTransform, ValidationPipe } from '@nestjs/common';
import { ownValidations } from '../../foreign/class-validator.js';
import { type Class, lineage, nameOf } from '../../types/classes.js';
import { argumentOf, classToldTo, hintsFor, keyOf, sourceOf } from './arguments.js';
import { concernsUs } from './gradual/division.js';
import { recordedArgument } from './graphql/records.js';
import { argumentTypesOf, declaredArguments, type DeclaredParam, type Handler, subjectOf } from './handlers.js';
import { MESSAGE } from './kinds.js';
import { isMapperPipe } from './pipes.js';
import { EXTERNAL, GATEWAY, GRAPHQL, HTTP } from './transports.js';
import { isDecorated } from '../../decorators/declarations.js';

const ERASED: unknown[] = [undefined, Object, Array];
const SINGLE_VALUES: unknown[] = [String, Number, Boolean, BigInt, Date, Buffer, Uint8Array];

/** With no decorators, a gateway's message is its second argument, as are a resolver's arguments; a payload is the first. */
function paramsOf(handler: Handler): DeclaredParam[] {
  const declared = declaredArguments(handler);
  if (declared.length || handler.protocol === HTTP) return declared;
  const index = handler.protocol === GATEWAY || handler.protocol === GRAPHQL ? 1 : 0;
  const types = argumentTypesOf(handler);
  return index < types.length ? [{ index, type: MESSAGE, metatype: types[index] }] : [];
}

/** One route param, header or cookie is always text. */
function mayTakeObject(param: DeclaredParam, { protocol }: Handler): boolean {
  const source = sourceOf(param, protocol);
  if (source === 'custom') return !!param.pipes?.some(isMapperPipe);
  if (source === 'body' || source === 'query' || source === 'message') return true;
  return (source === 'route' || source === 'headers' || source === 'cookies') && keyOf(param) === undefined;
}

/** A class made from a Zod schema, or the like, carries it. */
const hasRules = (type: Class): boolean =>
  '~standard' in type || 'schema' in type || lineage(type).some((level) => ownValidations(level).length > 0);

/** These two go by the argument's type, and so add no check where that says nothing. */
function goesByType(pipe: unknown): boolean {
  const { transform } = Object(typeof pipe === 'function' ? pipe.prototype : pipe);
  return (
    isMapperPipe(pipe) || (transform === ValidationPipe.prototype.transform && !classToldTo(pipe as PipeTransform))
  );
}

function hasOwnCheck({ schema, pipes = [] }: DeclaredParam, { type, method }: Handler): boolean {
  const onMethod: unknown[] = Reflect.getMetadata('__pipes__', type.prototype[method]) ?? [];
  return !!schema || ![...pipes, ...onMethod].every(goesByType);
}

function problemWith(param: DeclaredParam, handler: Handler): string | undefined {
  const type = param.metatype as Class;
  const argument = argumentOf(param, param.pipes ?? [], handler);
  // If a class only holds one of ours, the rest of it needs rules of its own.
  const isOurs = argument && (!argument.class || isDecorated(argument.class) || hasRules(argument.class));
  // GraphQL checks a value against the type that its schema was given.
  const isChecked = isOurs || recordedArgument(handler, param.index);
  if (isChecked || !mayTakeObject(param, handler)) return undefined;
  if (sourceOf(param, handler.protocol) === 'headers')
    return 'Nest runs no pipe on headers. Give it a class that has @Param() on each header, or read them from @Req()';
  if (hasOwnCheck(param, handler)) return undefined;
  if (ERASED.includes(type)) {
    const why = 'its type is not known at run time, as with a list, Partial<T>, a union, a generic or an interface';
    const forValue = keyOf(param) === undefined ? '' : ' For one value, write its type, as in page: number = 1.';
    return `${why}.${forValue} Name its class, as in @Mapped([Line]) or @Mapped(Order, { partial: true }), or give it a pipe`;
  }
  if (SINGLE_VALUES.includes(type) || hasRules(type)) return undefined;
  return `its class ${nameOf(type)} has no rules. Put @Param() on each property that a request may set, or give it a pipe`;
}

/** Nest calls a field resolver that has no decorated argument directly, and not through the code that we take part in. */
function isCalledDirectly(param: DeclaredParam, handler: Handler): boolean {
  const isField = Reflect.getMetadata('graphql:resolve_property', handler.type.prototype[handler.method]);
  return !!isField && !declaredArguments(handler).length && concernsUs(param.metatype, hintsFor(GRAPHQL));
}

/** A message for each argument that takes a client's object or list with nothing to check it. */
export function uncheckedArguments(handler: Handler): string[] {
  if (handler.protocol === EXTERNAL) return [];
  const params = paramsOf(handler).sort((a, b) => a.index - b.index);
  return params.flatMap((param) => {
    const problem = isCalledDirectly(param, handler) ? 'it has no decorator. Add @Args()' : problemWith(param, handler);
    return problem ? `${subjectOf(handler)} takes argument ${param.index + 1} unchecked: ${problem}.` : [];
  });
}
