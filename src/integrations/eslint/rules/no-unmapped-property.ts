import ts from 'typescript';
import type { ClassModel, Member } from '../classes.js';
import type { Use } from '../decorators.js';
import { libraryOf } from '../packages.js';
import { Project } from '../project.js';
import { type Change, defineRule, type Finding } from '../rule.js';
import { decoratorsOf, hasModifier, insertAt } from '../syntax.js';

const NOT_FOR_REQUESTS =
  ts.ModifierFlags.NonPublicAccessibilityModifier | ts.ModifierFlags.Ambient | ts.ModifierFlags.Abstract;

/** Swagger's word that it is sent is no other use. Any other library's decorator, such as an ORM's, is. */
function hasOtherUse({ node, uses }: Member, { expressions }: Project): boolean {
  const isDocumentedInput = ({ name, args, call }: Use): boolean =>
    !!call && /^ApiProperty(?:Optional)?$/.test(name) && !expressions.member(args[0], 'readOnly');
  return decoratorsOf(node).length > uses.filter(isDocumentedInput).length || uses.some((it) => !isDocumentedInput(it));
}

function isForgotten(member: Member, project: Project, withDefaults: boolean): boolean {
  const { node, hasDefault, isUncertain } = member;
  if (!ts.isPropertyDeclaration(node) || hasModifier(node, NOT_FOR_REQUESTS) || isUncertain) return false;
  if (hasDefault && (!withDefaults || hasModifier(node, ts.ModifierFlags.Readonly))) return false;
  const isMethod = project.checker.getTypeAtLocation(node).getNonNullableType().getCallSignatures().length > 0;
  return !isMethod && !hasOtherUse(member, project);
}

/** A property of a plain class is reported in the first mapped class that inherits it. */
const isToBeReportedIn = ({ node, ancestors }: ClassModel, member: Member, project: Project): boolean =>
  member.node.parent === node ||
  (!libraryOf(member.node.getSourceFile()) &&
    !ancestors.some((it) => project.ourClassAt(it.node) && it.members.has(member.key)));

function findingFor({ key, node }: Member, owner: ClassModel): Finding {
  const message = `${key} has no decorator, so it is never set. Add @Param() if a request may set it; otherwise write declare before it.`;
  if (node.parent !== owner.node) return { node: owner.node.name ?? owner.node, message: `The inherited ${message}` };
  // No fix: only its author knows whether a client may set it.
  const change: Change = (imports) => [insertAt(node.getStart(), `@${imports.ours('Param', node)}() `)];
  return { node: node.name, message, suggestion: { title: 'Let a request set it.', change } };
}

export const noUnmappedProperty = defineRule({
  description: 'Each property of a mapped class has a decorator, since no other is ever set.',
  flags: ['withDefaults'],
  check(node, project, { withDefaults = false }) {
    const owner = project.ourClassAt(node);
    if (!owner || owner.hasUnseenDecorator) return [];
    const forgotten = [...owner.members.values()].filter(
      (it) => isToBeReportedIn(owner, it, project) && isForgotten(it, project, withDefaults),
    );
    // A class that a handler loads is never filled from a request, though it may extend one that is.
    if (!forgotten.length || project.handlers.types.has(owner)) return [];
    return forgotten.map((member) => findingFor(member, owner));
  },
});
