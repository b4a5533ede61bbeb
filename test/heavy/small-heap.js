import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Maps one of the costly requests in a process with a heap of 256 MB. It rejects if that process dies. */
export async function answerInSmallHeap(name) {
  const node = [process.execPath, '--max-old-space-size=256', 'test/heavy/answer.js', name];
  const { stdout } = await promisify(execFile)('sh', ['-c', 'ulimit -c 0; exec "$@"', 'sh', ...node]);
  return JSON.parse(stdout);
}
