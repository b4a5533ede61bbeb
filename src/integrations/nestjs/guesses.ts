import { Logger, type PipeTransform } from '@nestjs/common';
import { inspect, isDeepStrictEqual } from 'node:util';
import { jsonTextIn } from '../../engine/free-form.js';
import { andThen } from '../../errors/promises.js';
import { asRaw } from '../../sources/values.js';
import { type Class, nameOf } from '../../types/classes.js';
import { reachableFrom } from '../../types/entries.js';
import { type Argument, metadataOf } from './arguments.js';
import type { Binding, Guesses, Place, Resolve } from './bound-argument.js';
import { throughPipes, validatorIn } from './pipe-chain.js';
import { isMapperPipe } from './pipes.js';
import type { Call } from './transports.js';

// What we assume of the app's own pipes and decorators. Under `enforce`, nothing in this file runs.

/** A cursor or a token may hold an object as JSON, plain or in base64. */
function holdsJson(text: string): boolean {
  if (jsonTextIn(asRaw(text))) return true;
  try {
    return typeof JSON.parse(Buffer.from(text, 'base64').toString()) === 'object';
  } catch {
    return false;
  }
}

/** Whether the app's own code has given an instance that holds nothing of the request: the user, or what a pipe has loaded by an id. */
function isAppsOwn(sent: unknown, piped: unknown, { class: type, source }: Argument): boolean {
  if (!type || !(piped instanceof type)) return false;
  const isId = (typeof sent === 'string' && !holdsJson(sent)) || typeof sent === 'number';
  return isId || (source === 'custom' && sent instanceof type);
}

/** What a pipe has decoded from text, or has picked out of the value, is still the client's. */
const isMadeOf = (mapped: unknown, piped: unknown): boolean =>
  typeof mapped === 'object' && !reachableFrom(mapped).has(piped);

export const GUESSES: Guesses = { isAppsOwn, isMadeOf };

const WHOLLY = { depth: Infinity, maxArrayLength: Infinity, maxStringLength: Infinity, breakLength: Infinity };

/** Notes a pipe in `checks` if it has left its input as it was. */
const watched = (pipe: PipeTransform, checks: PipeTransform[]): PipeTransform => ({
  async transform(value, metadata) {
    const before = inspect(value, WHOLLY);
    const piped = await pipe.transform(value, metadata);
    if (piped === value && inspect(piped, WHOLLY) === before) checks.push(pipe);
    return piped;
  },
});

/** An argument's own pipe that changes nothing is a check. It must see the instance too, where `"true"` has become `true`. */
export function callingChecksAgain(binding: Binding, map: (binding: Binding) => Resolve): Resolve {
  const { argument, before } = binding;
  const all = argument.param.pipes ?? [];
  const own = all.filter((pipe) => before.includes(pipe) && !validatorIn(pipe));
  if (!own.length || all.some(isMapperPipe)) return map(binding);
  // A schema describes what is sent, and not the instance.
  const metadata = { ...metadataOf(argument), schema: undefined };
  return (given) => {
    const checks: PipeTransform[] = [];
    const pipes = before.map((pipe) => (own.includes(pipe) ? watched(pipe, checks) : pipe));
    return andThen(map({ ...binding, before: pipes })(given), (instance) => throughPipes(instance, checks, metadata));
  };
}

/** Whether a value is a part of the request or of the message, or lies within one. */
function wasSent(value: unknown, { request, payload }: Call): boolean {
  const { body, query, params, headers, cookies } = Object(request);
  // Express parses the query anew whenever it is asked.
  const isInQuery = [...reachableFrom(query)].some((it) => isDeepStrictEqual(it, value));
  return isInQuery || [...reachableFrom([body, params, headers, cookies, payload])].includes(value);
}

const warned = new WeakSet<object>();

function warnOnce(type: Class): void {
  if (warned.has(type)) return;
  warned.add(type);
  const problem = `A decorator of yours gives something other than an instance of ${nameOf(type)}, and nothing checks it.`;
  new Logger('ParamMapper').warn(`${problem} If it comes from the client, add MapperPipe to the decorator's pipes.`);
}

/** What a decorator of the app's gives is taken for the app's own data, unless we can see that it is the client's. */
export function mappingRequestsOnly(
  place: Place,
  pipes: readonly PipeTransform[],
  map: (place: Place, pipes: readonly PipeTransform[]) => Resolve,
): Resolve {
  const { argument, transport } = place;
  const type = argument.class as Class;
  return async (given) => {
    const value = await argument.param.extractValue(...given);
    const metadata = metadataOf(argument);
    if (value === undefined || value === null || value instanceof type) return throughPipes(value, pipes, metadata);
    // Text or a number may be an id, for a pipe to load.
    const isId = typeof value !== 'object';
    const taken = isId ? await throughPipes(value, pipes, metadata) : value;
    const isLoaded = taken !== value && !(typeof value === 'string' && holdsJson(value));
    if (isLoaded && taken instanceof type) return taken;
    if (!isLoaded && wasSent(value, transport.callOf(given))) {
      const param = { ...argument.param, extractValue: (): unknown => value };
      return map({ ...place, argument: { ...argument, param } }, isId ? [{ transform: () => taken }] : pipes)(given);
    }
    warnOnce(type);
    return isId ? taken : throughPipes(value, pipes, metadata);
  };
}
