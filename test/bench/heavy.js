// The CPU time of requests that are as costly as the default limits allow, each in a heap of 256 MB.
import { BODIES, MORE_BODIES } from '../heavy/bodies.js';
import { answerInSmallHeap } from '../heavy/small-heap.js';
import { AT_THE_LIMIT } from '../heavy/work.js';
import { rounded } from './timing.js';

const names = Object.keys({ ...AT_THE_LIMIT, ...BODIES, ...MORE_BODIES });
const rows = [];
for (const name of names) rows.push({ name, ...(await answerInSmallHeap(name)) });
console.log(`All ${rows.length} requests were answered. The slowest:`);
rows.sort((a, b) => b.seconds - a.seconds);
console.table(
  rows.slice(0, 10).map(({ name, status, seconds }) => ({ name, status, 'seconds of CPU': rounded(seconds) })),
);
