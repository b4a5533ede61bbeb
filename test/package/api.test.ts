import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, it } from 'vitest';

const entries = Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports).flatMap(
  (entry) => entry.import?.types ?? [],
);
const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();
const exportsOf = (entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));

// After a change that is meant, renew the report with `npx vitest run --project package -u`.
it('has the public types of the report', async () => {
  const printer = ts.createPrinter({ removeComments: true });
  const declarations = readdirSync('dist')
    .filter((name) => name.endsWith('.d.ts'))
    .flatMap((name) => {
      const file = ts.createSourceFile(name, readFileSync(`dist/${name}`, 'utf8'), ts.ScriptTarget.Latest);
      const own = file.statements.filter((it) => !ts.isImportDeclaration(it) && !ts.isExportDeclaration(it));
      return own.map((statement) => printer.printNode(ts.EmitHint.Unspecified, statement, file));
    });
  const lists = entries.map(
    (entry) =>
      `// ${entry}\n${exportsOf(entry)
        .map(({ name }) => `//   ${name}\n`)
        .sort()
        .join('')}`,
  );
  await expect(`${lists.join('')}\n${declarations.sort().join('\n')}\n`).toMatchFileSnapshot('api-report.txt');
});

it('has a doc comment on every export, and on each member of an exported interface', () => {
  const symbols = entries
    .flatMap(exportsOf)
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));
  const members = symbols
    .filter(({ flags }) => flags & ts.SymbolFlags.Interface)
    .flatMap((symbol) => [...(symbol.members?.values() ?? [])]);
  const bare = [...symbols, ...members].filter(
    (it) => !(it.flags & ts.SymbolFlags.TypeParameter) && !it.getDocumentationComment(checker).length,
  );
  expect(bare.map(({ name }) => name)).toEqual([]);
});
