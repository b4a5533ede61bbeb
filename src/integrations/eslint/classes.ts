// A class as its source and that of its ancestors declare it.
import ts from 'typescript';
import { type Decoration, decorationOf, hasUse, isOurs, joined, ourUses } from './decorators.js';
import { Expressions, type Written } from './expressions.js';
import { libraryOf } from './packages.js';
import { decoratorsOf, hasModifier, includesFlag, isAssignment, isOptional, isVague, keyOf } from './syntax.js';

export type MemberNode = ts.PropertyDeclaration | ts.AccessorDeclaration | ts.MethodDeclaration;

/** A property, with the decorators of all the classes that declare it, the eldest first. */
export interface Member extends Decoration {
  readonly key: string;
  /** Its last declaration. */
  readonly node: MemberNode;
  /** `partialOf` or the like has made it optional. */
  readonly isPartial: boolean;
  readonly hasDefault: boolean;
}

export interface ClassModel extends Decoration {
  readonly node: ts.ClassLikeDeclaration;
  readonly type: ts.Type;
  readonly members: ReadonlyMap<string, Member>;
  /** A decorator on it or on an ancestor may do anything to its own properties. A compiled ancestor cannot. */
  readonly hasUnseenDecorator: boolean;
  /** The classes that it has members or decorators from. */
  readonly ancestors: readonly ClassModel[];
}

const isMemberNode = (node: ts.Node): node is MemberNode =>
  (ts.isPropertyDeclaration(node) || ts.isAccessor(node) || ts.isMethodDeclaration(node)) &&
  !hasModifier(node, ts.ModifierFlags.Static);

/** Whether a request can set it. */
export const isRead = (member: Member): boolean =>
  member.uses.some(isOurs) ||
  hasUse(member, 'class-validator') ||
  hasUse(member, 'class-transformer', 'Type', 'Expose', 'Transform') ||
  hasUse(member, '@nestjs/graphql', 'Field');

export const isOurClass = (model: ClassModel): boolean =>
  [model, ...model.members.values()].some(({ uses }) => uses.some(isOurs));

/** Whether it can be mapped, be it by another library's decorators. */
export const hasRules = (model: ClassModel): boolean =>
  model.isUncertain || [...model.members.values()].some((it) => it.isUncertain || isRead(it));

export const nameOfClass = ({ node }: ClassModel): string => node.name?.text ?? 'This class';

/** Only a statement that always runs counts. */
function isSetByConstructor({ parent }: MemberNode, key: string): boolean {
  const constructors = (parent as ts.ClassLikeDeclaration).members.filter(ts.isConstructorDeclaration);
  const statements = constructors.flatMap(({ body }) => body?.statements.filter(ts.isExpressionStatement) ?? []);
  return statements.some(({ expression }) => isAssignment(expression) && expression.left.getText() === `this.${key}`);
}

/** Of a getter and a setter, the one with the decorators stands for both. */
const isOtherHalf = (node: MemberNode, known: Member | undefined): boolean =>
  known?.node.parent === node.parent && !decoratorsOf(node).length;

export class Classes {
  readonly #known = new Map<ts.Node, ClassModel | undefined>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly expressions: Expressions,
  ) {}

  at(node: ts.Node | undefined): ClassModel | undefined {
    if (!node || !ts.isClassLike(node)) return undefined;
    if (!this.#known.has(node)) {
      // A class that extends itself does not compile, but is linted all the same.
      this.#known.set(node, undefined);
      this.#known.set(node, this.#read(node));
    }
    return this.#known.get(node);
  }

  /** The class that has instances of this type. */
  of(type: ts.Type): ClassModel | undefined {
    return this.at(type.getSymbol()?.valueDeclaration);
  }

  /** The class that an expression names. */
  named(written: Written | undefined): ClassModel | undefined {
    const instance = written && this.expressions.typeOf(written).getConstructSignatures()[0]?.getReturnType();
    return instance && this.of(instance);
  }

  #read(node: ts.ClassLikeDeclaration): ClassModel {
    const { symbol } = this.checker.getTypeAtLocation(node);
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    const bases = type.isClassOrInterface() ? this.checker.getBaseTypes(type) : [];
    const members = new Map<string, Member>();
    const parents = new Set(bases.flatMap((base) => this.of(base) ?? []));

    // The type of `partialOf`, of its like and of a mixin still knows where each of its properties was declared.
    for (const property of bases.flatMap((base) => base.getProperties())) {
      for (const parent of property.declarations?.flatMap((it) => this.at(it.parent) ?? []) ?? []) {
        const member = (bases.map((base) => this.of(base))[0] ?? parent).members.get(property.name);
        if (!member) continue;
        const isPartial = member.isPartial || (isOptional(property) && !member.node.questionToken);
        parents.add(parent);
        members.set(member.key, { ...member, isPartial, hasDefault: member.hasDefault && !isPartial });
      }
    }

    const library = libraryOf(node.getSourceFile());
    const hidden = { uses: [], isUncertain: !!library?.mayUseOurs };
    for (const own of node.members.filter(isMemberNode)) {
      const key = keyOf(own);
      if (key !== undefined && !isOtherHalf(own, members.get(key)))
        members.set(key, this.#member(own, key, members.get(key), hidden));
    }
    const ancestors = [...new Set([...parents].flatMap((it) => [...it.ancestors, it]))];
    const own = decorationOf(node, this.expressions);
    // A decorator on the class that uses `Param` puts it on properties which we cannot name.
    const hasUnseenDecorator =
      own.isUncertain || ourUses(own, 'Param').length > 0 || ancestors.some((it) => it.hasUnseenDecorator);
    const { uses, isUncertain } = joined([...parents, hidden, own]);
    return {
      uses,
      isUncertain: isUncertain || hasUnseenDecorator || bases.some(isVague),
      hasUnseenDecorator,
      node,
      type,
      members,
      ancestors,
    };
  }

  #member(node: MemberNode, key: string, inherited: Member | undefined, hidden: Decoration): Member {
    const initializer = ts.isPropertyDeclaration(node) ? node.initializer : undefined;
    const keepsDefault = !ts.isPropertyDeclaration(node) || hasModifier(node, ts.ModifierFlags.Ambient);
    const hasOwnDefault =
      !!initializer && !includesFlag(this.checker.getTypeAtLocation(initializer), ts.TypeFlags.Undefined);
    return {
      ...joined([...(inherited ? [inherited] : []), hidden, decorationOf(node, this.expressions)]),
      key,
      node,
      isPartial: !!inherited?.isPartial,
      hasDefault: hasOwnDefault || isSetByConstructor(node, key) || (keepsDefault && !!inherited?.hasDefault),
    };
  }
}
