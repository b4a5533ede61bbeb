import { readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

export const firstExample = () => /```ts\n([^]*?)```/.exec(readFileSync('README.md', 'utf8'))[1];

/** A program's minified browser bundle. */
export const bundle = (contents, options = {}) =>
  buildSync({
    stdin: { contents, loader: 'ts', resolveDir: process.cwd() },
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    external: ['@nestjs/*', 'node:*'],
    // Only outside node_modules does esbuild warn that it has dropped a chunk.
    logLevel: 'error',
    ...options,
  }).outputFiles[0].text;
