import { Fault, faultOf, typeFault } from '../errors/fault.js';
import { BLANK } from '../errors/outcome.js';
import type { Filtering, Transforming } from '../plan/plan.js';
import type { Shape } from '../shapes/kinds.js';
import { Copier, type Plain } from '../sources/copy.js';
import type { Input } from '../sources/groups.js';
import { MEMBER_WORDS, spend } from '../sources/limits.js';
import { asRaw, asSingle, type Raw, type Single } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import { Memo } from '../waiting/memo.js';
import type { Outcome } from '../waiting/pending.js';
import { countsAsBlank, Filterer } from './filters.js';
import { tooManyPieces } from './lists.js';
import type { Frame, Run } from './run.js';
import { noteTransformed } from './sent-text.js';

const UNEXPECTED = typeFault('string', 'pattern');
const UNREADABLE = faultOf('malformed');

/** JSON.parse, BigInt, decodeURIComponent and toISOString throw these at text that they cannot read. */
const UNREADABLE_ERRORS = ['SyntaxError', 'URIError', 'RangeError'];

/** Copies what was sent, and filters it. The result is the first fault within it, if there is one. */
function filteredCopy(raw: Raw, shape: Shape, filtering: Filtering | undefined, run: Run): Plain {
  if (typeof raw === 'string' && !filtering) return asSingle(raw);
  const filterer = filtering && new Filterer(filtering, run.settings, run.limits.params);
  let fault: Single | undefined;
  const copier = new Copier(run, (value) => {
    const filtered = filterer && !isBlank(value) ? filterer.apply(value) : value;
    fault ??= [filtered].flat().find((piece) => piece instanceof Fault);
    if (Array.isArray(filtered)) spend(filtered.length * MEMBER_WORDS, run);
    return filtered;
  });
  const copy = shape.copy(raw, copier);
  if (filterer?.isOverfull) return tooManyPieces(run);
  if (fault) return fault;
  const mayHavePieces = filterer && shape.isList && shape.levels === 1 && Array.isArray(copy);
  return mayHavePieces ? copy.flat() : copy;
}

function withoutFault(value: Single): Plain {
  return value instanceof Fault ? undefined : value;
}

/** The params of the object, which all of its transforms share. */
const COPIES = new Memo<Input, Plain>();

const copyOfParams = ({ input, run }: Frame): Plain =>
  COPIES.get(run, input, () => new Copier(run, withoutFault).any(asRaw(input)));

function transformed(copy: Plain, shape: Shape, { apply }: Transforming, frame: Frame): Raw | Fault {
  const through = (value: Plain): Raw =>
    shape.seal(asRaw(apply(value, () => copyOfParams(frame)) ?? null), 0, frame.run);
  try {
    return through(copy);
  } catch (error) {
    // No client can send a Date, so that one is the app's own mistake.
    if (UNREADABLE_ERRORS.includes(Object(error).name) && !(copy instanceof Date)) return UNREADABLE;
    // A transform is written for one shape of input, and the sender chooses the shape.
    if (!(error instanceof TypeError)) throw error;
    if (typeof copy !== 'string') return UNEXPECTED;
    if (shape.isList) return through([copy]);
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
  if (transform.isJudgedAsText) noteTransformed(result, frame);
  return shape.map(result, frame);
}
