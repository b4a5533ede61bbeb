// The conversion that a property's `type` names.
import ts from 'typescript';
import { valueTypeOf } from '../../types/type-spec.js';
import type { ValueType } from '../../types/value-type.js';
import type { Written } from './expressions.js';
import type { ScalarName } from './held.js';
import { leafOfSpec } from './params.js';
import { Project } from './project.js';

const CONSTRUCTORS: Record<ScalarName, unknown> = { String, Number, Boolean, BigInt, Date, File: globalThis.File };

export const valueTypeFor = (name: ScalarName): ValueType | undefined => valueTypeOf(CONSTRUCTORS[name]);

/** That of the innermost part of the `type` option, if it is one of the built-in scalars. */
export function writtenValueType(spec: Written | undefined, project: Project): ValueType | undefined {
  const leaf = project.expressions.resolve(leafOfSpec(spec, project));
  if (leaf && ts.isIdentifier(leaf.node) && Object.hasOwn(CONSTRUCTORS, leaf.node.text))
    return project.expressions.originOf(leaf) && valueTypeFor(leaf.node.text as ScalarName);
  return valueTypeOf(project.expressions.text(leaf));
}

/** Whether the type's values are of this one of TypeScript's. */
export const gives = ({ kind }: ValueType, name: ScalarName): boolean =>
  (kind === 'decimal' ? 'text' : kind) === valueTypeFor(name)?.kind;
