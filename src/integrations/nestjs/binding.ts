import type { PipeTransform } from '@nestjs/common';
import { mistake } from '../../errors/definition-error.js';
import { isThenable } from '../../errors/promises.js';
import { type Argument, argumentOf, sourceOf } from './arguments.js';
import type { Resolve } from './bound-argument.js';
import { type Handler, subjectOf } from './handlers.js';
import type { Binder, Fill, NestModule, NestParam } from './internals.js';
import { takesPipes } from './kinds.js';
import { lastCheck } from './last-check.js';
import type { Neighbours } from './neighbours.js';
import { NestMapper } from './nest-mapper.js';
import { isMapperPipe, ownOptionsOf } from './pipes.js';
import { rootOf } from './providers.js';
import { resolverFor } from './resolvers.js';
import type { Transport } from './transports.js';

/** A handler in one app. */
export interface BoundHandler extends Handler {
  readonly protocol: Transport;
  readonly binder: Binder['pipesContextCreator'];
}

function moduleOf(handler: BoundHandler, { isInDoubt }: Argument): NestModule {
  const { container, moduleContext } = handler.binder;
  const module = container.getModules().get(moduleContext);
  if (module ?? isInDoubt) return module ?? rootOf(container);
  mistake(subjectOf(handler), 'has a mapped argument, but belongs to no module. Provide its class in one.');
}

function resolversOf(handler: BoundHandler, pipes: PipeTransform[], params: NestParam[]): Map<NestParam, Resolve> {
  const transport = handler.protocol;
  const pipesOf = (param: NestParam): PipeTransform[] => [...pipes, ...(param.pipes ?? [])];
  const ours = params.flatMap((param) => argumentOf(param, pipesOf(param), handler) ?? []);
  const others = params.filter((param) => !ours.some((it) => it.param === param));
  const neighboursOf = (argument: Argument): Neighbours => ({
    ours: ours.filter((it) => it !== argument && !it.isInDoubt),
    others: others.map((param) => ({ ...param, source: sourceOf(param, transport) })),
  });

  const resolvers = new Map<NestParam, Resolve>();
  for (const argument of ours) {
    const own = takesPipes(argument.source) ? pipesOf(argument.param) : [];
    // A `MapperPipe` that was made by hand may have options of its own.
    const mapper = NestMapper.of(moduleOf(handler, argument), transport, ownOptionsOf(own.find(isMapperPipe)));
    resolvers.set(
      argument.param,
      resolverFor({ argument, transport, mapper, neighbours: neighboursOf(argument) }, own),
    );
  }
  for (const param of others) {
    const refuse = lastCheck(param, pipesOf(param), handler);
    if (refuse) resolvers.set(param, refuse);
  }
  return new Map([...resolvers].sort(([a], [b]) => a.index - b.index));
}

/** Of several refusals, the first argument's is thrown, and not the quickest: a route's 404 may have to wait for a load. */
async function allInOrder(waiting: readonly unknown[]): Promise<void> {
  for (const outcome of await Promise.allSettled(waiting)) if (outcome.status === 'rejected') throw outcome.reason;
}

function fillWith(resolvers: Map<NestParam, Resolve>, fillOthers: Fill | null): Fill {
  return (values, ...given) => {
    const waiting: unknown[] = fillOthers ? [fillOthers(values, ...given)] : [];
    for (const [{ index }, resolve] of resolvers) {
      try {
        const value = resolve(given);
        // The instance is no thenable, whatever its properties: a request cannot send a function.
        if (isThenable(value)) waiting.push(value.then((settled) => void (values[index] = settled)));
        else values[index] = value;
      } catch (error) {
        waiting.push(Promise.reject(error));
      }
    }
    return waiting.length > 1 ? allInOrder(waiting) : waiting[0];
  };
}

/** Makes what fills in a handler's arguments. `fillFor` makes it for those that are not ours. */
export function bind(
  handler: BoundHandler,
  pipes: PipeTransform[],
  params: NestParam[],
  fillFor: (others: NestParam[]) => Fill | null,
): Fill | null {
  const resolvers = resolversOf(handler, pipes, params);
  const fillOthers = fillFor(params.filter((param) => !resolvers.has(param)));
  return resolvers.size ? fillWith(resolvers, fillOthers) : fillOthers;
}
