import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { jsonTextIn } from '../../engine/free-form.js';
import { andThen, type MaybePromise } from '../../errors/promises.js';
import type { Core } from '../../mapper/core.js';
import type { Program } from '../../mapper/execute.js';
import type { CallSettings } from '../../mapper/options.js';
import { parseJsonBody } from '../../sources/body.js';
import { isInput, keysIn } from '../../sources/input.js';
import { budgetOf } from '../../sources/limits.js';
import { asData } from '../../sources/pairs.js';
import { type Claims, type RequestView, ViewedRequest } from '../../sources/parts.js';
import { asRaw } from '../../sources/values.js';
import type { Argument, Part } from './arguments.js';
import { type HttpRequest, memberIn, partIn, viewOf, withoutBody, withPart } from './http.js';
import { claimsOf, type Neighbours, readsBody, takesWholeBody } from './neighbours.js';
import { AsItIs, type NestMapper } from './nest-mapper.js';
import { disarmed, throughPipes } from './pipe-chain.js';
import { mappedByPipe } from './pipes.js';
import type { Call, Transport } from './transports.js';

/** Where an argument stands in one app. */
export interface Binding {
  readonly argument: Argument;
  readonly mapper: NestMapper;
  readonly transport: Transport;
  readonly neighbours: Neighbours;
  /** The pipes that come before the mapping, and those after it. */
  readonly before: readonly PipeTransform[];
  readonly after: readonly PipeTransform[];
}

/** Gives one argument's value, from what the transport has called the handler with. */
export type Resolve = (given: readonly unknown[]) => MaybePromise<unknown>;

const PIPE_TYPES = { body: 'body', query: 'query', route: 'param' } as const;

export function metadataOf({ param, only, key, source }: Argument): ArgumentMetadata {
  return {
    type: source === 'custom' ? source : PIPE_TYPES[only ?? 'body'],
    metatype: param.metatype,
    data: source === 'custom' ? param.data : key,
    schema: param.schema,
  } as ArgumentMetadata;
}

/** What Nest would hand the argument's pipes. */
export async function valueFor(
  { argument }: Binding,
  call: Call,
  given: readonly unknown[],
  settings: CallSettings,
): Promise<unknown> {
  const { param, only, key, isWhole } = argument;
  if (isWhole) return call.payload;
  const extracted = param.extractValue(...given);
  if (!only || (extracted !== undefined && extracted !== null)) return extracted;
  const request = call.request as HttpRequest;
  if (key === undefined) return partIn(request, viewOf(request), only, settings);
  return memberIn(viewOf(request), only, key, settings);
}

/** A key of a form or a query may hold its object as JSON text. */
export function asSource(value: unknown, { key }: Argument, { limits, strict }: CallSettings): unknown {
  const isJson = key !== undefined && !strict && jsonTextIn(asRaw(value));
  return asData(isJson ? parseJsonBody(isJson, budgetOf({ limits, signal: undefined })) : value);
}

/** Whether the app's own code has given an instance that holds nothing of the request: the user, or what a pipe has loaded by an id. */
export function isAppsOwn(sent: unknown, piped: unknown, { class: type, source }: Argument): boolean {
  if (!type || !(piped instanceof type)) return false;
  const isId = (typeof sent === 'string' && !jsonTextIn(asRaw(sent))) || typeof sent === 'number';
  return isId || (source === 'custom' && sent instanceof type);
}

const isEmpty = (part: unknown): boolean =>
  part === undefined || part === null || (isInput(part) && !keysIn(part).length);

/** An argument whose class is all ours. */
export class WholeArgument {
  readonly #binding: Binding;
  readonly #pipes: readonly PipeTransform[];
  readonly #isBodyTaken: boolean;
  #claims: Claims | undefined;

  constructor(binding: Binding) {
    this.#binding = binding;
    this.#pipes = disarmed(binding.before);
    this.#isBodyTaken = takesWholeBody(binding.neighbours);
  }

  readonly resolve: Resolve = (given) => {
    const { argument, transport, mapper } = this.#binding;
    const call = transport.callOf(given);
    const readsRequest =
      transport.isHttp &&
      (argument.isWhole || (argument.only && argument.key === undefined && !Array.isArray(argument.target)));
    if (!readsRequest) return this.#mapValue(call, given);
    const source = (program: Program, settings: CallSettings): unknown =>
      this.#readRequest(call.request as HttpRequest, program, settings);
    return mapper.map({ program: this.#program, source }, call, argument.options);
  };

  readonly #program = (core: Core): Program => {
    const { argument, neighbours } = this.#binding;
    if (neighbours.ours.length || neighbours.others.length) this.#claims ??= claimsOf(neighbours, core.planner);
    return core.programFor(argument.target);
  };

  #mapValue(call: Call, given: readonly unknown[]): MaybePromise<unknown> {
    const { argument, mapper, transport } = this.#binding;
    // GraphQL's schema, or a ParseArrayPipe, has its own say on whether it may be left out.
    const mayBeAbsent = (!transport.isHttp && !!call.request) || (Array.isArray(argument.target) && !argument.isWhole);
    const source = async (_: Program, settings: CallSettings): Promise<unknown> => {
      const sent = await valueFor(this.#binding, call, given, settings);
      const piped = await throughPipes(sent, this.#pipes, metadataOf(argument));
      const isLeftOut = mayBeAbsent && (piped === undefined || piped === null);
      const isDone = isLeftOut || mappedByPipe.has(piped as object) || isAppsOwn(sent, piped, argument);
      return isDone ? new AsItIs(piped) : asSource(piped, argument, settings);
    };
    return mapper.map({ program: this.#program, source }, call, argument.options);
  }

  #readRequest(request: HttpRequest, { root }: Program, settings: CallSettings): MaybePromise<ViewedRequest | AsItIs> {
    const { argument } = this.#binding;
    const whole = viewOf(request);
    const hasBody = readsBody(argument, root, settings.route ?? whole.route, this.#isBodyTaken);
    const view = hasBody ? whole : withoutBody(whole);
    const piped = this.#pipes.length ? this.#throughPipes(request, view, hasBody, settings) : view;
    return andThen(piped, (it) => (it instanceof AsItIs ? it : new ViewedRequest(it, argument.only, this.#claims)));
  }

  /** For `@Mapped`, the pipes see the query and the body, if those hold anything, as they would a `@Body()` or a `@Query()` with no class. */
  async #throughPipes(
    request: HttpRequest,
    first: RequestView,
    hasBody: boolean,
    settings: CallSettings,
  ): Promise<RequestView | AsItIs> {
    const { argument } = this.#binding;
    const parts: Part[] = argument.only ? [argument.only] : ['query', 'body'];
    let view = first;
    for (const part of parts.filter((it) => hasBody || it !== 'body')) {
      const value = await partIn(request, view, part, settings);
      if (argument.isWhole && isEmpty(value)) continue;
      const metadata = argument.isWhole ? { type: PIPE_TYPES[part], metatype: Object } : metadataOf(argument);
      const piped = await throughPipes(value, this.#pipes, metadata);
      if (mappedByPipe.has(piped as object)) return new AsItIs(piped);
      view = withPart(request, view, part, piped);
    }
    return view;
  }
}
