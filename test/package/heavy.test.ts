import { expect, it } from 'vitest';
import { BODIES } from '../heavy/bodies.js';
import { answerInSmallHeap } from '../heavy/small-heap.js';
import { AT_THE_LIMIT } from '../heavy/work.js';

const STATUSES = {
  'plus signs under an undeclared name': 200,
  'plus signs in many params': 400,
  'stray percent signs': 200,
  'Latin-1 escapes': 200,
  'deep undeclared JSON objects': 413,
  'as many JSON objects as are allowed': 200,
  'as many mapped objects, each with an issue': 400,
  'deep names onto a class that holds itself': 413,
  'as many deep names as are allowed': 400,
  'deep names within JSON': 413,
  'empty objects for a wide class': 413,
  'wide objects that wait for a load': 413,
  'narrower objects that wait for a load': 200,
  'chains of objects that wait for a load': 200,
  'many keys below many transforms': 200,
  'deep names onto free-form data': 413,
  'as much free-form data as is allowed': 200,
  'many records that are checked against a sibling': 200,
  'rows whose lists wait for a load': 200,
  'JSON text within JSON text': 413,
  'much JSON text in a form': 413,
  'deep blank rows': 413,
  'short words through strip': 200,
  'dots through quotemeta': 200,
  'letters through replace': 200,
  'wide digits through a numeric filter': 400,
  'commas through split': 413,
  'many lists through split': 413,
  'a file in each part': 400,
};

const expected = [
  ...Object.keys(BODIES).map((name) => [name, STATUSES[name]]),
  ...Object.entries(AT_THE_LIMIT).map(([name, [status]]) => [name, status]),
];

it.each(expected)('answers %s with %i, within a heap of 256 MB', async (name, status) =>
  expect((await answerInSmallHeap(name)).status).toBe(status),
);
