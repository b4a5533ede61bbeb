import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { andThen } from '../../../errors/promises.js';
import type { Core } from '../../../mapper/core.js';
import type { Program } from '../../../mapper/execute.js';
import type { CallSettings } from '../../../mapper/options.js';
import type { Plan } from '../../../plan/plan.js';
import type { Planner } from '../../../planner/planner.js';
import { ObjectShape } from '../../../shapes/instance.js';
import { ViewedRequest } from '../../../sources/parts.js';
import type { Class } from '../../../types/classes.js';
import { hintsFor, metadataOf } from '../arguments.js';
import type { Binding, Resolve } from '../bound-argument.js';
import { Division } from './division.js';
import { Handover } from './handover.js';
import { type HttpRequest, viewOf, withoutBody, withPart } from '../http.js';
import { Unmapped } from '../nest-mapper.js';
import { throughPipes, validates } from '../pipe-chain.js';
import { type Claim, withClaim } from '../stand-ins.js';
import { sourceFor, valueFor } from '../values.js';
import { withHidden } from './hidden.js';
import { mapShares } from './shares.js';
import type { Call } from '../transports.js';

/** How the class is divided, under one planner. */
interface Prepared {
  readonly planner: Planner;
  readonly division: Division;
  readonly root: ObjectShape;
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
    const { argument, mapper, transport, isAppsOwn } = this.#binding;
    const call = transport.callOf(given);
    let division: Division;
    const program = (core: Core): Program => {
      const prepared = this.#prepare(core);
      const { root } = prepared;
      division = prepared.division;
      // What maps it is known only once the pipe has had its turn.
      const map = undefined as never;
      return {
        root,
        map,
        engine: core.engine,
        names: root.names,
        layout: undefined,
        isList: false,
        needsParts: true,
        takesScope: true,
      };
    };
    const source = async (planned: Program, settings: CallSettings): Promise<unknown> => {
      const value = await valueFor(this.#binding, call, given, settings);
      const sent = this.#first.length ? await throughPipes(value, this.#first, this.#metadata) : value;
      if (isAppsOwn?.(value, sent, argument)) return new Unmapped(await this.#validate(sent, division));
      const prepare = (): Handover => new Handover(sent, division, settings.limits, this.#givesInstances);
      const handover = (await mapper.plan(prepare, settings.supply)) as Handover;
      let made;
      try {
        made = await this.#validate(handover.value, division);
      } finally {
        handover.close();
      }
      const isLeftOut = transport.name === 'graphql' && (sent === undefined || sent === null);
      const hasParams = !!division.shares.get(this.#type)?.plan && !Array.isArray(argument.target) && !isLeftOut;
      planned.map = mapShares(division, handover, made, hasParams);
      return this.#sourceOf(hasParams ? sent : {}, call, division, settings);
    };
    const mapped = mapper.map({ program, source }, call, argument.options);
    return this.#last.length ? andThen(mapped, (it) => throughPipes(it, this.#last, this.#metadata)) : mapped;
  };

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
  #sourceOf(sent: unknown, call: Call, { shares }: Division, settings: CallSettings): unknown {
    const { only, key, target } = this.#binding.argument;
    const isWholePart = only && key === undefined && !Array.isArray(target) && shares.get(this.#type)?.plan;
    if (!isWholePart) {
      const plans = [...shares.values()].flatMap(({ plan }) => plan ?? []);
      return sourceFor(sent, { ...this.#binding, call, settings, root: { plans, names: [] } });
    }
    const request = call.request as HttpRequest;
    const view = withPart(request, viewOf(request), only, sent);
    return new ViewedRequest(only === 'body' ? view : withoutBody(view), only);
  }
}
