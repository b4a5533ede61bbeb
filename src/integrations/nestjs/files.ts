import type { Core } from '../../mapper/core.js';
import { filePlacesOf, anyPlaceIn } from '../../mapper/file-places.js';
import type { Planner } from '../../planner/planner.js';
import { ObjectShape } from '../../shapes/instance.js';
import type { FilePlace } from '../../sources/multipart/store.js';
import type { Argument } from './arguments.js';
import type { Place } from './bound-argument.js';
import { isShared, Division } from './gradual/division.js';
import { SWAGGER_HINTS } from './openapi/swagger-records.js';

function placesOf({ class: type, target, key }: Argument, planner: Planner, isGradual: boolean): FilePlace[] {
  if (!type || !isShared(type, isGradual)) return filePlacesOf(planner.rootOf(target), key);
  const { shares, plans } = new Division(type, planner, { isGradual, hasPipe: true, hints: SWAGGER_HINTS });
  const own = Array.isArray(target) ? undefined : shares.get(type)?.plan;
  // The names that lead to the others are the pipe's.
  const others = plans.filter((plan) => plan !== own);
  return [...(own ? filePlacesOf(new ObjectShape(own, { checks: [] }), key) : []), ...anyPlaceIn(others)];
}

/** Gives the places of the files of all of a route's arguments, since whichever is mapped first reads the body for the rest. */
export function filePlacesFor({ argument, neighbours, mapper }: Place): (core: Core) => FilePlace[] {
  const known = new WeakMap<Planner, FilePlace[]>();
  const readers = [argument, ...neighbours.ours];
  return ({ planner }) => {
    const places = known.get(planner) ?? readers.flatMap((it) => placesOf(it, planner, !!mapper.options.gradual));
    known.set(planner, places);
    return places;
  };
}

/** As much of Fastify as we use. */
interface Fastify {
  addContentTypeParser?(
    type: RegExp,
    parse: (request: unknown, body: unknown, done: (error: null) => void) => void,
  ): void;
}

/** Fastify answers 415 to a type that it has no parser for. A parser that the app has for multipart still comes first. */
export function letMultipartThrough(server: Fastify | undefined): void {
  server?.addContentTypeParser?.(/^multipart\/form-data/i, (_request, _body, done) => done(null));
}
