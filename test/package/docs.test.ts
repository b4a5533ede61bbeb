import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { compile } from './compile.js';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const examples = pages.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```ts\n([^]*?)^```/gm)].map(([, source], index) => [
    `${basename(page, '.md')}-${index + 1}`,
    source,
  ]),
);
const { folder, errors } = compile(
  'docs',
  Object.fromEntries(examples.map(([name, source]) => [`${name}.ts`, source])),
);

it('has examples that compile under tsc --strict', () => expect(errors).toEqual([]));

// An example stands alone unless it leaves something to the app, or starts a server.
it.concurrent.each(examples.filter(([, source]) => !/^declare (?!module)|\.listen\(/m.test(source)))(
  '%s runs, and prints what its comments say',
  async (name, source) => {
    const { stdout } = await promisify(execFile)(process.execPath, [`${folder}/${name}.js`], {
      env: { NO_COLOR: '1' },
    });
    const squeezed = (text) => text.replace(/\s+/g, '');
    const promised = [...source.matchAll(/console\.log\(.*\);((?:\s*\/\/ .*)+)/g)].map(([, comments]) =>
      comments.replaceAll('// ', ''),
    );
    expect(promised, 'An example that runs must show what it prints.').not.toEqual([]);
    expect(squeezed(stdout)).toBe(squeezed(promised.join('')));
  },
);

it.each(pages)('%s links only to files that exist', (page) => {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, link]) => link);
  expect(links.filter((link) => !existsSync(join(dirname(page), link)))).toEqual([]);
});
