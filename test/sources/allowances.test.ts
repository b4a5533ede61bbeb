import { Transform } from 'class-transformer';
import { before, checkRequest, Constraint, createMapper, Filter, Param, recordOf } from 'param-mapper';
import { split } from 'param-mapper/filters';
import { expect, it } from 'vitest';
import { FORM, holding, post } from '../support/outcome.js';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const files = (count, name = 'a') =>
  post(
    `${times(count, (at) => `--b\r\nContent-Disposition: form-data; name="x[${at % 2}]"; filename="${name}"\r\n\r\n\r\n`).join('')}--b--`,
    'multipart/form-data; boundary=b',
  );
const grid = (count, item) => ({ x: times(count / 10_000, () => times(10_000, () => item)) });
const statusOf = async (Class, input, limits?) => (await createMapper({ limits }).checkRequest(Class, input)).status;
const json = (text) => post(text, 'application/json');

it('refuses more work than the limit allows, which rises with the params limit', async () => {
  const nested = () => json(`{"x":"a","z":[${times(70_000, () => '[[[[[[[[0]]]]]]]]')}]}`);
  const { status, issues } = await checkRequest(holding(String), nested());
  expect([status, issues[0].message, issues[0].details]).toEqual([
    413,
    'The request has too much to check at once. Send less in one request.',
    { limit: 'work', max: 20_000_000 },
  ]);
  expect(await statusOf(holding(String), nested(), { params: 200_000 })).toBe(200);
  expect(await statusOf(holding(String), nested(), { work: 40_000_000 })).toBe(200);
});

const lookup = { loadMany: async (ids) => new Map(ids.map((id) => [id, id])) };

it.each([
  ['a property', holding(String), () => ({ x: 'a' }), 1],
  ['the items of a list', holding([String]), () => ({ x: ['a', 'b', 'c'] }), 1 + 3],
  [
    'the objects and lists of one JSON text',
    holding([holding(String)]),
    () => json('{"x":[{"x":"a"},{"x":"b"}],"z":0}'),
    4 * 40,
  ],
  ['a record', holding(recordOf(String)), () => ({ x: { a: '1', b: '2' } }), 1 + 2 + 16],
  ['an object made from flat names', holding(holding(String)), () => new URLSearchParams('x.x=a'), 2 * (1 + 64)],
  ['a load', holding(undefined, { handler: async (id) => id }), () => ({ x: 'a' }), 1 + 64 + 16],
  ['a batch of loads', holding([Object], { handler: lookup }), () => ({ x: ['a', 'b'] }), 3 + 2 * 80 + 16 + 64],
  ['a rule that waits', holding(String, {}, async () => true), () => ({ x: 'a' }), 1 + 64 + 16],
  ['a rule that does not wait', holding(String, {}, () => true), () => ({ x: 'a' }), 1],
])('counts %s as the manual says, the first time and the next', async (_, Class, source, work) => {
  const statuses = [];
  for (const most of [work, work - 1, work, work - 1]) statuses.push(await statusOf(Class, source(), { work: most }));
  expect(statuses).toEqual([200, 413, 200, 413]);
});

it('counts the same whatever a rule has done for other requests, and however many others wait', async () => {
  const Sizes = holding([Number], {}, (size) => size > 0 || Promise.resolve(true));
  for (const key of times(16, String)) Param({ handler: async (id) => id })(Sizes.prototype, `p${key}`);
  const ids = Object.fromEntries(times(16, (at) => [`p${at}`, 'a']));
  const mapper = createMapper({ limits: { work: 17 + 100 + 16 * 80 } });
  const statusFor = async (x) => (await mapper.checkRequest(Sizes, { x, ...ids })).status;
  const sizes = Array(100).fill(1);
  expect([await statusFor(sizes), await statusFor([0]), await statusFor(sizes)]).toEqual([200, 200, 200]);
});

it('takes records that a later check comes back to', async () => {
  class Checked {
    @Param() y!: number;
    @Param({ type: [[recordOf(Number)]] }) @Constraint(before('y')) x!: Record<string, number>[][];
  }
  expect(await statusOf(Checked, { y: 2, ...grid(70_000, { a: 1 }) })).toBe(200);
});

it('counts nothing for sync rules beside loads, or for columns that were not sent', async () => {
  class Row {
    @Param({ handler: async (id) => id }) product!: string;
    @Param({ type: [Number] }) @Constraint((it) => it > 0) sizes!: number[];
    @Param({ handler: { ...lookup, needs: ['product'] }, optional: true }) variant?: string;
  }
  const rows = times(100, (at) => ({ product: `${at}`, sizes: Array(50).fill(1) }));
  const perRow = 1 + 3 + 50 + 80 + 16;
  expect(await statusOf([Row], rows, { work: 100 * perRow + 17 })).toBe(200);
});

it('counts files, but not file inputs that were left alone', async () => {
  const Uploads = holding([[File]], { optional: true });
  const { checkRequest } = createMapper({ limits: { work: 6000 } });
  expect((await checkRequest(Uploads, files(100))).issues[0].message).toMatch(/too many files/);
  expect((await checkRequest(Uploads, files(100, ''))).ok).toBe(true);
});

it('takes ordinary rows up to the params limit, as a form and as JSON', async () => {
  class Price {
    @Param() cents!: number;
  }
  class Cell {
    @Param() price!: Price;
  }
  class Row {
    @Param({ type: [Cell] }) cells!: Cell[];
  }
  const form = times(90_000, (at) => `x[${at % 9000}][cells][${Math.floor(at / 9000)}][price][cents]=1`).join('&');
  const json = JSON.stringify({ x: times(9000, () => ({ cells: times(10, () => ({ price: { cents: 1 } })) })) });
  for (const request of [post(form, FORM), post(json, 'application/json')])
    expect((await checkRequest(holding([Row]), request)).value.x).toHaveLength(9000);
});

it('takes a long form for a class whose transforms read their object', async () => {
  class Form {}
  const keys = times(12, (at) => `p${at}`);
  for (const key of keys)
    for (const decorate of [Param({ type: String }), Transform(({ obj }) => obj.p0)]) decorate(Form.prototype, key);
  const rows = times(10_000, (at) => `rows[${at}][sku]=a&rows[${at}][price][amount]=1`);
  expect((await checkRequest(Form, [...keys.map((key) => `${key}=a`), ...rows].join('&'))).ok).toBe(true);
});

it('holds each list that is split before a transform to the items limit by itself', async () => {
  class Grid {
    @Param({ type: [[Number]] }) @Filter(split(',')) @Transform(({ value }) => value) x!: number[][];
  }
  expect((await checkRequest(Grid, { x: times(200, () => times(100, String).join()) })).ok).toBe(true);
});
