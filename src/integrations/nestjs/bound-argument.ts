import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { andThen, type MaybePromise } from '../../errors/promises.js';
import type { Core } from '../../mapper/core.js';
import type { Program } from '../../mapper/execute.js';
import { settingsAtTop, type CallSettings } from '../../mapper/options.js';
import { isInput, keysIn } from '../../sources/input.js';
import { type Claims, type RequestView, ViewedRequest } from '../../sources/parts.js';
import { type Argument, metadataOf } from './arguments.js';
import { type HttpRequest, partIn, viewOf, withoutBody, withPart } from './http.js';
import { type Part, pipeTypeOf } from './kinds.js';
import { claimsOf, type Neighbours, readsBody, takesWholeBody, withUploadsClaimed } from './neighbours.js';
import { type NestMapper, type Task, Unmapped } from './nest-mapper.js';
import { notingOurSchema } from './own-schema.js';
import { throughPipes, withoutValidation } from './pipe-chain.js';
import { mappedByPipe } from './pipes.js';
import type { Call, Transport } from './transports.js';
import { sourceFor, valueFor } from './values.js';

/** Where an argument stands in one app. */
export interface Place {
  readonly argument: Argument;
  readonly mapper: NestMapper;
  readonly transport: Transport;
  readonly neighbours: Neighbours;
}

export interface Binding extends Place {
  /** The pipes that come before the mapping, and those after it. */
  readonly before: readonly PipeTransform[];
  readonly after: readonly PipeTransform[];
  readonly files: Task['files'];
  /** None under `enforce`. */
  readonly guesses: Guesses | undefined;
}

/** What we assume of the app's own pipes. */
export interface Guesses {
  /** Whether what the pipes have given needs no mapping. */
  isAppsOwn(sent: unknown, piped: unknown, argument: Argument): boolean;
  /** Whether a pipe that was given the mapped value has built its result from that. */
  isMadeOf(mapped: unknown, piped: unknown): boolean;
}

/** Gives one argument's value, from what the transport has called the handler with. */
export type Resolve = (given: readonly unknown[]) => MaybePromise<unknown>;

const isEmpty = (part: unknown): boolean =>
  part === undefined || part === null || (isInput(part) && !keysIn(part).length);

/** An argument whose class is all ours. */
export class WholeArgument {
  readonly #binding: Binding;
  readonly #pipes: readonly PipeTransform[];
  readonly #metadata: ArgumentMetadata;
  readonly #isBodyTaken: boolean;
  #claims: Claims | undefined;

  constructor(binding: Binding) {
    this.#binding = binding;
    this.#pipes = withoutValidation(binding.before, binding.argument);
    this.#metadata = notingOurSchema(metadataOf(binding.argument));
    this.#isBodyTaken = takesWholeBody(binding.neighbours);
  }

  readonly resolve: Resolve = (given) => {
    const { argument, transport, mapper } = this.#binding;
    const call = transport.callOf(given);
    const isWholePart = argument.only && argument.key === undefined && !Array.isArray(argument.target);
    const readsRequest = transport.name === 'http' && (argument.isWhole || isWholePart);
    if (!readsRequest) return this.#mapValue(call, given);
    const source = (program: Program, settings: CallSettings): unknown =>
      this.#readRequest(call.request as HttpRequest, program, settings);
    return mapper.map({ program: this.#program, files: this.#binding.files, source }, call, argument.options);
  };

  readonly #program = (core: Core): Program => {
    const { argument, neighbours } = this.#binding;
    if (neighbours.ours.length || neighbours.others.length) this.#claims ??= claimsOf(neighbours, core.planner);
    return core.programFor(argument.target);
  };

  /** Whether a pipe has had us map the value already, to this argument's class. */
  #isMapped(piped: unknown): boolean {
    const { target } = this.#binding.argument;
    return typeof target === 'function' && piped instanceof target && mappedByPipe.has(piped);
  }

  #mapValue(call: Call, given: readonly unknown[]): MaybePromise<unknown> {
    const binding = this.#binding;
    const { argument, mapper, transport, guesses } = binding;
    // GraphQL's schema, a ParseArrayPipe or an upload's own pipe has its say on whether it may be left out.
    const isList = Array.isArray(argument.target) && !argument.isWhole;
    const mayBeAbsent = transport.name === 'graphql' || isList || argument.source === 'uploads';
    const source = async ({ root, hasFiles }: Program, settings: CallSettings): Promise<unknown> => {
      const sent = await valueFor(binding, call, given, settingsAtTop(root.plans, settings));
      const piped = await throughPipes(sent, this.#pipes, this.#metadata);
      const isLeftOut = mayBeAbsent && (piped === undefined || piped === null);
      const isDone = isLeftOut || this.#isMapped(piped) || guesses?.isAppsOwn(sent, piped, argument);
      return isDone
        ? new Unmapped(piped)
        : sourceFor(piped, { ...binding, call, root, hasFiles, settings, claims: this.#claims });
    };
    return mapper.map({ program: this.#program, files: this.#binding.files, source }, call, argument.options);
  }

  #readRequest(
    request: HttpRequest,
    { root }: Program,
    settings: CallSettings,
  ): MaybePromise<ViewedRequest | Unmapped> {
    const { argument, neighbours } = this.#binding;
    const whole = viewOf(request);
    const hasBody = readsBody(argument, root, settings.route ?? whole.route, this.#isBodyTaken);
    const view = hasBody ? whole : withoutBody(whole);
    const piped = this.#pipes.length ? this.#throughPipes(request, view, hasBody, settings) : view;
    const claims = this.#claims && withUploadsClaimed(this.#claims, neighbours, request);
    return andThen(piped, (it) => (it instanceof Unmapped ? it : new ViewedRequest(it, argument.only, claims)));
  }

  /** For `@Mapped`, the pipes see the query and the body, if those hold anything, as they would a `@Body()` or a `@Query()` with no class. */
  async #throughPipes(
    request: HttpRequest,
    first: RequestView,
    hasBody: boolean,
    settings: CallSettings,
  ): Promise<RequestView | Unmapped> {
    const { argument } = this.#binding;
    const parts: Part[] = argument.only ? [argument.only] : ['query', 'body'];
    let view = first;
    for (const part of parts.filter((it) => hasBody || it !== 'body')) {
      const value = await partIn(request, view, part, settings);
      if (argument.isWhole && isEmpty(value)) continue;
      const metadata = argument.isWhole ? { type: pipeTypeOf(part), metatype: Object } : this.#metadata;
      const piped = await throughPipes(value, this.#pipes, metadata);
      if (this.#isMapped(piped)) return new Unmapped(piped);
      view = withPart(request, view, part, piped);
    }
    return view;
  }
}
