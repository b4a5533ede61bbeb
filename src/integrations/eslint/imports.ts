// Names for what a fix has to mention, and the imports that those need.
import { existsSync } from 'node:fs';
import ts from 'typescript';
import { asValues, importOf, importsIn, pathBetween, quotedIn, specifierOf, type Wanted } from './import-edits.js';
import { libraryOf, OURS } from './packages.js';
import { Project } from './project.js';
import type { Change, Edit } from './rule.js';
import { keyOf } from './syntax.js';

/** An import that is to be added, or one that is only of a type so far. */
type Need = Wanted | ts.ImportSpecifier | ts.ImportClause;

type Test = (symbol: ts.Symbol) => boolean;

const SCOPE = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Alias | ts.SymbolFlags.Namespace;

/** The app's own declaration file may have no code beside it. */
const hasCode = ({ fileName, isDeclarationFile }: ts.SourceFile): boolean =>
  !isDeclarationFile || fileName.includes('/node_modules/') || existsSync(fileName.replace(/\.d\.([cm]?)ts$/, '.$1js'));

export class Imports {
  readonly #needs = new Set<Need>();
  #used: Need[] = [];

  constructor(
    private readonly file: ts.SourceFile,
    private readonly project: Project,
  ) {}

  /** Works out a change. The imports of one that cannot be made are forgotten. */
  attempt(change: Change | undefined): { edits: Edit[]; hasImports: boolean } | undefined {
    const edits = change?.(this);
    const used = this.#used.splice(0);
    if (edits) for (const need of used) this.#needs.add(need);
    return edits && { edits, hasImports: used.length > 0 };
  }

  /** Writes a part of a change, and forgets its imports if it cannot be written. */
  part(write: (imports: Imports) => string | undefined): string | undefined {
    const { length } = this.#used;
    const text = write(this);
    if (!text) this.#used.length = length;
    return text;
  }

  quoted(text: string): string {
    return quotedIn(this.file, text);
  }

  /** The app may have a `File` of its own. */
  global(name: string, at: ts.Node): string {
    return this.#ownSymbolsAt(at).some((it) => it.name === name) ? `globalThis.${name}` : name;
  }

  /** The name for one of our exports. */
  ours(exported: string, at: ts.Node, from = OURS): string {
    const isIt: Test = ({ name, valueDeclaration }) =>
      name === exported && !!valueDeclaration && libraryOf(valueDeclaration.getSourceFile())?.name === OURS;
    return this.#inScope(isIt, at) ?? this.#add(from, exported, exported, at);
  }

  /** The name for a class or an enum; none if it is out of reach. */
  nameFor(symbol: ts.Symbol, at: ts.Node, mayImport = true): string | undefined {
    const { length } = this.#used;
    const declared = symbol.valueDeclaration as ts.NamedDeclaration | undefined;
    if (!declared || !hasCode(declared.getSourceFile())) return undefined;
    const isIt: Test = (other) => other === symbol;
    const name = this.#inScope(isIt, at) ?? this.#imported(isIt, declared, at);
    return mayImport || this.#used.length === length ? name : undefined;
  }

  edits(): Edit[] {
    const needs = [...this.#needs];
    const wanted = needs.filter((it) => 'from' in it);
    const modules = [...new Set(wanted.map(({ from }) => from))];
    const added = modules.map((from) =>
      importOf(
        this.file,
        from,
        wanted.filter((it) => it.from === from),
      ),
    );
    return [...added, ...asValues(needs.filter((it): it is Exclude<Need, Wanted> => !('from' in it)))];
  }

  #ownSymbolsAt(at: ts.Node): ts.Symbol[] {
    const symbols = this.project.checker.getSymbolsInScope(at, SCOPE).filter(({ name }) => name !== 'default');
    return symbols.filter((it) => it.declarations?.some((node) => node.getSourceFile() === this.file));
  }

  /** The name under which a module gives it at run time. One that it exports only as a type does not count. */
  #exportOf(module: ts.Symbol | undefined, isIt: Test): string | undefined {
    const { checker, expressions } = this.project;
    const found = module ? checker.getExportsOfModule(module).filter((it) => isIt(expressions.target(it))) : [];
    return found.find(({ name }) => module && checker.getTypeOfSymbol(module).getProperty(name))?.name;
  }

  #inScope(isIt: Test, at: ts.Node): string | undefined {
    const { checker, expressions } = this.project;
    for (const symbol of this.#ownSymbolsAt(at)) {
      const target = expressions.target(symbol);
      const source = ts.findAncestor(symbol.declarations?.[0], ts.isImportDeclaration)?.moduleSpecifier;
      const isDirect = isIt(target) && (!source || this.#exportOf(checker.getSymbolAtLocation(source), isIt));
      if (isDirect) return this.#asValue(symbol);
      const member = target.flags & ts.SymbolFlags.ValueModule && this.#exportOf(target, isIt);
      if (member && member !== 'default') return `${this.#asValue(symbol)}.${member}`;
    }
    return undefined;
  }

  /** Takes it from a module that the file imports already, or else from its own. */
  #imported(isIt: Test, declared: ts.NamedDeclaration, at: ts.Node): string | undefined {
    const { file, project } = this;
    const home = declared.getSourceFile();
    if (home === file) return undefined;
    const modules = importsIn(file).map((it): [string, ts.Node] => [specifierOf(it), it.moduleSpecifier]);
    if (!libraryOf(home)) modules.push([pathBetween(file, home, project.options), home]);
    for (const [from, node] of modules) {
      const exported = this.#exportOf(project.checker.getSymbolAtLocation(node), isIt);
      if (exported) return this.#add(from, exported, keyOf(declared) ?? exported, at);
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
    const inScope = this.project.checker.getSymbolsInScope(at, SCOPE).map(({ name }) => name);
    const taken = new Set([...inScope, ...wanted.map(({ local }) => local)]);
    let local = wish;
    for (let number = 2; taken.has(local); number++) local = `${wish}${number}`;
    const need = same ?? { from, exported, local };
    this.#used.push(need);
    return need.local;
  }
}
