// Installs the packed package outside the checkout, and runs the same programs under every compiler and runtime.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { chromiumPath, launchBrowser } from '../support/browser.js';
import { blocksOf } from '../support/manual.js';

const EXPECTED = {
  stated: '[true,{"id":7},"a123","2027-04-09T00:00:00.000Z",[{"qty":2}],20,null,{"smoking":false},["range"]]',
  inferred: '{"who":{"id":"7"},"when":"2027-04-09T00:00:00.000Z","email":"a@example.org","guests":3,"smoking":false}',
  foreign: '[{"name":"a!"},["per_page:min"]]',
  bodies: '[["é","2027-07-01T07:30:00.000Z",9],["€","2027-02-28T23:00:00.000Z",null]]',
  uploads: '["a.html","image/png",12000070,true,2] ["file_size"] 0',
  'both-builds': '[true,{"who":{"id":"7"},"size":2},true,["Size must be from 2 to 3."]]',
};
const NO_METADATA =
  /^DefinitionError: .*when has no known type: this compiler emits no decorator metadata\. Write @Fields/;

const checkout = process.cwd();
const scratch = mkdtempSync(join(tmpdir(), 'param-mapper-matrix-'));
after(() => rmSync(scratch, { recursive: true }));

const runIn = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();

function project(name, ...packages) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  runIn(folder, 'npm', 'install', '--no-audit', '--no-fund', '--no-bin-links', ...packages);
  cpSync('test/matrix/programs', folder, { recursive: true });
  return folder;
}

runIn(checkout, 'npm', 'pack', '--pack-destination', scratch);
const tarball = join(scratch, `param-mapper-${JSON.parse(readFileSync('package.json', 'utf8')).version}.tgz`);
const platform = `${process.platform}-${process.arch}`;
const folder = project(
  'tools',
  tarball,
  'class-validator@0.15',
  'typescript@6.0',
  'typescript5@npm:typescript@5.9',
  '@swc/core@1',
  'tsx@4',
  `@oven/bun-${platform.replace('arm64', 'aarch64')}@1`,
  ...[20, 22, 24].map((major) => `node${major}@npm:node-${platform}@${major}`),
);
const run = (...args) => runIn(folder, ...args);
const tool = (path) => join(folder, 'node_modules', path);
const bun = tool(`@oven/bun-${platform.replace('arm64', 'aarch64')}/bin/bun`);

let builds = 0;

/** Each compiler gives the command that runs a program. */
const COMPILERS = {
  tsc(options, programs, typescript = 'typescript') {
    const outDir = `out${builds++}`;
    const compilerOptions = {
      strict: true,
      target: 'ES2022',
      module: 'NodeNext',
      types: [],
      outDir,
      rootDir: '.',
      ...options,
    };
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, files: programs.map((name) => `${name}.ts`) }),
    );
    run('node', tool(`${typescript}/bin/tsc`));
    return (name) => ['node', `${outDir}/${name}.js`];
  },
  'tsc 5': (options, programs) => COMPILERS.tsc(options, programs, 'typescript5'),
  // As the Nest CLI sets it, which also makes this the CommonJS row.
  SWC({ useDefineForClassFields }, programs) {
    const { transformFileSync } = createRequire(`${folder}/`)('@swc/core');
    const transform = { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields };
    const jsc = {
      target: 'es2021',
      parser: { syntax: 'typescript', decorators: true, dynamicImport: true },
      transform,
      keepClassNames: true,
    };
    for (const name of programs) {
      writeFileSync(
        join(folder, `${name}.cjs`),
        transformFileSync(join(folder, `${name}.ts`), { jsc, module: { type: 'commonjs' }, swcrc: false }).code,
      );
    }
    return (name) => ['node', `${name}.cjs`];
  },
  tsx(options) {
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions: { target: 'ES2022', ...options } }));
    return (name) => ['node', tool('tsx/dist/cli.mjs'), `${name}.ts`];
  },
  Bun(options) {
    COMPILERS.tsx(options);
    return (name) => [bun, `${name}.ts`];
  },
};

const LEGACY = { experimentalDecorators: true };
const METADATA = { ...LEGACY, emitDecoratorMetadata: true };
const ROWS = [
  ['tsc', METADATA],
  ['tsc', LEGACY],
  ['tsc', {}],
  ['tsc 5', METADATA],
  ['tsc 5', {}],
  ['SWC', METADATA],
  ['tsx', LEGACY],
  ['tsx', {}],
  ['Bun', METADATA],
];

describe('compilers', () => {
  for (const [compiler, options] of ROWS) {
    for (const useDefineForClassFields of [true, false]) {
      it(`${compiler} with ${Object.keys(options).join(' and ') || 'standard decorators'}, useDefineForClassFields ${useDefineForClassFields}`, () => {
        const programs = ['stated', 'inferred', ...(options.experimentalDecorators ? ['foreign'] : [])];
        const commandFor = COMPILERS[compiler]({ ...options, useDefineForClassFields }, programs);
        for (const name of programs) {
          if (name === 'inferred' && options !== METADATA) assert.match(run(...commandFor(name)), NO_METADATA);
          else assert.equal(run(...commandFor(name)), EXPECTED[name]);
        }
      });
    }
  }
});

describe('runtimes', () => {
  const commandFor = COMPILERS.tsc(METADATA, ['stated', 'inferred', 'foreign']);
  const fileOf = (name) => (existsSync(join(folder, `${name}.js`)) ? `${name}.js` : commandFor(name)[1]);
  const runtimes = {
    ...Object.fromEntries([20, 22, 24].map((major) => [`Node ${major}`, [tool(`node${major}/bin/node`)]])),
    'Node with code generation barred': ['node', '--disallow-code-generation-from-strings'],
    Bun: [bun],
  };
  for (const [title, command] of Object.entries(runtimes)) {
    it(title, () => {
      for (const [name, expected] of Object.entries(EXPECTED)) assert.equal(run(...command, fileOf(name)), expected);
    });
  }

  it('Chromium, minified, under a Content Security Policy that bars eval', { skip: !chromiumPath }, async (test) => {
    const server = createServer(({ url }, response) => {
      const [, name, isScript] = /(\w+)(\.js)?/.exec(url);
      response.writeHead(200, {
        'content-security-policy': "default-src 'self'",
        'content-type': `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`,
      });
      if (!isScript) return response.end(`<script type="module" src="/${name}.js"></script>`);
      const banner = { js: "try { eval('1'); console.log('eval is allowed'); } catch {}" };
      response.end(
        buildSync({
          entryPoints: [join(folder, fileOf(name))],
          bundle: true,
          minify: true,
          format: 'esm',
          write: false,
          banner,
        }).outputFiles[0].text,
      );
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const browser = await launchBrowser();
    test.after(() => (server.close(), browser.close()));
    for (const name of ['stated', 'inferred', 'foreign', 'bodies']) {
      const page = await browser.newPage();
      const [printed] = await Promise.all([
        page.waitForEvent('console', (it) => it.type() === 'log'),
        page.goto(`http://127.0.0.1:${server.address().port}/${name}`),
      ]);
      assert.equal(printed.text(), EXPECTED[name]);
    }
  });
});

const WHOLE = [400, { n: 2 }, 400];
const COPIES = [[400, { n: 2 }, {}], WHOLE, [400, { name: 'a!', n: 2 }, 400]];

for (const major of [11, 12]) {
  describe(`NestJS ${major}`, () => {
    const names = ['common', 'core', 'platform-express', 'swagger'].map((name) => `@nestjs/${name}@${major}`);
    const nest = project(`nest-${major}`, tarball, ...names, 'class-validator@0.15', 'webpack@5');
    const answersOf = (file) => JSON.parse(runIn(nest, 'node', file));
    const external = ['@nestjs/microservices', '@nestjs/websockets', '@fastify/static', 'class-transformer/storage'];

    it('maps the copies of a class in an app that esbuild has bundled and minified', () => {
      const format = major === 11 ? 'cjs' : 'esm';
      const outfile = join(nest, `esbuild.${major === 11 ? 'cjs' : 'mjs'}`);
      const js =
        "import { createRequire as requireOf } from 'node:module'; const require = requireOf(import.meta.url);";
      const options = { bundle: true, minify: true, platform: 'node', logLevel: 'error', external, format, outfile };
      buildSync({ ...options, entryPoints: [join(nest, 'nest-copies.mjs')], banner: major === 11 ? {} : { js } });
      assert.deepEqual(answersOf(outfile), [WHOLE, ...COPIES, ...COPIES]);
    });

    it('and in one that webpack has', async () => {
      const webpack = createRequire(`${nest}/`)('webpack');
      const isExternal = (request) => external.some((name) => request.startsWith(name));
      const stats = await promisify(webpack)({
        mode: 'production',
        target: 'node',
        context: nest,
        entry: './nest-copies.mjs',
        output: { path: nest, filename: 'webpack.cjs', chunkFilename: '[id].webpack.cjs' },
        externals: ({ request }, done) => done(null, isExternal(request) ? `commonjs ${request}` : undefined),
      });
      assert.deepEqual(stats.toJson().errors, []);
      assert.deepEqual(answersOf('webpack.cjs'), [WHOLE, ...COPIES, ...COPIES]);
    });

    it('stops an app that has linked us from beside another copy of NestJS', () => {
      const app = project(`linked-${major}`, ...names, 'class-transformer@0.5');
      symlinkSync(join(nest, 'node_modules/param-mapper'), join(app, 'node_modules/param-mapper'));
      assert.match(runIn(app, 'node', 'nest-copies.mjs'), /^DefinitionError: .*another copy of NestJS.*npm pack/);
    });
  });
}

describe('the package', () => {
  it('lets an app export what it gets from us, under "declaration"', () => {
    COMPILERS.tsc({ ...METADATA, declaration: true }, ['exported']);
    assert.match(readFileSync(join(folder, `out${builds - 1}/exported.d.ts`), 'utf8'), /size: .*EnumType<"s" \| "m">/);
  });
  for (const [title, source] of [
    ['the tarball', tarball],
    ['a git URL', `git+${pathToFileURL(checkout)}`],
  ]) {
    it(`works from ${title}, with no optional peer installed`, () => {
      const alone = project(title.replaceAll(' ', '-'), source);
      assert.equal(runIn(alone, 'node', 'both-builds.js'), EXPECTED['both-builds']);
      assert.deepEqual(
        ['class-validator', '@nestjs'].filter((name) => existsSync(join(alone, 'node_modules', name))),
        [],
      );
    });
  }

  it('maps a NestJS route without Swagger installed', () => {
    const nest = project(
      'nest',
      tarball,
      ...['common', 'core', 'platform-express'].map((name) => `@nestjs/${name}@11`),
    );
    assert.equal(existsSync(join(nest, 'node_modules/@nestjs/swagger')), false);
    assert.equal(runIn(nest, 'node', 'nest.cjs'), '{"page":2}');
  });

  it('works under Jest and ts-jest, set up as `nest new` does', () => {
    const packages = ['common', 'core', 'platform-express', 'testing'].map((name) => `@nestjs/${name}@11`);
    const tools = [
      'jest@30',
      'ts-jest@29',
      'typescript@5',
      'supertest@7',
      '@types/jest@30',
      '@types/supertest@6',
      '@types/node@22',
    ];
    const nest = project('nest-new', tarball, ...packages, ...tools);
    const jest = { rootDir: 'src', transform: { '^.+\\.(t|j)s$': 'ts-jest' }, testEnvironment: 'node' };
    const compilerOptions = {
      module: 'nodenext',
      target: 'ES2023',
      esModuleInterop: true,
      isolatedModules: true,
      emitDecoratorMetadata: true,
      experimentalDecorators: true,
      strictNullChecks: true,
      skipLibCheck: true,
    };
    writeFileSync(join(nest, 'package.json'), JSON.stringify({ jest }));
    writeFileSync(join(nest, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['src'] }));
    cpSync('test/matrix/nest-new', join(nest, 'src'), { recursive: true });
    const recipe = blocksOf('docs/recipes.md').find(({ file }) => file.endsWith('.spec.ts'));
    writeFileSync(join(nest, 'src', recipe.file), recipe.source);
    runIn(nest, 'node', 'node_modules/typescript/bin/tsc', '--noEmit');
    assert.equal(JSON.parse(runIn(nest, 'node', 'node_modules/jest/bin/jest.js', '--json')).numPassedTests, 3);
  });

  it('lints and fixes, set up as the manual says, in a project like that of `nest new`', () => {
    const app = project('lint', tarball, '@nestjs/common@12', 'typescript@6.0', 'eslint@10', 'typescript-eslint@8');
    const compilerOptions = {
      module: 'nodenext',
      strict: true,
      isolatedModules: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    };
    writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['src'] }));
    writeFileSync(join(app, 'eslint.config.mjs'), blocksOf('docs/getting-started.md', 'js')[0].source);
    mkdirSync(join(app, 'src'));
    const source = (param, imported = '') =>
      `import { Param${imported} } from 'param-mapper';\nexport class Shirt { @Param(${param}) size?: 's' | 'm'; }\n`;
    writeFileSync(join(app, 'src/shirt.ts'), source(''));
    const eslint = (...args) => runIn(app, 'node', 'node_modules/eslint/bin/eslint.js', ...args, 'src');
    assert.throws(eslint, ({ stdout }) => stdout.includes('param-mapper/matching-declaration'));
    eslint('--fix');
    assert.equal(
      readFileSync(join(app, 'src/shirt.ts'), 'utf8'),
      source("{ type: enumOf('s', 'm'), optional: true }", ', enumOf'),
    );
    assert.equal(
      runIn(app, 'node', '-p', "require('param-mapper/eslint').configs.recommended.name"),
      'param-mapper/recommended',
    );
  });

  it('passes publint and Are the Types Wrong', () => {
    assert.match(runIn(checkout, 'npx', 'publint', '--strict', tarball), /All good|Suggestions/);
    assert.match(runIn(checkout, 'npx', 'attw', '--no-definitely-typed', tarball), /No problems found/);
  });
});
