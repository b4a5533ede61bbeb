// Under `partial`, the calls still have the type of the whole class, as they were released with.
import ts from 'typescript';
import { type ClassModel, isRead, type Member, nameOfClass } from '../classes.js';
import { decorationOf, ourUses, type Use } from '../decorators.js';
import type { Written } from '../expressions.js';
import { libraryOf, OURS } from '../packages.js';
import { flagOf, optionOf } from '../params.js';
import { type Form, PartialUses, promises } from '../partial-uses.js';
import { Project } from '../project.js';
import { defineRule, type Finding } from '../rule.js';
import { keyOf } from '../syntax.js';

const CALLS = new Map<string, Form>([
  ['mapRequest', 'instance'],
  ['mapRequestSync', 'instance'],
  ['checkRequest', 'result'],
  ['checkRequestSync', 'result'],
]);

/** The properties that `partial` may leave out, though the class's type says that they are always there. */
function promisedBy(model: ClassModel, project: Project): string[] {
  const isAlwaysThere = (member: Member): boolean =>
    !!flagOf(member, 'current', project) || project.expressions.text(optionOf(member, 'from', project)) === 'route';
  const members = [...model.members.values()].filter((it) => isRead(it) && !isAlwaysThere(it));
  return members.map(({ key }) => key).filter((key) => promises(model.type, key, project));
}

function usesFor(
  model: ClassModel | undefined,
  options: Written | undefined,
  project: Project,
): PartialUses | undefined {
  const { expressions } = project;
  const isPartial = expressions.literal(expressions.member(options, 'partial')) === true;
  const keys = model && isPartial ? promisedBy(model, project) : [];
  return keys.length ? new PartialUses(keys, project) : undefined;
}

function findingAt(
  node: ts.Node | undefined,
  model: ClassModel | undefined,
  advice: (name: string) => string,
): Finding[] {
  if (!node || !model) return [];
  const name = nameOfClass(model);
  return [
    {
      node,
      message: `With partial: true, any property of ${name} may be absent, but this takes it for a whole one. ${advice(name)}`,
    },
  ];
}

const toDerive = (name: string): string => `Map a class that extends partialOf(${name}).`;
const toAnnotate = (name: string): string =>
  `Give it the type Partial<${name}>, or map a class that extends partialOf(${name}).`;

function checkArgument({ args }: Use, parameter: ts.ParameterDeclaration, project: Project): Finding[] {
  const { checker, classes, expressions } = project;
  const type = checker.getTypeAtLocation(parameter);
  const model = classes.named(args[0]) ?? classes.of(type);
  const form = expressions.member(args.at(-1), 'result') ? 'result' : 'instance';
  const isOverstated = usesFor(model, args.at(-1), project)?.overstates(type, form);
  return findingAt(
    isOverstated ? parameter.type : undefined,
    model,
    (name) => `Write @Mapped(${name}, { partial: true }), with the type Partial<${name}>.`,
  );
}

function checkCall(node: ts.CallExpression, project: Project): Finding[] {
  const { classes, expressions } = project;
  const name = ourFunctionCalledBy(node, project) ?? '';
  const form = CALLS.get(name);
  if (!form && name !== 'toStandardSchema') return [];
  const args = expressions.listed({ node }, node.arguments);
  const model = classes.named(args[0]);
  const uses = usesFor(model, args[form ? 2 : 1], project);
  if (!model || !uses) return [];
  if (!form) return findingAt(uses.overstates(model.type, 'instance') ? node : undefined, model, toDerive);
  uses.follow(node, form);
  return findingAt(uses.misuse, model, toAnnotate);
}

/** It may also be a mapper's, and be taken from that by any name. */
function ourFunctionCalledBy({ expression }: ts.CallExpression, { expressions }: Project): string | undefined {
  const origin = expressions.originOf({ node: expression });
  if (origin) return origin.library === OURS ? origin.name : undefined;
  const declared = expressions.declarationOf(expression);
  if (!declared || !ts.isBindingElement(declared)) return undefined;
  const home = expressions.typeOf({ node: expression }).getSymbol()?.declarations?.[0]?.getSourceFile();
  return home && libraryOf(home)?.name === OURS ? keyOf({ name: declared.propertyName ?? declared.name }) : undefined;
}

export const partialResult = defineRule({
  description: 'What is mapped with partial: true is not used as the whole class.',
  check(node, project) {
    if (ts.isCallExpression(node)) return node.arguments.length > 1 ? checkCall(node, project) : [];
    if (!ts.isParameter(node)) return [];
    return ourUses(decorationOf(node, project.expressions), 'Mapped').flatMap((use) =>
      checkArgument(use, node, project),
    );
  },
});
