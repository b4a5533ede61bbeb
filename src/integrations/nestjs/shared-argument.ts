import type { PipeTransform } from '@nestjs/common';
import type { MapObject } from '../../engine/run.js';
import type { Core } from '../../mapper/core.js';
import type { Program } from '../../mapper/execute.js';
import type { CallSettings } from '../../mapper/options.js';
import type { Plan } from '../../plan/plan.js';
import { ObjectShape } from '../../shapes/object.js';
import { ViewedRequest } from '../../sources/parts.js';
import { ANY_CLASS } from '../../sources/source.js';
import type { Class } from '../../types/classes.js';
import { asSource, type Binding, isAppsOwn, metadataOf, type Resolve, valueFor } from './bound-argument.js';
import { Division } from './division.js';
import { Handover } from './handover.js';
import { type HttpRequest, viewOf, withoutBody, withPart } from './http.js';
import { AsItIs } from './nest-mapper.js';
import { hideFrom, throughPipes, validatorIn } from './pipe-chain.js';
import { mapShares } from './shares.js';
import type { Call } from './transports.js';

/** An argument of which the app's own pipe checks one part, and we map the other. */
export class SharedArgument {
  readonly #binding: Binding;
  readonly #type: Class;
  /** The pipes before the first that validates; those from it to the last that does; and the rest. */
  readonly #first: readonly PipeTransform[];
  readonly #validating: readonly PipeTransform[];
  readonly #last: readonly PipeTransform[];
  readonly #divisions = new WeakMap<object, Division>();

  constructor(binding: Binding, type: Class) {
    const pipes = binding.before;
    const end = pipes.findLastIndex(validatorIn) + 1 || pipes.length;
    const start = pipes.some(validatorIn) ? pipes.findIndex(validatorIn) : end;
    this.#binding = binding;
    this.#type = type;
    this.#first = pipes.slice(0, start);
    this.#validating = pipes.slice(start, end);
    this.#last = pipes.slice(end);
  }

  readonly resolve: Resolve = async (given) => {
    const { argument, mapper, transport } = this.#binding;
    const call = transport.callOf(given);
    let division: Division;
    let map: MapObject;
    const program = (core: Core): Program => {
      division = this.#divisionIn(core);
      const { plan } = division.shares.get(this.#type) ?? {};
      const root = new ObjectShape(plan as Plan, { checks: [] });
      return {
        root,
        engine: core.engine,
        ...ANY_CLASS,
        names: root.names,
        map: (...all) => map(...all),
      };
    };
    const source = async (_: Program, settings: CallSettings): Promise<unknown> => {
      const value = await valueFor(this.#binding, call, given, settings);
      const sent = await throughPipes(value, this.#first, metadataOf(argument));
      if (isAppsOwn(value, sent, argument))
        return new AsItIs(await throughPipes(sent, this.#validating, metadataOf(argument)));
      const share = division.shares.get(this.#type);
      const prepare = (): Handover => new Handover(sent, this.#type, division, settings.limits);
      const handover = (await mapper.plan(prepare, settings.supply)) as Handover;
      const made = await this.#validate(handover, division);
      const isLeftOut = !transport.isHttp && !!call.request && (sent === undefined || sent === null);
      const hasParams = !!share?.plan && !Array.isArray(argument.target) && !isLeftOut;
      map = mapShares(division, this.#type, { sent, made, handover }, hasParams);
      return hasParams ? this.#sourceOf(sent, call, settings) : {};
    };
    return throughPipes(await mapper.map({ program, source }, call, {}), this.#last, metadataOf(argument));
  };

  #divisionIn({ planner }: Core): Division {
    const situation = { isGradual: !!this.#binding.mapper.options.gradual, hasPipe: this.#validating.length > 0 };
    const division = this.#divisions.get(planner) ?? new Division(this.#type, planner, situation);
    this.#divisions.set(planner, division);
    return division;
  }

  async #validate(handover: Handover, { shares }: Division): Promise<unknown> {
    for (const pipe of this.#validating) {
      const validator = validatorIn(pipe);
      if (validator) hideFrom(validator, this.#type, (type) => shares.get(type)?.hidden);
    }
    try {
      return await throughPipes(handover.value, this.#validating, metadataOf(this.#binding.argument));
    } finally {
      handover.close();
    }
  }

  /** Our params as they were before the pipe could convert them. */
  #sourceOf(sent: unknown, call: Call, settings: CallSettings): unknown {
    const { argument } = this.#binding;
    const { only, key } = argument;
    if (!only || key !== undefined) return asSource(sent, argument, settings);
    const request = call.request as HttpRequest;
    const view = withPart(request, viewOf(request), only, sent);
    return new ViewedRequest(only === 'body' ? view : withoutBody(view), only);
  }
}
