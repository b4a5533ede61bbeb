import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin, type TestProjectConfiguration } from 'vitest/config';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const nest11: Plugin = {
  name: 'nest11',
  enforce: 'pre',
  resolveId: (id) => (id.startsWith('@nestjs/') ? createRequire(here('test/nest11/package.json')).resolve(id) : null),
};

const NO_BEHAVIOUR = ['test/package/**', 'test/matrix/**', '**/node_modules/**'];

/** These change what a process shares: the clock, the time zone, the global handlers or a module. */
const ISOLATED = [
  'test/constraints/built-in.test.ts',
  'test/examples/*.test.ts',
  'test/handlers/*.test.ts',
  'test/plan/*.test.ts',
  'test/properties/{engines,every-rule,quick-ways}.test.ts',
  'test/types/dates.test.ts',
];

/** These are slow, and are about what lies before or around the engine, or compare the two themselves. */
const ONE_ENGINE = [
  'test/examples/**',
  'test/handlers/databases.test.ts',
  'test/integrations/nestjs/{client,gradual}.test.ts',
  'test/properties/engines.test.ts',
  'test/sources/clients.test.ts',
];

/** Most files share their processes, since loading the source and NestJS takes longer than their tests do. */
function behaviour(name: string, skipped: string[] = [], setupFiles: string[] = []): TestProjectConfiguration[] {
  const exclude = [...NO_BEHAVIOUR, ...skipped];
  const shared = { include: ['test/**/*.test.ts'], exclude: [...exclude, ...ISOLATED], isolate: false };
  return [
    { extends: true, test: { name, setupFiles, ...shared } },
    { extends: true, test: { name: `${name}-isolated`, setupFiles, include: ISOLATED, exclude } },
  ];
}

export default defineConfig({
  resolve: {
    alias: [
      { find: /^param-mapper$/, replacement: here('src/index.ts') },
      { find: /^param-mapper\/filters$/, replacement: here('src/filters/index.ts') },
      { find: /^param-mapper\/(\w+)$/, replacement: here('src/integrations/$1/index.ts') },
    ],
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: '100%',
    provide: { nestFolder: 'node_modules/@nestjs/common', nestVersion: '^12' },
    coverage: { include: ['src'], reporter: ['text'], skipFull: true },
    projects: [
      ...behaviour('compiler'),
      ...behaviour('interpreter', ONE_ENGINE, ['test/support/bar-code-generation.ts']),
      {
        extends: true,
        plugins: [nest11],
        test: {
          name: 'nest11',
          isolate: false,
          provide: { nestFolder: 'test/nest11/node_modules/@nestjs/common', nestVersion: '^11' },
          include: ['test/integrations/nestjs/*.test.ts'],
        },
      },
      // These run the built package, or the compiler, in processes of their own.
      {
        extends: true,
        test: { name: 'package', include: ['test/package/*.test.ts'] },
      },
    ],
  },
});
