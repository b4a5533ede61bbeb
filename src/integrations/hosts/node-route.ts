import type { ServerResponse } from 'node:http';
import type { MapResult, Result } from '../../result/result.js';
import type { MappedRoute } from './route.js';

/** Where a request keeps the body that a parser gave it, and what we have put in its place. */
const REPLACED = Symbol.for('param-mapper.replaced');

interface NodeRequest {
  body?: unknown;
  [REPLACED]?: { readonly sent: unknown; readonly output: unknown };
}

/** Maps a request of Express or Fastify. It gives nothing if the client has gone. */
async function checkOnNode<Request extends NodeRequest>(
  route: MappedRoute<Request>,
  request: Request,
  response: ServerResponse,
): Promise<MapResult | undefined> {
  const replaced = request[REPLACED];
  // A second class on one route is mapped from what was sent too.
  if (replaced && request.body === replaced.output) request.body = replaced.sent;
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  if (response.destroyed) return undefined;
  response.once('close', abort);
  try {
    return await route.check(request, controller.signal);
  } catch (error) {
    if (controller.signal.aborted) return undefined;
    throw error;
  } finally {
    response.off('close', abort);
  }
}

/** Puts the output in the place of the request's body, or has the request refused. It tells whether the handler may run. */
export async function passesOnNode<Request extends NodeRequest>(
  route: MappedRoute<Request>,
  request: Request,
  response: ServerResponse,
  refuse: (result: Result<object>) => Promise<void>,
): Promise<boolean> {
  const result = await checkOnNode(route, request, response);
  if (!result) return false;
  const output = route.outputOf(result);
  if (!output) {
    await refuse(result as Result<object>);
    return false;
  }
  request[REPLACED] = { sent: request.body, output };
  request.body = output;
  return true;
}
