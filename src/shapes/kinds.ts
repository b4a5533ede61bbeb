import type { BodyList } from './body-list.js';
import type { ClassFields } from './class-fields.js';
import type { DateFields } from './date-fields.js';
import type { HandlerFields } from './handler-fields.js';
import { type JsonShape, jsonTarget } from './json.js';
import { listTarget, type ListShape } from './list.js';
import { type ObjectShape, objectTarget } from './object.js';
import { type RecordShape, recordTarget } from './record.js';
import { type ScalarShape, scalarTarget } from './scalar.js';
import type { FindTarget } from './shape.js';
import { type UnionShape, unionTarget } from './union.js';

/** What one param holds. Add a kind here, and `tsc` names all that must handle it. */
export type Shape = ScalarShape | ListShape | RecordShape | JsonShape | ObjectShape | UnionShape;

/** What several params hold together. */
export type FieldSet = DateFields | ClassFields | HandlerFields;

/** What is left of a shape without the lists and records around it. */
export type Leaf = ScalarShape | JsonShape | Instance;

/** An instance of a mapped class. */
export type Instance = ObjectShape | UnionShape;

/** What a call maps to. */
export type Root = Instance | BodyList;

/** Each kind is asked in this order whether a `type` is one of its own. */
export const KINDS: Record<Shape['kind'], FindTarget> = {
  list: listTarget,
  record: recordTarget,
  scalar: scalarTarget,
  union: unionTarget,
  object: objectTarget,
  json: jsonTarget,
};

/** A function for each kind of shape. */
export type Visitor<Visited extends Shape | FieldSet | Root, Result> = {
  readonly [Kind in Visited['kind']]: (shape: Extract<Visited, { kind: Kind }>) => Result;
};

/** The one way for code outside this folder to tell the kinds apart. */
export function visit<Visited extends Shape | FieldSet | Root, Result>(
  shape: Visited,
  visitor: Visitor<Visited, Result>,
): Result {
  return (visitor[shape.kind as Visited['kind']] as (shape: Visited) => Result)(shape);
}
