// What `@Param` and `@Fields` say about a property.
import ts from 'typescript';
import { NAMINGS } from '../../decorators/options.js';
import { spelt } from '../../planner/merged.js';
import type { Member } from './classes.js';
import { type Decoration, ourUses, type Use } from './decorators.js';
import { UNKNOWN, within, type Written } from './expressions.js';
import { Project } from './project.js';
import { includesFlag, keyOf } from './syntax.js';

/** The last argument, unless that is a name. */
export function optionsIn({ args }: Use, { expressions }: Project): Written | undefined {
  const last = expressions.resolve(args.at(-1));
  return last && includesFlag(expressions.typeOf(last), ts.TypeFlags.StringLike) ? undefined : args.at(-1);
}

/** One option. A subclass overrides its parent, and `@Param` overrides `@Fields`. */
export function optionOf(member: Decoration, name: string, project: Project): Written | undefined {
  const { expressions } = project;
  const uses = [...ourUses(member, 'Fields'), ...ourUses(member, 'Param')];
  return uses.map((use) => expressions.resolve(expressions.member(optionsIn(use, project), name))).findLast(Boolean);
}

/** An option that is a boolean; `undefined` if its value cannot be seen. */
export function flagOf(member: Decoration, name: string, project: Project): boolean | undefined {
  const value = project.expressions.literal(optionOf(member, name, project));
  return value === UNKNOWN ? undefined : !!value;
}

const namesIn = (use: Use, project: Project): (string | undefined)[] =>
  use.args.filter((it) => it !== optionsIn(use, project)).map((it) => project.expressions.text(it));

/** The names that the property's own param may have, whatever `naming` its mapper has. One that cannot be seen is `undefined`. */
export function ownNamesOf(member: Member, project: Project): (string | undefined)[] {
  const { expressions } = project;
  const exposed = member.uses
    .filter(({ name }) => name === 'Expose')
    .flatMap(({ args }) => expressions.member(args[0], 'name') ?? []);
  const stated = [
    ...exposed.map((it) => expressions.text(it)),
    ...ourUses(member, 'Param').flatMap((use) => namesIn(use, project)),
  ];
  return stated.length ? stated.slice(-1) : [member.key, ...NAMINGS.map((naming) => spelt(member.key, naming))];
}

export function fieldNamesOf(member: Member, project: Project): (string | undefined)[] {
  const prefix = project.expressions.literal(optionOf(member, 'prefix', project)) ?? '';
  const names = ourUses(member, 'Fields').flatMap((use) => namesIn(use, project));
  return names.map((name) => (name === undefined || prefix === UNKNOWN ? undefined : `${prefix}${name}`));
}

/** Whether a handler loads it, by its option or by its param's name. */
export function hasHandler(member: Member, project: Project): boolean {
  if (optionOf(member, 'handler', project)) return true;
  const { names } = project.handlers;
  const isNamed = (name: string | undefined): boolean => (name === undefined ? names?.size !== 0 : !!names?.has(name));
  return !optionOf(member, 'type', project) && ownNamesOf(member, project).some(isNamed);
}

/** The innermost part of a `type`: what the items or the values are. */
export function leafOfSpec(given: Written | undefined, project: Project): Written | undefined {
  const { expressions } = project;
  const call = expressions.ourCall(given);
  const isCollection = call?.name === 'recordOf' || call?.name === 'mapOf';
  const inner = isCollection ? call.args[call.name === 'mapOf' ? 1 : 0] : expressions.items(given)?.[0];
  return inner ? leafOfSpec(inner, project) : given;
}

/** The constraints that a decorator has, with those within `and`, `or`, `not` and `all`. */
export function constraintsIn(args: readonly Written[], project: Project): Written[] {
  return args.flatMap((written) => {
    const call = project.expressions.ourCall(originalOf(written, project));
    return call && ['and', 'or', 'not', 'all'].includes(call.name) ? constraintsIn(call.args, project) : written;
  });
}

/** What `{ ...range(1, 9), message }` is a copy of. */
export function originalOf(given: Written, project: Project): Written {
  const written = project.expressions.resolve(given);
  if (!written || !ts.isObjectLiteralExpression(written.node)) return given;
  const [first, ...others] = written.node.properties;
  const isCopy = first && ts.isSpreadAssignment(first) && others.every((it) => WORDING.includes(keyOf(it) ?? ''));
  return isCopy ? originalOf(within(written, first.expression), project) : given;
}

const WORDING = ['name', 'message', 'status', 'details'];
