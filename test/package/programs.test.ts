import { execSync, spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';

it('npm start maps a good form and refuses a bad one', () => {
  const output = execSync('npm start', {
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined },
  });
  expect(output).toMatch(
    /OrderForm \{\s+customer: Customer \{[^]*delivery: 2027-04-09T00[^]*Answered 200[^]*not_found[^]*Answered 400/,
  );
  expect(output).not.toContain('admin:');
});

it('the testing kit passes and fails under node:test', () => {
  const { stdout, status } = spawnSync(
    process.execPath,
    ['--test', '--test-reporter=tap', 'test/package/under-node-test.js'],
    { encoding: 'utf8' },
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(/# pass 4\n# fail 4/);
  expect(stdout).toContain("Expected '12' to give 13, but it gave 12.");
});
