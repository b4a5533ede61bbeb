import { readdirSync, readFileSync } from 'node:fs';

export const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** A page's code blocks in these languages. One whose first line is a comment with a file's name has that `file`. */
export const blocksOf = (page, languages = 'tsx?') =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`^\`\`\`(?:${languages})\\n([^]*?)^\`\`\``, 'gm'))].map(
    ([, source]) => ({ source, file: /^\/\/ ([\w.-]+\.tsx?)\n/.exec(source)?.[1] }),
  );
