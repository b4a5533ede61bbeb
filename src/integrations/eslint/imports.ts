// Names for what a fix has to mention, and the imports that those need.
import { dirname, relative } from 'node:path';
import ts from 'typescript';
import { libraryOf, OURS } from './packages.js';
import { Project } from './project.js';
import type { Change, Edit } from './rule.js';
import { insertAt, keyOf, lineBreakOf } from './syntax.js';

interface Wanted {
  readonly from: string;
  readonly exported: string;
  readonly local: string;
}

/** An import that is to be added, or one that is only of a type so far. */
type Need = Wanted | ts.ImportSpecifier | ts.ImportClause;

const SCOPE = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Alias | ts.SymbolFlags.Namespace;

const specifierOf = ({ moduleSpecifier }: ts.ImportDeclaration): string => (moduleSpecifier as ts.StringLiteral).text;

export class Imports {
  readonly #declarations: ts.ImportDeclaration[];
  readonly #needs = new Set<Need>();
  #used: Need[] = [];

  constructor(
    private readonly file: ts.SourceFile,
    private readonly project: Project,
  ) {
    this.#declarations = file.statements.filter(ts.isImportDeclaration);
  }

  /** Works out a change. The imports of one that cannot be made are forgotten. */
  attempt(change: Change | undefined): { edits: Edit[]; hasImports: boolean } | undefined {
    this.#used = [];
    const edits = change?.(this);
    if (edits) for (const need of this.#used) this.#needs.add(need);
    return edits && { edits, hasImports: this.#used.length > 0 };
  }

  /** Text as a literal, in the quotes of the file. */
  quoted(text: string): string {
    const double = JSON.stringify(text);
    if (this.#declarations[0]?.moduleSpecifier.getText().startsWith('"')) return double;
    return `'${double.slice(1, -1).replace(/\\.|'/g, (it) => ({ "'": "\\'", '\\"': '"' })[it] ?? it)}'`;
  }

  /** The name for one of our exports. */
  ours(exported: string, at: ts.Node, from = OURS): string {
    const isIt = ({ name, valueDeclaration }: ts.Symbol): boolean =>
      name === exported && !!valueDeclaration && libraryOf(valueDeclaration.getSourceFile())?.name === OURS;
    return this.#inScope(isIt, at) ?? this.#add(from, exported, exported, at);
  }

  /** The name for a class or an enum; none if its file does not export it. */
  nameFor(symbol: ts.Symbol, at: ts.Node): string | undefined {
    const { checker, expressions } = this.project;
    const isIt = (other: ts.Symbol): boolean => other === symbol;
    const known = this.#inScope(isIt, at);
    const home = symbol.valueDeclaration?.getSourceFile();
    if (known || !home || home === this.file) return known;
    const modules = this.#declarations.map((it) => [specifierOf(it), it.moduleSpecifier] as const);
    for (const [from, node] of libraryOf(home) ? modules : [...modules, [this.#pathTo(home), home] as const]) {
      const module = checker.getSymbolAtLocation(node);
      const found = module && checker.getExportsOfModule(module).find((it) => isIt(expressions.target(it)));
      if (found && !found.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration))
        return this.#add(from, found.name, keyOf(symbol.valueDeclaration as ts.NamedDeclaration) ?? found.name, at);
    }
    return undefined;
  }

  edits(): Edit[] {
    const needs = [...this.#needs];
    const wanted = needs.filter((it) => 'from' in it);
    const modules = [...new Set(wanted.map(({ from }) => from))];
    const added = modules.map((from) =>
      this.#importOf(
        from,
        wanted.filter((it) => it.from === from),
      ),
    );
    const typed = needs.filter((it): it is Exclude<Need, Wanted> => !('from' in it));
    return [...added, ...asValues(typed)];
  }

  #inScope(isIt: (symbol: ts.Symbol) => boolean, at: ts.Node): string | undefined {
    const { checker, expressions } = this.project;
    const symbols = checker.getSymbolsInScope(at, SCOPE).filter(({ name }) => name !== 'default');
    const own = symbols.filter((it) => it.declarations?.some((node) => node.getSourceFile() === this.file));
    const direct = own.find((it) => isIt(expressions.target(it)));
    if (direct) return this.#asValue(direct);
    for (const holder of own.filter((it) => expressions.target(it).flags & ts.SymbolFlags.ValueModule)) {
      const found = checker.getExportsOfModule(expressions.target(holder)).find((it) => isIt(expressions.target(it)));
      if (found) return `${this.#asValue(holder)}.${found.name}`;
    }
    return undefined;
  }

  #asValue({ name, declarations = [] }: ts.Symbol): string {
    const typed = declarations.find(ts.isTypeOnlyImportDeclaration);
    if (typed && !ts.isImportEqualsDeclaration(typed))
      this.#used.push(ts.isNamespaceImport(typed) ? typed.parent : typed);
    return name;
  }

  #add(from: string, exported: string, wish: string, at: ts.Node): string {
    const wanted = [...this.#needs, ...this.#used].filter((it) => 'from' in it);
    const same = wanted.find((it) => it.from === from && it.exported === exported);
    const inUse = [
      ...this.project.checker.getSymbolsInScope(at, SCOPE),
      ...wanted.map(({ local }) => ({ name: local })),
    ];
    const taken = new Set(inUse.map(({ name }) => name));
    let local = wish;
    for (let number = 2; taken.has(local); number++) local = `${wish}${number}`;
    const need = same ?? { from, exported, local };
    this.#used.push(need);
    return need.local;
  }

  #pathTo({ fileName }: ts.SourceFile): string {
    const path = relative(dirname(this.file.fileName), fileName)
      .replaceAll('\\', '/')
      .replace(/^(?!\.\.\/)/, './');
    const usual = this.#declarations.map(specifierOf).find((it) => it.startsWith('.'));
    if (usual?.endsWith('.ts')) return path;
    const isNode =
      (this.project.options.module ?? 0) >= ts.ModuleKind.Node16 &&
      this.project.options.module !== ts.ModuleKind.Preserve;
    const hasEnding = usual ? /\.[cm]?js$/.test(usual) : isNode;
    return path.replace(/\.([cm]?)tsx?$/, (_, kind) => (hasEnding || kind ? `.${kind}js` : ''));
  }

  #importOf(from: string, wanted: readonly Wanted[]): Edit {
    const names = wanted
      .map(({ exported, local }) => (exported === local ? local : `${exported} as ${local}`))
      .join(', ');
    const clauses = this.#declarations.filter((it) => specifierOf(it) === from).map((it) => it.importClause);
    const last = clauses
      .flatMap((it) =>
        it && !it.isTypeOnly && it.namedBindings && ts.isNamedImports(it.namedBindings)
          ? it.namedBindings.elements
          : [],
      )
      .at(-1);
    if (last) return insertAt(last.end, `, ${names}`);
    const line = `import { ${names} } from ${this.quoted(from)};`;
    const before = this.#declarations.at(-1);
    if (!before) return insertAt(this.file.statements[0]?.getStart() ?? 0, line + lineBreakOf(this.file));
    const end = ts.getTrailingCommentRanges(this.file.text, before.end)?.at(-1)?.end ?? before.end;
    return insertAt(end, lineBreakOf(this.file) + line);
  }
}

/** Removes the word `type` that the node begins with. */
function withoutType(node: ts.Node): Edit {
  const start = node.getStart();
  return { start, end: start + (/^type\s*/.exec(node.getText())?.[0].length ?? 0), text: '' };
}

/** Turns imports of types into imports of values. Their neighbours stay types. */
function asValues(needs: readonly (ts.ImportSpecifier | ts.ImportClause)[]): Edit[] {
  const holders = needs.map((it) => (ts.isImportClause(it) || it.isTypeOnly ? it : it.parent.parent));
  return [...new Set(holders)].flatMap((holder) => {
    const bindings = ts.isImportClause(holder) ? holder.namedBindings : undefined;
    const others = bindings && ts.isNamedImports(bindings) ? bindings.elements.filter((it) => !needs.includes(it)) : [];
    return [withoutType(holder), ...others.map((it) => insertAt(it.getStart(), 'type '))];
  });
}
