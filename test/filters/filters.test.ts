import { Constraint, createMapper, Filter, Param } from 'param-mapper';
import * as filters from 'param-mapper/filters';
import { describe, expect, it } from 'vitest';
import rows from '../cases/filters.json';
import { holding, outcome } from '../support/outcome.js';

const { replace, split } = filters;
const camel = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

function filtered(type, ...specs) {
  const Holder = holding(type);
  Filter(...specs)(Holder.prototype, 'x');
  return Holder;
}

it.each(rows)('$filter($input) gives $expected, as a function and by name', async ({ filter, input, expected }) => {
  expect(filters[camel(filter)](input)).toBe(expected);
  const mapped = await outcome(filtered(String, filter), { x: input });
  if (!input.trim()) expect(mapped).toEqual(['x:required']);
  else if (!expected.trim()) expect(mapped).toEqual(['x:type']);
  else if (expected === input && /integer|decimal|dollars/.test(filter))
    expect([{ x: input }, ['x:type']]).toContainEqual(mapped);
  else expect(mapped).toEqual({ x: expected });
});

it.each([
  ['integer', '5k'],
  ['integer', '3 million'],
  ['integer', '5½'],
  ['integer', '1e3'],
  ['integer', '(58)'],
  ['integer', '58-'],
  ['integer', '–58'],
  ['integer', 'SKU-58'],
  ['integer', '1.000'],
  ['pos_integer', '-5'],
  ['pos_integer', '- 5'],
  ['pos_integer', '$-5'],
  ['dollars', '($5.00)'],
  ['dollars', '$5M'],
  ['decimal', '1,234'],
  ['neg_decimal', '0.5'],
  ['neg_integer', '10'],
  ['pos_decimal', '-.5'],
  ['integer', '5.01'],
  ...[
    '5K',
    '$5m',
    '3 Millions',
    '$2B',
    '2 trillion',
    '50¢',
    '(USD 5)',
    '5 USD-',
    'minus 5',
    '- EUR  500',
    'Item - 5',
  ].map((text) => ['dollars', text]),
])('%s never changes the size or sign of %o', async (name, text) => {
  expect(filters[camel(name)](text)).toBe(text);
  expect(await outcome(filtered(String, name), { x: text })).toEqual(['x:type']);
});

it.each([
  ['integer', '5 m', '5'],
  ['integer', '$5.00', '5'],
  ['integer', '5-star', '5'],
  ['dollars', '-US$ 5.', '-5'],
  ['digit', '１2', '12'],
  ['phone', '+44 (0)20+7', '+44 (0)207'],
  ['phone', '(+44) 20', '(+44) 20'],
  ['ucfirst', 'ßa', 'Ssa'],
  ['ucfirst', '𐐨a', '𐐀a'],
  ['quotemeta', 'é😀_', 'é😀_'],
])('%s(%o) gives %o', (name, text, expected) => expect(filters[name](text)).toBe(expected));

describe('numeric filters', () => {
  it('follow the locale, and leave text that it does not read again', async () => {
    expect(filters.decimal('1.234 €', 'de')).toBe('1234');
    expect(['1,000'].map(filters.integer)).toEqual(['1000']);
    expect(await outcome(filtered(Number, 'decimal', 'pos_decimal'), { x: '1,234 €' }, { locale: 'de' })).toEqual({
      x: 1.234,
    });
    expect(await outcome(filtered('integer', 'integer'), { x: '1,000' }, { locale: 'de' })).toEqual(['x:type']);
  });

  it('judge JSON numbers too', async () => {
    expect(await outcome(filtered(Number, 'pos_integer'), { x: -5 })).toEqual(['x:type']);
    expect(await outcome(filtered(Number, 'dollars'), { x: 19.999 }, { locale: 'de' })).toEqual({ x: 19.99 });
    expect(await outcome(filtered(Number, 'trim'), { x: 5 })).toEqual({ x: 5 });
  });

  it('do not make one number of a list', async () =>
    expect(await outcome(filtered([Number], 'decimal'), 'x=1,2')).toEqual(['x[0]:type']));
});

it('checks each email of a comma-separated list', async () => {
  class Invitation {
    @Param({ type: [String] }) @Filter(split(','), 'trim', 'lc') @Constraint('email') to!: string[];
  }
  expect(await outcome(Invitation, 'to=A@a.org, b@b.org, ,&to=c@c.org')).toEqual({
    to: ['a@a.org', 'b@b.org', 'c@c.org'],
  });
  expect(await outcome(Invitation, 'to=a@a.org,nobody,b@b.org,x')).toEqual(['to[1]:email', 'to[3]:email']);
  expect(await outcome(Invitation, 'to=,')).toEqual(['to:required']);
  expect(await outcome(filtered([Number], split(/(-)?[,;]/)), 'x=1,2;3')).toEqual({ x: [1, 2, 3] });
});

it("keeps the request's indexes on a filtered list", async () =>
  expect(await outcome(filtered([Number], 'trim'), 'x[3]=+1&x[7]=a')).toEqual(['x[7]:type']));

it('replaces the same way on every call', () => {
  const [all, sticky] = [replace(/(a)/g, '$1$1'), replace(/a/y, 'b')];
  expect([all('aba'), all('aba'), sticky('aa'), sticky('aa'), replace('.', ',')('1.2')]).toEqual([
    'aabaa',
    'aabaa',
    'ba',
    'ba',
    '1,2',
  ]);
});

it("runs the class's filters first, then top to bottom, and spares secrets and nested classes", async () => {
  const add = (mark) => (text) => text + mark;
  class Inner {
    @Param() text!: string;
  }
  @Filter(add('1'))
  @Filter('uc', { only: /_name$/g })
  class Person {
    @Filter(add('2'), add('3')) @Filter(add('4')) note!: string;
    @Param('first_name') first!: string;
    @Param('last_name') last!: string;
    @Param({ secret: true }) @Filter(add('5')) password!: string;
    @Param() inner!: Inner;
  }
  expect(await outcome(Person, 'note=n&first_name=a&last_name=b&password=p&inner.text=t')).toEqual({
    note: 'n1234',
    first: 'A1',
    last: 'B1',
    password: 'p5',
    inner: { text: 't' },
  });
});

it('lets a mapper add filters, and override the built-in ones', async () => {
  const { checkRequest } = createMapper({ filters: { slug: (text) => text.replaceAll(' ', '-'), uc: () => 'mine' } });
  expect(await outcome(filtered(String, 'slug'), 'x=a+b', {}, checkRequest)).toEqual({ x: 'a-b' });
  expect(await outcome(filtered(String, 'uc'), 'x=a', {}, checkRequest)).toEqual({ x: 'mine' });
});

describe('on a long text', () => {
  const text = 'ab  c😀+*.'.repeat(3000);

  it.each([
    [/(a)(x)?/g, '[$2$1$12$0$3$$$&]'],
    [/(?<first>a)b/g, '$<first>$<none>$<'],
    [/b/g, '$<first>'],
    [/(?:)/gu, '-'],
    [/(?:)/g, '-'],
    [/ab/gy, ''],
    [/^a|\.$/g, "$`$'"],
  ])('replace(%s, %j) gives what String.prototype.replace does', (pattern, replacement) =>
    expect(filters.replace(pattern, replacement)(text)).toBe(text.replace(pattern, replacement)),
  );

  it.each(['strip', 'alphanum', 'quotemeta', 'sqlWildcard'])('%s gives what it does on each piece', (name) =>
    expect(filters[name](text)).toBe(filters[name]('ab  c😀+*.').repeat(3000)),
  );
});
