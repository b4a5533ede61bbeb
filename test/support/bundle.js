import { readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

export const firstExample = () => /```ts\n([^]*?)```/.exec(readFileSync('README.md', 'utf8'))[1];

/** A program's minified browser bundle. */
export const bundle = (contents) =>
  buildSync({
    stdin: { contents, loader: 'ts', resolveDir: process.cwd() },
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    external: ['@nestjs/*', 'node:*'],
  }).outputFiles[0].text;
