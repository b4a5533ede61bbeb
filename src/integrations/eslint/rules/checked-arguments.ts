import ts from 'typescript';
import { type ClassModel, hasRules, isOurClass, nameOfClass } from '../classes.js';
import { decorationOf, isOurs, type Use } from '../decorators.js';
import { type Held, heldBy, leafOf, NOTHING } from '../held.js';
import { emitsMetadata, namesItsType } from '../metadata.js';
import { libraryOf, OURS } from '../packages.js';
import { Project } from '../project.js';
import { type Change, defineRule, type Finding } from '../rule.js';
import { spell } from '../spelling.js';
import { includesFlag, insertAt, replacement } from '../syntax.js';

const MOST_TYPES = 200;

/** Nest's decorators for what a client sends. */
const FROM_CLIENT = ['Body', 'Query', 'Param', 'Headers', 'Cookies', 'Payload', 'MessageBody'];

/** Those that the app's source declares, as in `{ lines: Line[] }`. */
const ownProperties = (type: ts.Type): ts.Symbol[] =>
  type
    .getProperties()
    .filter(({ valueDeclaration }) => valueDeclaration && !libraryOf(valueDeclaration.getSourceFile()));

/** The classes with rules that a type has within it, or is made from. */
function classesIn(type: ts.Type, project: Project, seen = new Set<ts.Type>()): ClassModel[] {
  // A generic type can hold ever new forms of itself.
  if (seen.has(type) || seen.size > MOST_TYPES) return [];
  seen.add(type);
  const own = project.classes.of(type);
  if (own) return hasRules(own) ? [own] : [];
  const parts = [
    ...(type.isUnionOrIntersection() ? type.types : []),
    ...(type.aliasTypeArguments ?? []),
    ...('target' in type && type.flags & ts.TypeFlags.Object ? ((type as ts.TypeReference).typeArguments ?? []) : []),
    ...[type.getNumberIndexType(), type.getStringIndexType(), type.getConstraint()].flatMap((it) => it ?? []),
    ...ownProperties(type).map((it) => project.checker.getTypeOfSymbol(it)),
  ];
  // An alias of `Partial<Order>` keeps no trace of the class but where its properties are declared.
  const homes = type.getProperties().flatMap((it) => project.classes.at(it.declarations?.[0]?.parent) ?? []);
  return [...parts.flatMap((part) => classesIn(part, project, seen)), ...homes.filter(hasRules)];
}

/** A pipe or a schema checks it, unless that too goes by the argument's type. */
function hasOwnCheck(use: Use, parameter: ts.ParameterDeclaration, { expressions }: Project): boolean {
  const method = parameter.parent;
  const around = [method, method.parent].flatMap((it) => decorationOf(it, expressions).uses);
  const pipes = [...use.args, ...around.filter(({ name }) => name === 'UsePipes').flatMap(({ args }) => args)];
  return pipes.some(({ node }) => {
    const isMade = ts.isNewExpression(node);
    const isTold = isMade && !!expressions.member(node.arguments?.[0] && { node: node.arguments[0] }, 'expectedType');
    const goesByType = /^(?:Validation|Mapper)Pipe$/.test(
      expressions.originOf({ node: isMade ? node.expression : node })?.name ?? '',
    );
    return expressions.text({ node }) === undefined && (isTold || !goesByType);
  });
}

/** `@Mapped([Line])` reads the body alone, as `@Body()` does. */
function asMappedList(
  { call, args, name }: Use,
  parameter: ts.ParameterDeclaration,
  held: Held,
  project: Project,
): Change | undefined {
  const leaf = leafOf(held);
  const owner = project.classes.at(parameter.parent.parent);
  const isPlainBody = name === 'Body' && !args.length;
  const isListOfOurs = held.kind === 'list' && leaf.kind === 'class' && isOurClass(leaf.model);
  // It would refuse a request with no body, and an item that is null.
  const takesNothing = parameter.initializer ?? [held, leaf].some(({ type }) => includesFlag(type, NOTHING));
  if (!call || !owner || !isPlainBody || !isListOfOurs || takesNothing) return undefined;
  return (imports) => {
    const list = spell(held, { project, imports, owner });
    const mapped = imports.ours('Mapped', call, `${OURS}/nestjs`);
    return list ? [replacement(call.expression, mapped), insertAt(call.arguments.pos, list)] : undefined;
  };
}

function checkErased(use: Use, parameter: ts.ParameterDeclaration, project: Project): Finding[] {
  const held = heldBy(project.checker.getTypeAtLocation(parameter), project);
  const [model] = classesIn(held.type, project);
  if (!model || hasOwnCheck(use, parameter, project)) return [];
  if (emitsMetadata(project) && namesItsType(parameter.type, held, project)) return [];
  const name = nameOfClass(model);
  const why = emitsMetadata(project)
    ? 'its type names no class at run time'
    : 'the project emits no decorator metadata';
  const advice =
    held.kind === 'list'
      ? `For a body that is a list, write @Mapped([${name}]).`
      : `Give it a class as its type, such as ${name} or one that extends partialOf(${name}), and import that as a value.`;
  const fix = asMappedList(use, parameter, held, project);
  return [{ node: parameter.name, message: `Nothing checks this argument: ${why}. ${advice}`, fix }];
}

/** What `@Mapped` gives must be what the argument's type says. */
function checkMapped({ args }: Use, parameter: ts.ParameterDeclaration, project: Project): Finding[] {
  const { checker, classes, expressions } = project;
  const held = heldBy(checker.getTypeAtLocation(parameter), project);
  const finding = (message: string): Finding[] => [{ node: parameter.name, message }];
  const [item] = expressions.items(args[0]) ?? [];
  const model = classes.named(item ?? args[0]);
  const hasTarget = model || item || expressions.ourCall(args[0]) || args.length > 1;
  if (expressions.member(args.at(-1), 'result')) return [];
  if (!hasTarget && !(emitsMetadata(project) && namesItsType(parameter.type, held, project)))
    return finding(
      'The class of this argument is not known at run time. Name it: @Mapped(TheClass), or @Mapped([TheClass]).',
    );
  if (!model || model.node.typeParameters || held.kind === 'json') return [];
  const declared = item && held.kind === 'list' ? held.item : held;
  const fits = !!item === (held.kind === 'list') && checker.isTypeAssignableTo(model.type, declared.type);
  return fits
    ? []
    : finding(`@Mapped gives ${nameOfClass(model)}${item ? '[]' : ''}, which is not the type of this argument.`);
}

export const checkedArguments = defineRule({
  description: 'An argument of a NestJS handler is checked, and has the type that it is mapped to.',
  isFixable: true,
  check(node, project) {
    if (!ts.isParameter(node)) return [];
    return decorationOf(node, project.expressions).uses.flatMap((use) => {
      if (!use.call) return [];
      if (isOurs(use)) return use.name === 'Mapped' ? checkMapped(use, node, project) : [];
      return use.library.startsWith('@nestjs/') && FROM_CLIENT.includes(use.name)
        ? checkErased(use, node, project)
        : [];
    });
  },
});
