import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';

const shared: Options = {
  entry: {
    index: 'src/index.ts',
    filters: 'src/filters/index.ts',
    testing: 'src/integrations/testing/index.ts',
    nestjs: 'src/integrations/nestjs/index.ts',
    forms: 'src/integrations/forms/index.ts',
    messages: 'src/integrations/messages/index.ts',
    schema: 'src/integrations/schema/index.ts',
  },
  target: 'es2022',
  removeNodeProtocol: false,
  // The entry points share one copy of the core. Without `treeshake`, splitting renames classes in the CJS build.
  splitting: true,
  treeshake: true,
  dts: { compilerOptions: { ignoreDeprecations: '6.0' } },
};

// Jest runs CommonJS with neither `import()` nor `require` of an ES module. So the CJS build uses `require` throughout,
// and has its own copy of file-type, which is an ES module, with the licences of what that brings along.
const requireLater: NonNullable<Options['plugins']>[number] = {
  name: 'require-later',
  renderChunk: (code) => ({
    code: code.replace(/\bimport\(("[^"]+")\)/g, 'Promise.resolve().then(() => require($1))'),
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

// The two builds run side by side, so neither may clean up.
rmSync('dist', { recursive: true, force: true });

export default defineConfig([
  { ...shared, format: 'esm' },
  {
    ...shared,
    format: 'cjs',
    noExternal: ['file-type'],
    esbuildOptions: (options) => void (options.alias = { 'file-type': './node_modules/file-type/core.js' }),
    plugins: [requireLater],
    onSuccess: async () => writeLicences(),
  },
]);
