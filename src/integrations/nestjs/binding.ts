import type { PipeTransform } from '@nestjs/common';
import { inspect } from 'node:util';
import { isDecorated } from '../../decorators/declarations.js';
import { mistake } from '../../errors/definition-error.js';
import { andThen, isThenable } from '../../errors/promises.js';
import { type Argument, argumentOf } from './arguments.js';
import { type Binding, metadataOf, type Resolve, WholeArgument } from './bound-argument.js';
import { isShared } from './division.js';
import { type Binder, type Fill, type NestModule, type NestParam, wrapMethod } from './internals.js';
import { NestMapper } from './nest-mapper.js';
import { disarmed, throughPipes, validatorIn } from './pipe-chain.js';
import { isMapperPipe, ownOptionsOf } from './pipes.js';
import { SharedArgument } from './shared-argument.js';
import type { Transport } from './transports.js';

const WHOLLY = { depth: Infinity, maxArrayLength: Infinity, maxStringLength: Infinity, breakLength: Infinity };

const mappersByPipe = new WeakMap<NestModule, WeakMap<object, NestMapper>>();

/** A `MapperPipe` that was made by hand may have options of its own. */
function mapperFor(module: NestModule, pipe: PipeTransform | undefined): NestMapper {
  const options = pipe && ownOptionsOf(pipe);
  if (!options) return NestMapper.of(module);
  const mappers = mappersByPipe.get(module) ?? new WeakMap<object, NestMapper>();
  const mapper = mappers.get(options) ?? new NestMapper(module, options);
  mappersByPipe.set(module, mappers.set(options, mapper));
  return mapper;
}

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
function wholeResolver(binding: Binding): Resolve {
  const { argument, before } = binding;
  const all = argument.param.pipes ?? [];
  const own = all.filter((pipe) => before.includes(pipe) && disarmed([pipe])[0] === pipe);
  if (!own.length || all.some(isMapperPipe)) return new WholeArgument(binding).resolve;
  return (given) => {
    const checks: PipeTransform[] = [];
    const pipes = before.map((pipe) => (own.includes(pipe) ? watched(pipe, checks) : pipe));
    const mapped = new WholeArgument({ ...binding, before: pipes }).resolve(given);
    return andThen(mapped, (instance) => throughPipes(instance, checks, metadataOf(argument)));
  };
}

function resolverFor(binding: Binding): Resolve {
  const { argument, mapper, before, after } = binding;
  const type = argument.class;
  const isDivided =
    type && (!isDecorated(type) || (before.some(validatorIn) && isShared(type, !!mapper.options.gradual)));
  const resolve = isDivided ? new SharedArgument(binding, type).resolve : wholeResolver(binding);
  if (!after.length) return resolve;
  return (given) => andThen(resolve(given), (value) => throughPipes(value, after, metadataOf(argument)));
}

/** The pipes before the first `MapperPipe`, and those after it. A `ValidationPipe` has its share wherever it stands. */
function splitPipes(pipes: readonly PipeTransform[], { isWhole }: Argument): Pick<Binding, 'before' | 'after'> {
  const position = pipes.findIndex(isMapperPipe);
  const others = pipes.filter((pipe) => !isMapperPipe(pipe));
  if (position < 0 || isWhole) return { before: others, after: [] };
  const later = others.slice(position);
  return {
    before: [...others.slice(0, position), ...later.filter(validatorIn)],
    after: disarmed(later.filter((it) => !validatorIn(it))),
  };
}

function bind(
  binder: Binder,
  transport: Transport,
  pipes: PipeTransform[],
  params: NestParam[],
): Map<NestParam, Resolve> {
  const pipesOf = (param: NestParam): PipeTransform[] => [...pipes, ...(param.pipes ?? [])];
  const ours = params.flatMap((param) => argumentOf(param, pipesOf(param), transport.isHttp) ?? []);
  const others = params.filter((param) => !ours.some((it) => it.param === param));
  const { container, moduleContext } = binder.pipesContextCreator;
  const resolvers = ours.map((argument) => {
    const module =
      container.getModules().get(moduleContext) ??
      mistake('A handler with a mapped argument', 'belongs to no module. Provide its class in one.');
    const { param, source } = argument;
    // Nest runs no pipe on headers.
    const own = source === 'headers' ? [] : pipesOf(param);
    const neighbours = { ours: ours.filter((it) => it !== argument), others: transport.isHttp ? others : [] };
    const binding = {
      argument,
      transport,
      neighbours,
      mapper: mapperFor(module, own.find(isMapperPipe)),
      ...splitPipes(own, argument),
    };
    return [param, resolverFor(binding)] as const;
  });
  return new Map(resolvers.sort(([a], [b]) => a.index - b.index));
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

/** Takes our arguments out of Nest's hands as it binds each handler. It leaves a handler without any as it is. */
export function takeArguments(binderClass: { prototype: object }, transport: Transport): void {
  wrapMethod(binderClass.prototype as Binder, 'createPipesFn', (original) => {
    return function (this: Binder, pipes, params) {
      const resolvers = bind(this, transport, pipes, params);
      if (!resolvers.size) return original.call(this, pipes, params);
      return fillWith(
        resolvers,
        original.call(
          this,
          pipes,
          params.filter((param) => !resolvers.has(param)),
        ),
      );
    };
  });
}
