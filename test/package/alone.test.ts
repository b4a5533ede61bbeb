import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

const trial = (name) => JSON.parse(execFileSync(process.execPath, ['--expose-gc', 'test/heavy/alone.js', name]));

it('nothing that outlives a call keeps its body alive', () => {
  const { values, megabytes } = trial('kept');
  expect(values).toBe(8);
  expect(megabytes).toBeLessThan(5);
});

it("class-validator's very first decorator acts on a class that is in use", () =>
  expect(trial('lateImport')).toEqual([true, false]));

it('works in one process with an older release', () => expect(trial('besideOlder')).toEqual({ x: 'a' }));
