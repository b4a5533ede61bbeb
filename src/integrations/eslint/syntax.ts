import ts from 'typescript';
import type { Edit } from './rule.js';

/** The node and all those within it. */
export function nodesIn(root: ts.Node): ts.Node[] {
  const nodes = [root];
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  return nodes;
}

/** Whether it only states the type of the expression within it, or groups it. */
export const isWrapper = (
  node: ts.Node,
): node is ts.ParenthesizedExpression | ts.AssertionExpression | ts.SatisfiesExpression | ts.NonNullExpression =>
  ts.isParenthesizedExpression(node) ||
  ts.isAssertionExpression(node) ||
  ts.isSatisfiesExpression(node) ||
  ts.isNonNullExpression(node);

/** The name of a member, unless it is computed or begins with `#`. */
export function keyOf({ name }: { readonly name?: ts.Node | undefined }): string | undefined {
  return name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

export const hasModifier = (node: ts.Declaration, flags: ts.ModifierFlags): boolean =>
  !!(ts.getCombinedModifierFlags(node) & flags);

export const decoratorsOf = (node: ts.Node): readonly ts.Decorator[] =>
  (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];

export const isAssignment = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) &&
  node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
  node.operatorToken.kind <= ts.SyntaxKind.LastAssignment;

export const variantsOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);

export const isVague = (type: ts.Type): boolean => !!(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));

export const includesFlag = (type: ts.Type, flags: ts.TypeFlags): boolean =>
  variantsOf(type).some((it) => it.flags & flags);

export const isOptional = (symbol: ts.Symbol): boolean => !!(symbol.flags & ts.SymbolFlags.Optional);

export const insertAt = (start: number, text: string): Edit => ({ start, end: start, text });

export const replacement = (node: ts.Node, text: string): Edit => ({ start: node.getStart(), end: node.end, text });

export const lineBreakOf = ({ text }: ts.SourceFile): string => /\r?\n/.exec(text)?.[0] ?? '\n';
