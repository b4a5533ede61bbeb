import { writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import parser from '@typescript-eslint/parser';
import { ESLint } from 'eslint';
import plugin from '../../dist/eslint.js';
import { writeProject } from './compile.js';

export const OPTIONS = {
  strict: true,
  target: 'ES2022',
  module: 'NodeNext',
  types: [],
  skipLibCheck: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

/** Lints these files as one project, with the built plugin. It gives each one's messages and, with `fix`, its new text. */
export async function lint(name, files, { options = {}, fix = false, rules = {} } = {}) {
  const folder = writeProject(name, files);
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions: { ...OPTIONS, ...options } }));
  // Under CI, the parser would take this for a single run, and would not see what a fix has changed.
  const parserOptions = { project: `${folder}/tsconfig.json`, disallowAutomaticSingleRunInference: true };
  const overrideConfig = [plugin.configs.recommended, { languageOptions: { parser, parserOptions }, rules }];
  const eslint = new ESLint({ cwd: folder, overrideConfigFile: true, overrideConfig, fix });
  const results = await eslint.lintFiles(Object.keys(files).filter((file) => /^(?!node_modules).*\.tsx?$/.test(file)));
  return Object.fromEntries(
    results.map(({ filePath, messages, output }) => {
      const file = relative(folder, filePath);
      return [file, { messages, text: output ?? files[file] }];
    }),
  );
}
