// Each folder of src, with those that it may import from. docs/architecture.md gives the reasons.
const RULES = ['errors', 'types', 'filters', 'constraints', 'handlers'];
const RUNNING = [...RULES, 'sources', 'waiting', 'plan'];
const SHAPES = [...RUNNING, 'engine', 'shapes'];
const LAYERS = {
  errors: [],
  types: ['errors'],
  filters: ['errors', 'types'],
  constraints: ['errors', 'types'],
  handlers: ['errors', 'types', 'constraints'],
  decorators: RULES,
  sources: ['errors', 'types'],
  waiting: ['errors', 'sources'],
  plan: [...RULES, 'sources', 'waiting'],
  engine: RUNNING,
  shapes: [...RUNNING, 'engine'],
  'engine/compiler': SHAPES,
  planner: [...SHAPES, 'decorators'],
  result: SHAPES,
  foreign: [...SHAPES, 'decorators', 'planner'],
  mapper: [...SHAPES, 'engine/compiler', 'decorators', 'planner', 'result'],
};

const layering = Object.entries(LAYERS).map(([layer, allowed]) => {
  const barred = [...Object.keys(LAYERS), 'integrations'].filter(
    (other) => other !== layer && !allowed.includes(other),
  );
  const patterns = [
    ...barred.map((other) => ({
      regex: `^(\\.\\.?/)+${other.replace(/^engine\//, '(engine/)?')}/`,
      message: `${layer} may import only from: ${allowed.join(', ')}.`,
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
