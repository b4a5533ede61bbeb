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

/** The id under which a call's request-scoped providers are made. */
export function contextIdOf(call: Call, module: NestModule, isDurable: boolean): ContextId {
  const { scope, request, info, isByHand } = call;
  const ids = isDurable ? contextIds.durable : contextIds.other;
  const known = keptOn(scope) ?? keptOn(request) ?? ids.get(scope);
  if (known) return known;
  const id = isByHand ? ContextIdFactory.create() : ContextIdFactory.getByRequest(scope, [info ? 'req' : 'raw']);
  moduleRefOf(module).registerRequestByContextId(injected(call, id, isDurable), id);
  ids.set(scope, id);
  return id;
}
