// It asks the library's own rules what they can judge, so that the two cannot differ.
import * as cards from '../../../constraints/cards.js';
import * as files from '../../../constraints/files/rules.js';
import * as order from '../../../constraints/order.js';
import * as sets from '../../../constraints/sets.js';
import * as sizes from '../../../constraints/sizes.js';
import { NAMED_CONSTRAINTS } from '../../../constraints/named.js';
import { patternRule, type Rule, suits } from '../../../constraints/rule.js';
import { DefinitionError } from '../../../errors/definition-error.js';
import { enumType } from '../../../types/enums.js';
import { valueTypeOf } from '../../../types/type-spec.js';
import type { ValueType } from '../../../types/value-type.js';
import { type ClassModel, hasRules, type Member } from '../classes.js';
import { ourUses, placeOf, type Use } from '../decorators.js';
import { UNKNOWN, type Written } from '../expressions.js';
import { type Held, heldBy, type Leaf, leafOf } from '../held.js';
import { constraintsIn, hasHandler, optionOf, originalOf } from '../params.js';
import { Project } from '../project.js';
import { defineRule, type Finding } from '../rule.js';
import { valueTypeFor, writtenValueType } from '../written-type.js';

const anyBound = (): number => 0;

/** Each factory, with arguments to stand in for those that cannot be seen. */
const FACTORIES: Record<string, readonly [factory: (...args: never[]) => unknown, ...standIns: unknown[]]> = {
  length: [sizes.length, 0, 0],
  minLength: [sizes.minLength, 0],
  maxLength: [sizes.maxLength, 0],
  count: [sizes.count, 0],
  distinct: [sizes.distinct, 'key'],
  range: [order.range, anyBound, anyBound],
  lt: [order.lt, anyBound],
  le: [order.le, anyBound],
  gt: [order.gt, anyBound],
  ge: [order.ge, anyBound],
  sameAs: [order.sameAs, 'key'],
  before: [order.before, 'key'],
  after: [order.after, 'key'],
  notBefore: [order.notBefore, 'key'],
  notAfter: [order.notAfter, 'key'],
  oneOf: [sets.oneOf, '', 0, 0n, false, new Date(0)],
  wordSet: [sets.wordSet, ''],
  ccNumber: [cards.ccNumber],
  fileSize: [files.fileSize, 0],
  fileType: [files.fileType, 'image/*'],
  imageSize: [files.imageSize, { minWidth: 1 }],
};

/** The built-in that a constraint is. It throws if the factory refuses its arguments. */
function builtInOf(written: Written, project: Project): Rule<unknown> | undefined {
  const { expressions } = project;
  const literal = expressions.literal(written);
  if (literal instanceof RegExp) return patternRule('pattern', literal) as Rule<unknown>;
  if (typeof literal === 'string') return NAMED_CONSTRAINTS.find(({ name }) => name === literal) as Rule<unknown>;
  const call = expressions.ourCall(originalOf(written, project));
  const [factory, ...standIns] = (call && FACTORIES[call.name]) ?? [];
  const args = call?.args.map((it) => expressions.literal(it)) ?? [];
  return factory?.(...((args.includes(UNKNOWN) ? standIns : args) as never[])) as Rule<unknown> | undefined;
}

/** What its constraints are given; `undefined` where that is not certain. */
function judgedType(member: Member, leaf: Leaf, project: Project): ValueType | 'object' | undefined {
  if (hasHandler(member, project)) return undefined;
  const spec = optionOf(member, 'type', project);
  if (leaf.kind === 'enum') return enumType({ enumOf: leaf.members.map(({ value }) => value as string | number) });
  if (leaf.kind === 'class')
    return hasRules(leaf.model) && !project.handlers.types.has(leaf.model) ? 'object' : undefined;
  if (spec) return writtenValueType(spec, project);
  return leaf.kind === 'scalar' ? valueTypeFor(leaf.name) : undefined;
}

/** The library cannot know what a handler gives, so there a misfit refuses every value. */
function missesLoaded(rule: Rule<unknown>, leaf: Leaf): boolean {
  if (leaf.kind !== 'scalar') return leaf.kind === 'class' && !!rule.kinds && !rule.wholeList && !rule.compares;
  // Text may be a decimal or a day.
  const candidates = [
    valueTypeFor(leaf.name),
    ...(leaf.name === 'String' ? ['decimal', 'day', 'time', 'month'].map(valueTypeOf) : []),
  ];
  return !candidates.some((type) => suits(rule, type));
}

/** Whether a test of the app's own is declared for another type. */
function takesOtherType(written: Written, leaf: Held, { checker, expressions }: Project): boolean {
  const given = expressions.typeOf(written);
  const definition = given.getConstructSignatures()[0]?.getReturnType() ?? given;
  const method = definition.getProperty('test');
  if (expressions.member(written, 'wholeList') || definition.getProperty('~standard')) return false;
  const [signature, ...others] = (method ? checker.getTypeOfSymbol(method) : definition).getCallSignatures();
  const [parameter] = signature?.parameters ?? [];
  if (!parameter || others.length || signature?.typeParameters || leaf.kind !== 'scalar') return false;
  const [taken, held] = [checker.getTypeOfSymbol(parameter), checker.getNonNullableType(leaf.type)];
  return !checker.isTypeAssignableTo(held, taken) && !checker.isTypeAssignableTo(taken, held);
}

function problemWith(written: Written, member: Member, held: Held, project: Project): string | undefined {
  const leaf = leafOf(held);
  const shown = project.checker.typeToString(project.checker.getNonNullableType(leaf.type));
  const misfit = `This constraint cannot judge ${member.key}, which holds ${shown}.`;
  const rule = builtInOf(written, project);
  if (!rule) return takesOtherType(written, leaf, project) ? misfit : undefined;
  const isSingle = held.kind === 'scalar' || held.kind === 'enum' || held.kind === 'class';
  if (rule.wholeList && isSingle) return `This constraint is for a list, but ${member.key} holds one value.`;
  const type = judgedType(member, leaf, project);
  if (type ? suits(rule, type) : !missesLoaded(rule, leaf)) return undefined;
  const isOfLength = rule.bounds?.on === 'length';
  if (isOfLength && held !== leaf) return `${misfit} For the number of items, use count.`;
  return isOfLength && valueTypeFor('Number') === type ? `${misfit} For its size, use range, le or ge.` : misfit;
}

function checkConstraint(written: Written, use: Use, find: () => string | undefined): Finding[] {
  const node = placeOf(written, use);
  try {
    const message = find();
    return message ? [{ node, message }] : [];
  } catch (error) {
    if (error instanceof DefinitionError) return [{ node, message: error.message }];
    throw error;
  }
}

export const fittingConstraints = defineRule({
  description: 'A constraint can judge the type of its property.',
  check(node, project) {
    const owner = project.ourClassAt(node);
    const members = [...(owner?.members.values() ?? [])].filter((it) => it.node.parent === node && !it.isUncertain);
    return members.flatMap((member) => {
      const held = heldBy(project.typeOfMember(owner as ClassModel, member), project);
      const uses = ourUses(member, 'Constraint').filter(({ decorator }) => decorator.parent === member.node);
      return uses.flatMap((use) =>
        constraintsIn(use.args, project).flatMap((it) =>
          checkConstraint(it, use, () => problemWith(it, member, held, project)),
        ),
      );
    });
  },
});
