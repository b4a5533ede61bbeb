import { inspect } from 'node:util';

/** `npm run fuzz` sets a time for each property; otherwise they are seeded and quick. */
export const runs = (numRuns) =>
  process.env.FUZZ_SECONDS
    ? { numRuns: Infinity, interruptAfterTimeLimit: process.env.FUZZ_SECONDS * 1000, endOnFailure: true }
    : { numRuns, seed: 2027 };

export const TIMEOUT = (Number(process.env.FUZZ_SECONDS ?? 0) + 240) * 1000;

export const show = (value) => inspect(value, { depth: Infinity });

/** Fails about a third of all values, of any type. */
export const isLucky = (value) => show(value).length % 3 > 0;
