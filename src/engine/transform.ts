import { Fault, typeFault } from '../errors/fault.js';
import { BLANK } from '../errors/outcome.js';
import type { Filtering, Transforming } from '../plan/plan.js';
import type { Shape } from '../shapes/kinds.js';
import { asRaw, type Plain, plainCopy, type Raw, type Single } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import type { Outcome } from '../waiting/pending.js';
import { countsAsBlank, Filterer } from './filters.js';
import { tooManyPieces } from './lists.js';
import type { Frame, Run } from './run.js';

const UNEXPECTED = typeFault('string', 'in the expected format');

/** Copies what was sent, and filters it. The result is the first fault within it, if there is one. */
function filteredCopy(raw: Raw, shape: Shape, filtering: Filtering | undefined, run: Run): Plain {
  const filterer = filtering && new Filterer(filtering, run.settings, run.limits.items);
  let fault: Single | undefined;
  const copy = shape.copy(raw, run, (value) => {
    const filtered = filterer && !isBlank(value) ? filterer.apply(value) : value;
    fault ??= [filtered].flat().find((piece) => piece instanceof Fault);
    return filtered;
  });
  if (filterer?.isOverfull) return tooManyPieces(run);
  if (fault) return fault;
  const mayHavePieces = filterer && shape.levels === 1 && Array.isArray(copy);
  return mayHavePieces ? copy.flat() : copy;
}

function withoutFault(value: Single): Plain {
  return value instanceof Fault ? undefined : value;
}

function transformed(copy: Plain, shape: Shape, { apply }: Transforming, { input, run }: Frame): Raw | Fault {
  let params: Plain;
  const copyParams = (): Plain => (params ??= plainCopy(asRaw(input), run, withoutFault));
  const through = (value: Plain): Raw => shape.seal(asRaw(apply(value, copyParams) ?? null));
  try {
    return through(copy);
  } catch (error) {
    // A transform is written for one shape of input, and the sender chooses the shape.
    if (!(error instanceof TypeError)) throw error;
    if (typeof copy !== 'string') return UNEXPECTED;
    if (shape.levels) return through([copy]);
    throw error;
  }
}

/** Runs the filters and then the transform, on copies, so that they cannot change the source; and maps the result. */
export function mapTransformed(raw: Raw, shape: Shape, transform: Transforming, frame: Frame): Outcome {
  if (countsAsBlank(raw, frame)) return BLANK;
  const refused = shape.screen(raw, frame);
  if (refused !== undefined) return refused;
  const copy = filteredCopy(raw, shape, transform.filtering, frame.run);
  if (copy instanceof Fault) return copy;
  const result = transformed(copy, shape, transform, frame);
  if (result instanceof Fault) return result;
  return shape.map(result, frame);
}
