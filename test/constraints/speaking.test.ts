import * as api from 'param-mapper';
import { de } from 'param-mapper/messages';
import { describe, expect, it } from 'vitest';
import { holding, outcome, read } from '../support/outcome.js';

const { checkRequest, checkRequestSync, Constraint, createMapper, DefinitionError, distinct, Param } = api;

class Line {
  @Param('item_code') sku!: string;
  @Param({ type: 'decimal', optional: true }) price?: string;
}
const failing = (options, more = {}) => ({
  name: 'no',
  test: (_, ctx) => ctx.fail('why', undefined, options),
  ...more,
});

describe('ctx.fail', () => {
  it.each([[[1, 'sku']], ['[1].sku'], ['1.sku']])("blames the row at %j, under the request's own names", async (at) => {
    const Order = holding([Line], {}, failing({ at }, { wholeList: true }));
    expect((await checkRequest(Order, 'x[0][item_code]=a&x[7][item_code]=b')).issues).toMatchObject([
      { code: 'why', param: 'x[7].item_code', path: ['x', 1, 'sku'] },
    ]);
  });

  it("adds to the definition's message, details and status", async () => {
    const stock = failing(
      { details: { left: 3n } },
      { message: '{left} of {all} left.', details: { all: 9 }, status: 409 },
    );
    expect(await checkRequest(holding(String, {}, stock), 'x=1')).toMatchObject({
      status: 409,
      issues: [{ message: '3 of 9 left.', details: { left: '3', all: 9 } }],
    });
  });

  it('has the same options in a handler', async () => {
    const handler = (_, ctx) => ctx.fail('gone', 'Since {year}.', { status: 410, details: { year: 2026 } });
    expect(await checkRequest(holding(undefined, { handler }), 'x=1')).toMatchObject({
      status: 410,
      issues: [{ message: 'Since 2026.' }],
    });
  });

  it.each([{ status: 200 }, { status: '409' }, { at: {} }, { detials: {} }])('refuses %j', (options) =>
    expect(checkRequest(holding(String, {}, failing(options)), 'x=1')).rejects.toThrow(DefinitionError),
  );
});

describe("a result's status", () => {
  const asked = { name: 'asked', test: (status, ctx) => ctx.fail('asked', undefined, { status }) };
  it.each([
    [[409, 409], 409],
    [[409, 422], 400],
    [[409, 400], 400],
    [[400, 409, 403], 403],
    [[403, 404], 404],
    [[404, 415, 413], 413],
    [Array(200).fill(409), 409],
  ])('for the issues %j', async (x, status) => {
    expect((await checkRequest(holding(['integer'], {}, asked), { x })).status).toBe(status);
  });

  it('can be given to a copy of a built-in', async () => {
    for (const rule of [api.le(1), api.le(() => 1), api.or(api.le(1)), api.and(api.le(1))])
      expect((await checkRequest(holding(Number, {}, { ...rule, status: 422 }), 'x=2')).status).toBe(422);
  });
});

describe('testMany', () => {
  it('is asked once for the values that have passed so far, at any depth, and in batches', async () => {
    const asked = [];
    class Free {
      name = 'taken';
      batchSize = 2;
      testMany(values) {
        asked.push(values);
        return values.map((it) => it !== 'b');
      }
    }
    class Import {
      @Param() @Constraint(Free) first!: string;
      @Param({ type: [holding(String, {}, api.maxLength(1), Free)] }) rows;
    }
    const rows = ['b', 'long', 'a', 'c'].map((x) => ({ x }));
    expect(await outcome(Import, { first: 'a', rows }, {}, checkRequestSync)).toEqual([
      'rows[0].x:taken',
      'rows[1].x:max_length',
    ]);
    expect(asked).toEqual([['a', 'b'], ['c']]);
  });

  it.each([[true], [[true]], [[true, true, true]], [[true, 1]], [Array(2)], [new Set([true, false])], [undefined]])(
    'must not give %o',
    (answer) =>
      expect(
        checkRequest(holding([String], {}, { name: 'a', testMany: async () => answer }), 'x=1&x=2'),
      ).rejects.toThrow(/testMany gave no such list/),
  );
});

describe("a need of an outer object's property", () => {
  const seen = {
    name: 'seen',
    needs: ['../../currency'],
    test: (_, ctx) => ctx.fail('seen', '{it}', { details: { it: ctx.values['../../currency'] } }),
  };
  const Deep = holding([holding(String, {}, seen)]);
  class Order {
    @Param({ type: Deep }) group;
    @Param({ handler: async (code) => (code === 'no' ? undefined : code.toUpperCase()) }) currency;
  }

  it('waits for it, and is not run if that has failed', async () => {
    expect((await checkRequest(Order, 'group.x[0].x=1&currency=eur')).issues).toMatchObject([{ message: 'EUR' }]);
    expect(await outcome(Order, 'group.x[0].x=1&currency=no')).toEqual(['currency:not_found']);
  });

  it('asks for it once, however many rows need it', async () => {
    @api.RequireTogether('price', '../currency')
    class Priced extends Line {}
    class Basket {
      @Param({ type: [Priced] }) rows;
      @Param({ optional: true }) currency?: string;
    }
    const row = { item_code: 'a', price: 1 };
    expect(await outcome(Basket, { rows: [row, row] })).toEqual(['currency:required']);
  });

  it.each([
    [Deep, /needs '..\/..\/currency', but is not within a class that has it/],
    [holding(Deep), /unknown sibling "currency"/],
  ])('is a mistake where nothing has it', (Class, message) => expect(checkRequest(Class, {})).rejects.toThrow(message));

  it('is a mistake where the types do not fit', async () => {
    class Trip {
      @Param() start!: Date;
      @Param({ type: [holding('day', {}, api.after('../start'))] }) rows;
    }
    await expect(checkRequest(Trip, {})).rejects.toThrow(/cannot be compared with Trip\.start/);
  });
});

describe('distinct by a property', () => {
  const rows = ['1.5', undefined, '1.50', undefined].map((price) => ({ item_code: 'a', price }));

  it('blames each later row, compares as the type does, and passes over absent values', async () => {
    expect(await outcome(holding([Line], {}, distinct('price')), { x: rows })).toEqual(['x[2].price:distinct']);
    expect(await outcome(holding(api.recordOf(Line), {}, distinct('sku')), { x: { a: rows[0], b: rows[1] } })).toEqual([
      'x.b.item_code:distinct',
    ]);
    const { issues } = await checkRequest(holding([Line], {}, distinct('price')), { x: rows }, { messages: de });
    expect(issues[0].message).toMatch(/früheren Eintrag/);
  });

  it.each([
    [[Line], /unknown property "skew"/],
    [[String], /its items are single values/],
  ])('refuses a name that the rows do not have', (type, message) =>
    expect(checkRequest(holding(type, {}, distinct('skew')), {})).rejects.toThrow(message),
  );
});

describe('ids', () => {
  it.each([
    ['int32', '-2147483648', -(2 ** 31)],
    ['int32', 2 ** 31, '!type'],
    ['int64', '9223372036854775807', 2n ** 63n - 1n],
    ['int64', '-9223372036854775809', '!type'],
    ['uuid', ' 3F2B8C1E-9A4D-0C7E-0B1A-00000000000F ', '3f2b8c1e-9a4d-0c7e-0b1a-00000000000f'],
    ['uuid', '3f2b8c1e9a4d4c7e8b1a00000000000f', '!type'],
    ['object_id', 'A'.repeat(24), 'a'.repeat(24)],
    ['object_id', 'a'.repeat(23), '!type'],
  ])('%s reads %j', async (type, sent, value) => expect(await read(type, sent)).toBe(value));

  it('keeps a NUL from a handler, also within JSON', async () => {
    const Class = holding(undefined, { handler: { input: 'json', load: () => expect.unreachable() } });
    for (const x of [{ a: ['\0'] }, { '\0': 1 }]) expect(await outcome(Class, { x })).toEqual(['x:type']);
  });

  const loading = (handler, x) => outcome(holding(undefined, { handler }), { x });

  it("reads a row's key as the input would be read", async () => {
    const _id = new (class ObjectId {
      toString = () => 'a'.repeat(24);
    })();
    expect(await loading({ input: 'object_id', key: '_id', loadMany: () => [{ _id }] }, 'A'.repeat(24))).toEqual({
      x: { _id },
    });
    expect(await loading({ input: /^cus_(\d+)$/, key: (row) => row.n, loadMany: () => [{ n: 12 }] }, 'cus_12')).toEqual(
      { x: { n: 12 } },
    );
  });

  it.each([
    [{ loadMany: () => [{ id: 1 }] }, /give the handler a key/],
    [{ key: 'id', loadMany: () => [{}] }, /a row with no key/],
    [{ key: 'id', loadMany: () => [{ id: 1 }, { id: '1' }] }, /two rows with one key/],
    [{ batchSize: 0, loadMany: () => new Map() }, /batchSize/],
  ])('refuses rows that cannot be matched', (handler, message) =>
    expect(loading(handler, '1')).rejects.toThrow(message),
  );
});

it('takes handler and constraint classes from resolve', async () => {
  class Rows {
    load() {
      return 'made';
    }
  }
  const Class = holding(undefined, { handler: Rows });
  const by = (resolve) => createMapper({ resolve }).mapRequest(Class, 'x=1');
  expect([await by(() => ({ load: () => 'given' })), await by(() => undefined)]).toEqual([
    { x: 'given' },
    { x: 'made' },
  ]);
  await expect(by(async () => new Rows())).rejects.toThrow(/resolve option gave no instance for Rows/);
});
