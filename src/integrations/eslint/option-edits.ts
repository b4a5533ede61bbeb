// Edits to a decorator's options, which leave its comments and its other options as they are.
import ts from 'typescript';
import type { Member } from './classes.js';
import { ourUses } from './decorators.js';
import { Imports } from './imports.js';
import { flagOf, optionsIn } from './params.js';
import { Project } from './project.js';
import type { Edit } from './rule.js';
import { insertAt, keyOf, lineBreakOf, replacement } from './syntax.js';

/** The source text for each option that is to change; `undefined` to remove it. */
export type OptionChanges = ReadonlyMap<string, string | undefined>;

const entriesOf = (changes: OptionChanges): string[] => [...changes].map(([name, text]) => `${name}: ${text ?? false}`);

const isCommented = (node: ts.Node): boolean => /\/[/*]/.test(node.getText().replace(/'.*?'|".*?"/g, ''));

/** The comma that follows an item of a list. */
function commaAfter(item: ts.Node): ts.Node | undefined {
  const list =
    item.parent
      .getChildren()
      .find(({ kind }) => kind === ts.SyntaxKind.SyntaxList)
      ?.getChildren() ?? [];
  return list[list.indexOf(item) + 1];
}

/** The white space at the start of its line, if nothing else stands before the node. */
function indentOf(node: ts.Node): string | undefined {
  return /\n([ \t]*)$/.exec(node.getSourceFile().text.slice(node.pos, node.getStart()))?.[1];
}

function removal(property: ts.Node): Edit[] {
  const { text } = property.getSourceFile();
  const comma = commaAfter(property);
  const end = comma && comma.getStart() === property.end ? comma.end : property.end;
  const before = text.slice(property.pos, property.getStart());
  const isAloneInLine = /^[ \t]*\r?\n/.test(text.slice(end, end + 80));
  const space = (isAloneInLine ? /\s*$/ : /(?<!\n[ \t]*)[ \t]*$/).exec(before)?.[0] ?? '';
  const own = { start: property.getStart() - space.length, end, text: '' };
  return comma && end !== comma.end ? [own, replacement(comma, '')] : [own];
}

/** Adds entries after the `last` property that stays. */
function additions(object: ts.ObjectLiteralExpression, last: ts.Node | undefined, entries: readonly string[]): Edit[] {
  const brace = object.end - 1;
  if (!last) return [insertAt(object.getStart() + 1, ` ${entries.join(', ')}${object.getWidth() === 2 ? ' ' : ''}`)];
  const indent = indentOf(last);
  if (indent === undefined) return [insertAt(last.end, `, ${entries.join(', ')}`)];
  const file = object.getSourceFile();
  const end = file.text.slice(0, brace).trimEnd().length;
  const lines = entries.map((entry) => `${lineBreakOf(file)}${indent}${entry},`).join('');
  return commaAfter(last) ? [insertAt(end, lines)] : [insertAt(last.end, ','), insertAt(end, lines)];
}

/** `isSetElsewhere` says that an option would still hold if it were removed here. */
function inObject(
  call: ts.CallExpression,
  object: ts.ObjectLiteralExpression,
  changes: OptionChanges,
  isSetElsewhere: (name: string) => boolean,
): Edit[] {
  const edits: Edit[] = [];
  const added = new Map(changes);
  const kept = new Set<ts.Node>(object.properties);
  const hasSpread = object.properties.some(ts.isSpreadAssignment);
  for (const property of object.properties) {
    const name = keyOf(property) ?? '';
    if (!added.delete(name)) continue;
    const text = changes.get(name);
    const isRemoved = text === undefined && !hasSpread && !isSetElsewhere(name);
    if (isRemoved) kept.delete(property);
    if (isRemoved) edits.push(...removal(property));
    else if (ts.isPropertyAssignment(property)) edits.push(replacement(property.initializer, text ?? 'false'));
    else edits.push(replacement(property, `${name}: ${text ?? false}`));
  }
  const last = [...kept].at(-1);
  if (!last && !added.size && !isCommented(call))
    return [{ start: call.arguments.at(-2)?.end ?? call.arguments.pos, end: call.end - 1, text: '' }];
  const strayComma = last && !object.properties.hasTrailingComma && indentOf(last) === undefined && commaAfter(last);
  if (strayComma) edits.push(replacement(strayComma, ''));
  return added.size ? [...edits, ...additions(object, last, entriesOf(added))] : edits;
}

/** Makes the changes in the property's own `@Param` or `@Fields`, or else gives it a `@Param`. */
export function optionEdits(
  member: Member,
  changes: OptionChanges,
  imports: Imports,
  project: Project,
): Edit[] | undefined {
  const params = ourUses(member, 'Param');
  const candidates = params.length ? params : ourUses(member, 'Fields');
  const use = candidates.find(({ decorator }) => decorator.parent === member.node);
  const entries = entriesOf(changes).join(', ');
  if (!use) {
    // Beside inherited fields, a `@Param` would read one more param.
    if (candidates.length > params.length) return undefined;
    return [insertAt(member.node.getStart(), `@${imports.ours('Param', member.node)}({ ${entries} }) `)];
  }
  const { call } = use;
  if (!call) return undefined;
  const last = call.arguments.at(-1);
  if (!last) return [insertAt(call.arguments.pos, `{ ${entries} }`)];
  if (!optionsIn(use, project)) return [insertAt(last.end, `, { ${entries} }`)];
  if (!ts.isObjectLiteralExpression(last))
    return [insertAt(last.getStart(), '{ ...'), insertAt(last.end, `, ${entries} }`)];
  // A comment within an option would be lost with it.
  if (last.properties.some((it) => changes.has(keyOf(it) ?? '') && isCommented(it))) return undefined;
  const others = { ...member, uses: member.uses.filter((it) => it !== use) };
  return inObject(call, last, changes, (name) => flagOf(others, name, project) !== false);
}
