import { mistake } from '../errors/definition-error.js';
import type { Fault } from '../errors/fault.js';
import { type Failure, isFailure, Moved, type Settled, type Value } from '../errors/outcome.js';
import type { Frame, Property, Shape } from '../plan/plan.js';
import { valueTypeIn } from '../plan/properties.js';
import { valueIn } from '../types/classes.js';
import { identityOf } from '../types/order.js';
import { after, type Eventual } from '../waiting/pending.js';
import { identityInUpdate } from './rows.js';

/** Blames each row that has the value of an earlier one under the key `by`. Rows with no value there never clash. */
export function repeatedRows(rows: Value, by: string, fault: Fault, frame: Frame): Eventual<Failure | undefined> {
  const { subject } = frame.property;
  const shape = frame.property.shape as Shape;
  const isIt = ({ key }: Property): boolean => key === by;
  const declared = shape.plans.find(({ properties }) => properties.some(isIt))?.properties.find(isIt);
  // An update replaces a list, but adds to a record.
  const byId = declared && !shape.isList ? identityInUpdate(declared, frame) : undefined;
  const identity = byId ?? (declared && valueTypeIn(declared)?.identity) ?? identityOf;
  const seen = new Set<unknown>();
  const judged = shape.eachLeaf(rows, frame.run, (row): Settled => {
    if (row === null) return row;
    if (shape.handler && !(by in Object(row)))
      mistake(subject, `has distinct('${by}'), but its handler has given a row with no such property.`);
    const value = valueIn(Object(row), by);
    if (value === undefined || value === null) return row;
    // Free-form data is told apart by its text, and anything else by its type.
    const key = !shape.handler && !declared ? JSON.stringify(value) : identity(value);
    const isRepeat = seen.size === seen.add(key).size;
    return isRepeat ? new Moved(fault, { to: 'path', path: [by] }) : row;
  });
  return after(judged, (outcome) => (isFailure(outcome) ? outcome : undefined));
}
