import { type as ark } from 'arktype';
import Ajv from 'ajv/dist/2020';
import {
  checkRequest,
  checkRequestSync,
  createMapper,
  DefinitionError,
  Filter,
  mapRequest,
  maxLength,
  Param,
  recordOf,
} from 'param-mapper';
import { formFields, toParams } from 'param-mapper/forms';
import { toJsonSchema } from 'param-mapper/schema';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { holding, multipart, outcome, post } from '../support/outcome.js';

const json = (text) => post(text, 'application/json');

describe("'json'", () => {
  const Free = holding('json');

  it.each([
    { a: [1, null, '', ' '], '': { 'b.c': false }, constructor: { prototype: 1 } },
    [],
    {},
    0,
    false,
    '[WIP]',
    { 5: 'a' },
  ])('gives a copy of %j', async (x) => {
    for (const source of [{ x }, json(JSON.stringify({ x }))]) expect((await mapRequest(Free, source)).x).toEqual(x);
    if (typeof x === 'object') expect((await mapRequest(Free, { x })).x).not.toBe(x);
  });

  it.each([
    ['x[a]=1&x[b][]=2&x[c]=', { a: '1', b: ['2'], c: '' }],
    ['x[]=1', ['1']],
    ['x=1&x=2', ['1', '2']],
    ['x[1]=b&x[0]=a', ['a', 'b']],
    ['x[907]=2', { 907: '2' }],
    ['x[a.b].c=1', { 'a.b': { c: '1' } }],
    ['x={"a":1}', '{"a":1}'],
  ])('reads the form %s', async (form, x) => expect(await outcome(Free, form)).toEqual({ x }));

  it.each([
    [json('{"x":[{"__proto__":{"admin":true}}]}'), 'type'],
    ['x[a][__proto__][admin]=1', 'type'],
    [{ x: { a: new File(['a'], 'a') } }, 'type'],
    [{ x: [NaN] }, 'type'],
    [{ x: [new Date()] }, 'type'],
    [json('{"x":1e999}'), 'type'],
    ['x[a]=%FF', 'malformed'],
    ['x=1&x[a]=2', 'multiple'],
    ['x[][a]=1', 'ambiguous'],
    [{ x: null }, 'required'],
  ])('refuses %o', async (source, code) => {
    expect(await outcome(Free, source)).toEqual([`x:${code}`]);
    expect({}.admin).toBeUndefined();
  });

  it('holds to the limits, also in an object that has been parsed', async () => {
    const { checkRequest: check } = createMapper({ limits: { items: 3, depth: 3, params: 6 } });
    const cyclic = {};
    cyclic.a = cyclic;
    const limitOf = async (x) => (await check(Free, { x })).issues[0]?.details.limit;
    const row = [1, 2, 3];
    const sent = [[[1, 2, 3, 4]], { a: 1, b: 2, c: 3, d: 4 }, [[[[1]]]], cyclic, [row, row, row], [[[1]]]];
    expect(await Promise.all(sent.map(limitOf))).toEqual(['items', 'items', 'depth', 'depth', 'params', undefined]);
  });

  it('keeps blanks in a list or a record of it', async () => {
    expect(await outcome(holding(recordOf('json')), { x: { a: null, b: '' } })).toEqual({ x: { a: null, b: '' } });
    expect(await outcome(holding(['json']), { x: [null, '', [1]] })).toEqual({ x: [null, '', [1]] });
  });

  it('keeps a part that holds null', async () =>
    expect(
      await outcome(holding(recordOf('json')), multipart(['name="x[a]"\r\nContent-Type: application/json', 'null'])),
    ).toEqual({ x: { a: null } }));

  it('shows back no name that is too long for a form, and writes none that would change the data', async () => {
    expect((await checkRequest(Free, { x: { ['k'.repeat(2000)]: [1], a: 1 } })).submitted).toEqual({ 'x.a': '1' });
    const odd = await mapRequest(Free, { x: { 'a]': '1' } });
    expect(() => toParams(odd)).toThrow(/Add json: true/);
  });

  it('refuses rules that are for text', async () => {
    const Filtered = holding('json');
    Filter('trim')(Filtered.prototype, 'x');
    for (const Dto of [Filtered, holding('json', {}, maxLength(3))])
      await expect(checkRequest(Dto, '')).rejects.toThrow(DefinitionError);
  });

  it("can be a handler's input, and equal data is loaded once", async () => {
    const ids = [];
    const handler = { input: 'json', load: (id) => (ids.push(id), id.n), toParam: (n) => ({ n }) };
    class Form {
      @Param({ handler: [handler], json: true }) x!: number[];
    }
    const form = await mapRequest(Form, { x: [{ n: 1 }, { n: 1 }] });
    expect([form.x, ids, toParams(form).get('x')]).toEqual([[1, 1], [{ n: 1 }], '[{"n":1},{"n":1}]']);
  });

  it('is shown back, and written as params', async () => {
    const result = await checkRequest(Free, 'x[a]=1&x[b][]=2');
    expect(result.submitted).toEqual({ 'x.a': '1', 'x.b[0]': '2' });
    expect(Object.keys(formFields(Free, result))).toEqual(['x.a', 'x.b[0]']);
    expect(await mapRequest(Free, toParams(result.value))).toEqual(result.value);
  });
});

describe('a Standard Schema as a type', () => {
  it.each([
    ['Zod', z.object({ at: z.tuple([z.number(), z.number()]) })],
    ['Valibot', v.object({ at: v.tuple([v.number(), v.number()]) })],
    ['ArkType', ark({ at: ['number', 'number'] })],
  ])("gives %s's output, and its issues under their own paths", async (_, schema) => {
    expect(await outcome(holding(schema), { x: { at: [1, 2] } })).toEqual({ x: { at: [1, 2] } });
    const { issues } = await checkRequest(holding([schema]), { x: [{ at: [1, 'hidden'] }] });
    expect(issues).toMatchObject([{ code: 'invalid', param: 'x[0].at[1]', path: ['x', 0, 'at', 1] }]);
    expect(issues[0].message).not.toContain('hidden');
  });

  it.each([(it) => it, async (it) => it])(
    'takes null as an output, but not undefined for a required property',
    async (wait) => {
      const Form = holding(z.string().transform((text) => wait({ none: null, some: 1 }[text])));
      expect(await Promise.all(['none', 'some', 'other'].map((x) => outcome(Form, { x })))).toEqual([
        { x: null },
        { x: 1 },
        ['x:required'],
      ]);
    },
  );

  it('lends its JSON Schema, with its references', () => {
    const Tree = z.object({
      n: z.number(),
      get below() {
        return z.array(Tree);
      },
    });
    const validate = new Ajv().compile(toJsonSchema(holding([Tree])));
    const tree = (n) => ({ x: [{ n: 1, below: [{ n, below: [] }] }] });
    expect([validate(tree(2)), validate(tree('2'))]).toEqual([true, false]);
    expect(toJsonSchema(holding(z.date())).properties).toEqual({ x: {} });
  });
});

describe('JSON within a param', () => {
  class Size {
    @Param({ type: 'integer' }) w!: number;
    @Param({ secret: true, optional: true }) pin?: string;
  }
  const size = { w: 2 };
  const LABEL = '\r\nContent-Type: application/json';

  it.each([
    [Size, 'x= {"w":2}', { x: size }],
    [Size, { x: '{"w":2}' }, { x: size }],
    [[Size], 'x=[{"w":2}]', { x: [size] }],
    [[Size], 'x={"w":2}&x={"w":2}', { x: [size, size] }],
    [recordOf(Number), 'x={"a":2}', { x: { a: 2 } }],
    [[String], 'x=["a"]', { x: ['["a"]'] }],
    [Size, 'x={"w":"a"}', ['x.w:type']],
    [Size, 'x={"w":', ['x:malformed']],
    [Size, 'x={"w":1,"w":2}', ['x:multiple']],
    [Size, `x={"z":${'['.repeat(32)}${']'.repeat(32)}}`, [':limit']],
  ])('%#: is parsed for a class or a record', async (type, source, expected) =>
    expect(await outcome(holding(type), source)).toEqual(expected),
  );

  it('is parsed for anything else, and under strict, only on request', async () => {
    expect(await outcome(holding(Size), 'x={"w":2}', { strict: true })).toEqual(['x:type']);
    expect(await outcome(holding(Size, { json: true }), 'x={"w":2}', { strict: true })).toEqual({ x: size });
    expect(await outcome(holding('json', { json: true }), 'x={"w":2}')).toEqual({ x: size });
    for (const source of ['x=["name","ASC"]', 'x=name&x=ASC'])
      expect(await outcome(holding([String], { json: true }), source)).toEqual({ x: ['name', 'ASC'] });
  });

  it('shares the limits between its texts, and finds unknown params in them', async () => {
    const { checkRequest: check } = createMapper({ limits: { params: 4 } });
    expect(await outcome(holding([Size]), 'x={"w":1,"a":1,"b":1}&x={"w":1,"a":1,"b":1}', {}, check)).toEqual([
      ':limit',
    ]);
    expect(await outcome(holding(Size), 'x={"w":2,"admin":1}', { unknown: 'reject' })).toEqual(['x.admin:unknown']);
    expect((await checkRequest(holding(Size, { json: true }), 'x={"w":2,"admin":1}')).unknown).toEqual(['x.admin']);
  });

  it.each([
    [Size, '{"w":2}', size],
    [[String], '["a","b"]', ['a', 'b']],
    ['json', '5', 5],
    [Number, '5', 5],
    [['json'], '[null]', [null]],
    [String, '"tea"', 'tea'],
    [String, '{"w":2}', '{"w":2}'],
    [[String], '{"w":2}', ['{"w":2}']],
  ])('%#: is read from a part that is labelled as JSON, with or without a file name', async (type, text, x) => {
    const form = new FormData();
    form.append('x', new Blob([text], { type: 'application/json' }));
    for (const source of [
      multipart([`name="x"${LABEL}`, text]),
      multipart([`name="x"; filename="blob"${LABEL}`, text]),
      form,
    ])
      expect(await outcome(holding(type), source, { strict: true })).toEqual({ x });
  });

  it('leaves a JSON file to a File', () => {
    const file = new File(['{}'], 'a.json', { type: 'application/json' });
    expect(checkRequestSync(holding([File]), { x: file }).value.x).toEqual([file]);
  });

  it('is shown back in one control, unless it may hold a secret', async () => {
    const Sorted = holding([Number], { json: true });
    const result = await checkRequest(Sorted, 'x=[1,"a"]');
    expect(formFields(Sorted, result).x).toMatchObject({ value: '[1,"a"]', errors: ['X must be a number.'] });
    for (const source of ['x={"w":2,"pin":"1234"}', 'x={"pin":"1234"'])
      for (const json of [true, false])
        expect(JSON.stringify((await checkRequest(holding(Size, { json }), source)).submitted)).not.toContain('1234');
  });
});
