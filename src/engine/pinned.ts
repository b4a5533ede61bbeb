import { mistake } from '../errors/definition-error.js';
import type { Property } from '../plan/plan.js';
import { headerItems } from '../sources/headers.js';
import type { ParamName } from '../sources/names.js';
import { asRaw, type Raw, readParam } from '../sources/values.js';
import type { Frame } from './run.js';

/** What was sent for one of a property's params, in the part of the request that it is pinned to. */
export function readPinned(
  { from, subject, shape, transform, parsesJson }: Property,
  name: ParamName,
  { input, run: { parts } }: Pick<Frame, 'input' | 'run'>,
): Raw | undefined {
  if (from && parts?.has(from)) {
    const sent = parts.read(from, name);
    const hasItems = from === 'header' && shape?.isList && !shape.leaf.hasParamsBelow && !transform && !parsesJson;
    return hasItems && typeof sent === 'string' ? asRaw(headerItems(sent)) : sent;
  }
  if (!from || from === 'query' || from === 'body') return readParam(input, name);
  if (from === 'route') mistake(subject, 'is pinned to the route, but this source has none. Pass the route option.');
  mistake(subject, `is pinned to a ${from}, but this source has none. Pass the request itself.`);
}
