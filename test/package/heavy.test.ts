import { expect, it } from 'vitest';
import { BODIES } from '../heavy/bodies.js';
import { answerInSmallHeap } from '../heavy/small-heap.js';

it.each(Object.keys(BODIES))('answers %s within a heap of 256 MB', async (name) =>
  expect([200, 400, 413]).toContain((await answerInSmallHeap(name)).status),
);
