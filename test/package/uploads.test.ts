import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { disk } from '../support/uploads.js';

it.each([
  ['reads a body that comes a byte at a time in a small heap', 'bytesInMemory', '', 300_000],
  ['does so on disk, and removes the file as the process exits', 'bytesOnDisk', '', 300_000],
  ["gives the app the system's error when the disk takes no more", 'fullDisk', 'ulimit -f 1000;', ['EFBIG', []]],
  ['removes a file that nothing can read any more', 'forgotten', '', [100_000, []]],
])('%s', (_, name, before, expected) => {
  const { dir, left } = disk();
  const command = `${before} exec "$0" --expose-gc --max-old-space-size=32 test/package/uploads.js "$@"`;
  const printed = execFileSync('sh', ['-c', command, process.execPath, name, dir], { encoding: 'utf8' });
  expect([JSON.parse(printed), left()]).toEqual([expected, []]);
});
