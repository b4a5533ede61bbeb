import type { PipeTransform } from '@nestjs/common';
import { mistake } from '../../errors/definition-error.js';
import type { Class } from '../../types/classes.js';
import { bind, type BoundHandler } from './binding.js';
import { argumentTypesOf, subjectOf } from './handlers.js';
import { type Binder, type Fill, isWrapped, type NestParam, wrapMethod } from './internals.js';
import { MESSAGE } from './kinds.js';
import { GRAPHQL, type Transport } from './transports.js';

/** Tells which method is being bound, and for which transport, from what a binder's `create` is called with. */
export type ReadCreate = (given: readonly unknown[]) => { readonly method: unknown; readonly transport: Transport };

/** The handler that Nest is binding, until it asks for its pipes. It does so without waiting. */
let unbound: BoundHandler | undefined;

/** Nest hands a resolver or a library's handler with no decorators just what it was called with. */
function undecoratedArguments(handler: BoundHandler): NestParam[] {
  const params = argumentTypesOf(handler).map((metatype, index) => ({
    index,
    metatype,
    type: 'undecorated',
    pipes: [],
    extractValue: (...given: unknown[]) => given[index],
  }));
  const args = params[1];
  if (handler.protocol !== GRAPHQL) return params;
  return args ? [{ ...args, type: MESSAGE, extractValue: (...given) => (given.length > 3 ? given[1] : {}) }] : [];
}

const asCalled: Fill = (values, ...given) => void values.push(...given);

function fillFor(handler: BoundHandler, pipes: PipeTransform[], params: NestParam[], byNest: ByNest): Fill | null {
  if (!params.length && handler.protocol.name !== 'http') {
    return bind(handler, [], undecoratedArguments(handler), () => asCalled);
  }
  return bind(handler, pipes, params, byNest);
}

type ByNest = (params: NestParam[]) => Fill | null;

/** GraphQL records the types of arguments as it builds its schema, which is after their resolvers are bound. */
function atFirstCall(make: () => Fill | null): Fill {
  let fill: Fill | undefined;
  return (values, ...given) => (fill ??= make() ?? asCalled)(values, ...given);
}

/** Takes our arguments out of Nest's hands as it binds each handler. Nest fills in the others as ever. */
export function takeArguments({ prototype }: { prototype: object }, read: ReadCreate): void {
  // The two wrappers work as a pair, so both must be of one build.
  if (isWrapped(Object(Reflect.get(prototype, 'createPipesFn')))) return;
  wrapMethod(prototype as Binder, 'create', (original) => {
    return function (this: Binder, ...given) {
      const { method, transport } = read(given);
      const type = Object(given[0]).constructor as Class;
      const handler = { type, method: String(method), protocol: transport, binder: this.pipesContextCreator };
      unbound = handler;
      const created = original.apply(this, given);
      if (!unbound) return created;
      unbound = undefined;
      mistake(subjectOf(handler), 'was bound in a way that param-mapper cannot check. Use NestJS 11 or 12.');
    };
  });
  wrapMethod(prototype as Binder, 'createPipesFn', (original) => {
    return function (this: Binder, pipes, params) {
      const { container, moduleContext } = this.pipesContextCreator;
      const known = unbound ?? mistake('A handler', 'was bound by code other than that of NestJS 11 or 12.');
      const handler = { ...known, binder: { container, moduleContext } };
      const make = (): Fill | null => fillFor(handler, pipes, params, (rest) => original.call(this, pipes, rest));
      unbound = undefined;
      return handler.protocol === GRAPHQL ? atFirstCall(make) : make();
    };
  });
}
