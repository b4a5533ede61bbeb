import { isDeepStrictEqual } from 'node:util';
import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { andThen, type MaybePromise } from '../../../errors/promises.js';
import type { Core } from '../../../mapper/core.js';
import type { Program } from '../../../mapper/execute.js';
import type { CallSettings } from '../../../mapper/options.js';
import type { Plan } from '../../../plan/plan.js';
import type { Planner } from '../../../planner/planner.js';
import { ObjectShape } from '../../../shapes/instance.js';
import { ViewedRequest } from '../../../sources/parts.js';
import { valueIn, type Class } from '../../../types/classes.js';
import { hintsFor, metadataOf } from '../arguments.js';
import type { Binding, Resolve } from '../bound-argument.js';
import { Division, refuseNestedGuards, type Share } from './division.js';
import { PipeInput } from './pipe-input.js';
import { type HttpRequest, viewOf, withoutBody, withPart } from '../http.js';
import { Unmapped } from '../nest-mapper.js';
import { throughPipes, validates } from '../pipe-chain.js';
import { type Claim, withClaim } from '../stand-ins.js';
import { sourceFor, valueFor } from '../values.js';
import { withHidden } from './hidden.js';
import { mapShares } from './shares.js';
import type { Call } from '../transports.js';
import { isInput, MULTIPART_FORMAT } from '../../../sources/input.js';
import { someProperty, isFile } from '../../../plan/properties.js';
import { formatOfBody } from '../../../sources/media-type.js';

/** How the class is divided, under one planner. */
interface Prepared {
  readonly planner: Planner;
  readonly division: Division;
  readonly root: ObjectShape;
}

function isCopy(value: unknown, original: unknown): boolean {
  try {
    return value === original || JSON.stringify(value) === JSON.stringify(original);
  } catch {
    // It holds itself, or a bigint.
    return isDeepStrictEqual(value, original);
  }
}

/** Whether a pipe's result has just the values that we have mapped, wherever the class has ours. */
function holdsOurValues(piped: unknown, mapped: unknown, share: Share | undefined): boolean {
  if (piped === mapped || piped === undefined || piped === null || !share) return true;
  if (Array.isArray(piped)) {
    const items: unknown[] = Array.isArray(mapped) ? mapped : [];
    const known = new Set(items);
    return piped.every((item, index) => known.has(item) || holdsOurValues(item, items[index], share));
  }
  const keys = [...share.hidden.keys, ...share.nested.map(({ key }) => key)];
  return isInput(mapped) && keys.every((key) => isCopy(valueIn(Object(piped), key), valueIn(mapped, key)));
}

/** An argument of which the app's own pipe checks one part, and we map the other. */
export class SharedArgument {
  readonly #binding: Binding;
  readonly #type: Class;
  /** The pipes before the first that validates; those from it to the last that does; and the rest. */
  readonly #first: readonly PipeTransform[];
  readonly #validating: readonly PipeTransform[];
  readonly #last: readonly PipeTransform[];
  readonly #givesInstances: boolean;
  readonly #metadata: ArgumentMetadata;
  #prepared: Prepared | undefined;

  constructor(binding: Binding, type: Class) {
    const pipes = binding.before;
    const isValidator = (pipe: PipeTransform): boolean => validates(pipe, binding.argument);
    const end = pipes.findLastIndex(isValidator) + 1 || pipes.length;
    const start = pipes.some(isValidator) ? pipes.findIndex(isValidator) : end;
    this.#binding = binding;
    this.#type = type;
    this.#first = pipes.slice(0, start);
    this.#validating = pipes.slice(start, end);
    this.#last = pipes.slice(end);
    this.#givesInstances = !!Reflect.get(this.#validating.at(-1) ?? {}, 'isTransformEnabled');
    this.#metadata = metadataOf(binding.argument);
  }

  readonly resolve: Resolve = (given) => {
    const call = this.#binding.transport.callOf(given);
    const mapped = this.#map(call, (settings) => valueFor(this.#binding, call, given, settings));
    return this.#last.length ? andThen(mapped, (it) => this.#throughLast(it, call)) : mapped;
  };

  /** These pipes may put other data in the place of what we have mapped. */
  async #throughLast(mapped: unknown, call: Call): Promise<unknown> {
    const piped = await throughPipes(mapped, this.#last, this.#metadata);
    const share = this.#prepared?.division.shares.get(this.#type);
    if (holdsOurValues(piped, mapped, share) || this.#binding.guesses?.isMadeOf(mapped, piped)) return piped;
    return this.#map(call, () => piped, true);
  }

  /** A value that `isPiped` has been through all the pipes already. */
  #map(call: Call, valueOf: (settings: CallSettings) => unknown, isPiped = false): MaybePromise<unknown> {
    const { argument, mapper, transport, guesses } = this.#binding;
    let division: Division;
    const program = (core: Core): Program => {
      const prepared = this.#prepare(core);
      const { root } = prepared;
      division = prepared.division;
      // What maps it is known only once the pipe has had its turn.
      const map = undefined as never;
      const hasFiles = someProperty(division.plans, isFile);
      const expected = { names: root.names, layout: undefined, isList: false, needsParts: true, needsBody: false };
      const own = { hasPaths: !!root.plan?.hasPaths, saysStrict: root.plan?.strict !== undefined };
      return { root, map, engine: core.engine, ...expected, ...own, hasFiles, takesScope: true };
    };
    const source = async (planned: Program, settings: CallSettings): Promise<unknown> => {
      refuseNestedGuards(division, settings);
      const value = await valueOf(settings);
      const sent = this.#first.length && !isPiped ? await throughPipes(value, this.#first, this.#metadata) : value;
      if (!isPiped && guesses?.isAppsOwn(value, sent, argument))
        return new Unmapped(await this.#validate(sent, division));
      const isMultipart =
        transport.name === 'http' && formatOfBody(viewOf(call.request as HttpRequest)) === MULTIPART_FORMAT;
      const prepare = (): PipeInput =>
        new PipeInput(sent, division, settings.limits, this.#givesInstances, isMultipart);
      const pipeInput = (await mapper.plan(prepare, settings.supply)) as PipeInput;
      let made;
      try {
        made = isPiped ? pipeInput.value : await this.#validate(pipeInput.value, division);
      } finally {
        pipeInput.close();
      }
      const isLeftOut = transport.name === 'graphql' && (sent === undefined || sent === null);
      const hasParams = !!division.shares.get(this.#type)?.plan && !Array.isArray(argument.target) && !isLeftOut;
      planned.map = mapShares(division, pipeInput, made, hasParams);
      return this.#sourceOf(hasParams ? sent : {}, call, planned, settings);
    };
    return mapper.map({ program, files: this.#binding.files, source }, call, argument.options);
  }

  #prepare({ planner }: Core): Prepared {
    if (this.#prepared?.planner !== planner) {
      const { mapper, transport } = this.#binding;
      const hasPipe = this.#validating.length > 0;
      const situation = { isGradual: !!mapper.options.gradual, hasPipe, hints: hintsFor(transport) };
      const division = new Division(this.#type, planner, situation);
      const root = new ObjectShape(division.shares.get(this.#type)?.plan as Plan, { checks: [] });
      this.#prepared = { planner, division, root };
    }
    return this.#prepared;
  }

  /** Runs the validating pipes, which pass over our share of the class. */
  #validate(value: unknown, { shares }: Division): Promise<unknown> {
    const around: Claim['around'] = (validate) => withHidden((type) => shares.get(type)?.hidden, validate);
    const pipes = this.#validating.map((pipe) => withClaim(pipe, { type: this.#type, around }));
    return throughPipes(value, pipes, this.#metadata);
  }

  /** Our params as they were before the pipe could convert them. */
  #sourceOf(sent: unknown, call: Call, { hasFiles }: Program, settings: CallSettings): unknown {
    const { shares, plans } = (this.#prepared as Prepared).division;
    const { only, key, target } = this.#binding.argument;
    const isWholePart = only && key === undefined && !Array.isArray(target) && shares.get(this.#type)?.plan;
    if (!isWholePart) {
      return sourceFor(sent, { ...this.#binding, call, settings, hasFiles, root: { plans, names: [] } });
    }
    const request = call.request as HttpRequest;
    const view = withPart(request, viewOf(request), only, sent);
    return new ViewedRequest(only === 'body' ? view : withoutBody(view), only);
  }
}
