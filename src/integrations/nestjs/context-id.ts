import { type ContextId, ContextIdFactory } from '@nestjs/core';
import { REQUEST_CONTEXT_ID } from '@nestjs/core/router/request/request-constants.js';
import type { NestModule } from './internals.js';
import { moduleRefOf } from './providers.js';
import type { Call } from './transports.js';

/** Nest keeps an id on the request only where the controller itself is request-scoped. */
const keptOn = (holder: unknown): ContextId | undefined => Object(holder)[REQUEST_CONTEXT_ID];

/** What a provider gets as `REQUEST`, as Nest's router and its resolvers have it under a `ContextIdStrategy`. */
function injected({ scope, info }: Call, { payload }: ContextId, isDurable: boolean): unknown {
  return isDurable || info ? (payload ?? scope) : Object.assign(scope, payload);
}

/** A durable provider outlives the request, and so is given another `REQUEST` than the rest are. */
const contextIds = { durable: new WeakMap<object, ContextId>(), other: new WeakMap<object, ContextId>() };

/** Nest copies the payload onto the request, unless the controller is durable. Its `REQUEST` is then the payload alone. */
const hasPayloadOf = ({ payload }: ContextId, scope: object): boolean =>
  Object.entries(payload ?? {}).every(([key, value]) => Reflect.get(scope, key) === value);

/** An id that shares the durable providers of another, and has its own of the rest. */
function beside(other: ContextId): ContextId {
  const id: ContextId = {
    ...ContextIdFactory.create(),
    payload: other.payload,
    getParent(info) {
      const parent = other.getParent?.(info) ?? other;
      return parent === other ? id : parent;
    },
  };
  return id;
}

const newId = ({ scope, info, isByHand }: Call): ContextId =>
  isByHand ? ContextIdFactory.create() : ContextIdFactory.getByRequest(scope, [info ? 'req' : 'raw']);

/** The id under which a call's request-scoped providers are made. */
export function contextIdOf(call: Call, module: NestModule, isDurable: boolean): ContextId {
  const { scope, request, info } = call;
  const ids = isDurable ? contextIds.durable : contextIds.other;
  const kept = keptOn(scope) ?? keptOn(request);
  const isShared = kept && (isDurable || !!info || hasPayloadOf(kept, scope));
  const known = isShared ? kept : ids.get(scope);
  if (known) return known;
  const id = kept ? beside(kept) : newId(call);
  moduleRefOf(module).registerRequestByContextId(injected(call, id, isDurable), id);
  ids.set(scope, id);
  return id;
}
