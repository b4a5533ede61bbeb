import { isExactJson } from '../plan/mode.js';
import type { Frame, Property } from '../plan/plan.js';
import { Copier } from '../sources/copy.js';
import { Layers, isInput } from '../sources/input.js';
import type { ParamName } from '../sources/names.js';
import { type Raw, asRaw, MULTIPLE } from '../sources/values.js';
import { valueIn } from '../types/classes.js';
import { LongNumber } from '../types/decimal-text.js';
import { identityOf } from '../types/order.js';
import { isBlankValue } from './objects.js';
import { readPinned } from './pinned.js';

/** What was sent under one of a param's names. */
interface Named {
  readonly name: ParamName;
  readonly raw: Raw;
}

type Place = Pick<Frame, 'input' | 'run' | 'mode'>;

/** As for one name, a route beats a body, and a blank beside a value changes nothing. */
function readNames(property: Property, at: Place): Named[] {
  const { input, run, mode } = at;
  if (input instanceof Layers && !property.intake.from) {
    const byLayer = input.layers.map((layer) => readNames(property, { input: layer, run, mode }));
    return byLayer.find((sent) => sent.length) ?? [];
  }
  const sent: Named[] = [];
  for (const name of [property.param, ...property.intake.aliases]) {
    const raw = readPinned(property, name, at);
    if (raw !== undefined) sent.push({ name, raw });
  }
  if (sent.length < 2) return sent;
  const filled = isExactJson(mode) ? sent : sent.filter(({ raw }) => !isBlankValue(raw));
  return filled.length ? filled : sent.slice(0, 1);
}

function isSame(a: unknown, b: unknown): boolean {
  if (a instanceof LongNumber && b instanceof LongNumber) return a.text === b.text;
  const areAlike = Array.isArray(a) ? Array.isArray(b) : isInput(a) && isInput(b);
  if (!areAlike) return identityOf(a) === identityOf(b);
  const entries = Object.entries(a as object);
  return (
    entries.length === Object.keys(b as object).length &&
    entries.every(([key, it]) => isSame(it, valueIn(b as object, key)))
  );
}

/** What was sent for a property's own param, under any of its names. */
export const readOwnParam = (property: Property, at: Place): Raw | undefined =>
  property.intake.aliases.length ? readRenamed(property, at) : readPinned(property, property.param, at);

function readRenamed(property: Property, at: Place): Raw | undefined {
  const [first, ...others] = readNames(property, at);
  if (!first || !others.length) return first?.raw;
  const copier = new Copier(at.run, (value) => value);
  const copy = copier.any(first.raw);
  return others.every(({ raw }) => isSame(copy, copier.any(raw))) ? first.raw : asRaw(MULTIPLE);
}

/** The same, for a look that judges nothing. */
export const sentForOwnParam = (property: Property, at: Place): Raw | undefined => readNames(property, at)[0]?.raw;

/** The name that a property's issues go under. */
export function nameAsSent(property: Property, object: Place | undefined): string {
  const isRenamed = object && property.intake.aliases.length;
  return (isRenamed && readNames(property, object)[0]?.name.text) || property.name;
}
