import { Transform } from 'class-transformer';
import { Constraint, Dto, Fields, Filter, lt, Param } from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { holding, outcome } from '../support/outcome.js';

describe.each([
  ['a load', { load: async () => ({ stock: 3 }) }],
  ['a batch', { loadMany: (ids) => new Map(ids.map((id) => [id, { stock: 3 }])) }],
])('a constraint on an object that waits for %s', (_, handler) => {
  class Line {
    @Param({ handler: { input: 'integer', ...handler } }) product;
    @Param() qty!: number;
  }
  const inStock = { name: 'in_stock', test: ({ product, qty }) => qty <= product.stock };
  const line = (qty) => ({ product: 1, qty });

  it('judges it', async () => {
    expect(await outcome(holding(Line, {}, inStock), { x: line(9) })).toEqual(['x:in_stock']);
    expect(await outcome(holding(Line, {}, inStock), { x: line(3) })).toEqual({ x: { product: { stock: 3 }, qty: 3 } });
  });

  it('judges each item of a list', async () => {
    class Order {
      @Param({ type: [Line] }) @Constraint(inStock) lines!: Line[];
    }
    expect(await outcome(Order, { lines: [line(1), line(999)] })).toEqual(['lines[1]:in_stock']);
  });
});

describe('a value that is wrapped in lists', () => {
  const noTags = (value) => (typeof value === 'string' ? value.replace(/[<>]/g, '') : value);
  class Post {
    @Param({ optional: true }) @Transform(({ value }) => noTags(value)) text?: string;
    @Param({ type: [String], optional: true }) @Transform(({ value }) => value.map(noTags)) tags?: string[];
    @Param({ type: [Number], optional: true }) @Filter('pos_decimal') amounts?: number[];
    @Param({ type: [String], optional: true }) @Filter('alphanum') codes?: string[];
  }

  it.each([
    ['text[0]=<b>', { text: 'b' }],
    ['text[0][0]=<b>', ['text:type']],
    [{ text: [['<b>']] }, ['text:type']],
    [{ text: { 0: { 0: '<b>' } } }, ['text:type']],
    ['tags[0]=<b>', { tags: ['b'] }],
    ['tags[0][0]=<b>', ['tags[0]:type']],
    [{ tags: ['a', ['<b>']] }, ['tags[1]:type']],
    [{ amounts: [[5]] }, { amounts: [5] }],
    [{ amounts: [[-5]] }, ['amounts[0]:type']],
    [{ amounts: [[[-5]]] }, ['amounts[0]:type']],
    ['amounts[0][0][0]=-5', ['amounts[0]:type']],
    [{ codes: [[['<a>', '<b>']]] }, ['codes[0]:type']],
  ])('cannot dodge a filter or a transform: %j', async (source, expected) =>
    expect(await outcome(Post, source)).toEqual(expected),
  );
});

it("gives a list's transform the blank items as they came, and judges what it makes of them", async () => {
  const named = Transform(({ value }) => value.map((item) => item || 'none'));
  class Post {
    @Param({ type: [String], optional: true }) @Filter('uc') @named tags?: string[];
    @Param({ type: [String], optional: true }) @Constraint('email') @named to?: string[];
  }
  expect(await outcome(Post, 'tags=a&tags=')).toEqual({ tags: ['A', 'none'] });
  expect(await outcome(Post, 'to=a@example.org&to=')).toEqual(['to[1]:email']);
});

it('gives a transform the file of an upload that came as an object', async () => {
  class Upload {
    @Param({ type: File }) @Transform(({ value }) => new File([value], 'renamed')) file!: File;
  }
  expect((await outcome(Upload, { file: { buffer: Buffer.from('a'), originalname: '../a' } })).file.name).toBe(
    'renamed',
  );
});

describe('a transform on an object', () => {
  class Inner {
    @Param() name!: string;
    @Param({ type: 'checkbox' }) on!: boolean;
    @Param({ type: [String], optional: true }) tags?: string[];
  }
  const noTags = (value) => (typeof value === 'string' ? value.replace(/[<>]/g, '') : value);
  class Outer {
    @Param({ type: Inner }) @Transform(({ value }) => ({ ...value, name: noTags(value.name) })) x!: Inner;
  }

  it.each([
    ['x[name]=<b>&x[on]=0&x[on]=1', { x: { name: 'b', on: true } }],
    ['x[name][0]=<b>', ['x.name:type']],
    [{ x: { name: ['<b>'] } }, ['x.name:type']],
    [{ x: { 'name[0]': '<b>' } }, ['x.name:type']],
  ])('cannot be dodged by wrapping one of its params: %j', async (source, expected) =>
    expect(await outcome(Outer, source)).toEqual(expected),
  );
});

it('puts a bigint through a numeric filter', async () => {
  class Sum {
    @Param() @Filter('pos_decimal') x!: number;
  }
  expect([await outcome(Sum, { x: -5n }), await outcome(Sum, { x: 5n })]).toEqual([['x:type'], { x: 5 }]);
});

describe('{ only }', () => {
  @Dto({ naming: 'snake_case' })
  @Filter('lc', { only: /Email$/ })
  @Constraint('email', { only: /Email$/ })
  class Account {
    @Param() billingEmail!: string;
  }

  it("is tried on the properties' names when it matches no param", async () => {
    expect(await outcome(Account, 'billing_email=x')).toEqual(['billing_email:email']);
    expect(await outcome(Account, 'billing_email=A@B.org')).toEqual({ billingEmail: 'a@b.org' });
  });

  it('still reaches those properties when a subclass adds a param that matches', async () => {
    class Staff extends Account {
      @Param('workEmail') work!: string;
    }
    expect(await outcome(Staff, 'billing_email=x&workEmail=x')).toEqual(['billing_email:email', 'workEmail:email']);
  });

  it("leaves the properties' names alone when it matches a param", async () => {
    @Constraint('email', { only: /mail$/ })
    class Form {
      @Param('mail') address!: string;
      @Param('greeting') voicemail!: string;
    }
    expect(await outcome(Form, 'mail=x&greeting=x')).toEqual(['mail:email']);
  });

  it('reaches a property that is made from fields', async () => {
    @Filter('digit', { only: /Date$/ })
    @Constraint(lt(new Date('2020-01-01')), { only: /Date$/ })
    class Form {
      @Fields('year', 'month') birthDate!: Date;
    }
    expect(await outcome(Form, 'year=AD+2030&month=1')).toEqual(['year:lt']);
  });
});
