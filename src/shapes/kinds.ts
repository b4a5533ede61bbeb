import type { ClassFields } from './class-fields.js';
import type { DateFields } from './date-fields.js';
import type { HandlerFields } from './handler-fields.js';
import { listTarget, type ListShape } from './list.js';
import { type ObjectShape, objectTarget } from './object.js';
import { type ScalarShape, scalarTarget } from './scalar.js';
import type { FindTarget } from './shape.js';
import { type UnionShape, unionTarget } from './union.js';

/** What one param holds. Add a kind here, and `tsc` names all that must handle it. */
export type Shape = ScalarShape | ListShape | ObjectShape | UnionShape;

/** What several params hold together. */
export type FieldSet = DateFields | ClassFields | HandlerFields;

/** What is left of a shape without the lists around it. */
export type Leaf = Exclude<Shape, ListShape>;

/** What a call maps to. */
export type Root = ObjectShape | UnionShape;

/** Each kind is asked in this order whether a `type` is one of its own. */
export const KINDS: Record<Shape['kind'], FindTarget> = {
  list: listTarget,
  scalar: scalarTarget,
  union: unionTarget,
  object: objectTarget,
};

/** A function for each kind of shape. */
export type Visitor<Visited extends Shape | FieldSet, Result> = {
  readonly [Kind in Visited['kind']]: (shape: Extract<Visited, { kind: Kind }>) => Result;
};

/** The one way for code outside this folder to tell the kinds apart. */
export function visit<Visited extends Shape | FieldSet, Result>(
  shape: Visited,
  visitor: Visitor<Visited, Result>,
): Result {
  return (visitor[shape.kind as Visited['kind']] as (shape: Visited) => Result)(shape);
}
