import ts from 'typescript';
import { UP } from '../../../plan/properties.js';
import { type ClassModel, hasRules, isRead, type Member, nameOfClass } from '../classes.js';
import { type Decoration, isOurs, placeOf, type Use } from '../decorators.js';
import type { Written } from '../expressions.js';
import { heldBy, leafOf } from '../held.js';
import { constraintsIn, fieldNamesOf, hasHandler, optionOf, optionsIn, originalOf, ownNamesOf } from '../params.js';
import { Project } from '../project.js';
import { defineRule, type Finding } from '../rule.js';
import { hasModifier } from '../syntax.js';

/** The built-in constraints whose argument is a sibling. */
const WITH_SIBLING = ['sameAs', 'before', 'after', 'notBefore', 'notAfter', 'ccNumber'];

/** The `needs` of a constraint or of a handler. */
function needsIn(written: Written | undefined, project: Project): Written[] {
  const { expressions } = project;
  const call = written && expressions.ourCall(originalOf(written, project));
  if (call && WITH_SIBLING.includes(call.name)) return [...call.args];
  const definition = call?.name === 'defineHandler' ? call.args[0] : written;
  return expressions.items(expressions.member(definition, 'needs')) ?? [];
}

function siblingsIn(use: Use, project: Project): Written[] {
  const { expressions } = project;
  const { name, args } = use;
  if (name === 'RequiredIf' || name === 'OnlyIf') return args.slice(0, 1);
  if (name === 'RequiredWith' || name === 'RequireTogether' || name === 'RequireSome') return [...args];
  if (name === 'Constraint') return constraintsIn(args, project).flatMap((it) => needsIn(it, project));
  const handler =
    name === 'Param' || name === 'Fields' ? expressions.member(optionsIn(use, project), 'handler') : undefined;
  return needsIn(expressions.items(handler)?.[0] ?? handler, project);
}

function classesHeldBy(member: Member, owner: ClassModel, project: Project): readonly ClassModel[] {
  const leaf = leafOf(heldBy(project.typeOfMember(owner, member), project));
  if (leaf.kind === 'classes') return leaf.models;
  return leaf.kind === 'class' ? [leaf.model] : [];
}

function holdersOf(models: readonly ClassModel[], project: Project): ClassModel[] {
  const holds = (holder: ClassModel, member: Member): boolean =>
    isRead(member) && classesHeldBy(member, holder, project).some((it) => models.includes(it));
  return project.allClasses.filter((holder) => [...holder.members.values()].some((it) => holds(holder, it)));
}

const keysOf = ({ members }: ClassModel): string[] =>
  [...members.values()].filter((it) => it.isUncertain || isRead(it)).map(({ key }) => key);

/** What is wrong with the name, if none of these classes has it. */
function missingFrom(models: readonly ClassModel[], name: string, project: Project): string | undefined {
  const family = models.flatMap((model) => [model, ...project.subclassesOf(model)]);
  if (name.startsWith(UP)) return missingFrom(holdersOf(family, project), name.slice(UP.length), project);
  const isOpen = family.some(
    (it) => it.isUncertain || (hasModifier(it.node, ts.ModifierFlags.Abstract) && it.members.has(name)),
  );
  const [first] = models;
  if (!first || isOpen || family.flatMap(keysOf).includes(name)) return undefined;
  return `${nameOfClass(first)} has no mapped property '${name}'. It has: ${keysOf(first).join(', ')}.`;
}

function checkNames(use: Use, names: readonly Written[], models: readonly ClassModel[], project: Project): Finding[] {
  return names.flatMap((written) => {
    const name = project.expressions.text(written);
    const message = name === undefined ? undefined : missingFrom(models, name, project);
    return message ? { node: placeOf(written, use), message } : [];
  });
}

/** `distinct('sku')` names a property of the rows. */
function checkDistinct(use: Use, member: Member, owner: ClassModel, project: Project): Finding[] {
  const calls = constraintsIn(use.args, project).map((it) => project.expressions.ourCall(originalOf(it, project)));
  const names = calls.flatMap((call) => (call?.name === 'distinct' ? call.args : []));
  if (!names.length || hasHandler(member, project)) return [];
  return checkNames(use, names, classesHeldBy(member, owner, project).filter(hasRules), project);
}

function mayMatch(only: RegExp, member: Member, project: Project): boolean {
  const { expressions } = project;
  const handler = optionOf(member, 'handler', project);
  const definition = expressions.ourCall(handler)?.args[0] ?? handler;
  // Only a handler that is written out shows that it has no fields.
  const isByName = !handler || expressions.text(handler) !== undefined;
  const mayHaveFields = isByName ? hasHandler(member, project) : !!expressions.member(definition, 'fields');
  const names = [member.key, ...ownNamesOf(member, project), ...fieldNamesOf(member, project)];
  return (
    member.isUncertain || (isRead(member) && (mayHaveFields || names.some((it) => it === undefined || only.test(it))))
  );
}

function checkOnly(use: Use, owner: ClassModel, project: Project): Finding[] {
  const written = project.expressions.member(use.args.at(-1), 'only');
  const only = project.expressions.literal(written);
  if (!written || !(only instanceof RegExp) || owner.isUncertain) return [];
  if ([...owner.members.values()].some((member) => mayMatch(only, member, project))) return [];
  if (hasModifier(owner.node, ts.ModifierFlags.Abstract) || project.subclassesOf(owner).length) return [];
  const message = `${only} matches no param and no property of ${nameOfClass(owner)}, so this rule never acts.`;
  return [{ node: placeOf(written, use), message }];
}

export const knownNames = defineRule({
  description: 'A rule names only properties and params that are there.',
  check(node, project) {
    const owner = project.ourClassAt(node);
    if (!owner) return [];
    const own = ({ uses }: Decoration, holder: ts.Node): Use[] =>
      uses.filter((use) => isOurs(use) && use.decorator.parent === holder);
    const ofSiblings = (use: Use): Finding[] => checkNames(use, siblingsIn(use, project), [owner], project);
    const members = [...owner.members.values()].filter((member) => member.node.parent === node);
    return [
      ...own(owner, node).flatMap((use) => [...ofSiblings(use), ...checkOnly(use, owner, project)]),
      ...members.flatMap((member) =>
        own(member, member.node).flatMap((use) => [...ofSiblings(use), ...checkDistinct(use, member, owner, project)]),
      ),
    ];
  },
});
