import { FlatCompat } from '@eslint/eslintrc';
import js from '@eslint/js';
import paramMapper from 'param-mapper/eslint';
import config from './.eslintrc.cjs';

const compat = new FlatCompat({ baseDirectory: import.meta.dirname, recommendedConfig: js.configs.recommended });

export default [
  ...compat.config(config),
  {
    ...paramMapper.configs.recommended,
    files: ['examples/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
  },
];
