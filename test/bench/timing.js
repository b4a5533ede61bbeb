import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROUNDS = Number(process.env.ROUNDS ?? 5);

/** The nanoseconds of one `pass`, in the quickest batch of about 5 ms: other work on the machine only ever adds time. */
export async function quickest(pass, milliseconds) {
  let best = Infinity;
  for (let passes = 1, end = performance.now() + milliseconds; performance.now() < end;) {
    const start = performance.now();
    for (let done = 0; done < passes; done++) await pass();
    const each = (performance.now() - start) / passes;
    best = Math.min(best, each);
    passes = Math.ceil(5 / Math.max(each, 0.0001));
  }
  return best * 1e6;
}

/** Runs a script in a process of its own, and gives the JSON that it prints. */
export const inProcess = (url, args, flags = []) =>
  JSON.parse(
    execFileSync(process.execPath, [...flags, fileURLToPath(url), ...args], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    }),
  );

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export const rounded = (number) => Number(number.toPrecision(3));
