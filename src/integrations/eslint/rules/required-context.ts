// `tsc` holds the calls of a `createMapper<Context>()` to their context. This holds those that take it as the option `mapper`.
import ts from 'typescript';
import { Project } from '../project.js';
import { defineRule } from '../rule.js';
import { variantsOf } from '../syntax.js';

/** The functions that run handlers, each with its options that give a context: as it is, or from a function. */
const GIVERS = new Map<string, { value?: string; function?: string }>([
  ['mapped', { function: 'context' }],
  ['toStandardSchema', { value: 'context', function: 'getContext' }],
  ['checkFields', { value: 'context' }],
]);

function optionType(options: ts.Type, name: string | undefined, { checker }: Project): ts.Type | undefined {
  const symbol = name === undefined ? undefined : options.getProperty(name);
  return symbol && checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
}

function contextOf(mapper: ts.Type | undefined, { checker }: Project): ts.Type | undefined {
  return mapper?.getSymbol()?.name === 'ContextMapper'
    ? checker.getTypeArguments(mapper as ts.TypeReference)[0]
    : undefined;
}

/** `tsc` lets a function return an object with a key too many, such as a misspelt optional one. */
function hasStrayKey(given: ts.Type, wanted: ts.Type): boolean {
  const isWrittenOut = !!((given.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral);
  const isKnown = (key: string): boolean =>
    variantsOf(wanted).some((it) => it.getProperty(key) ?? it.getStringIndexType());
  return isWrittenOut && wanted.getProperties().length > 0 && !given.getProperties().every(({ name }) => isKnown(name));
}

export const requiredContext = defineRule({
  description: 'A route or a schema gives its mapper the context that the mapper is declared with.',
  check(node, project) {
    const { checker, expressions } = project;
    const call = ts.isCallExpression(node) ? expressions.ourCall({ node }) : undefined;
    const givers = call && GIVERS.get(call.name);
    const written = givers && call.args.find((it) => expressions.typeOf(it).getProperty('mapper'));
    if (!written) return [];
    const options = expressions.typeOf(written);
    const wanted = contextOf(optionType(options, 'mapper', project), project);
    // `perRequest` may give one too.
    if (!wanted || (options.getProperty('perRequest') && !options.getProperty('context'))) return [];

    const returned = optionType(options, givers.function, project)?.getCallSignatures()[0]?.getReturnType();
    const awaited = returned && (checker.getAwaitedType(returned) ?? returned);
    // An `AsyncLocalStorage` never says that it has a store.
    const made = givers.function === 'getContext' && awaited ? checker.getNonNullableType(awaited) : awaited;
    const given = made ?? optionType(options, givers.value, project);
    if (given && checker.isTypeAssignableTo(given, wanted) && !hasStrayKey(given, wanted)) return [];
    const instead = given
      ? `but is given ${checker.typeToString(given)}`
      : `so give it the option ${Object.values(givers).join(' or ')}`;
    return [{ node, message: `This mapper needs a context of the type ${checker.typeToString(wanted)}, ${instead}.` }];
  },
});
