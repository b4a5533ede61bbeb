import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build, defineConfig, type Options } from 'tsup';

const entry = {
  index: 'src/index.ts',
  filters: 'src/filters/index.ts',
  testing: 'src/integrations/testing/index.ts',
  nestjs: 'src/integrations/nestjs/index.ts',
  node: 'src/integrations/node/index.ts',
  express: 'src/integrations/express/index.ts',
  fastify: 'src/integrations/fastify/index.ts',
  hono: 'src/integrations/hono/index.ts',
  forms: 'src/integrations/forms/index.ts',
  messages: 'src/integrations/messages/index.ts',
  schema: 'src/integrations/schema/index.ts',
  eslint: 'src/integrations/eslint/index.ts',
};

/** A bundler drops a whole chunk that nothing uses. As an entry of its own, this class gets a chunk apart from the core. */
const apart = { 'request-error': 'src/errors/request-error.ts' };

const shared: Options = {
  entry,
  target: 'es2022',
  removeNodeProtocol: false,
  // The entry points share one copy of the core. Without `treeshake`, splitting renames classes in the CJS build.
  splitting: true,
  treeshake: true,
};

// Jest runs CommonJS with neither `import()` nor `require` of an ES module. So the CJS build uses `require` throughout,
// and has its own copies of file-type and image-dimensions, which are ES modules, with the licences of what those bring along.
const requireLater: NonNullable<Options['plugins']>[number] = {
  name: 'require-later',
  renderChunk: (code) => ({
    code: code.replace(/\bimport\(("[^"]+")\)/g, 'Promise.resolve().then(() => require($1))'),
  }),
};

const { index, filters, forms, messages, schema, hono } = entry;

/** Takes `x.browser.ts` in place of `x.ts`, where there is one. */
const forBrowsers: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'for-browsers',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const standIn = join(resolveDir, path.replace(/js$/, 'browser.ts'));
      return existsSync(standIn) ? { path: standIn } : undefined;
    }),
};

function writeLicences(): void {
  const code = readdirSync('dist').flatMap((name) =>
    name.endsWith('.cjs') ? readFileSync(`dist/${name}`, 'utf8') : [],
  );
  const packages = new Set(code.join('').match(/(?<=^\/\/ )node_modules\/(?:@[^/]+\/)?[^/]+/gm));
  const texts = [...packages].map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    return `${name}\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : license}`;
  });
  writeFileSync('dist/BUNDLED-LICENSES.txt', texts.join('\n\n'));
}

/** Given the source, tsup checks its types once for each format, which is most of a build. So it is given declarations. */
async function writeTypes(): Promise<void> {
  const folder = mkdtempSync('dist/declarations-');
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = '--noCheck --noEmit false --declaration --emitDeclarationOnly --rootDir src --outDir'.split(' ');
  execFileSync(process.execPath, [tsc, ...flags, folder], { stdio: 'inherit' });
  const declared = Object.entries(entry).map(([name, path]) => [name, path.replace(/^src(.*)ts$/, `${folder}$1d.ts`)]);
  await build({
    config: false,
    entry: Object.fromEntries(declared),
    format: 'esm',
    dts: { only: true, compilerOptions: { ignoreDeprecations: '6.0', types: [], noResolve: true } },
  });
  rmSync(folder, { recursive: true });
  for (const name of readdirSync('dist').filter((it) => it.endsWith('.d.ts'))) {
    const types = readFileSync(`dist/${name}`, 'utf8').replace(/(?<='\.\/[^']+)\.js'/g, ".cjs'");
    writeFileSync(`dist/${name.replace(/ts$/, 'cts')}`, types);
  }
}

// The builds run side by side, so none may clean up.
rmSync('dist', { recursive: true, force: true });

export default defineConfig([
  { ...shared, entry: { ...entry, ...apart }, format: 'esm', onSuccess: writeTypes },
  {
    ...shared,
    entry: { index, filters, forms, messages, schema, hono, ...apart },
    format: 'esm',
    outDir: 'dist/browser',
    esbuildPlugins: [forBrowsers],
  },
  {
    ...shared,
    format: 'cjs',
    // Rollup would warn that the lint plugin has both a default export and named ones, which serve `import` and `require`.
    silent: true,
    // tsup's shim for it would run as the core is loaded, and throw in a worker.
    define: { 'import.meta.url': 'undefined' },
    noExternal: ['file-type', 'image-dimensions'],
    esbuildOptions: (options) => void (options.alias = { 'file-type': './node_modules/file-type/core.js' }),
    plugins: [requireLater],
    onSuccess: async () => writeLicences(),
  },
]);
