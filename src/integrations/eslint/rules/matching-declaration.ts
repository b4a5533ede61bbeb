import ts from 'typescript';
import { type ClassModel, hasRules, type Member, nameOfClass } from '../classes.js';
import { hasUse, isOurs, ourUses } from '../decorators.js';
import { type Held, heldBy, isBranded, leafOf } from '../held.js';
import { Imports } from '../imports.js';
import { defaultShowsType, emitsMetadata, namesItsType } from '../metadata.js';
import { optionEdits } from '../option-edits.js';
import { hasHandler, leafOfSpec, optionOf } from '../params.js';
import { absenceMismatch, type Mismatch, nullMismatches } from '../presence.js';
import { Project } from '../project.js';
import { type Change, defineRule, type Finding } from '../rule.js';
import { spell } from '../spelling.js';
import { hasModifier, insertAt, replacement } from '../syntax.js';
import { gives, writtenValueType } from '../written-type.js';

/** These say nothing of what a value or an item is. */
const UNTYPED_RULES = /^(?:IsOptional|IsDefined|IsNotEmpty|Allow|ValidateIf|IsArray|IsObject|Array\w+)$/;
const CHOICES = ['IsEnum', 'IsIn', 'Equals'];

/** Whether another library's decorators tell its type, or hold it to that. */
function hasForeignType(member: Member, held: Held): boolean {
  const rules = member.uses.filter(({ library }) => library === 'class-validator').map(({ name }) => name);
  const { kind } = leafOf(held);
  if (hasUse(member, 'class-transformer', 'Type')) return true;
  if (kind === 'enum') return rules.some((name) => CHOICES.includes(name));
  if (kind === 'scalar') return rules.some((name) => !UNTYPED_RULES.test(name));
  return kind !== 'class' && kind !== 'classes' && rules.length > 0;
}

function adviceFor(held: Held): string {
  const leaf = leafOf(held);
  if (leaf.kind === 'class' && !hasRules(leaf.model))
    return `Put @Param() on the properties of ${nameOfClass(leaf.model)}, or name a handler that loads it.`;
  if (leaf.kind === 'other' || isBranded(leaf)) return 'Give it a class, a handler, or a Standard Schema as its type.';
  if (leaf.kind === 'generic') return 'Pass its type to a function that makes the class, or state it in each subclass.';
  if (leaf.kind === 'class' && leaf.model.node.typeParameters)
    return 'Give it a subclass that states the type arguments.';
  return 'State it in { type }.';
}

/** Whether what its own `@Param` gives cannot be put into the property. `tsc` says so too, unless that is private. */
function isMisfit(member: Member, { type }: Held, { checker }: Project): boolean {
  const call = ourUses(member, 'Param').at(-1)?.call;
  const { aliasSymbol, aliasTypeArguments: [value] = [] } = call ? checker.getTypeAtLocation(call) : ({} as ts.Type);
  return aliasSymbol?.name === 'Giving' && !!value && !checker.isTypeAssignableTo(value, type);
}

/** A subclass may yet say what it holds. */
const isLeftToSubclasses = (held: Held, owner: ClassModel, project: Project): boolean =>
  leafOf(held).kind === 'generic' &&
  (hasModifier(owner.node, ts.ModifierFlags.Abstract) || project.subclassesOf(owner).length > 0);

function isKnownUnstated(member: Member, held: Held, project: Project, hasMetadata: boolean): boolean {
  const annotation = ts.isSetAccessor(member.node) ? member.node.parameters[0]?.type : member.node.type;
  const isInMetadata = hasMetadata && namesItsType(annotation, held, project);
  const mayHaveHandler = !project.handlers.names && !isPlainData(held);
  return isInMetadata || defaultShowsType(member, held, project) || hasForeignType(member, held) || mayHaveHandler;
}

function isPlainData(held: Held): boolean {
  const leaf = leafOf(held);
  return leaf.kind === 'class' ? hasRules(leaf.model) : leaf.kind !== 'other';
}

function typeMismatch(
  member: Member,
  owner: ClassModel,
  held: Held,
  project: Project,
  hasMetadata: boolean,
): Mismatch | undefined {
  const written = optionOf(member, 'type', project);
  const leaf = leafOf(held);
  const writtenLeaf = writtenValueType(written, project);
  // Of several types that give the same, such as Number and 'integer', the one that is written stands.
  const kept =
    writtenLeaf && leaf.kind === 'scalar' && gives(writtenLeaf, leaf.name) ? leafOfSpec(written, project) : undefined;
  const text = kept?.node.getSourceFile() === owner.node.getSourceFile() ? kept.node.getText() : undefined;
  const option = ['type', (imports: Imports) => spell(held, { project, imports, owner, leaf: text })] as const;
  const shown = project.checker.typeToString(project.checker.getNonNullableType(held.type));

  if (hasHandler(member, project)) return undefined;
  if (written)
    return isMisfit(member, held, project)
      ? { message: `${member.key} has a type that does not give ${shown}.`, option }
      : undefined;
  if (isKnownUnstated(member, held, project, hasMetadata) || isLeftToSubclasses(held, owner, project)) return undefined;
  return { message: `${member.key} holds ${shown}, which is not known at run time. ${adviceFor(held)}`, option };
}

function fixOf(member: Member, mismatches: readonly Mismatch[], project: Project): Change {
  return (imports) => {
    const changes = new Map<string, string | undefined>();
    for (const [name, write] of mismatches.flatMap(({ option }) => (option ? [option] : []))) {
      const text = write && imports.part(write);
      if (text || !write) changes.set(name, text);
    }
    return changes.size ? optionEdits(member, changes, imports, project) : undefined;
  };
}

function questionMarkFor({ key, node }: Member): Finding['suggestion'] {
  const mark = ts.isPropertyDeclaration(node) ? node.exclamationToken : undefined;
  return { title: `Write ${key}?.`, change: () => [mark ? replacement(mark, '?') : insertAt(node.name.end, '?')] };
}

function checkMember(member: Member, owner: ClassModel, project: Project, hasMetadata: boolean): Finding[] {
  const held = heldBy(project.typeOfMember(owner, member), project);
  const ofType = typeMismatch(member, owner, held, project, hasMetadata);
  const ofAbsence = absenceMismatch(member, owner, held, project);
  const mismatches = [ofType ?? [], ofAbsence ?? [], nullMismatches(member, held, project)].flat();
  if (!mismatches.length) return [];
  return [
    {
      node: member.node.name,
      message: mismatches.map(({ message }) => message).join(' '),
      fix: fixOf(member, mismatches, project),
      suggestion: ofAbsence?.needsQuestionMark && questionMarkFor(member),
    },
  ];
}

/** An inherited property is judged where it is declared, but for what only this class knows: its type arguments and its groups. */
function checkInherited(member: Member, owner: ClassModel, project: Project): Finding[] {
  const type = project.typeOfMember(owner, member);
  const home = project.classes.at(member.node.parent) as ClassModel;
  const declared = heldBy(project.typeOfMember(home, member), project);
  const held = heldBy(type, project);
  const isNewlyKnown = leafOf(declared).kind === 'generic' && leafOf(held).kind !== 'generic';
  const ofType = isNewlyKnown ? typeMismatch(member, owner, held, project, false) : undefined;
  const ofGroup =
    !member.isPartial &&
    !absenceMismatch(member, home, declared, project) &&
    absenceMismatch(member, owner, held, project);
  const mismatch = ofType ?? (ofGroup && ofGroup.needsQuestionMark && ofGroup);
  if (!mismatch) return [];
  return [
    {
      node: owner.node.name ?? owner.node,
      message: `${mismatch.message} It is inherited, so declare it again in this class.`,
    },
  ];
}

export const matchingDeclaration = defineRule({
  description: "A property's decorators say what its TypeScript type says.",
  flags: ['metadata'],
  isFixable: true,
  check(node, project, { metadata = emitsMetadata(project) }) {
    const owner = project.ourClassAt(node);
    if (!owner || owner.hasUnseenDecorator) return [];
    const members = [...owner.members.values()].filter((it) => it.uses.some(isOurs) && !it.isUncertain);
    return members.flatMap((member) =>
      member.node.parent === node
        ? checkMember(member, owner, project, metadata)
        : checkInherited(member, owner, project),
    );
  },
});
