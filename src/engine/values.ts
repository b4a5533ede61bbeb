import { identityOf } from '../types/identity.js';
import { Fault, NoValue, REQUIRED, typeFault } from '../errors/fault.js';
import type { ListShape, Plan, Root, ScalarShape, Shape, UnionShape } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import { exceed } from '../sources/limits.js';
import { nestNames } from '../sources/tree.js';
import { readItems, readObject, readParam, readSingle } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import { checkboxType } from '../types/booleans.js';
import { toFile } from '../types/files.js';
import { applyChecks } from './checks.js';
import { applyFilters } from './filters.js';
import { joinItems, openList } from './lists.js';
import { load, untaint, withHandler } from './loads.js';
import { BLANK, Moved } from './outcome.js';
import { after } from './pending.js';
import type { Place } from './place.js';
import { PARTIAL, type Run } from './run.js';

const NOT_OBJECT = typeFault('object', 'an object');

export const countsAsBlank = (raw: unknown, { property }: Place): boolean =>
  isBlank(raw) && !(property.keepsBlank && typeof raw === 'string');

/** Filters and converts one value that is not blank. */
function convert(shape: ScalarShape, sent: unknown, place: Place): unknown {
  const { settings } = place.run;
  const raw = shape.filtering && !(sent instanceof Fault) ? applyFilters(sent, shape.filtering, settings) : sent;
  if (raw instanceof Fault) return raw;
  if (shape.type) return shape.type.convert(raw, settings, shape.site);
  return withHandler(shape.handler, place, (handler) => {
    const id = untaint(handler, raw, shape.site, place);
    return id instanceof Fault ? id : load(handler, id, identityOf(id), place);
  });
}

/** A checkbox may come after a hidden input of the same name, which says "no" for when it is not checked. */
function convertCheckbox(shape: ScalarShape, raw: unknown, place: Place): unknown {
  const repeats = readItems(raw)?.items ?? [raw];
  const values = repeats.filter((item) => !isBlank(item)).map((item) => convert(shape, item, place));
  return values.length ? (values.find((value) => value instanceof NoValue) ?? values.includes(true)) : BLANK;
}

function mapScalar(shape: ScalarShape, raw: unknown, place: Place): unknown {
  if (shape.type === checkboxType) return applyChecks(convertCheckbox(shape, raw, place), shape.checks, place);
  const sent = shape.type?.kind === 'file' ? (toFile(raw) ?? readSingle(raw)) : readSingle(raw);
  return countsAsBlank(sent, place) ? BLANK : applyChecks(convert(shape, sent, place), shape.checks, place);
}

export const mapItem = (shape: Shape, raw: unknown, place: Place, depth: number, mode: number): unknown =>
  raw === null ? REQUIRED : mapShape(shape, raw, place, depth, mode);

function mapList(shape: ListShape, raw: unknown, place: Place, depth: number, mode: number): unknown {
  const list = openList(shape, raw, place.run);
  if (list instanceof Fault) return list;
  const outcomes = [...list.items].map((item) => mapItem(shape.item, item, place, depth + 1, mode & ~PARTIAL));
  const outcome = joinItems(outcomes, list.labels, place.run);
  return shape.isImplied
    ? after(outcome, (items) => (Array.isArray(items) && items.some(Array.isArray) ? items.flat() : items))
    : outcome;
}

/** The params of a nested object. Those at the top are ready as they are. */
export function openObject(
  plan: Plan | undefined,
  raw: unknown,
  { settings: { limits } }: Run,
  depth: number,
): Input | Fault {
  if (!depth) return raw as Input;
  const input = readObject(raw, plan?.names ?? []);
  if (!input) return raw instanceof Fault ? raw : NOT_OBJECT;
  if (depth > limits.depth) exceed('depth', limits);
  return !plan || plan.hasNesting ? nestNames(input, limits, plan?.names) : input;
}

/** The plan that a union's param names. */
export function chooseVariant({ tag, plans, fault }: UnionShape, input: Input): Plan | Fault {
  const name = readSingle(readParam(input, tag));
  if (name instanceof Fault) return name;
  return isBlank(name) ? REQUIRED : (typeof name !== 'object' && plans.get(String(name))) || fault;
}

export function mapObject(shape: Root, raw: object, run: Run, depth: number, mode: number): unknown {
  if (shape.kind === 'object') return run.engine(shape.plan)(raw, run, depth, mode, undefined);
  const input = openObject(undefined, raw, run, depth);
  if (input instanceof Fault) return input;
  const plan = chooseVariant(shape, input);
  if (plan instanceof Fault) return new Moved(plan, { within: shape.tag.text, path: [shape.tag.text] });
  return run.engine(plan)(input, run, depth, mode, shape.tag.keys[0]);
}

/** The way of one value: test for blank, filter, convert, check. `depth` is that of the value itself. */
export function mapShape(shape: Shape, raw: unknown, place: Place, depth: number, mode: number): unknown {
  if (raw instanceof Fault) return raw;
  if (shape.kind === 'scalar') return mapScalar(shape, raw, place);
  if (shape.kind === 'list') return countsAsBlank(raw, place) ? BLANK : mapList(shape, raw, place, depth, mode);
  if (typeof raw !== 'object' || !raw) return isBlank(raw) ? BLANK : NOT_OBJECT;
  return applyChecks(mapObject(shape, raw, place.run, depth, mode), shape.checks, place);
}
