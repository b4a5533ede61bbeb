// A page has no request of Node's. If one comes all the same, it must not be taken for params.
import type * as full from './node-request.js';
import { needsFullBuild } from '../errors/definition-error.js';
import { messageOf } from './node-message.js';

export const jsonBodyAlone: typeof full.jsonBodyAlone = () => undefined;

export const viewNodeRequest: typeof full.viewNodeRequest = (source) =>
  messageOf(source) && needsFullBuild("A request of Node's");
