import { Transform } from 'class-transformer';
import { IsEmail, Min, ValidateIf } from 'class-validator';
import {
  after,
  all,
  and,
  before,
  checkRequest,
  Constraint,
  count,
  createMapper,
  Fields,
  Filter,
  ge,
  minLength,
  Param,
  RequiredIf,
  sameAs,
} from 'param-mapper';
import { split } from 'param-mapper/filters';
import { describe, expect, it, vi } from 'vitest';
import { holding, outcome } from '../support/outcome.js';

describe('siblings', () => {
  it('each serve their own rule, and one that failed stops all that need it', async () => {
    const both = vi.fn(() => true);
    class Span {
      @Param({ nullable: true }) low!: number;
      @Param() high!: number;
      @Constraint(after('low'), before('high')) middle!: number;
      @Constraint({ name: 'both', needs: ['low', 'high'], test: both }) other: number = 0;
    }
    expect(await outcome(Span, 'low=1&high=x&middle=2&other=1')).toEqual(['high:type']);
    expect(both).not.toHaveBeenCalled();
    expect(await outcome(Span, 'low=1&high=3&middle=3')).toEqual(['middle:before']);
    expect(await outcome(Span, 'low=&high=3&middle=-2')).toEqual({ low: null, high: 3, middle: -2, other: 0 });
  });

  it('reach the items of a list of lists, and are undefined when cleared', async () => {
    class Grid {
      @Param({ optional: true }) most?: number;
      @Param({ type: [[Number]] }) @Constraint(count(1), before('most')) cells!: number[][];
    }
    expect(await outcome(Grid, { most: 5, cells: [[1], [2, 7]] })).toEqual(['cells[1][1]:before']);
    expect(await outcome(Grid, { most: '', cells: [[7]] }, { partial: true })).toEqual({ cells: [[7]] });
  });

  it("are not shown to @RequiredIf's test when they are absent or failed", async () => {
    const test = vi.fn(() => true);
    class Form extends holding(Number, { optional: true }) {
      @RequiredIf('x', test) y?: string;
    }
    expect([await outcome(Form, ''), await outcome(Form, 'x=a'), test.mock.calls]).toEqual([{}, ['x:type'], []]);
  });

  it('do not judge a null', async () => {
    class Form extends holding(String) {
      @Param({ nullable: true }) @Constraint(sameAs('x')) y!: string;
    }
    expect(await outcome(Form, 'x=a&y=')).toEqual({ x: 'a', y: null });
  });
});

it('stops and() at its first failure within all()', async () =>
  expect(await outcome(holding(String, {}, all(and(minLength(3), /\d/), 'zip')), 'x=a')).toEqual([
    'x:min_length',
    'x:zip',
  ]));

it('keeps the locale for a numeric filter that follows another, and skips blank pieces', async () => {
  class Form {
    @Param({ type: [Number], locale: 'de' }) @Filter(split(';'), 'trim', 'decimal') x!: number[];
    @Param({ keepBlank: true }) @Filter('decimal') y!: string;
  }
  expect(await outcome(Form, 'x=1.234;;5&y=')).toEqual({ x: [1234, 5], y: '' });
});

it('counts the items of a filtered list, before and after it is split', async () => {
  class Form {
    @Param({ type: [String] }) @Filter(split(',')) x!: string[];
  }
  const { checkRequest: check } = createMapper({ limits: { items: 2 } });
  expect(await Promise.all(['x=a&x=b,', 'x=a,b', 'x=a&x=b'].map((query) => outcome(Form, query, {}, check)))).toEqual([
    ['x:limit'],
    { x: ['a', 'b'] },
    { x: ['a', 'b'] },
  ]);
});

it('counts the depth through every kind of list, and says when unknown params were left out', async () => {
  const { checkRequest: check } = createMapper({ limits: { depth: 2, issues: 2 } });
  expect(await outcome(holding([[holding(Number)]]), { x: [[{ x: 1 }]] }, {}, check)).toEqual([':limit']);
  expect(await outcome(holding(Number), 'x=1&a&b&c', { unknown: 'reject' }, check)).toEqual([
    'a:unknown',
    'b:unknown',
    ':limit',
  ]);
});

it('builds a whole value from the fields beside a @Param, even in a partial request', async () => {
  class Name {
    @Param() first!: string;
    @Param() last!: string;
  }
  class Form {
    @Param({ handler: String }) @Fields('first', 'last', { type: Name }) who;
  }
  expect(await outcome(Form, 'first=a', { partial: true })).toEqual(['last:required']);
});

it('reads what is pinned to the query or the body from a plain source, and calls the rest unknown', async () => {
  class Form {
    @Param({ from: 'query' }) a!: string;
    @Param({ from: 'body' }) b!: string;
    @Param({ from: 'route', optional: true }) id?: string;
  }
  const options = { unknown: 'reject', route: {} };
  expect([await outcome(Form, 'a=1&b=2', options), await outcome(Form, 'a=1&b=2&id=3', options)]).toEqual([
    { a: '1', b: '2' },
    ['id:unknown'],
  ]);
  for (const from of ['query', 'body'])
    expect(await outcome(holding(String, { from }), 'x=1', { unknown: 'reject' })).toEqual({ x: '1' });
  expect(
    await outcome(holding(String, { from: 'query' }), new Request('http://localhost/?x=1'), { unknown: 'reject' }),
  ).toEqual({ x: '1' });
});

it('gives ctx.raw nothing for a param that was not sent', async () =>
  expect(await outcome(holding(undefined, { handler: (_, { raw }) => [raw('y')] }), 'x=1')).toEqual({
    x: [undefined],
  }));

it('gives a transform one value of a repeat, and passes its other exceptions through', async () => {
  class Form {
    @Param() @Transform(({ value }) => JSON.parse(value)) @Constraint(ge(1)) x!: number;
  }
  expect(await outcome(Form, 'x=2&x=2')).toEqual({ x: 2 });
  await expect(checkRequest(Form, { x: new Date(0) })).rejects.toThrow(SyntaxError);
});

it('lets @ValidateIf pass a good value, and leave a default or a partial request alone', async () => {
  class Form {
    @ValidateIf(() => true) @IsEmail() email!: string;
    @ValidateIf(() => true) @Min(5) size: number = 1;
  }
  expect(await outcome(Form, 'email=a@b.org')).toEqual({ email: 'a@b.org', size: 1 });
  expect([await outcome(Form, '', { partial: true }), await outcome(Form, 'email=', { partial: true })]).toEqual([
    {},
    ['email:required'],
  ]);
});
