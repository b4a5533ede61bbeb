// The libraries' decorators that a decorator comes to, through any of the app's own.
import ts from 'typescript';
import { Expressions, type LibraryCall, within, type Written } from './expressions.js';
import { OURS } from './packages.js';
import { decoratorsOf, isAssignment } from './syntax.js';

/** One use of a library's decorator. */
export interface Use extends LibraryCall {
  /** The decorator as it stands in the class. */
  readonly decorator: ts.Decorator;
  /** Its call, if that is the decorator itself and so can be rewritten. */
  readonly call: ts.CallExpression | undefined;
}

export interface Decoration {
  readonly uses: readonly Use[];
  /** It may do more than its `uses` say, or not all of that. */
  readonly isUncertain: boolean;
}

const OUR_DECORATORS = new Set(
  'Param Fields Filter Constraint RequiredIf RequiredWith OnlyIf AllowIf Dto RequireSome RequireTogether Mapped'.split(
    ' ',
  ),
);

export const isOurs = ({ library }: Use): boolean => library === OURS;

export const ourUses = ({ uses }: Decoration, ...names: string[]): Use[] =>
  uses.filter((use) => isOurs(use) && names.includes(use.name));

export const hasUse = ({ uses }: Decoration, library: string, ...names: string[]): boolean =>
  uses.some((use) => use.library === library && (!names.length || names.includes(use.name)));

export const joined = (parts: readonly Decoration[]): Decoration => ({
  uses: [...new Set(parts.flatMap(({ uses }) => uses))],
  isUncertain: parts.some(({ isUncertain }) => isUncertain),
});

const isChoice = (node: ts.Node): boolean =>
  ts.isIfStatement(node) ||
  ts.isConditionalExpression(node) ||
  ts.isSwitchStatement(node) ||
  (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken) ||
  isAssignment(node);

type Body = ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction | ts.MethodDeclaration;

const isBody = (node: ts.Node | undefined): node is Body => !!node && ts.isFunctionLike(node) && !!(node as Body).body;

class Reader {
  readonly uses: Use[] = [];
  /** It has met a decorator that cannot be looked into. */
  isHidden = false;
  hasChoices = false;
  readonly #entered = new Set<ts.Node>();

  constructor(
    private readonly decorator: ts.Decorator,
    private readonly expressions: Expressions,
  ) {}

  /** Reads what gives a decorator, or is one. It says whether that could be followed. */
  read(given: Written): boolean {
    const written = this.expressions.resolve(given);
    if (!written) return true;
    const { node } = written;
    if (!ts.isCallExpression(node)) return this.#enter(written, undefined);
    const call = this.expressions.libraryCall(written);
    const args = this.expressions.listed(written, node.arguments);
    if (call) this.#add(call, node);
    if (!call || call.name === 'applyDecorators') for (const arg of args) this.#readPart(arg);
    const callee = within(written, node.expression);
    return !!call || (ts.isCallExpression(callee.node) ? this.read(callee) : this.#enter(callee, args));
  }

  /** An argument may be a decorator that is passed on. */
  #readPart(written: Written): void {
    const isSpread = ts.isSpreadElement(written.node);
    if (isSpread) this.hasChoices = true;
    for (const item of this.expressions.items(written) ?? [written])
      if (!this.read(item)) this.#search(item, item.node);
  }

  #add(call: LibraryCall, node: ts.CallExpression): void {
    if (call.library === OURS && !OUR_DECORATORS.has(call.name)) return;
    if (call.mayUseOurs || (call.library === OURS && call.args.some((it) => ts.isSpreadElement(it.node))))
      this.isHidden = true;
    const { decorator } = this;
    this.uses.push({ ...call, decorator, call: node === decorator.expression ? node : undefined });
  }

  #enter(given: Written, args: readonly Written[] | undefined): boolean {
    const written = this.expressions.resolve(given);
    if (!written) return true;
    const origin = this.expressions.originOf(written);
    if (origin) {
      this.isHidden ||= origin.mayUseOurs;
      return true;
    }
    if (ts.isCallExpression(written.node)) return this.read(written);
    const found = isBody(written.node) ? written.node : this.expressions.declarationOf(written.node);
    if (!isBody(found)) return false;
    if (this.#entered.has(found)) return true;
    const bound = new Map(written.bound);
    const isKnown = args && !args.some(({ node }) => ts.isSpreadElement(node));
    for (const [index, parameter] of isKnown ? found.parameters.entries() : []) {
      const fallback = parameter.initializer && { node: parameter.initializer };
      if (!parameter.dotDotDotToken) bound.set(parameter, args?.[index] ?? fallback);
    }
    this.#entered.add(found);
    this.#search({ ...written, bound }, found.body as ts.Node);
    return true;
  }

  #search(around: Written, node: ts.Node): void {
    this.hasChoices ||= isChoice(node);
    const isReturned =
      ts.isReturnStatement(node.parent) || (ts.isArrowFunction(node.parent) && node.parent.body === node);
    const isFollowed = ts.isCallExpression(node) || (isReturned && ts.isIdentifier(node));
    if (isFollowed) this.read(within(around, node));
    else ts.forEachChild(node, (child) => this.#search(around, child));
  }
}

function readDecorator(decorator: ts.Decorator, expressions: Expressions): Decoration {
  const reader = new Reader(decorator, expressions);
  const isFollowed = reader.read({ node: decorator.expression });
  const { uses, isHidden, hasChoices } = reader;
  return { uses, isUncertain: !isFollowed || isHidden || (hasChoices && uses.length > 0) };
}

export const decorationOf = (node: ts.Node, expressions: Expressions): Decoration =>
  joined(decoratorsOf(node).map((decorator) => readDecorator(decorator, expressions)));

/** A finding is shown where its cause is written, unless that is outside the decorator. */
export function placeOf({ node }: Written, { decorator }: Use): ts.Node {
  return ts.findAncestor(node, (it) => it === decorator) ? node : decorator;
}
