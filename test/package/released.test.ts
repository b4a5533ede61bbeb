import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { compile } from './compile.js';

const folder = 'test/package/released';

it.each(readdirSync(folder))('a program that was written for the release %s still compiles', (file) => {
  const files = { [file]: readFileSync(`${folder}/${file}`, 'utf8') };
  expect(compile(`released-${file}`, files, { declaration: true }).errors).toEqual([]);
});
