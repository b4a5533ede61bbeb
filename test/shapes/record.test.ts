import { Transform } from 'class-transformer';
import * as api from 'param-mapper';
import { formFields, toParams } from 'param-mapper/forms';
import { toJsonSchema } from 'param-mapper/schema';
import { describe, expect, it } from 'vitest';
import { holding, outcome, post } from '../support/outcome.js';

const { checkRequest, Constraint, count, createMapper, distinct, enumOf, Filter, mapOf, mapRequest, Param, recordOf } =
  api;

class Size {
  @Param({ type: 'integer' }) w!: number;
}

describe('recordOf', () => {
  it.each([
    [recordOf(String), 'x[team]=tea&x.floor=2&x[spare]=', { x: { team: 'tea', floor: '2' } }],
    [recordOf(Number), 'x[0]=1,5&x[907]=2', { x: { 0: 1.5, 907: 2 } }],
    [recordOf(String), 'x[app.example/name]=a', { x: { 'app.example/name': 'a' } }],
    [recordOf(String), { x: { 'a[0]': 'a', toString: 'b' } }, { x: { 'a[0]': 'a', toString: 'b' } }],
    [recordOf([Number]), 'x[a]=1&x[a]=2&x[b]=3', { x: { a: [1, 2], b: [3] } }],
    [[recordOf(Size)], 'x[0][a.b][w]=1', { x: [{ 'a.b': { w: 1 } }] }],
    [recordOf(String), { x: [] }, { x: {} }],
    [recordOf(String), 'x[a]=', ['x:required']],
    [recordOf(String), { x: { a: null } }, ['x.a:required']],
    [recordOf(String), { x: ['a'] }, ['x:type']],
    [recordOf(String), 'x=a', ['x:type']],
    [recordOf(String), 'x[a]=1&x[size [cm]]=2', ['x:malformed']],
    [holding(recordOf(String)), 'x[x][a]=1&x[x][b]]=2', ['x.x:malformed']],
    [recordOf(String), { x: { ['k'.repeat(1025)]: 'a' } }, ['x:type']],
    [recordOf(Number), 'x[a]=a&x[907]=a&x[a.b]=a', ['x.a:type', 'x[907]:type', 'x[a.b]:type']],
    [recordOf(Size), post('{"x":{"__proto__":{"w":1}}}', 'application/json'), ['x.__proto__:type']],
    [recordOf(String, /^[a-z]+$/g), 'x[a]=1&x[b]=1&x[C]=1', ['x.C:type']],
    [recordOf(String, enumOf('en', 'de')), 'x[EN]=a', { x: { en: 'a' } }],
    [recordOf(String, enumOf('en', 'de')), 'x[EN]=a&x[en]=b', ['x.en:multiple']],
  ])('%#: reads %2$o', async (type, source, expected) =>
    expect(await outcome(holding(type), source)).toEqual(expected),
  );

  it('puts filters and constraints on each value, and count and distinct on the whole', async () => {
    class Form {
      @Param() most!: number;
      @Param({ type: recordOf(Number) })
      @Filter('integer')
      @Constraint(api.ge(1), count(1, 2), distinct(), api.notAfter('most'))
      x;
    }
    const check = (x) => outcome(Form, { most: 5, x });
    expect(await check({ a: 'no. 1' })).toEqual({ most: 5, x: { a: 1 } });
    expect(await check({ a: 1, b: 9 })).toEqual(['x.b:not_after']);
    expect(await Promise.all([{ a: 0 }, {}, { a: 1, b: 1 }, { a: 9, b: 'a' }].map(check))).toEqual([
      ['x.a:ge'],
      ['x:count'],
      ['x:distinct'],
      ['x.a:not_after', 'x.b:type'],
    ]);
  });

  it('rejects unknown params within its values, but takes any key', async () =>
    expect(await outcome(holding(recordOf(Size)), 'x[a][w]=1&x[a][z]=1', { unknown: 'reject' })).toEqual([
      'x.a.z:unknown',
    ]));

  it('is replaced whole by PATCH, and cleared to an empty default', async () => {
    class Form {
      @Param({ type: recordOf(Size) }) x = {};
    }
    expect(await outcome(Form, { x: { a: {} } }, { partial: true })).toEqual(['x.a.w:required']);
    expect(await outcome(Form, 'x=', { partial: true })).toEqual({ x: {} });
  });

  it('holds to the items limit', async () =>
    expect(
      await outcome(holding(recordOf(String)), 'x.a=1&x.b=1', {}, createMapper({ limits: { items: 1 } }).checkRequest),
    ).toEqual(['x:limit']));

  it('shows a transform its keys, and lets nothing pass it wrapped or as JSON text', async () => {
    const upper = (value) => (typeof value === 'string' ? value.toUpperCase() : value);
    class Form {
      @Param({ type: recordOf(String) })
      @Transform(({ value }) =>
        typeof value === 'object'
          ? Object.fromEntries(Object.entries(value).map(([key, it]) => [key, upper(it)]))
          : value,
      )
      x;
    }
    expect(await Promise.all(['x[5]=a', 'x[a][0]=a', 'x={"a":"a"}'].map((it) => outcome(Form, it)))).toEqual([
      { x: { 5: 'A' } },
      ['x.a:type'],
      ['x:type'],
    ]);
  });

  it('has a control for each key that was sent, or that its enum allows', async () => {
    const Form = holding(recordOf('integer', enumOf('en', 'de')), { label: 'Copies' });
    const fields = formFields(Form, await checkRequest(Form, 'x[de]=many&x[xx]=1'));
    expect(Object.values(fields).map(({ name, label, value, errors }) => [name, label, value, errors])).toEqual([
      ['x.en', 'Copies (en)', '', []],
      ['x.de', 'Copies (de)', 'many', ['Copies (de) must be a whole number.']],
      ['x.xx', 'Copies (xx)', '1', ['The key of Copies (xx) must be one of: en, de.']],
    ]);
  });

  it.each([{}, { 'a.b': 1, 5: 2 }, { 'a]': 1, '': 2 }])('maps back from toParams of %j', async (x) => {
    const Form = holding(recordOf(Number));
    expect((await mapRequest(Form, String(toParams(await mapRequest(Form, { x }))))).x).toEqual(x);
  });

  it('keeps JSON text in one control, with its issues', async () => {
    const Form = holding(recordOf('integer'));
    const text = '{"a]":"z","b":1}';
    expect(formFields(Form, await checkRequest(Form, { x: text }))).toMatchObject({
      x: { value: text, errors: ['X (a]) must be a whole number.'] },
    });
  });

  it('has a schema with its keys and its count', () =>
    expect(toJsonSchema(holding(recordOf(Number, enumOf('a')), {}, count(1))).properties.x).toEqual({
      type: 'object',
      additionalProperties: { type: 'number' },
      propertyNames: { enum: ['a'] },
      minProperties: 1,
    }));
});

describe('mapOf', () => {
  class Product {
    constructor(public id) {}
  }
  const batches = [];
  const loadMany = async (ids) => (
    batches.push(ids),
    new Map(ids.filter((id) => id < 900).map((id) => [id, new Product(id)]))
  );
  const mapper = createMapper({
    handlers: { product: { type: Product, input: 'integer', loadMany, toParam: ({ id }) => id } },
  });
  const Cart = holding(mapOf(Product, 'integer'));

  it('loads the keys that have a value, in one batch, and writes them back', async () => {
    const cart = await mapper.mapRequest(Cart, 'x[7]=2&x[3]=5&x[4]=');
    expect([[...cart.x], batches]).toEqual([
      [
        [new Product(7), 2],
        [new Product(3), 5],
      ],
      [[7, 3]],
    ]);
    expect(decodeURIComponent(toParams(cart, { mapper }))).toBe('x[7]=2&x[3]=5');
  });

  it('gives a key its own issue', async () =>
    expect((await mapper.checkRequest(Cart, 'x[907]=2&x[a]=1')).issues).toMatchObject([
      { code: 'not_found', path: ['x', '907'], message: 'x[907] was not found.' },
      { code: 'type', param: 'x.a' },
    ]));

  it.each([
    ['integer', 'x[1]=a&x[01]=b', 'x.01:multiple'],
    ['decimal', 'x[1.5]=a&x[1.50]=b', 'x[1.50]:multiple'],
    [Date, 'x[2027-03-05]=a&x[5 March 2027]=b', 'x.5 March 2027:multiple'],
  ])('refuses two spellings of one key of %s', async (key, source, issue) =>
    expect(await outcome(holding(mapOf(key, String)), source)).toEqual([issue]),
  );
});

it.each([
  [holding(mapOf(Size, String)), /key is not one value/],
  [holding([recordOf(String)], {}, distinct()), /its constraint distinct is for/],
  [holding(Object), /recordOf\('json'\)/],
  [holding(Map), /mapOf\(String, Number\)/],
  [holding(String, { skipBlank: true }), /has skipBlank/],
])('points to the fix for a mistake: %2$s', (Dto, message) => expect(checkRequest(Dto, '')).rejects.toThrow(message));

it("takes a handler as a map's key, but not an entity that has a load method", async () => {
  class Entity {
    load() {}
  }
  const mapper = createMapper({ handlers: { entity: { type: Entity, load: (id) => `entity ${id}` } } });
  const keysBy = async (key) => [...(await mapper.mapRequest(holding(mapOf(key, Number)), 'x[7]=1')).x.keys()];
  expect(await keysBy({ input: 'integer', load: (id) => id + 1 })).toEqual([8]);
  expect(await keysBy(Entity)).toEqual(['entity 7']);
});
