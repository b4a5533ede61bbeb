import { setTimeout as sleep } from 'node:timers/promises';
import {
  all,
  and,
  checkRequest,
  Constraint,
  count,
  createMapper,
  Filter,
  maxLength,
  minLength,
  not,
  or,
  Param,
  range,
  sameAs,
} from 'param-mapper';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { holding, outcome } from '../support/outcome.js';

const messages = async (...args) =>
  (await checkRequest(...args)).issues.map(({ param, message }) => `${param}: ${message}`);

describe('a sign-up', () => {
  const lookups = [];
  const unused = (message) => ({
    name: 'unused',
    message,
    test: async (text) => (lookups.push(text), !text.startsWith('taken')),
  });
  class SignUp {
    @Constraint({ name: 'user_name', message: 'Use letters and digits only.', test: (text) => /^\w+$/.test(text) })
    @Constraint(unused('That name is taken.'))
    user!: string;
    @Filter('lc') @Constraint('email', unused('{label} is registered already.')) email!: string;
    @Filter('lc') @Constraint(sameAs('email')) confirm!: string;
  }

  it('never looks up what failed its pattern', async () => {
    expect(await messages(SignUp, { user: "a' OR 1", email: 'taken', confirm: 'x' })).toEqual([
      'user: Use letters and digits only.',
      'email: email must be an email address.',
    ]);
    expect(lookups).toEqual([]);
  });

  it('gives each constraint its own message', async () => {
    expect(await messages(SignUp, { user: 'taken', email: 'taken@a.org', confirm: 'x' })).toEqual([
      'user: That name is taken.',
      'email: email is registered already.',
    ]);
    expect(await outcome(SignUp, { user: 'free', email: 'free@a.org', confirm: 'x' })).toEqual(['confirm:same_as']);
    expect(await outcome(SignUp, { user: 'free', email: 'free@a.org', confirm: 'FREE@a.org' })).toEqual({
      user: 'free',
      email: 'free@a.org',
      confirm: 'free@a.org',
    });
  });
});

it('gives a function the value alone, and an object or a class its context', async () => {
  const seen = [];
  class Known {
    name = 'known';
    needs = ['country', 'region', 'zone'];
    test(value, { name, context, values, raw, signal }) {
      seen.push({ value, name, context, values, signal, extra: raw('extra'), deep: raw('a[b]'), none: raw('a') });
      return false;
    }
  }
  class Address {
    @Param('town') @Constraint((...args) => !!seen.push(args), Known) city!: string;
    @Param() country!: string;
    @Param({ optional: true }) region?: string;
    @Param() zone: number = 3;
  }
  const { signal } = new AbortController();
  expect(await outcome(Address, 'town=A&country=B&extra=1&extra=2&a.b=c', { context: 7, signal })).toEqual([
    'town:known',
  ]);
  expect(seen).toEqual([
    ['A'],
    {
      value: 'A',
      name: 'town',
      context: 7,
      signal,
      values: { country: 'B', region: undefined, zone: 3 },
      extra: '1',
      deep: 'c',
      none: undefined,
    },
  ]);
});

it('reports in declaration order, however the promises finish', async () => {
  const failsAfter = (ms) => () => sleep(ms, false);
  class Slow {
    @Constraint(failsAfter(20)) a!: string;
    @Param() b!: number;
    @Param({ type: [Number] }) @Constraint((ms) => sleep(ms, false)) c!: number[];
  }
  expect(await outcome(Slow, 'a=1&b=x&c=10&c=1')).toEqual(['a:invalid', 'b:type', 'c[0]:invalid', 'c[1]:invalid']);
});

it("checks a list and its items in the order written, under the request's indexes", async () => {
  const seen = [];
  const Holder = holding([Number], {}, range(1, 9), count(1, 3), async (n) => (seen.push(n), n !== 7));
  expect(await outcome(Holder, 'x=1&x=2&x=3&x=4')).toEqual(['x:count']);
  expect(seen).toEqual([]);
  expect(await outcome(Holder, 'x[4]=1&x[5]=&x[9]=7')).toEqual(['x[9]:invalid']);
  expect(await outcome(Holder, 'x=0&x=7')).toEqual(['x[0]:range', 'x[1]:invalid']);
});

it('takes a copy of a built-in with another message, or with another test around it', async () => {
  const reworded = { ...range(1, 9), message: 'Pick {min} to {max}.' };
  expect(await messages(holding(Number, {}, reworded), 'x=0')).toEqual(['x: Pick 1 to 9.']);
  const same = sameAs('x');
  class Pair extends holding(String) {
    @Constraint({ ...same, test: (value, ctx) => value === 'any' || same.test(value, ctx) }) y!: string;
  }
  expect([await outcome(Pair, 'x=a&y=any'), await outcome(Pair, 'x=a&y=a'), await outcome(Pair, 'x=a&y=b')]).toEqual([
    { x: 'a', y: 'any' },
    { x: 'a', y: 'a' },
    ['y:same_as'],
  ]);
});

describe('logic', () => {
  const later = (answer) => async () => answer;

  it.each([
    [and(minLength(3), /\d/), 'a', ['x:min_length']],
    [all(minLength(3), /\d/, maxLength(5)), 'a', ['x:min_length', 'x:pattern']],
    [all(later(true), /a/), 'a', { x: 'a' }],
    [or('email', 'url'), 'a', ['x:or']],
    [or(later(false), later(true)), 'a', { x: 'a' }],
    [not(later(true)), 'a', ['x:not']],
    [not(and(later(true), later(false))), 'a', { x: 'a' }],
    [or(all('zip', 'email'), z.string().min(1)), 'a', { x: 'a' }],
  ])('case %#', async (constraint, x, expected) =>
    expect(await outcome(holding(String, {}, constraint), { x })).toEqual(expected),
  );
});

describe('a Standard Schema', () => {
  it.each([
    [
      'Zod',
      z
        .string()
        .min(8)
        .transform(() => 'changed'),
    ],
    ['async Zod', z.string().refine(async (text) => text.length >= 8, 'Too short')],
    ['Valibot', v.pipe(v.string(), v.minLength(8), v.toUpperCase())],
  ])('from %s counts for its issues, not its output', async (_, schema) => {
    expect(await outcome(holding(String, {}, schema), { x: 'long enough' })).toEqual({ x: 'long enough' });
    expect(await outcome(holding(String, {}, schema), { x: 'short' })).toEqual(['x:invalid']);
  });

  it.each([
    [v.pipe(v.string(), v.email()), 'x: Invalid email'],
    [z.string().refine(() => false, { error: ({ input }) => `No ${input.toUpperCase()}!` }), 'x is not valid.'],
    [z.string().refine(() => false, { error: ({ input }) => JSON.stringify(input) }), 'x is not valid.'],
    [{ '~standard': { validate: () => ({ issues: [] }) } }, 'x is not valid.'],
  ])('case %# never repeats the value', async (schema, message) =>
    expect(await messages(holding(String, {}, schema), { x: 'hunter"2' })).toEqual([`x: ${message}`]),
  );

  it('never repeats a date, and takes a path of plain keys', async () => {
    const noDate = z.date().refine(() => false, { error: ({ input }) => `${input.toJSON()} is booked` });
    expect(await messages(holding(Date, {}, noDate), 'x=2027-01-01')).toEqual(['x: x is not valid.']);
    expect(
      await messages(holding(holding(Number), {}, z.object({ x: z.number().max(1, 'Too many') })), 'x.x=5'),
    ).toEqual(['x.x: x.x: Too many']);
  });

  it("puts the issues of an object under the request's names", async () => {
    class Line {
      @Param('qty') quantity!: number;
    }
    const lines = v.array(v.object({ quantity: v.pipe(v.number(), v.minValue(1)) }));
    @Constraint(v.object({ lines, missing: v.string() }))
    class Order {
      @Param('items', { type: [Line] }) lines!: Line[];
    }
    const { issues } = await checkRequest(Order, 'items[0][qty]=5&items[1][qty]=-7');
    expect(issues.map(({ param, path }) => [param, path])).toEqual([
      ['items[1].qty', ['lines', 1, 'quantity']],
      ['missing', ['missing']],
    ]);
  });
});

describe('on a class', () => {
  @Constraint({ name: 'span', needs: ['low'], test: async (range, { values }) => range.high - values.low < 10 })
  @Constraint(maxLength(2), { only: /_code$/ })
  class Range {
    @Param() low!: number;
    @Param() high!: number;
    @Param('area_code', { optional: true }) area?: string;
  }

  it.each([
    [Range, 'low=1&high=5', { low: 1, high: 5 }],
    [Range, 'low=1&high=50', [':span']],
    [Range, 'low=x&high=50', ['low:type']],
    [Range, 'low=1&high=5&area_code=abc', ['area_code:max_length']],
    [holding([Range]), 'x[3].low=1&x[3].high=50', ['x[3]:span']],
  ])('case %# maps %2$s', async (Dto, source, expected) => expect(await outcome(Dto, source)).toEqual(expected));
});

it('gives a registered constraint its name as its code', async () => {
  const mapper = createMapper({
    constraints: {
      even: (n) => n % 2 === 0,
      small: range(1, 9),
      word: /^\w+$/,
      email: () => true,
      link: or('url', 'zip'),
      long: z.string().min(9),
    },
  });
  const codes = [];
  for (const [type, name, x] of [
    [Number, 'even', 1],
    [Number, 'small', 0],
    [String, 'word', '!'],
    [String, 'email', '!'],
    [String, 'link', '!'],
    [String, 'long', '!'],
  ]) {
    codes.push(await outcome(holding(type, {}, name), { x }, {}, mapper.checkRequest));
  }
  expect(codes).toEqual([['x:even'], ['x:small'], ['x:word'], { x: '!' }, ['x:link'], ['x:long']]);
});

it.each([or('email', 'phone'), not(/no/), and(minLength(1), 'email'), all(and('email')), and(z.email())])(
  'keeps the message and the name of a reworded $logic()',
  async (logic) => {
    const Form = holding(String, {}, { ...logic, name: 'contact', message: 'Say how to reach you.' });
    expect((await checkRequest(Form, 'x=no')).issues).toMatchObject([
      { code: 'contact', message: 'Say how to reach you.' },
    ]);
  },
);
