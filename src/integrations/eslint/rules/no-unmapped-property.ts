import ts from 'typescript';
import type { Member } from '../classes.js';
import type { Use } from '../decorators.js';
import { Project } from '../project.js';
import { defineRule } from '../rule.js';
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

export const noUnmappedProperty = defineRule({
  description: 'Each property of a mapped class has a decorator, since no other is ever set.',
  flags: ['withDefaults'],
  check(node, project, { withDefaults = false }) {
    const owner = project.ourClassAt(node);
    if (!owner || owner.isUncertain) return [];
    const forgotten = [...owner.members.values()].filter(
      (it) => it.node.parent === node && isForgotten(it, project, withDefaults),
    );
    // A class that a handler loads is never filled from a request, though it may extend one that is.
    if (!forgotten.length || project.handlers.types.has(owner)) return [];
    return forgotten.map(({ key, node: own }) => ({
      node: own.name,
      message: `${key} has no decorator, so it is never set. Add @Param() if a request may set it; otherwise write declare before it.`,
      // No fix: only its author knows whether a client may set it.
      suggestion: {
        title: 'Let a request set it.',
        change: (imports) => [insertAt(own.getStart(), `@${imports.ours('Param', own)}() `)],
      },
    }));
  },
});
