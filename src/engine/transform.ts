import { Fault, typeFault } from '../errors/fault.js';
import type { Property, Shape } from '../plan/plan.js';
import { isInput } from '../sources/groups.js';
import { isList, NOT_SINGLE, plainCopy, readSingle } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import { applyFilters } from './filters.js';
import { tooManyPieces } from './lists.js';
import type { Place } from './place.js';
import { countsAsBlank } from './values.js';

const UNEXPECTED = typeFault('string', 'in the expected format');

/** A transform may pass over an item that is wrapped in a list, which must then not be unwrapped. */
function sealed(value: unknown, shape: Shape): unknown {
  if (shape.kind !== 'list' || !Array.isArray(value)) return value;
  return value.map((item) => (shape.item.kind === 'scalar' && isList(item) ? NOT_SINGLE : sealed(item, shape.item)));
}

/** Runs the filters and then class-transformer's `@Transform`s, on copies, so that they cannot change the source. */
export function applyTransform({ key, shape, transform }: Property, sent: unknown, place: Place): unknown {
  const { filtering, steps } = transform!;
  const { settings } = place.run;
  const raw = shape!.kind === 'scalar' ? readSingle(sent) : sent;
  // A scalar's type refuses an object, and code written for text would throw at it.
  if (countsAsBlank(raw, place) || (shape!.kind === 'scalar' && (isInput(raw) || raw === NOT_SINGLE))) return raw;

  let fault: Fault | undefined;
  const room = { left: settings.limits.items };
  const copy = plainCopy(raw, place.run, (value) => {
    const filtered = filtering && !isBlank(value) ? applyFilters(value, filtering, settings, room) : value;
    fault ??= [filtered].flat().find((piece) => piece instanceof Fault);
    return filtered;
  });
  if (room.left < 0) return tooManyPieces(place.run);
  if (fault) return fault;

  let obj: unknown;
  const params = (value: unknown): Parameters<(typeof steps)[number]>[0] => ({
    value,
    key,
    get obj() {
      return (obj ??= plainCopy(place.input, place.run, (inner) => (inner instanceof Fault ? undefined : inner)));
    },
    type: 0,
    options: {},
  });
  const isSplitList = Array.isArray(copy) && shape!.kind === 'list' && shape!.item.kind !== 'list' && filtering;
  const through = (start: unknown): unknown =>
    sealed(steps.reduce((value, step) => step(params(value)), start) ?? null, shape!);
  try {
    return through(isSplitList ? copy.flat() : copy);
  } catch (error) {
    // A transform is written for one shape of input, and the sender chooses the shape.
    if (!(error instanceof TypeError)) throw error;
    if (typeof copy !== 'string') return UNEXPECTED;
    if (shape!.kind === 'list') return through([copy]);
    throw error;
  }
}
