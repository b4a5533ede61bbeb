import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

it('keeps no class alive that the app has dropped', () =>
  expect(
    JSON.parse(execFileSync(process.execPath, ['--expose-gc', 'test/package/collected.js'], { encoding: 'utf8' })),
  ).toEqual([]));
