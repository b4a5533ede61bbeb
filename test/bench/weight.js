// The size of a browser bundle of the README's first example, and the time to import, beside the peers.
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { bundle, firstExample } from '../support/bundle.js';
import { median, rounded } from './timing.js';

const CONTENDERS = {
  'param-mapper': [['param-mapper'], firstExample()],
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
  const timer = `const start = performance.now(); ${modules.map((it) => `await import('${it}');`).join('')} console.log(performance.now() - start);`;
  const times = Array.from({ length: 11 }, () =>
    Number(execFileSync(process.execPath, ['--input-type=module', '-e', timer], { encoding: 'utf8' })),
  );
  table[name] = {
    'minified and gzipped (kB)': rounded(gzipSync(bundle(contents), { level: 9 }).length / 1000),
    'import (ms)': rounded(median(times)),
  };
}
console.table(table);
