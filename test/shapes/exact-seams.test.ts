// Where `strict: 'json'`, a mapper's `naming`, aliases and `toJson` meet the other features.
import { Transform } from 'class-transformer';
import { IsInt } from 'class-validator';
import * as api from 'param-mapper';
import { formFields, toJson } from 'param-mapper/forms';
import { describe, expect, it } from 'vitest';
import { holding, multipart, outcome, read, sending } from '../support/outcome.js';

const { checkRequest, Dto, Fields, Param, unionOf } = api;
const EXACT = { strict: 'json' };

describe('a stored empty text is a value', () => {
  const patch = (current) => ({ ...EXACT, partial: true, current });
  class Pair {
    @Param({ type: String, optional: true }) k;
    @Param({ type: String, nullable: true }) @api.RequiredWith('k') a;
  }

  it('for the rules between properties', async () => {
    expect(await outcome(Pair, { a: null }, patch({ k: '', a: 'x' }))).toEqual(['a:required']);
  });

  it('for a nested object that must come out whole', async () => {
    class Address {
      @Param() street!: string;
      @Param() line2!: string;
    }
    const stored = { x: { street: 'a', line2: '' } };
    expect(await outcome(holding(Address), { x: { street: 'b' } }, patch(stored))).toEqual({
      x: { street: 'b', line2: '' },
    });
  });

  it('for a stored row that an outer change has judged again', async () => {
    class Row {
      @Param({ type: String }) @api.RequiredIf('../isFinal', true) note;
    }
    class Order {
      @Param() isFinal!: boolean;
      @Param({ type: [Row] }) rows;
    }
    const stored = { isFinal: false, rows: [{ note: '' }] };
    expect(await outcome(Order, { isFinal: true }, patch(stored))).toEqual({ isFinal: true });
  });
});

describe("a mapper's naming", () => {
  const { checkRequest: check } = api.createMapper({ ...EXACT, naming: 'snake_case' });

  it.each([[{ taskId: '1' }], [{ task_id: '1' }], [new Map([['taskId', '1']])]])(
    'does not let the body stand in for the route %o',
    async (route) => {
      class Task {
        @Param({ type: 'integer' }) taskId;
      }
      expect(await outcome(Task, sending({ task_id: 2 }), { route }, check)).toEqual({ taskId: 1 });
    },
  );

  it('spells the tag of a union as it does the property for it', async () => {
    class Card {
      @Param() payKind!: string;
    }
    const Pay = unionOf('payKind', { card: Card });
    expect(await outcome(Pay, { pay_kind: 'card' }, {}, check)).toEqual({ payKind: 'card' });
    expect(await outcome(Pay, { pay_kind: 'other', payKind: 'card' }, {}, check)).toEqual(['pay_kind:type']);
  });
});

describe('an alias', () => {
  it('is read in a class that @Fields fill', async () => {
    class Address {
      @Param({ type: 'integer', aliases: ['old'], optional: true }) zip;
    }
    class Order {
      @Fields('zip', { type: Address, prefix: 'to_' }) address;
    }
    expect(await outcome(Order, { to_old: 1 }, EXACT)).toEqual({ address: { zip: 1 } });
    expect(Object.keys(formFields(Order))).toEqual(['to_zip']);
  });

  it('cannot be the name of another param, or belong to a tag', async () => {
    class Clash {
      @Param({ aliases: ['y'] }) x!: string;
      @Param() y!: string;
    }
    await expect(checkRequest(Clash, {})).rejects.toThrow(
      "Clash.x has the alias 'y', which is the name of another param.",
    );
    const union = unionOf('x', { a: holding(String, { aliases: ['y'] }) });
    await expect(checkRequest(union, {})).rejects.toThrow("has aliases, but is the tag of unionOf('x')");
  });
});

it.each([
  ['body', sending({ kind: 'a', x: 1 }, '', 'DELETE')],
  ['query', sending({}, '?kind=a&x=1')],
])('reads the tag of a union from the %s, if its classes are pinned there', async (from, request) => {
  const Pinned = holding('integer');
  Dto({ from })(Pinned);
  expect(await outcome(unionOf('kind', { a: Pinned }), request, { ...EXACT, unknown: 'reject' })).toEqual({ x: 1 });
});

it('knows the names in the body of a DELETE for unknown', async () => {
  const call = (unknown) =>
    outcome(holding('integer', { optional: true }), sending({ x: 1 }, '', 'DELETE'), { ...EXACT, unknown });
  expect([await call('reject'), await call('drop')]).toEqual([['x:unknown'], {}]);
});

it("holds a lazy handler's id to JSON's types", async () => {
  const handler = api.lazy(async () => ({ input: 'integer', load: (id) => id }));
  class Lazy {
    @Param({ handler }) x;
    @Fields('y', { handler }) fromFields;
  }
  expect(await outcome(Lazy, { x: '7', y: '7' }, EXACT)).toEqual(['x:type', 'y:type']);
  expect(await outcome(Lazy, { x: 7, y: 7 }, EXACT)).toEqual({ x: 7, fromFields: { y: 7 } });
});

it('refuses a NUL in the name of a file', async () => {
  expect(await outcome(holding(File), multipart(['name="x"; filename="a\0.txt"', 'a']), EXACT)).toEqual(['x:type']);
});

it.each([true, 'json'])('lets a transform make a list of one number under strict: %j', async (strict) => {
  @Dto()
  class Ids {
    @Transform(({ value }) => [value].flat()) @IsInt({ each: true }) x!: number[];
  }
  expect(await outcome(Ids, sending({ x: 1 }), { strict })).toEqual({ x: [1] });
});

it.each([
  [['integer'], 5],
  [[holding(String)], [null]],
  [holding(String), 'a'],
  ['integer', 'abc'],
  ['integer', '7'],
  [Boolean, 'yes'],
  [String, { a: 1 }],
  [String, null],
  [Date, 5],
])('toJson leaves for the next mapping what is no %o: %j', async (type, x) => {
  expect(toJson(Object.assign(new (holding(type))(), { x }))).toEqual({ x });
  expect(await read(type, x, EXACT)).toBe('!type');
});

it('points along a name that is a path, unless keys are whole', async () => {
  class Search {
    @Param('sort.by', { type: 'integer' }) by;
  }
  const pointerFor = async (body, options) =>
    api.toProblem(await checkRequest(Search, body, options)).errors[0].pointer;
  expect([await pointerFor({ sort: { by: 'z' } }, {}), await pointerFor({ 'sort.by': 'z' }, EXACT)]).toEqual([
    '#/sort/by',
    '#/sort.by',
  ]);
});

it('names an unknown key that is empty', async () => {
  const { issues } = await checkRequest(holding('integer'), { x: 1, '': 2 }, { ...EXACT, unknown: 'reject' });
  expect(issues).toMatchObject([{ message: '"" is not a known param.' }]);
});

it('takes a flag from the environment for strict, but no other word', async () => {
  expect(await read(Boolean, 'y', { strict: 'true' })).toBe('!type');
  await expect(read(Boolean, 'y', { strict: 'JSON' })).rejects.toThrow('json');
});
