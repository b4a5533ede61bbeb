// Each folder of src, with those that it may import from. docs/architecture.md gives the reasons.
const RULES = ['errors', 'types', 'filters', 'constraints', 'handlers'];
const RUNNING = [...RULES, 'sources', 'plan'];
const LAYERS = {
  errors: [],
  types: ['errors'],
  filters: ['errors', 'types'],
  constraints: ['errors', 'types'],
  handlers: ['errors', 'types', 'constraints'],
  sources: ['errors', 'types'],
  foreign: [...RULES, 'sources'],
  decorators: [...RULES, 'foreign'],
  plan: [...RULES, 'sources', 'foreign', 'decorators'],
  waiting: RUNNING,
  engine: [...RUNNING, 'waiting'],
  shapes: [...RUNNING, 'waiting', 'engine'],
  planner: [...RUNNING, 'foreign', 'decorators', 'shapes'],
  result: [...RUNNING, 'engine', 'shapes'],
  mapper: [...RUNNING, 'decorators', 'waiting', 'engine', 'shapes', 'planner', 'result'],
};

// A plan holds shapes and a run holds its waiting work, so these may name a type from a folder above them.
const TYPES_FROM_ABOVE = { plan: ['shapes'], waiting: ['engine'], engine: ['shapes'] };

const layering = Object.entries(LAYERS).map(([layer, allowed]) => {
  const barred = [...Object.keys(LAYERS), 'integrations'].filter(
    (other) => other !== layer && !allowed.includes(other),
  );
  const patterns = [
    ...barred.map((other) => ({
      regex: `^(\\.\\./)+${other}/`,
      message: `${layer} may import only from: ${allowed.join(', ')}.`,
      allowTypeImports: !!TYPES_FROM_ABOVE[layer]?.includes(other),
    })),
    { regex: '^(node:|@nestjs/|class-validator)', message: 'The root imports no Node built-in and no framework.' },
    ...(layer === 'foreign' ? [] : [{ regex: '^class-transformer', message: 'Other libraries stay in foreign/.' }]),
  ];
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

module.exports = {
  root: true,
  ignorePatterns: ['**/dist/**', 'coverage/**', 'test/package/out/**'],
  env: { node: true, es2023: true },
  parser: '@typescript-eslint/parser',
  extends: ['eslint:recommended', 'plugin:@typescript-eslint/recommended'],
  rules: {
    '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    // Users add to the Known… interfaces.
    '@typescript-eslint/no-empty-object-type': ['error', { allowWithName: '^Known' }],
  },
  overrides: [
    { files: ['*.ts'] },
    {
      files: ['src/**/*.ts'],
      plugins: ['import-x'],
      settings: {
        'import-x/extensions': ['.ts'],
        'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
        'import-x/resolver-next': [
          require('eslint-plugin-import-x').createNodeResolver({ extensionAlias: { '.js': ['.ts'] } }),
        ],
      },
      rules: {
        'import-x/no-cycle': ['error', { ignoreExternal: true }],
        '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
        'max-lines': ['error', 250],
      },
    },
    { files: ['*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
    ...layering,
  ],
};
