// Whether the library can tell a property's type at run time without being told.
import ts from 'typescript';
import type { Member } from './classes.js';
import type { Held } from './held.js';
import { Project } from './project.js';
import { includesFlag } from './syntax.js';

const KEYWORDS = [
  ts.SyntaxKind.StringKeyword,
  ts.SyntaxKind.NumberKeyword,
  ts.SyntaxKind.BooleanKeyword,
  ts.SyntaxKind.BigIntKeyword,
];

export const emitsMetadata = ({ options }: Project): boolean =>
  !!options.experimentalDecorators && !!options.emitDecoratorMetadata;

function isImportedAsType(name: ts.EntityName, checker: ts.TypeChecker): boolean {
  if (ts.isQualifiedName(name)) return isImportedAsType(name.left, checker);
  return !!checker.getSymbolAtLocation(name)?.declarations?.some(ts.isTypeOnlyImportDeclaration);
}

/** Whether the compiler's metadata for this annotation names what it holds. */
export function namesItsType(node: ts.TypeNode | undefined, held: Held, project: Project): boolean {
  if (!node || (held.kind !== 'scalar' && held.kind !== 'class')) return false;
  if (KEYWORDS.includes(node.kind)) return true;
  if (ts.isParenthesizedTypeNode(node)) return namesItsType(node.type, held, project);
  if (ts.isUnionTypeNode(node)) {
    const present = node.types.filter((it) => !/^(?:null|undefined)$/.test(it.getText()));
    return !project.knowsNull && present.length === 1 && namesItsType(present[0], held, project);
  }
  if (!ts.isTypeReferenceNode(node)) return false;
  const symbol = project.checker.getSymbolAtLocation(node.typeName);
  const isValue = symbol && project.expressions.target(symbol).flags & ts.SymbolFlags.Value;
  if (isValue) return symbol.name !== 'Blob' && !isImportedAsType(node.typeName, project.checker);
  // An alias of a primitive is seen through, but not by a compiler that takes one file at a time.
  const named = project.checker.getTypeFromTypeNode(node);
  const isPrimitive = held.kind === 'scalar' && held.name !== 'Date' && held.name !== 'File';
  const isPlain = isPrimitive && !includesFlag(named, ts.TypeFlags.Null | ts.TypeFlags.Undefined);
  return isPlain && !project.options.isolatedModules;
}

/** Whether the initial value is of the very class that the property holds. */
export function defaultShowsType({ node }: Member, held: Held, project: Project): boolean {
  const initializer = ts.isPropertyDeclaration(node) ? node.initializer : undefined;
  if (!initializer) return false;
  const type = project.checker.getTypeAtLocation(initializer);
  if (includesFlag(type, ts.TypeFlags.Null | ts.TypeFlags.Undefined)) return false;
  if (held.kind === 'scalar') return true;
  return held.kind === 'class' && ts.isNewExpression(initializer) && project.classes.of(type) === held.model;
}
