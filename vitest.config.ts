import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vitest/config';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const nest11: Plugin = {
  name: 'nest11',
  enforce: 'pre',
  resolveId: (id) => (id.startsWith('@nestjs/') ? createRequire(here('test/nest11/package.json')).resolve(id) : null),
};

const BEHAVIOUR = {
  include: ['test/**/*.test.ts'],
  exclude: ['test/package/**', 'test/matrix/**', '**/node_modules/**'],
};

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
      { extends: true, test: { name: 'compiler', ...BEHAVIOUR } },
      {
        extends: true,
        test: {
          name: 'interpreter',
          include: BEHAVIOUR.include,
          exclude: [...BEHAVIOUR.exclude, 'test/properties/engines.test.ts'],
          setupFiles: ['test/support/bar-code-generation.ts'],
        },
      },
      {
        extends: true,
        plugins: [nest11],
        test: {
          name: 'nest11',
          provide: { nestFolder: 'test/nest11/node_modules/@nestjs/common', nestVersion: '^11' },
          include: ['test/integrations/nestjs/*.test.ts'],
        },
      },
      // These run the built package, or the compiler, in processes of their own.
      {
        extends: true,
        test: { name: 'package', include: ['test/package/*.test.ts'], globalSetup: 'test/support/build.ts' },
      },
    ],
  },
});
