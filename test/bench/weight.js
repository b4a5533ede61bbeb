// The size of a browser bundle of the README's first example, and the time to import, beside the peers.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { median, rounded } from './timing.js';

const CONTENDERS = {
  'param-mapper': [['param-mapper'], /```ts\n([^]*?)```/.exec(readFileSync('README.md', 'utf8'))[1]],
  Zod: [
    ['zod'],
    `import * as z from 'zod'; console.log(z.object({ email: z.email().trim(), guests: z.coerce.number().int().min(1), when: z.iso.date() }).parse({}));`,
  ],
  'class-validator': [
    ['reflect-metadata', 'class-transformer', 'class-validator'],
    `import 'reflect-metadata'; import { plainToInstance, Type } from 'class-transformer'; import { IsDate, IsEmail, IsInt, Min, validate } from 'class-validator';
     class Visit { @IsEmail() email; @Type(() => Number) @IsInt() @Min(1) guests; @Type(() => Date) @IsDate() when }
     console.log(validate(plainToInstance(Visit, {})));`,
  ],
};

const table = {};
for (const [name, [modules, contents]] of Object.entries(CONTENDERS)) {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, loader: 'ts', resolveDir: process.cwd() },
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const held = Object.entries(Object.values(metafile.outputs)[0].inputs).flatMap(([path, { bytesInOutput }]) =>
    bytesInOutput ? path : [],
  );
  if (name === 'param-mapper')
    assert.deepEqual(
      held.filter((path) => /nestjs|schema|forms|testing|file-type|class-validator/.test(path)),
      [],
    );

  const timer = `const start = performance.now(); ${modules.map((it) => `await import('${it}');`).join('')} console.log(performance.now() - start);`;
  const times = Array.from({ length: 11 }, () =>
    Number(execFileSync(process.execPath, ['--input-type=module', '-e', timer], { encoding: 'utf8' })),
  );
  table[name] = {
    'minified and gzipped (kB)': rounded(gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000),
    'import (ms)': rounded(median(times)),
  };
}
console.table(table);
