// Follows a partial instance, within its file, to where it is taken for a whole one.
import ts from 'typescript';
import { Project } from './project.js';
import { includesFlag, isAssignment, isOptional, isVague, isWrapper, keyOf, nodesIn, variantsOf } from './syntax.js';

/** What an expression gives: the instance itself, or a result that has it. */
export type Form = 'instance' | 'result';

const { SyntaxKind } = ts;
const TESTS = [
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
];

/** Whether the type says that this property is always there. */
export function promises(type: ts.Type, key: string, { checker }: Project): boolean {
  const symbol = checker.getNonNullableType(type).getProperty(key);
  const held = symbol && checker.getTypeOfSymbol(symbol);
  return !!held && !isOptional(symbol) && !isVague(held) && !includesFlag(held, ts.TypeFlags.Undefined);
}

/** Whether the code around it asks if it is there. */
function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return TESTS.includes(parent.operatorToken.kind);
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === SyntaxKind.ExclamationToken;
  return ts.isIfStatement(parent) || ts.isTypeOfExpression(parent) || ts.isOptionalChain(parent);
}

export class PartialUses {
  /** Each has the `key` that is read there, or none if the instance is used as a whole. */
  readonly #suspects: { readonly node: ts.Node; readonly key?: string }[] = [];
  /** The author knows that these may be absent. */
  readonly #tested = new Set<string>();
  readonly #seen = new Set<ts.Node>();

  /** `keys` are the properties that may be absent, though the class's type does not say so. */
  constructor(
    private readonly keys: readonly string[],
    private readonly project: Project,
  ) {}

  get misuse(): ts.Node | undefined {
    return this.#suspects.find(({ key }) => key === undefined || !this.#tested.has(key))?.node;
  }

  /** Whether this type says that more is there than may be. */
  overstates(given: ts.Type, form: Form): boolean {
    const { checker } = this.project;
    return variantsOf(checker.getAwaitedType(given) ?? given).some((type) => {
      const value = form === 'result' ? type.getProperty('value') : undefined;
      const instance = value ? checker.getTypeOfSymbol(value) : type;
      return this.keys.some((key) => promises(instance, key, this.project));
    });
  }

  follow(node: ts.Node, form: Form): void {
    const { parent } = node;
    const { checker, expressions } = this.project;
    if (ts.isAssertionExpression(parent)) return this.#expect(checker.getTypeAtLocation(parent), node, form);
    if (ts.isAwaitExpression(parent) || isWrapper(parent)) return this.follow(parent, form);
    if (ts.isPropertyAccessExpression(parent)) return this.#member(parent, form);
    if (ts.isVariableDeclaration(parent)) return this.#declared(parent, form);
    if (ts.isCallExpression(parent)) return this.#expect(this.#takenBy(parent, node as ts.Expression), node, form);
    if (ts.isElementAccessExpression(parent))
      return this.#read(parent, expressions.text({ node: parent.argumentExpression }) ?? '');
    if (ts.isSpreadAssignment(parent)) return this.#spread(parent.parent, form);
    const variable = isAssignment(parent) && parent.right === node && expressions.declarationOf(parent.left);
    if (variable && ts.isVariableDeclaration(variable) && !variable.initializer) return this.#declared(variable, form);
    if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.InKeyword)
      return void this.#tested.add(expressions.text({ node: parent.left }) ?? '');
    const expected = checker.getContextualType(node as ts.Expression);
    // With no stated type, whoever gets it is told that it is whole.
    const isReturned = ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
    if (isReturned && !expected) this.#suspects.push({ node });
    else this.#expect(expected, node, form);
  }

  /** Another object that is spread beside it may fill in anything. */
  #spread(object: ts.ObjectLiteralExpression, form: Form): void {
    if (object.properties.filter(ts.isSpreadAssignment).length > 1) return;
    const given = object.properties.map(keyOf);
    const rest = new PartialUses(
      this.keys.filter((key) => !given.includes(key)),
      this.project,
    );
    rest.follow(object, form);
    if (rest.keys.length && rest.misuse) this.#suspects.push({ node: rest.misuse });
  }

  #expect(type: ts.Type | undefined, node: ts.Node, form: Form): void {
    if (type && this.overstates(type, form)) this.#suspects.push({ node });
  }

  /** What a generic function takes is inferred from this very argument, so there its constraint counts. */
  #takenBy(call: ts.CallExpression, argument: ts.Expression): ts.Type | undefined {
    const { checker } = this.project;
    const declaration = checker.getResolvedSignature(call)?.getDeclaration();
    if (!declaration?.typeParameters) return checker.getContextualType(argument);
    const parameter = declaration.parameters[call.arguments.indexOf(argument)];
    const declared = parameter && checker.getTypeAtLocation(parameter);
    return declared?.isTypeParameter() ? declared.getConstraint() : declared;
  }

  #firstTakenBy(callback: ts.Expression): ts.Type | undefined {
    const { checker } = this.project;
    const parameter = checker.getTypeAtLocation(callback).getCallSignatures()[0]?.parameters[0];
    return parameter && checker.getTypeOfSymbol(parameter);
  }

  #member(access: ts.PropertyAccessExpression, form: Form): void {
    const { parent, name } = access;
    if (name.text === 'then' && ts.isCallExpression(parent)) {
      const [callback] = parent.arguments;
      const parameter = callback && ts.isFunctionLike(callback) ? callback.parameters[0] : undefined;
      if (parameter) this.#declared(parameter, form);
      else if (callback) this.#expect(this.#firstTakenBy(callback), callback, form);
    } else if (form === 'instance') this.#read(access, name.text);
    else if (name.text === 'value') this.follow(access, 'instance');
  }

  #read(node: ts.Expression, key: string): void {
    if (!this.keys.includes(key)) return;
    if (isTested(node)) this.#tested.add(key);
    const expected = this.project.checker.getContextualType(node);
    const isSet = isAssignment(node.parent) && node.parent.left === node;
    const takesAbsence = !!expected && (isVague(expected) || includesFlag(expected, ts.TypeFlags.Undefined));
    if (!isSet && !takesAbsence) this.#suspects.push({ node, key });
  }

  #declared({ name, type }: ts.VariableDeclaration | ts.ParameterDeclaration, form: Form): void {
    if (type) this.#expect(this.project.checker.getTypeFromTypeNode(type), type, form);
    else this.#bound(name, form);
  }

  #bound(name: ts.BindingName, form: Form): void {
    if (this.#seen.has(name) || ts.isArrayBindingPattern(name)) return;
    this.#seen.add(name);
    if (ts.isIdentifier(name)) for (const use of this.#usesOf(name)) this.follow(use, form);
    else for (const element of name.elements) this.#element(element, form);
  }

  #element({ name, propertyName, dotDotDotToken, initializer }: ts.BindingElement, form: Form): void {
    const key = keyOf({ name: propertyName ?? name }) ?? '';
    if (dotDotDotToken) return this.#bound(name, form);
    if (form === 'result') return key === 'value' ? this.#bound(name, 'instance') : undefined;
    if (initializer || !this.keys.includes(key)) return;
    if (ts.isIdentifier(name)) for (const use of this.#usesOf(name)) this.#read(use, key);
    else this.#suspects.push({ node: name });
  }

  #usesOf(name: ts.Identifier): ts.Identifier[] {
    const alike = nodesIn(name.getSourceFile())
      .filter(ts.isIdentifier)
      .filter((it) => it !== name && it.text === name.text);
    return alike
      .filter((it) => this.project.expressions.declarationOf(it) === name.parent)
      .sort((a, b) => a.pos - b.pos);
  }
}
