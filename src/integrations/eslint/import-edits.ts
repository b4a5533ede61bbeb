// Writes imports in the style that a file already has.
import { dirname, relative } from 'node:path';
import ts from 'typescript';
import type { Edit } from './rule.js';
import { insertAt, lineBreakOf } from './syntax.js';

/** An import that is to be added. */
export interface Wanted {
  readonly from: string;
  readonly exported: string;
  readonly local: string;
}

export const importsIn = (file: ts.SourceFile): ts.ImportDeclaration[] =>
  file.statements.filter(ts.isImportDeclaration);

export const specifierOf = ({ moduleSpecifier }: ts.ImportDeclaration): string =>
  (moduleSpecifier as ts.StringLiteral).text;

/** Text as a literal, in the quotes of the file. */
export function quotedIn(file: ts.SourceFile, text: string): string {
  const double = JSON.stringify(text);
  if (importsIn(file)[0]?.moduleSpecifier.getText().startsWith('"')) return double;
  const inner = double.slice(1, -1).replace(/\\./g, (escape) => (escape === '\\"' ? '"' : escape));
  return `'${inner.replaceAll("'", "\\'")}'`;
}

export function pathBetween(file: ts.SourceFile, target: ts.SourceFile, { module = 0 }: ts.CompilerOptions): string {
  const path = relative(dirname(file.fileName), target.fileName)
    .replaceAll('\\', '/')
    .replace(/^(?!\.\.\/)/, './');
  const usual = importsIn(file)
    .map(specifierOf)
    .find((it) => it.startsWith('.'));
  if (usual?.endsWith('.ts')) return path;
  const isForNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const hasEnding = usual ? /\.[cm]?js$/.test(usual) : isForNode;
  return path.replace(/\.([cm]?)tsx?$/, (_, kind) => (hasEnding || kind ? `.${kind}js` : ''));
}

function valuesNamedBy({ importClause }: ts.ImportDeclaration): readonly ts.ImportSpecifier[] {
  const bindings = importClause?.isTypeOnly ? undefined : importClause?.namedBindings;
  return bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
}

/** Adds the names that are wanted from one module. */
export function importOf(file: ts.SourceFile, from: string, wanted: readonly Wanted[]): Edit {
  const names = wanted
    .map(({ exported, local }) => (exported === local ? local : `${exported} as ${local}`))
    .join(', ');
  const last = importsIn(file)
    .filter((it) => specifierOf(it) === from)
    .flatMap(valuesNamedBy)
    .at(-1);
  if (last) return insertAt(last.end, `, ${names}`);
  const line = `import { ${names} } from ${quotedIn(file, from)};`;
  const before = importsIn(file).at(-1);
  if (!before) return insertAt(file.statements[0]?.getStart() ?? 0, line + lineBreakOf(file));
  const end = ts.getTrailingCommentRanges(file.text, before.end)?.at(-1)?.end ?? before.end;
  return insertAt(end, lineBreakOf(file) + line);
}

/** Removes the word `type` that the node begins with. */
function withoutType(node: ts.Node): Edit {
  const start = node.getStart();
  return { start, end: start + (/^type\s*/.exec(node.getText())?.[0].length ?? 0), text: '' };
}

/** Turns imports of types into imports of values. Their neighbours stay types. */
export function asValues(needs: readonly (ts.ImportSpecifier | ts.ImportClause)[]): Edit[] {
  const holders = needs.map((it) => (ts.isImportClause(it) || it.isTypeOnly ? it : it.parent.parent));
  return [...new Set(holders)].flatMap((holder) => {
    const bindings = ts.isImportClause(holder) ? holder.namedBindings : undefined;
    const others = bindings && ts.isNamedImports(bindings) ? bindings.elements.filter((it) => !needs.includes(it)) : [];
    return [withoutType(holder), ...others.map((it) => insertAt(it.getStart(), 'type '))];
  });
}
