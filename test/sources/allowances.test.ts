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
const nested = () => post(`{"x":"a","z":[${times(40_000, () => '[[[[[[[[0]]]]]]]]')}]}`, 'application/json');

it('refuses JSON with more objects and lists than the params limit allows for, until that is raised', async () => {
  const { status, issues } = await checkRequest(holding(String), nested());
  expect([status, issues[0].message]).toEqual([
    413,
    'The request has more nested objects and lists than 100000 params allow for (the params limit).',
  ]);
  expect((await createMapper({ limits: { params: 200_000 } }).checkRequest(holding(String), nested())).ok).toBe(true);
});

const grid = (count, item) => ({ x: times(count / 10_000, () => times(10_000, () => item)) });
const statusOf = async (Class, input) => (await checkRequest(Class, input)).status;

it('counts records, and counts them dearer where a later check needs their keys', async () => {
  class Checked {
    @Param() y!: number;
    @Param({ type: [[recordOf(Number)]] }) @Constraint(before('y')) x!: Record<string, number>[][];
  }
  expect(await statusOf(holding([[recordOf(Number)]]), grid(70_000, { a: 1 }))).toBe(200);
  expect(await statusOf(Checked, { y: 2, ...grid(70_000, { a: 1 }) })).toBe(413);
  expect(await statusOf(holding([[recordOf(recordOf(recordOf(Number)))]]), grid(70_000, { a: { b: {} } }))).toBe(413);
});

it('counts work for as long as it waits', async () => {
  function rowsWith(boxes) {
    class Row {}
    for (const key of times(boxes, String))
      for (const decorate of [Param({ type: 'checkbox' }), Constraint(async () => true)])
        decorate(Row.prototype, `p${key}`);
    return holding([[Row]]);
  }
  expect(await statusOf(rowsWith(10), grid(10_000, {}))).toBe(200);
  expect(await statusOf(rowsWith(12), grid(10_000, {}))).toBe(413);
});

it('counts files, but not file inputs that were left alone', async () => {
  const Uploads = holding([[File]], { optional: true });
  expect((await checkRequest(Uploads, files(10_001))).issues[0].message).toMatch(/more files than/);
  expect((await checkRequest(Uploads, files(10_001, ''))).ok).toBe(true);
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
