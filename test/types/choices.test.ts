import { enumOf, Param, unionOf } from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { holding, outcome, read } from '../support/outcome.js';

it.each([
  ...['true', 'YES', '1', 'On', ' y ', true, 1].map((sent) => [sent, true]),
  ...['false', 'No', '0', 'OFF', 'n', false, 0].map((sent) => [sent, false]),
  ...['banana', '2', 2, 't', {}].map((sent) => [sent, '!type']),
])('Boolean reads %o as %o', async (sent, value) => expect(await read(Boolean, sent)).toBe(value));

it('Boolean takes only true and false when strict', async () => {
  expect(await read(Boolean, 'false', { strict: true })).toBe(false);
  expect(await read(Boolean, 'on', { strict: true })).toBe('!type');
});

it.each([
  ['other=1', { x: false }],
  ['x=', { x: false }],
  ['x=on', { x: true }],
  ['x=0&x=1', { x: true }],
  ['x=1&x=0', { x: true }],
  ['x=0', { x: false }],
  ['x=&x=on', { x: true }],
  ['x=1&x=banana', ['x:type']],
  ['x[a]=1', ['x:type']],
  ['x=%FF', ['x:malformed']],
])('a checkbox maps %o to %o', async (source, expected) =>
  expect(await outcome(holding('checkbox'), source)).toEqual(expected),
);

it('checks a checkbox that was not checked', async () =>
  expect(
    await outcome(
      holding('checkbox', {}, (agreed) => agreed),
      '',
    ),
  ).toEqual(['x:invalid']));

it.each([
  [String, ' a ', ' a '],
  [String, 5, '!type'],
  [String, true, '!type'],
  [String, { $ne: '' }, '!type'],
  [String, '   ', '!required'],
  [String, '\u3000\t', '!required'],
  [String, 'é', 'é'],
  ['printable', 'a\tb\r\né', 'a\tb\r\né'],
  ['printable', 'a\0', '!type'],
  ['printable', 'a\u001b[0m', '!type'],
  ['printable', 'a\u0085', '!type'],
  ['printable', 1, '!type'],
])('%o reads %o as %o', async (type, sent, value) => expect(await read(type, sent)).toBe(value));

describe('enumOf', () => {
  enum Size {
    Small = 's',
    Large = 'l',
  }
  enum Level {
    Low,
    High = 5,
    Minus = -1,
  }

  it.each([
    [enumOf('red', 'Green'), 'GREEN', 'Green'],
    [enumOf('a', 'A'), 'A', 'A'],
    [enumOf('ab', 'AB'), 'Ab', '!type'],
    [enumOf('1'), 1, '!type'],
    [enumOf(Size), ' S ', 's'],
    [enumOf(Size), 'Small', '!type'],
    [enumOf(Level), '5', 5],
    [enumOf(Level), 0, 0],
    [enumOf(Level), '-1', -1],
    [enumOf(Level), 'High', '!type'],
    [enumOf(Level), '4', '!type'],
    [enumOf('a'), 'constructor', '!type'],
    [enumOf(['a', 'b'] as never), 'b', 'b'],
  ])('%j reads %o as %o', async (type, sent, value) => expect(await read(type, sent)).toBe(value));

  it('minds the case when strict', async () => expect(await read(enumOf('a'), 'A', { strict: true })).toBe('!type'));
});

describe('unionOf', () => {
  class Card {
    @Param() kind!: string;
    @Param() number!: string;
  }
  class Bank {
    @Param() iban!: string;
  }
  class Cash {}
  const payment = unionOf('kind', { card: Card, bank: () => Bank, cash: Cash });

  it('builds the class that the param names, and sets that param only where it is mapped', async () => {
    const { x } = await outcome(
      holding([payment]),
      'x[0][kind]=card&x[0][number]=4&x[1][kind]=bank&x[1][iban]=D&x[2].kind=cash',
      { unknown: 'reject' },
    );
    expect(x).toStrictEqual([
      Object.assign(new Card(), { kind: 'card', number: '4' }),
      Object.assign(new Bank(), { iban: 'D' }),
      new Cash(),
    ]);
  });

  it.each([
    [{ x: { iban: 'D' } }, ['x.kind:required']],
    [{ x: { kind: 'toString' } }, ['x.kind:type']],
    [{ x: { kind: { a: 1 } } }, ['x.kind:type']],
    [{ x: { kind: ['card', 'bank'] } }, ['x.kind:multiple']],
    [{ x: { kind: 'bank' } }, ['x.iban:required']],
    [{ x: 'card' }, ['x:type']],
    [{ x: [{}] }, ['x:type']],
  ])('maps %j to %o', async (source, expected) => expect(await outcome(holding(payment), source)).toEqual(expected));

  it('lets a form name its own profile', async () => {
    expect(await outcome(payment, 'kind=bank&iban=D', { unknown: 'reject' })).toEqual({ iban: 'D' });
    expect(await outcome(payment, 'kind=gold')).toEqual(['kind:type']);
  });
});
