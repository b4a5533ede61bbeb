import type { ESLint, Linter, Rule } from 'eslint';
import { checkedArguments } from './rules/checked-arguments.js';
import { fittingConstraints } from './rules/fitting-constraints.js';
import { knownNames } from './rules/known-names.js';
import { matchingDeclaration } from './rules/matching-declaration.js';
import { noUnmappedProperty } from './rules/no-unmapped-property.js';
import { partialResult } from './rules/partial-result.js';
import { requiredContext } from './rules/required-context.js';

const PREFIX = 'param-mapper';

/** The rules, by name. */
export const rules: Record<string, Rule.RuleModule> = {
  'matching-declaration': matchingDeclaration,
  'no-unmapped-property': noUnmappedProperty,
  'known-names': knownNames,
  'fitting-constraints': fittingConstraints,
  'checked-arguments': checkedArguments,
  'partial-result': partialResult,
  'required-context': requiredContext,
};

/** The plugin's name, for ESLint. */
export const meta = { name: `${PREFIX}/eslint`, namespace: PREFIX };

const recommended: Linter.Config = {
  name: `${PREFIX}/recommended`,
  files: ['**/*.{ts,tsx,mts,cts}'],
  rules: Object.fromEntries(Object.keys(rules).map((name) => [`${PREFIX}/${name}`, 'error'])),
};

/** `recommended` turns on every rule for TypeScript files. It needs typescript-eslint's type information. */
export const configs: { recommended: Linter.Config } = { recommended };

/** The plugin. */
const plugin: ESLint.Plugin & { configs: typeof configs } = { meta, rules, configs };
recommended.plugins = { [PREFIX]: plugin };

export default plugin;
