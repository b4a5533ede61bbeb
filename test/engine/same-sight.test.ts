// What a rule sees does not depend on the reader, the engine, or whether a value came as text or as a number.
import { Transform, Type } from 'class-transformer';
import { checkRequest, Constraint, count, distinct, Filter, Param, unionOf } from 'param-mapper';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { FORM, holding, outcome, post } from '../support/outcome.js';

const json = (text) => post(text, 'application/json');

describe('a filter', () => {
  class Keyed {
    @Param({ handler: (key) => key }) @Filter((text) => `public/${text}`) file!: string;
  }
  class Capped {
    @Param() @Filter((text) => text.slice(0, 2)) size!: number;
  }

  it.each([['file=7'], [{ file: 7 }], [{ file: 7n }], [json('{"file":7}')]])('meets the id in %o', async (source) =>
    expect(await outcome(Keyed, source)).toEqual({ file: 'public/7' }),
  );

  it('meets every digit of a long JSON number', async () =>
    expect(await outcome(Keyed, json('{"file":12345678901234567890}'))).toEqual({
      file: 'public/12345678901234567890',
    }));

  it.each([['size=1234'], [{ size: 1234 }]])('meets the number in %o', async (source) =>
    expect(await outcome(Capped, source)).toEqual({ size: 12 }),
  );

  class Tagged {
    @Param({ type: [String], optional: true }) @Filter((text) => `#${text}`) tags?: string[];
  }

  it.each([
    ['tags=', {}],
    ['tags=+', {}],
    ['tags[]=', {}],
    ['tags=&tags=a', { tags: ['#a'] }],
  ])('meets no blank in %s, whichever reader has it', async (query, expected) => {
    for (const source of [query, new URLSearchParams(query), post(query, FORM)])
      expect(await outcome(Tagged, source)).toEqual(expected);
  });
});

it('what a transform has passed over is not parsed afterwards', async () => {
  class Address {
    @Param({ optional: true }) city?: string;
  }
  class Person {
    @Param() address!: Address;
  }
  class Form {
    @Param() @Transform(({ value }) => value) person!: Person;
  }
  expect(await outcome(Form, { person: { address: '{"city":"Oslo"}' } })).toEqual(['person.address:type']);
});

it('a rule that needs a sibling judges a null that a schema gave', async () => {
  class Form {
    @Param() a!: string;
    @Param({ type: z.string().transform(() => null) })
    @Constraint({ name: 'not_null', needs: ['a'], test: (value) => value !== null })
    x!: null;
  }
  expect(await outcome(Form, 'a=1&x=2')).toEqual(['x:not_null']);
});

it('count judges a Set as it will be, and distinct still sees the repeats', async () => {
  class Form {
    @Param({ optional: true }) @Type(() => String) @Constraint(count(2)) pair?: Set<string>;
    @Param({ optional: true }) @Type(() => String) @Constraint(distinct()) once?: Set<string>;
  }
  expect(await outcome(Form, 'pair=a&pair=a&once=a&once=a')).toEqual(['pair:count', 'once:distinct']);
  expect(await outcome(Form, 'pair=a&pair=b&pair=a')).toEqual({ pair: new Set(['a', 'b']) });
});

describe('unknown params', () => {
  const reject = { unknown: 'reject' };

  it('are found beside a dotted tag', async () => {
    class Card {
      @Param('meta.id') id!: string;
    }
    const Payment = unionOf('meta.kind', { card: Card });
    expect(await outcome(Payment, { meta: { kind: 'card', id: '1', admin: true } }, reject)).toEqual([
      'meta.admin:unknown',
    ]);
    expect(await outcome(Payment, 'meta.kind=card&meta.id=1', reject)).toEqual({ id: '1' });
  });

  it('include _charset_, except as text at the top of a form', async () => {
    const Text = holding(String);
    expect(await outcome(Text, 'x=a&_charset_=utf-8', reject)).toEqual({ x: 'a' });
    expect(await outcome(Text, json('{"x":"a","_charset_":"utf-8"}'), reject)).toEqual(['_charset_:unknown']);
    expect(await outcome(Text, 'x=a&_charset_[a]=1', reject)).toEqual(['_charset_:unknown']);
    expect(await outcome(holding(Text), 'x.x=a&x._charset_=1', reject)).toEqual(['x._charset_:unknown']);
  });
});

it('a key in JSON may itself look like JSON', async () =>
  expect(await outcome(holding(String), json('{"[\\"k\\"]":"","x":"a"}'))).toEqual({ x: 'a' }));

it.each([
  [Date, '2027-03-05 14:00-16:00', 'ambiguous'],
  [Date, '2027-03-05 09:00-11:30', 'ambiguous'],
  [Date, '2027-03-05T14:00-16:00', 'ambiguous'],
  [Number, '10.10.100', 'type'],
])('%o does not misread %s', async (type, x, code) =>
  expect(await outcome(holding(type), { x })).toEqual([`x:${code}`]),
);

it.each(['2027-03-05T09:00-05:00', '2027-03-05 09:00:00-05:00'])('%s has an offset', async (x) =>
  expect(await outcome(holding(Date), { x })).toEqual({ x: new Date('2027-03-05T14:00Z') }),
);

it('a phone number may have the marks and spaces that come with pasting it', async () =>
  expect(
    (await checkRequest(holding(String, {}, 'phone'), { x: '\u202d+44\u00a020\u00a07946\u20110123\u202c' })).ok,
  ).toBe(true));

it("a schema's own message stays, unless it was made from the value", async () => {
  const messageOf = async (schema, x) => (await checkRequest(holding(Number, {}, schema), { x })).issues[0].message;
  expect(await messageOf(z.number().positive('Must be above 0'), 0)).toBe('x: Must be above 0');
  expect(await messageOf(z.number().positive({ error: ({ input }) => `Not ${input}` }), -77)).toBe('x is not valid.');
});

it.each([['7'], [7]])('a transform meets the id %o as text', async (file) => {
  class Keyed {
    @Param({ handler: (key) => key })
    @Transform(({ value }) => (typeof value === 'string' ? `public/${value}` : value))
    file;
  }
  expect(await outcome(Keyed, { file })).toEqual({ file: 'public/7' });
});
