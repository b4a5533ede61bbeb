import { type Input, isInput } from '../sources/groups.js';
import { type Raw, readParam } from '../sources/values.js';
import { Memo } from '../waiting/memo.js';
import type { Frame, Run } from './run.js';

// A form has many ways to spell a list, and leaves blanks. JSON needs none of that, so `strict` holds it to its schema.

/** The objects and lists that came as JSON. */
const CONTAINERS = new Memo<undefined, Set<unknown>>();

function addAll(containers: Set<unknown>, data: unknown): Set<unknown> {
  for (const open = [data]; open.length;) {
    const next = open.pop();
    if (containers.has(next) || !(Array.isArray(next) || isInput(next))) continue;
    containers.add(next);
    for (const member of Object.values(next)) open.push(member);
  }
  return containers;
}

/** They are listed only once some input has turned out to be in another shape than the declared one. */
const containersIn = (run: Run): Set<unknown> =>
  CONTAINERS.get(run, undefined, () => addAll(new Set(), run.parts?.json));

/** Notes JSON that was not the body itself. */
export function noteJson(data: unknown, run: Run): void {
  if (run.settings.strict) addAll(containersIn(run), data);
}

/** Notes that `standIn` is read in place of an object, which may have come as JSON. */
export function noteStandIn(standIn: Input, object: Input, run: Run): void {
  if (run.settings.strict && containersIn(run).has(object)) containersIn(run).add(standIn);
}

function isFromBody({ run: { parts }, property: { param, from } }: Frame): boolean {
  if (!parts?.json) return false;
  return from ? from === 'body' : parts.layers.find((layer) => readParam(layer, param) !== undefined) === parts.body;
}

/** Whether the call is `strict`, and this value of the frame's property came as JSON. */
export function isStrictJson(raw: Raw, frame: Frame): boolean {
  const { run, input, property } = frame;
  if (!run.settings.strict) return false;
  if (containersIn(run).has(raw) || containersIn(run).has(frame.container)) return true;
  if (property.transform) return false;
  return input === run.root && run.parts ? isFromBody(frame) : !property.from && containersIn(run).has(input);
}
