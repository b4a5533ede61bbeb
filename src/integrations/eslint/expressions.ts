// What an expression is known to be without running it.
import ts from 'typescript';
import { libraryOf, OURS } from './packages.js';
import { isVague, isWrapper, keyOf, variantsOf } from './syntax.js';

/** An expression, with the arguments of the app's functions that it stands within. `undefined` stands for no value. */
export interface Written {
  readonly node: ts.Expression;
  readonly bound?: ReadonlyMap<ts.Node, Written | undefined> | undefined;
}

/** A library's export. */
export interface Origin {
  readonly library: string;
  readonly name: string;
  readonly mayUseOurs: boolean;
}

/** A call of a library's function. */
export interface LibraryCall extends Origin {
  readonly args: readonly Written[];
}

export const UNKNOWN = Symbol('unknown');

export const within = ({ bound }: Written, node: ts.Expression): Written => ({ node, bound });

function isConstant(node: ts.Node): node is ts.VariableDeclaration {
  return ts.isVariableDeclaration(node) && !!(ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const);
}

/** Constants that name each other do not compile, but are linted all the same. */
const MOST_STEPS = 20;

export class Expressions {
  constructor(private readonly checker: ts.TypeChecker) {}

  /** What an import stands for. */
  target(symbol: ts.Symbol): ts.Symbol {
    const isAlias = symbol.flags & ts.SymbolFlags.Alias;
    return isAlias ? this.checker.getAliasedSymbol(symbol) : this.checker.getExportSymbolOfSymbol(symbol);
  }

  declarationOf(node: ts.Node): ts.Declaration | undefined {
    const { parent } = node;
    const symbol = ts.isShorthandPropertyAssignment(parent)
      ? this.checker.getShorthandAssignmentValueSymbol(parent)
      : this.checker.getSymbolAtLocation(node);
    const { valueDeclaration, declarations = [] } = symbol ? this.target(symbol) : ({} as Partial<ts.Symbol>);
    // Of a function's overloads, the last has the body.
    return declarations.findLast(ts.isFunctionDeclaration) ?? valueDeclaration;
  }

  /** Follows constants, imports and arguments to where the value is written. */
  resolve(given: Written | undefined): Written | undefined {
    let written = given;
    for (let steps = 0; written && steps < MOST_STEPS; steps++) {
      const next = this.#step(written);
      if (next === written) break;
      written = next;
    }
    return written;
  }

  #step(written: Written): Written | undefined {
    const { node, bound } = written;
    if (isWrapper(node)) return within(written, node.expression);
    if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return written;
    if (ts.isIdentifier(node) && node.text === 'undefined') return undefined;
    const declared = this.declarationOf(node);
    if (!declared || libraryOf(declared.getSourceFile())) return written;
    if (bound?.has(declared)) return bound.get(declared);
    if (isConstant(declared) && declared.initializer) return within(written, declared.initializer);
    if (ts.isExportAssignment(declared)) return { node: declared.expression };
    if (!ts.isPropertyAccessExpression(node)) return written;
    const holder = this.resolve(within(written, node.expression));
    return !holder || ts.isObjectLiteralExpression(holder.node) ? this.member(holder, node.name.text) : written;
  }

  originOf(given: Written | undefined): Origin | undefined {
    const written = this.resolve(given);
    const declared = written && this.declarationOf(written.node);
    const library = declared && libraryOf(declared.getSourceFile());
    // Bundled declarations number a name that is there twice.
    const name = declared && keyOf(declared as ts.NamedDeclaration)?.replace(/\$\d+$/, '');
    return library && name ? { library: library.name, name, mayUseOurs: library.mayUseOurs } : undefined;
  }

  libraryCall(given: Written | undefined): LibraryCall | undefined {
    const written = this.resolve(given);
    if (!written || !ts.isCallExpression(written.node)) return undefined;
    const origin = this.originOf(within(written, written.node.expression));
    return origin && { ...origin, args: this.listed(written, written.node.arguments) };
  }

  ourCall(given: Written | undefined): LibraryCall | undefined {
    const call = this.libraryCall(given);
    return call?.library === OURS ? call : undefined;
  }

  /** The items of a list or the arguments of a call. A spread list that is not known stays as one item. */
  listed(around: Written, nodes: readonly ts.Expression[]): Written[] {
    return nodes.flatMap(
      (node) => (ts.isSpreadElement(node) && this.items(within(around, node.expression))) || within(around, node),
    );
  }

  items(given: Written | undefined): Written[] | undefined {
    const written = this.resolve(given);
    return written && ts.isArrayLiteralExpression(written.node)
      ? this.listed(written, written.node.elements)
      : undefined;
  }

  literal(given: Written | undefined): string | number | boolean | RegExp | undefined | typeof UNKNOWN {
    const written = this.resolve(given);
    if (!written) return undefined;
    const { node } = written;
    if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
    if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
    if (ts.isRegularExpressionLiteral(node)) {
      const end = node.text.lastIndexOf('/');
      return new RegExp(node.text.slice(1, end), node.text.slice(end + 1).replace(/[gy]/g, ''));
    }
    const isPlain = ts.isLiteralExpression(node) || ts.isPrefixUnaryExpression(node) || this.#isEnumMember(node);
    const type = isPlain ? this.checker.getTypeAtLocation(node) : undefined;
    return type?.isStringLiteral() || type?.isNumberLiteral() ? type.value : UNKNOWN;
  }

  #isEnumMember(node: ts.Node): boolean {
    const declared = ts.isPropertyAccessExpression(node) && this.declarationOf(node);
    return !!declared && ts.isEnumMember(declared);
  }

  text(written: Written | undefined): string | undefined {
    const value = this.literal(written);
    return typeof value === 'string' ? value : undefined;
  }

  /** A member of an object, or of a class's instances. Where that cannot be seen, it gives an expression that is not known. */
  member(given: Written | undefined, key: string): Written | undefined {
    const written = this.resolve(given);
    if (!written) return undefined;
    if (ts.isObjectLiteralExpression(written.node)) return this.#inLiteral(written, written.node, key);
    const type = this.typeOf(written);
    const instance = type.getConstructSignatures()[0]?.getReturnType() ?? type;
    const symbol = variantsOf(instance)
      .find((it) => it.getProperty(key))
      ?.getProperty(key);
    const declared = symbol?.valueDeclaration;
    if (declared && ts.isPropertyDeclaration(declared) && declared.initializer) return { node: declared.initializer };
    return symbol || isVague(type) ? written : undefined;
  }

  #inLiteral(object: Written, { properties }: ts.ObjectLiteralExpression, key: string): Written | undefined {
    for (const property of properties.toReversed()) {
      const spread = ts.isSpreadAssignment(property) && this.member(within(object, property.expression), key);
      if (spread) return spread;
      if (keyOf(property) !== key) continue;
      if (ts.isShorthandPropertyAssignment(property)) return within(object, property.name);
      return ts.isPropertyAssignment(property) ? within(object, property.initializer) : object;
    }
    return undefined;
  }

  typeOf({ node }: Written): ts.Type {
    return this.checker.getTypeAtLocation(node);
  }
}
