// The source text of the `type` that gives what a property holds.
import ts from 'typescript';
import { type ClassModel, hasRules, type Member } from './classes.js';
import { type Held, isBranded } from './held.js';
import { Imports } from './imports.js';
import { emitsMetadata } from './metadata.js';
import { libraryOf } from './packages.js';
import { ownNamesOf } from './params.js';
import { Project } from './project.js';
import { hasModifier } from './syntax.js';

/** Where a type is to be written. */
export interface Site {
  readonly project: Project;
  readonly imports: Imports;
  readonly owner: ClassModel;
  /** The text to keep for the innermost part, such as `'integer'`. */
  readonly leaf?: string | undefined;
}

function importsFrom(start: ts.SourceFile, goal: ts.SourceFile, { expressions }: Project): boolean {
  const reached = new Set([start]);
  for (const file of reached) {
    for (const { moduleSpecifier } of file.statements.filter(
      (it) => ts.isImportDeclaration(it) || ts.isExportDeclaration(it),
    )) {
      const next = moduleSpecifier && expressions.declarationOf(moduleSpecifier)?.getSourceFile();
      if (next && !libraryOf(next)) reached.add(next);
    }
  }
  return reached.has(goal);
}

/** Whether it may not be defined yet when the decorators of the `owner` run. */
function comesLater(node: ts.Node, { owner, project }: Pick<Site, 'owner' | 'project'>): boolean {
  const [home, file] = [node.getSourceFile(), owner.node.getSourceFile()];
  return home === file ? node.end > owner.node.pos : importsFrom(home, file, project);
}

/** A new import that closes a circle changes the order in which files run. Metadata and `extends` cannot wait for a class. */
function mayImport({ node }: ClassModel, site: Site): boolean {
  const { owner, project } = site;
  if (!comesLater(node, site)) return true;
  const isHere = (model: ClassModel): boolean => model.node.getSourceFile() === owner.node.getSourceFile();
  return !emitsMetadata(project) && !project.allClasses.some((it) => !isHere(it) && it.ancestors.some(isHere));
}

function spellClass(model: ClassModel, site: Site): string | undefined {
  const { node, type } = model;
  // `Page` does not give a `Page<string>`.
  const name = node.typeParameters
    ? undefined
    : site.imports.nameFor(type.symbol, site.owner.node, mayImport(model, site));
  return name && comesLater(node, site) ? `() => ${name}` : name;
}

function allOf(texts: readonly (string | undefined)[]): string | undefined {
  return texts.includes(undefined) ? undefined : texts.join(', ');
}

function spellMember({ value, symbol }: ts.LiteralType, site: Site): string | undefined {
  const declared = symbol?.valueDeclaration;
  if (!declared) return typeof value === 'string' ? site.imports.quoted(value) : String(value);
  // The type of an enum of one member is that member's.
  const member = ts.isEnumDeclaration(declared) ? declared.members[0] : (declared as ts.EnumMember);
  const holder = member && spellEnumName(member.parent, site);
  if (!holder) return undefined;
  return ts.isIdentifier(member.name) ? `${holder}.${member.name.text}` : `${holder}[${member.name.getText()}]`;
}

function spellEnumName(node: ts.EnumDeclaration, site: Site): string | undefined {
  const symbol = site.project.checker.getSymbolAtLocation(node.name);
  return symbol && !comesLater(node, site) ? site.imports.nameFor(symbol, site.owner.node) : undefined;
}

function spellMembers(members: readonly ts.LiteralType[], site: Site): string | undefined {
  const homes = members.map(({ symbol }) => ts.findAncestor(symbol?.valueDeclaration, ts.isEnumDeclaration));
  const [home] = homes;
  const isWhole = home && homes.every((it) => it === home) && home.members.length === members.length;
  // A const enum is no object at run time, and one that is merged with a namespace has more than its members.
  const isObject = isWhole && !hasModifier(home, ts.ModifierFlags.Const);
  if (isObject && site.project.checker.getSymbolAtLocation(home.name)?.declarations?.length === 1)
    return spellEnumName(home, site);
  return allOf(members.map((member) => spellMember(member, site)));
}

/** The one text that a class's property can have, as a union's tag does. */
function tagValueOf(model: ClassModel, key: string, project: Project): string | undefined {
  const member = model.members.get(key);
  const type = member && project.typeOfMember(model, member);
  return type?.isStringLiteral() ? type.value : undefined;
}

function spellUnion(models: readonly ClassModel[], site: Site): string | undefined {
  const { project, imports } = site;
  const tagsBy = (key: string): (string | undefined)[] => models.map((model) => tagValueOf(model, key, project));
  const isTag = ({ key }: Member): boolean => new Set([undefined, ...tagsBy(key)]).size > models.length;
  const tag = [...(models[0]?.members.values() ?? [])].find(isTag);
  const name = tag && ownNamesOf(tag, project)[0];
  if (!tag || name === undefined || !models.every(hasRules)) return undefined;
  const variants = tagsBy(tag.key).map((value = '', index) => {
    const type = spellClass(models[index] as ClassModel, site);
    return type && `${/^[a-z]\w*$/i.test(value) ? value : imports.quoted(value)}: ${type}`;
  });
  const classes = allOf(variants);
  return classes && `${imports.quoted(name)}, { ${classes} }`;
}

const isOneValue = (held: Held, { handlers }: Project): boolean =>
  held.kind === 'scalar' || held.kind === 'enum' || (held.kind === 'class' && handlers.types.has(held.model));

/** None if no `type` gives it, or if something that it names is out of reach. */
export function spell(held: Held, site: Site): string | undefined {
  const { imports, owner, project } = site;
  const call = (name: string, ...args: (string | undefined)[]): string | undefined =>
    allOf(args) && `${imports.ours(name, owner.node)}(${allOf(args)})`;
  switch (held.kind) {
    case 'scalar':
      return isBranded(held) ? undefined : (site.leaf ?? imports.global(held.name, owner.node));
    case 'json':
      return imports.quoted('json');
    case 'enum':
      return call('enumOf', spellMembers(held.members, site));
    case 'class':
      return hasRules(held.model) || project.handlers.types.has(held.model) ? spellClass(held.model, site) : undefined;
    case 'classes':
      return call('unionOf', spellUnion(held.models, site));
    case 'list': {
      const item = spell(held.item, site);
      return item && `[${item}]`;
    }
    case 'record': {
      const keys = held.keys ? [call('enumOf', ...held.keys.map((key) => imports.quoted(key)))] : [];
      return call('recordOf', spell(held.item, site), ...keys);
    }
    case 'map':
      return isOneValue(held.key, project)
        ? call('mapOf', spell(held.key, { ...site, leaf: undefined }), spell(held.item, site))
        : undefined;
    case 'generic':
    case 'other':
      return undefined;
  }
}
