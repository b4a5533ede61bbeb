import type { FieldSet, Shape } from '../plan/plan.js';
import type { ClassFields, DateFields, HandlerFields } from './fields.js';
import type { ObjectShape, UnionShape } from './instance.js';
import type { JsonShape } from './json.js';
import type { BodyList, ListShape } from './list.js';
import type { RecordShape } from './record.js';
import type { ScalarShape } from './scalar.js';
import type { WrapperShape } from './shape.js';

/** An instance of a mapped class. */
export type Instance = ObjectShape | UnionShape;

/** What a call maps to. */
export type Root = Instance | BodyList;

/** Add a kind here and to the `kind` of `Shape`, and `tsc` names all that must handle it. */
type AnyKind = ScalarShape | ListShape | RecordShape | JsonShape | WrapperShape | Root | FieldsKind;
type FieldsKind = DateFields | ClassFields | HandlerFields;

/** A function for each kind of shape. */
export type Visitor<Visited extends Shape | FieldSet | Root, Result> = {
  readonly [Kind in Visited['kind']]: (shape: Extract<AnyKind, { kind: Kind }>) => Result;
};

/** The one way for code outside this folder to tell the kinds apart. */
export function visit<Seen extends Shape | FieldSet | Root, Result>(shape: Seen, by: Visitor<Seen, Result>): Result {
  return (by[shape.kind as Seen['kind']] as (shape: unknown) => Result)(shape);
}
