// The rules read TypeScript's own syntax tree, since they follow classes into files that ESLint has not parsed.
import type { Rule } from 'eslint';
import ts from 'typescript';
import { Imports } from './imports.js';
import { Project } from './project.js';
import { nodesIn } from './syntax.js';

/** Replaces the text from `start` to `end`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A change to the file that is linted. What it has to import is added by itself. */
export type Change = (imports: Imports) => Edit[] | undefined;

export interface Finding {
  readonly node: ts.Node;
  readonly message: string;
  readonly fix?: Change | undefined;
  /** A change that an editor offers, but that `--fix` does not make. */
  readonly suggestion?: { readonly title: string; readonly change: Change } | undefined;
}

interface Definition {
  readonly description: string;
  /** The names of its options, which are all booleans. */
  readonly flags?: readonly string[];
  readonly isFixable?: true;
  /** It is called for each node of the file. */
  check(node: ts.Node, project: Project, flags: Readonly<Record<string, boolean | undefined>>): Finding[];
}

const NO_TYPES =
  "param-mapper's lint rules need type information. Use typescript-eslint's parser, with parserOptions: { projectService: true }.";

function report(context: Rule.RuleContext, findings: readonly Finding[], newImports: () => Imports): void {
  const { sourceCode } = context;
  const fixOf =
    (edits: readonly Edit[]): Rule.ReportFixer =>
    (fixer) =>
      edits.map(({ start, end, text }) => fixer.replaceTextRange([start, end], text));
  // Fixes that import overlap, and ESLint makes only one of those in each of its ten passes. So each has all the imports.
  const shared = newImports();
  const fixes = findings.map(({ fix }) => shared.attempt(fix));

  findings.forEach(({ node, message, suggestion }, index) => {
    const fix = fixes[index];
    const own = newImports();
    const offered = own.attempt(suggestion?.change);
    context.report({
      loc: { start: sourceCode.getLocFromIndex(node.getStart()), end: sourceCode.getLocFromIndex(node.end) },
      message,
      fix: fix && fixOf([...(fix.hasImports ? shared.edits() : []), ...fix.edits]),
      suggest:
        suggestion && offered ? [{ desc: suggestion.title, fix: fixOf([...own.edits(), ...offered.edits]) }] : [],
    });
  });
}

export const defineRule = ({ description, flags = [], isFixable, check }: Definition): Rule.RuleModule => ({
  meta: {
    type: 'problem',
    docs: { description, recommended: true },
    ...(isFixable && { fixable: 'code' }),
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        properties: Object.fromEntries(flags.map((name) => [name, { type: 'boolean' }])),
        additionalProperties: false,
      },
    ],
  },
  create: (context) => ({
    Program(root) {
      const { program, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices ?? {};
      if (!program) throw new Error(NO_TYPES);
      const project = Project.of(program);
      const file: ts.SourceFile = esTreeNodeToTSNodeMap.get(root);
      if (file.isDeclarationFile) return;
      const findings = nodesIn(file).flatMap((node) => check(node, project, context.options[0] ?? {}));
      report(context, findings, () => new Imports(file, project));
    },
  }),
});
