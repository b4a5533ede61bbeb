import ts from 'typescript';
import { Classes, type ClassModel, isOurClass, type Member } from './classes.js';
import { Expressions, type Written } from './expressions.js';
import { libraryOf } from './packages.js';
import { isVague, keyOf, nodesIn } from './syntax.js';

/** The handlers that the app's source has. */
interface Handlers {
  /** The names that they are registered under; none if those cannot all be seen. */
  readonly names: ReadonlySet<string> | undefined;
  /** The classes that they give as their `type`. */
  readonly types: ReadonlySet<ClassModel>;
}

const projects = new WeakMap<ts.Program, Project>();

/** What the rules share about one program. What takes all of its files is found when it is first asked for. */
export class Project {
  readonly checker: ts.TypeChecker;
  readonly options: ts.CompilerOptions;
  readonly expressions: Expressions;
  readonly classes: Classes;
  #nodes: ts.Node[] | undefined;
  #models: ClassModel[] | undefined;
  #handlers: Handlers | undefined;

  static of(program: ts.Program): Project {
    if (!projects.has(program)) projects.set(program, new Project(program));
    return projects.get(program) as Project;
  }

  private constructor(private readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
    this.options = program.getCompilerOptions();
    this.expressions = new Expressions(this.checker);
    this.classes = new Classes(this.checker, this.expressions);
  }

  /** Without `strictNullChecks`, types say nothing of `null` and `undefined`. */
  get knowsNull(): boolean {
    return this.checker.getNullableType(this.checker.getStringType(), ts.TypeFlags.Null).isUnion();
  }

  get allClasses(): readonly ClassModel[] {
    return (this.#models ??= this.#allNodes().flatMap((node) => this.classes.at(node) ?? []));
  }

  get handlers(): Handlers {
    return (this.#handlers ??= this.#findHandlers());
  }

  subclassesOf(model: ClassModel): ClassModel[] {
    return this.allClasses.filter(({ ancestors }) => ancestors.includes(model));
  }

  /** The class that this node declares, if one of our decorators is on it or on an ancestor. */
  ourClassAt(node: ts.Node): ClassModel | undefined {
    const model = this.classes.at(node);
    return model && isOurClass(model) ? model : undefined;
  }

  typeOfMember({ type }: ClassModel, { key, node }: Member): ts.Type {
    const symbol = type.getProperty(key);
    return symbol ? this.checker.getTypeOfSymbol(symbol) : this.checker.getTypeAtLocation(node);
  }

  #allNodes(): ts.Node[] {
    const isOfUse = (node: ts.Node): boolean =>
      ts.isClassLike(node) || ts.isCallExpression(node) || ts.isObjectLiteralExpression(node) || isKnownHandlers(node);
    const files = this.program.getSourceFiles().filter((file) => !libraryOf(file));
    return (this.#nodes ??= files.flatMap((file) => nodesIn(file).filter(isOfUse)));
  }

  #findHandlers(): Handlers {
    const nodes = this.#allNodes();
    const registries = nodes
      .flatMap((node) => this.#registryIn(node) ?? [])
      .map((it) => this.checker.getTypeAtLocation(it));
    const hasHiddenNames = registries.some((type) => isVague(type) || type.getStringIndexType());
    const registered = registries.flatMap((type) => type.getProperties());
    const written = nodes.flatMap((node) => this.classes.named(typeOfHandler(node)) ?? []);
    return {
      names: hasHiddenNames ? undefined : new Set(registered.map(({ name }) => name)),
      types: new Set([...written, ...registered.flatMap((it) => this.#classGivenBy(it) ?? [])]),
    };
  }

  /** A handler that a function has made shows its class only in its own type. */
  #classGivenBy(handler: ts.Symbol): ClassModel | undefined {
    const member = this.checker.getTypeOfSymbol(handler).getProperty('type');
    const [signature] = member
      ? this.checker.getTypeOfSymbol(member).getNonNullableType().getConstructSignatures()
      : [];
    return signature && this.classes.of(signature.getReturnType());
  }

  /** What holds handlers by their names: the argument of `registerHandlers`, an option `handlers`, or `KnownHandlers`. */
  #registryIn(node: ts.Node): ts.Node | undefined {
    if (isKnownHandlers(node)) return node;
    if (ts.isCallExpression(node))
      return this.expressions.ourCall({ node })?.name === 'registerHandlers' ? node.arguments[0] : undefined;
    if (!ts.isObjectLiteralExpression(node)) return undefined;
    const option = node.properties.find((it) => keyOf(it) === 'handlers');
    return option && this.expressions.member({ node }, 'handlers')?.node;
  }
}

const isKnownHandlers = (node: ts.Node): boolean =>
  ts.isInterfaceDeclaration(node) && node.name.text === 'KnownHandlers';

function typeOfHandler(node: ts.Node): Written | undefined {
  const members: readonly ts.NamedDeclaration[] =
    (ts.isObjectLiteralExpression(node) && node.properties) || (ts.isClassLike(node) && node.members) || [];
  if (!members.some((it) => ['load', 'loadMany', 'fields'].includes(keyOf(it) ?? ''))) return undefined;
  const { initializer } = (members.find((it) => keyOf(it) === 'type') ?? {}) as { initializer?: ts.Expression };
  return initializer && { node: initializer };
}
