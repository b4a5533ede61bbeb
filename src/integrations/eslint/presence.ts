// Where a property's declaration and its TypeScript type disagree about `undefined` and `null`.
import ts from 'typescript';
import type { ClassModel, Member } from './classes.js';
import { ourUses, type Use } from './decorators.js';
import { type Held, leafOf } from './held.js';
import { Imports } from './imports.js';
import { flagOf, optionOf } from './params.js';
import { Project } from './project.js';
import { includesFlag, isVague } from './syntax.js';

/** One disagreement, and the option that ends it. */
export interface Mismatch {
  readonly message: string;
  /** Its name, and what gives its source text. One with no such function is to be removed. */
  readonly option?: readonly [name: string, text?: (imports: Imports) => string | undefined];
  /** It also ends if the property is given a `?`. */
  readonly needsQuestionMark?: true;
}

const TRUE = (): string => 'true';

/** The decorators that let the property be absent, whatever its `optional` says. */
function conditionsOn(member: Member, owner: ClassModel, { expressions }: Project): Use[] {
  const groups = ourUses(owner, 'RequireTogether', 'RequireSome').filter(({ args }) =>
    args.some((it) => expressions.text(it) === member.key),
  );
  const theirs = member.uses.filter(({ name }) => name === 'IsOptional' || name === 'ValidateIf');
  return [...ourUses(member, 'RequiredIf', 'RequiredWith', 'OnlyIf', 'AllowIf'), ...groups, ...theirs];
}

/** A group whose names cannot be seen may have any property. */
function mayBeInGroup(owner: ClassModel, { expressions }: Project): boolean {
  const names = ourUses(owner, 'RequireTogether', 'RequireSome').flatMap(({ name, args }) =>
    name === 'RequireSome' ? args.slice(1) : args,
  );
  return names.some((it) => expressions.text(it) === undefined);
}

export function absenceMismatch(
  member: Member,
  owner: ClassModel,
  { type }: Held,
  project: Project,
): Mismatch | undefined {
  const { key, node, hasDefault } = member;
  const saysOptional = flagOf(member, 'optional', project);
  if (saysOptional === undefined || hasDefault || !ts.isPropertyDeclaration(node)) return undefined;
  const isRequiredAgain = !saysOptional && !!optionOf(member, 'optional', project);
  const isPartial = member.isPartial && !isRequiredAgain && !flagOf(member, 'current', project);
  const conditions = conditionsOn(member, owner, project).filter(
    ({ name }) => !isRequiredAgain || name !== 'IsOptional',
  );
  const isCheckbox = project.expressions.text(optionOf(member, 'type', project)) === 'checkbox';

  if (node.questionToken || includesFlag(type, ts.TypeFlags.Undefined)) {
    const isRequired =
      !saysOptional && !conditions.length && !isPartial && !isCheckbox && !mayBeInGroup(owner, project);
    const message = `${key} is optional in its type, but a request must send it.`;
    return isRequired ? { message: `${message} Write optional: true.`, option: ['optional', TRUE] } : undefined;
  }
  if (isVague(type) || !project.knowsNull) return undefined;
  const lie = `${key} may be absent, but its type says that it is always there.`;
  const gate = conditions.find(({ name }) => !isCheckbox || name === 'OnlyIf' || name === 'AllowIf');
  if (gate)
    return { message: `${lie} Beside @${gate.name}, write ${key}?, or give it a default.`, needsQuestionMark: true };
  if (isPartial)
    return { message: `${lie} Its class is partial: write ${key}?, or optional: false.`, needsQuestionMark: true };
  if (!saysOptional || isCheckbox) return undefined;
  return { message: `${lie} Remove optional, or write ${key}?.`, option: ['optional'], needsQuestionMark: true };
}

function nullMismatch(
  member: Member,
  option: string,
  held: Held,
  subject: string,
  project: Project,
): Mismatch | undefined {
  const saysNull = flagOf(member, option, project);
  const hasNull = includesFlag(held.type, ts.TypeFlags.Null);
  if (saysNull === undefined || saysNull === hasNull || isVague(held.type) || !project.knowsNull) return undefined;
  if (saysNull)
    return {
      message: `${subject} may be null, but its type says that it never is. Remove ${option}, or add | null.`,
      option: [option],
    };
  // Free-form data keeps a null within it. Whether it may be null as a whole is the author's to say, once they have written its type.
  if (held.kind === 'json' && (option !== 'nullable' || optionOf(member, 'type', project))) return undefined;
  return {
    message: `${subject} may be null in its type, but null is not taken. Write ${option}: true.`,
    option: [option, TRUE],
  };
}

export function nullMismatches(member: Member, held: Held, project: Project): Mismatch[] {
  const { key } = member;
  const ofItems = 'item' in held && nullMismatch(member, 'nullableItems', leafOf(held), `An item of ${key}`, project);
  return [nullMismatch(member, 'nullable', held, key, project) || [], ofItems || []].flat();
}
