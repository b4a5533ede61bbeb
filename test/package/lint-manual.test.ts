import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { rules } from '../../dist/eslint.js';
import { blocksOf, pages } from '../support/manual.js';
import { lint } from './lint.js';

const filesOf = (page) =>
  blocksOf(page, 'ts').map(({ source, file }, index) => [
    `${basename(page, '.md')}/${file ?? `${index + 1}.ts`}`,
    source,
  ]);
const results = await lint('lint-manual', Object.fromEntries(pages.flatMap(filesOf)));

it.each(Object.keys(rules))('%s has a page, and reports the lines that have a comment there', (rule) => {
  expect(existsSync(`docs/lint/${rule}.md`)).toBe(true);
  const { text, messages } = results[`${rule}/reported.ts`];
  const commented = text.split('\n').flatMap((line, index) => (line.includes(' // ') ? index + 1 : []));
  expect(messages).toMatchObject(commented.map((line) => ({ line, ruleId: `param-mapper/${rule}` })));
});

it('raises no alarm for any other example in the manual', () => {
  const others = Object.entries(results).filter(([file]) => !file.endsWith('/reported.ts'));
  const alarms = others.flatMap(([file, { messages }]) => messages.map(({ message }) => `${file}: ${message}`));
  expect(alarms).toEqual([]);
});

it("states every type in each page's first example, unless the page says that it does not run under tsx", async () => {
  const needsMetadata = (page) => /not\s+run\s+under\s+tsx/.test(readFileSync(page, 'utf8'));
  const firsts = pages
    .filter((page) => !page.startsWith('docs/lint/') && !needsMetadata(page))
    .flatMap((page) => filesOf(page).slice(0, 1));
  const rules = { 'param-mapper/matching-declaration': ['error', { metadata: false }] };
  const linted = await lint('lint-firsts', Object.fromEntries(firsts), { rules });
  expect(firsts.length).toBeGreaterThan(15);
  expect(Object.entries(linted).filter(([, { messages }]) => messages.length)).toEqual([]);
});
