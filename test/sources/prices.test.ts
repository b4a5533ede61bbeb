// The less usual kinds of work, each at the price that the manual's table gives it.
import { Transform } from 'class-transformer';
import * as v from 'class-validator';
import { createMapper, Param } from 'param-mapper';
import { expect, it } from 'vitest';
import * as z from 'zod';
import { holding, post } from '../support/outcome.js';

function decorated(Class, ...decorators) {
  for (const decorate of decorators) decorate(Class.prototype, 'x');
  return Class;
}
const always = v.ValidateIf(() => true);
const json = (text) => post(text, 'application/json');
const Text = holding(String);

it.each([
  ['free-form data', holding('json'), () => ({ x: { a: 1 } }), 2 + 16],
  ['JSON text in a param', holding(Text), () => ({ x: `{"x":"${'a'.repeat(92)}"}` }), 2 + 50 + 16],
  ['number keys in JSON', Text, () => json('{"x":"a","1":0,"2":0,"3":0}'), 1 + 16 + 3 * 16],
  [
    'rules that wait one after another',
    holding(
      String,
      {},
      async () => true,
      async () => true,
    ),
    () => ({ x: 'a' }),
    1 + 64 + 16,
  ],
  ['an object with an issue', Text, () => ({}), 1 + 16],
  ['the issues of a schema', holding(z.string()), () => ({ x: 1 }), 1 + 64 + 16],
  [
    'a copy for a transform',
    decorated(
      holding(Text),
      Transform(({ value }) => value),
    ),
    () => ({ x: { x: 'a' } }),
    3 + 16,
  ],
  ['a look for blanks', holding(holding(Text), { skipBlank: true }), () => ({ x: { x: { x: 'a' } } }), 5 + 32],
  ['a number whose text is judged', decorated(holding(Number), v.IsNumberString()), () => ({ x: '1' }), 1 + 16],
  ["a failing rule of class-validator's", decorated(holding(Number), v.Max(1)), () => ({ x: 2 }), 1 + 32 + 16],
  ['a value under a condition', decorated(holding(Number), always, v.Max(1)), () => ({ x: 1 }), 1 + 16],
  ['an issue under a condition', decorated(holding(Number), always, v.Max(1)), () => ({ x: 2 }), 1 + 3 * 16],
  [
    "a missing value in class-validator's words",
    decorated(class {}, Param({ type: String }), v.IsDefined({ message: 'Say it.' })),
    () => ({}),
    1 + 32 + 16,
  ],
])('counts %s', async (_, Class, source, work) => {
  const isRefused = async (most) =>
    (await createMapper({ limits: { work: most } }).checkRequest(Class, source())).status === 413;
  let least = 0;
  while (await isRefused(least)) least++;
  expect(least).toBe(work);
});
