import { type NoValue, REQUIRED } from '../errors/fault.js';
import type { Field, FieldSet, PlannedHandler } from '../plan/plan.js';
import type { Input } from '../sources/groups.js';
import { treeOf } from '../sources/tree.js';
import { readSingle } from '../sources/values.js';
import { dateType } from '../types/dates.js';
import { applyChecks } from './checks.js';
import { load, untaint, withHandler } from './loads.js';
import { BLANK, isFailure, Moved, Several } from './outcome.js';
import { after, afterAll } from './pending.js';
import type { Place } from './place.js';
import type { Run } from './run.js';
import { countsAsBlank, mapShape } from './values.js';

/** The failures among the fields' outcomes, each under its own field's name. */
function failureAmong(fields: readonly Field[], outcomes: readonly unknown[]): NoValue | undefined {
  const failures = fields.flatMap(({ key, param }, index) => {
    const outcome = outcomes[index];
    return isFailure(outcome) ? new Moved(outcome, { beside: param.text, part: key }) : [];
  });
  return failures.length ? new Several(failures) : undefined;
}

const recordOf = (fields: readonly Field[], values: readonly unknown[]): Record<string, never> =>
  Object.fromEntries(
    fields.flatMap(({ key }, index) => (values[index] === BLANK ? [] : [[key, values[index] as never]])),
  );

function loadRecord(handler: PlannedHandler, { fields }: FieldSet, texts: unknown[], place: Place): unknown {
  const values = texts.map((text, index) =>
    text === BLANK ? text : untaint(handler, text, fields[index]!.shape.site, place),
  );
  const failure = failureAmong(fields, values);
  if (failure) return failure;
  const record = recordOf(fields, values);
  const hasFile = values.some((value) => value instanceof Blob);
  const key = hasFile
    ? record
    : JSON.stringify(record, (_, value) => (typeof value === 'bigint' ? String(value) : value));
  // A handler that made the names itself may well look them up whole.
  for (const field of fields) {
    if (!Object.hasOwn(record, field.param.text))
      Object.defineProperty(record, field.param.text, { value: record[field.key] });
  }
  return load(handler, record, key, place);
}

/** The params of a class that is filled from fields. */
export const inputOfFields = ({ fields }: FieldSet, raws: readonly unknown[], run: Run): Input =>
  treeOf(
    fields.map(({ key }, index) => [key, raws[index]]),
    run.settings.limits,
  );

function join(set: FieldSet, raws: readonly unknown[], place: Place, depth: number, mode: number): unknown {
  const { fields } = set;
  const { run } = place;
  if (set.kind === 'object') return run.engine(set.plan)(inputOfFields(set, raws, run), run, depth, mode, undefined);
  const outcomes = fields.map(({ shape }, index) => {
    const outcome = mapShape(shape, raws[index], place, depth, mode);
    return outcome === BLANK && set.kind === 'date' ? REQUIRED : outcome;
  });
  return afterAll(
    outcomes,
    (values) =>
      failureAmong(fields, values) ??
      (set.kind === 'date'
        ? dateType.parts!.join(recordOf(fields, values), run.settings.timeZone)
        : withHandler(set.handler, place, (handler) => loadRecord(handler, set, values, place))),
  );
}

/** Makes one value of what was sent for the fields, in their order. */
export function mapFields(set: FieldSet, raws: readonly unknown[], place: Place, depth: number, mode: number): unknown {
  if (raws.every((raw) => countsAsBlank(readSingle(raw), place)))
    return raws.some((raw) => raw !== undefined) ? BLANK : undefined;
  const joined = join(set, raws, place, depth, mode);
  const move = { beside: set.fields[0]!.param.text, prefix: set.prefix };
  return after(applyChecks(joined, set.checks, place), (outcome) =>
    isFailure(outcome) ? new Moved(outcome, move) : outcome,
  );
}
