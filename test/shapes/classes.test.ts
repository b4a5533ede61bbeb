import { Transform } from 'class-transformer';
import { IsEmail } from 'class-validator';
import * as api from 'param-mapper';
import { formFields, toParams } from 'param-mapper/forms';
import { toJsonSchema, toStandardSchema } from 'param-mapper/schema';
import { describe, expect, it } from 'vitest';
import { FORM, holding, outcome, post } from '../support/outcome.js';

const { checkRequest, Constraint, Dto, Filter, intersectionOf, mapRequest, omitOf, Param, partialOf, unionOf } = api;

class Size {
  @Param({ type: 'integer' }) w!: number;
  @Param({ type: 'integer' }) h!: number;
}
const size = { w: 1, h: 2 };
const json = (data) => post(JSON.stringify(data), 'application/json');

describe('a list in place of the class', () => {
  it.each([[[size]], [json([size])], [post('[0][w]=1&[0][h]=2', FORM)], ['0.w=1&0.h=2']])('reads %o', async (source) =>
    expect(await mapRequest([Size], source)).toStrictEqual([Object.assign(new Size(), size)]),
  );

  it('takes any type of item, and an empty list', async () =>
    expect([await mapRequest(['integer'], json(['1', 2])), await mapRequest([Size], json([]))]).toEqual([[1, 2], []]));

  it.each([[json(size)], [json({})], [json('[]')], [undefined], [new Request('http://localhost/?0.w=1&0.h=2')]])(
    'refuses %o',
    async (source) => expect(await outcome([Size], source)).toEqual([':type']),
  );

  it('has issues, views and a form by position', async () => {
    const result = await checkRequest([Size], [size, { w: 'a', h: 2, z: 1 }], { unknown: 'reject' });
    expect(result.issues).toMatchObject([
      { param: '[1].w', path: [1, 'w'] },
      { param: '[1].z', code: 'unknown' },
    ]);
    expect([result.valid, result.unknown]).toEqual([[size, undefined], ['[1].z']]);
    expect(formFields([Size], result)['[1].w']).toMatchObject({
      value: 'a',
      errors: ['W must be a whole number.'],
    });
  });

  it('has a schema, and params', async () => {
    expect(toJsonSchema([Size], { target: 'openapi-3.0' })).toEqual({
      type: 'array',
      items: toJsonSchema(Size, { target: 'openapi-3.0' }),
    });
    expect(toStandardSchema([Size])['~standard'].validate('text').issues).toHaveLength(1);
    expect(await mapRequest([Size], toParams(await mapRequest([Size], [size])))).toEqual([size]);
  });

  it('is planned once, though it is a new array each time', async () => {
    let planned = 0;
    const item = () => (planned++, Size);
    for (const source of [[], []]) await mapRequest([item], source);
    expect(planned).toBe(1);
  });
});

describe('a union with a class for other tags', () => {
  class Other {
    @Param() kind!: string;
  }
  const Event = unionOf('kind', { sized: Size }, { otherwise: () => Other });

  it.each([
    ['kind=sized&w=1', ['h:required']],
    ['kind=new&w=1', { kind: 'new' }],
    ['w=1', ['kind:required']],
    ['kind[a]=1', ['kind:type']],
  ])('reads %s', async (source, expected) => expect(await outcome(Event, source)).toEqual(expected));

  it('takes any tag in its schema, its form and its params', async () => {
    expect(toJsonSchema(Event).oneOf[1].properties.kind).toEqual({
      type: 'string',
      minLength: 1,
      not: { enum: ['sized'] },
    });
    expect(formFields(Event).kind.options).toBeUndefined();
    expect(String(toParams(await mapRequest(holding(Event), 'x.kind=new')))).toBe('x.kind=new');
  });
});

describe('intersectionOf', () => {
  @Filter((text) => `${text}!`)
  class Base {
    @Param({ optional: true }) id?: string;
  }
  @Dto({ naming: 'snake_case', unknown: 'reject' })
  @Constraint({ name: 'small', test: ({ pageSize }) => pageSize < 100 })
  class Paging {
    @Param() pageSize: number = 20;
    get half() {
      return this.pageSize / 2;
    }
  }
  @Filter('uc')
  class Search extends Base {
    @Param() fullText!: string;
  }
  class Contact extends Base {
    @IsEmail() @Transform(({ value }) => value.slice(0, -1)) email!: string;
  }

  it("keeps each class's names, defaults, methods and rules, each for its own properties and once", async () => {
    class Query extends intersectionOf(Paging, Search, Contact) {}
    const query = await mapRequest(Query, 'fullText=a&email=a@b.org&id=c');
    expect([{ ...query }, query.half]).toEqual([{ pageSize: 20, fullText: 'A!', email: 'a@b.org', id: 'C!' }, 10]);
    expect(await outcome(Query, 'fullText=a&email=a&z=1')).toEqual(['email:isEmail', 'z:unknown']);
    expect(await outcome(Query, 'fullText=a&email=a@b.org&page_size=100')).toEqual([':small']);
  });

  it('joins derived classes, and can be derived from', async () => {
    const Joined = intersectionOf(partialOf(Size), omitOf(Search, ['id']));
    expect(await outcome(Joined, 'w=1')).toEqual(['fullText:required']);
    expect(await outcome(partialOf(Joined), 'w=1')).toEqual({ w: 1 });
  });

  it('refuses a property that two of them declare, and a class with none', async () => {
    await expect(checkRequest(intersectionOf(holding(String), holding(Number)), '')).rejects.toThrow(
      /x is declared in two/,
    );
    class Plain extends Size {
      x = 'admin';
    }
    await expect(checkRequest(intersectionOf(holding(String), Plain), '')).rejects.toThrow(/Plain does not map it/);
    await expect(checkRequest(intersectionOf(Size, class Bare {}), '')).rejects.toThrow(/Bare, which has no mapped/);
  });
});

describe('skipBlank', () => {
  class Row {
    @Param() sku!: string;
    @Param({ type: 'checkbox' }) gift!: boolean;
    @Param({ type: Size, optional: true }) size?: Size;
  }
  const Rows = holding([Row], { skipBlank: true });
  const Group = holding(Size, { skipBlank: true, optional: true });

  it.each([
    [Rows, 'x[0][sku]=+&x[0][gift]=0&x[0][size][w]=&x[0][id]=7&x[1][sku]=a', { x: [{ sku: 'a', gift: false }] }],
    [Rows, { x: [{}, { sku: null }, { sku: 'a' }] }, { x: [{ sku: 'a', gift: false }] }],
    [Rows, 'x[0][sku]=&x[4][gift]=on', ['x[4].sku:required']],
    [Rows, 'x[0][sku]=&x[0][size][w]=1', ['x[0].sku:required', 'x[0].size.h:required']],
    [Rows, 'x[0][sku]=', ['x:required']],
    [Group, 'x[w]=&x[h]=', {}],
    [Group, 'x[w]=&x[z]=1', ['x.w:required', 'x.h:required', 'x.z:unknown'], { unknown: 'reject' }],
    [holding(unionOf('kind', { a: Size }), { skipBlank: true, optional: true }), 'x[kind]=&x[w]=', {}],
    [
      holding(unionOf('kind', { a: Size }), { skipBlank: true, optional: true }),
      'x[kind]=&x[w]=1',
      ['x.kind:required'],
    ],
  ])('%#: reads %2$o', async (Form, source, expected, options?) =>
    expect(await outcome(Form, source, options)).toEqual(expected),
  );

  it('lets PATCH clear a group only by naming all of it', async () => {
    expect(await outcome(Group, 'x[w]=&x[h]=', { partial: true })).toStrictEqual({ x: undefined });
    expect((await mapRequest(Group, { x: {} }, { partial: true })).x).toBeInstanceOf(Size);
  });

  it('lets a browser send a spare row', () =>
    expect(formFields(Rows)['x[0].sku'].attributes).toEqual({ type: 'text' }));
});

it('lets PATCH clear a list whose default is empty, if its rules allow', async () => {
  class Post {
    @Param({ type: [String] }) tags = [];
    @Param({ type: [String] }) @Constraint(api.count(1)) authors = [];
    @Param({ type: [String] }) kinds = ['news'];
  }
  for (const source of ['tags=', { tags: [''] }, { tags: null }])
    expect(await outcome(Post, source, { partial: true })).toEqual({ tags: [] });
  expect(await outcome(Post, 'authors=&kinds=', { partial: true })).toEqual(['authors:count', 'kinds:required']);
});
