import { mistake } from '../errors/definition-error.js';
import { PARTIAL } from '../plan/mode.js';
import type { Frame, ObjectFrame, Property, Run } from '../plan/plan.js';
import { isAmbient, isRewritten, paramsOf } from '../plan/properties.js';
import { headerItems } from '../sources/headers.js';
import { FORM_FORMAT, inFormat, type Input } from '../sources/input.js';
import type { ParamName } from '../sources/names.js';
import { type Origin, Parts } from '../sources/parts.js';
import { asRaw, type Raw, readParam } from '../sources/values.js';

/** Whether a header is split at its commas for this property. */
export function hasHeaderItems(property: Property): boolean {
  const { shape, intake } = property;
  const takesText = isRewritten(property) || intake.parsesJson;
  return !!shape?.isList && !shape.leaf.hasParamsBelow && !takesText;
}

/** What was sent for one of a property's params, in the part of the request that it is pinned to. */
export function readPinned(property: Property, name: ParamName, at: Pick<Frame, 'input' | 'run'>): Raw | undefined {
  const { from } = property.intake;
  return from ? readFrom(from, property, name, at) : readParam(at.input, name);
}

function readFrom(
  from: Origin,
  property: Property,
  name: ParamName,
  at: Pick<Frame, 'input' | 'run'>,
): Raw | undefined {
  const { subject } = property;
  const { parts } = at.run.sent;
  if (parts?.has(from)) {
    const sent = parts.read(from, name);
    const hasItems = from === 'header' && hasHeaderItems(property);
    return hasItems && typeof sent === 'string' ? asRaw(headerItems(sent)) : sent;
  }
  if (from === 'query' || from === 'body') return readParam(at.input, name);
  if (from === 'route') mistake(subject, 'is pinned to the route, but this source has none. Pass the route option.');
  mistake(subject, `is pinned to a ${from}, but this source has none. Pass the request itself.`);
}

/** The mode of a property's value: its object's, in the format of the part that it is read from. */
export function modeOf(property: Property, input: Input, { sent: { parts } }: Run, outer: number): number {
  const { from } = property.intake;
  const mode = property.presence.partial === 'deep' ? outer | PARTIAL : outer;
  return parts && (from || input === parts) ? modeAmong(parts, property, input, mode) : mode;
}

function modeAmong(parts: Parts, property: Property, input: Input, mode: number): number {
  const { from } = property.intake;
  if (from && parts?.has(from))
    return inFormat(mode, isAmbient(property) ? FORM_FORMAT : parts.formatOf(parts[from as 'body']));
  if (input !== parts || parts.format === FORM_FORMAT) return mode;
  const params = paramsOf(property);
  const part = parts.layers.find((layer) => params.some((param) => readParam(layer, param) !== undefined));
  return inFormat(mode, parts.formatOf(part));
}

export function frameOf(property: Property, object: ObjectFrame, siblings?: Frame['siblings']): Frame {
  const { run, input, depth, view } = object;
  const mode = modeOf(property, input, run, object.mode);
  return { run, input, property, depth: depth + 1, mode, siblings, scope: view?.scopeOf(property) };
}
