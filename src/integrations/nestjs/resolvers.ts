import type { PipeTransform } from '@nestjs/common';
import { isDecorated } from '../../decorators/declarations.js';
import { andThen } from '../../errors/promises.js';
import type { Class } from '../../types/classes.js';
import { classToldTo, metadataOf } from './arguments.js';
import { type Binding, type Place, type Resolve, WholeArgument } from './bound-argument.js';
import { isShared } from './gradual/division.js';
import { SharedArgument } from './gradual/shared-argument.js';
import { callingChecksAgain, GUESSES, mappingRequestsOnly } from './guesses.js';
import { isOurSchema } from './own-schema.js';
import { throughPipes, validates, validatorIn, withoutValidation } from './pipe-chain.js';
import { isMapperPipe } from './pipes.js';
import { filePlacesFor } from './files.js';

/** The class, if the app's `ValidationPipe` has a share in it, or if ours lie within it. */
function dividedClass({ argument, mapper, transport }: Place, pipes: readonly PipeTransform[]): Class | undefined {
  const { class: type, target, param } = argument;
  if (!type) return undefined;
  // In GraphQL, a list may hold `null` or other lists, as its schema says.
  const isGraphQlList = transport.name === 'graphql' && Array.isArray(target);
  if (!isDecorated(type) || isGraphQlList) return type;
  const hasValidator = pipes.some((pipe) => validates(pipe, argument)) && !isOurSchema(param.schema);
  return hasValidator && isShared(type, !!mapper.options.gradual) ? type : undefined;
}

/** The pipes before the first `MapperPipe`, and those after it. */
function splitPipes(
  place: Place,
  pipes: readonly PipeTransform[],
  isDivided: boolean,
): Pick<Binding, 'before' | 'after'> {
  const { enforce } = place.mapper.options;
  const { class: type, param } = place.argument;
  const stated = pipes.findIndex(isMapperPipe);
  // Where only GraphQL's schema names the class, the argument's own pipes may turn it into what the handler takes.
  const isOfSchema = !!type && ![param.metatype, ...pipes.map(classToldTo)].includes(type);
  const position = stated < 0 && isOfSchema ? pipes.length - (param.pipes?.length ?? 0) : stated;
  const others = pipes.filter((pipe) => !isMapperPipe(pipe));
  if (position < 0 || (place.argument.isWhole && !enforce)) return { before: others, after: [] };
  const later = others.slice(position);
  // A `ValidationPipe` can have its share only in what is not mapped yet.
  const moved = isDivided || !enforce ? later.filter(validatorIn) : [];
  const staying = later.filter((pipe) => !moved.includes(pipe));
  return { before: [...others.slice(0, position), ...moved], after: withoutValidation(staying, place.argument) };
}

const mapWhole = (binding: Binding): Resolve => new WholeArgument(binding).resolve;

function mapping(place: Place, pipes: readonly PipeTransform[]): Resolve {
  const { enforce } = place.mapper.options;
  const divided = dividedClass(place, pipes);
  const binding = {
    ...place,
    ...splitPipes(place, pipes, !!divided),
    files: filePlacesFor(place),
    guesses: enforce ? undefined : GUESSES,
  };
  let resolve: Resolve;
  if (divided) resolve = new SharedArgument(binding, divided).resolve;
  else resolve = enforce ? mapWhole(binding) : callingChecksAgain(binding, mapWhole);
  if (!binding.after.length) return resolve;
  return (given) => andThen(resolve(given), (value) => throughPipes(value, binding.after, metadataOf(place.argument)));
}

/** Makes what gives one argument of ours. `pipes` are all that Nest would run on it. */
export function resolverFor(place: Place, pipes: readonly PipeTransform[]): Resolve {
  if (!place.argument.isInDoubt || place.mapper.options.enforce) return mapping(place, pipes);
  return mappingRequestsOnly(place, pipes, mapping);
}
