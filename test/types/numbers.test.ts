import { describe, expect, it } from 'vitest';
import { holding, outcome, read } from '../support/outcome.js';

describe('Number', () => {
  it.each([
    ['42', 42],
    [' +4.5 ', 4.5],
    ['1e3', 1000],
    ['.5', 0.5],
    ['5.', 5],
    ['007', 7],
    ['-0', 0],
    [-0, 0],
    ['-0.00', 0],
    [2.5, 2.5],
    ['１２．５', 12.5],
    ['−7', -7],
    ['1,234.50', 1234.5],
    ['1.234,50', 1234.5],
    ['1 234', 1234],
    ['1\u202f234,5', 1234.5],
    ['1’234.5', 1234.5],
    ['12,34,567', 1234567],
    ['1.234.567', 1234567],
    ['2,5', 2.5],
    ['0,234', 0.234],
    ['1234,567', 1234.567],
    ['1.234', 1.234],
    ['19.99', 19.99],
    ['-3.14159', -3.14159],
    ['9007199254740991', 9007199254740991],
    ['15e-3', 0.015],
    [7n, 7],
    ['1,234', '!ambiguous'],
    ['-12,345', '!ambiguous'],
  ])('reads %o as %o', async (sent, value) => expect(await read(Number, sent)).toBe(value));

  it.each([
    '0x1F',
    '12abc',
    'Infinity',
    'NaN',
    '1e999',
    '1e-999',
    '9007199254740992',
    '-9007199254740993',
    '1,23,4',
    '1 2',
    '1,234,5',
    '1.234.5',
    '1,234.567,8',
    '0,234,567',
    '1_000',
    '--1',
    '.',
    '²',
    '½',
    '4/2',
    '$5',
    '1'.repeat(5000),
    true,
    NaN,
    Infinity,
    1e21,
    {},
    new Date(0),
  ])('refuses %o', async (sent) => expect(await read(Number, sent)).toBe('!type'));

  it.each([
    ['en', '1,234', 1234],
    ['en', '2,5', '!type'],
    ['en', '1.234', 1.234],
    ['de', '1,234', 1.234],
    ['de', '1.234', '!ambiguous'],
    ['de', '1.5', 1.5],
    ['de', '1.234,5', 1234.5],
    ['fr', '1,234', 1.234],
    ['fr', '1.234', 1.234],
    ['de-CH', '1,234', '!ambiguous'],
    ['es', '1.234', '!ambiguous'],
    ['ar-EG', '١٬٢٣٤٫٥', 1234.5],
    ['ar-EG', '\u061c-١٢', -12],
    ['en', '١٢', '!type'],
  ])('with the call in %s reads %o as %o', async (locale, sent, value) =>
    expect(await read(Number, sent, { locale })).toBe(value),
  );

  it("lets a property's own locale beat the call's, and group with dots", async () => {
    expect(await read(Number, '1.234', { locale: 'en' }, { locale: 'de' })).toBe(1234);
    expect(await read(Number, '1.23', {}, { locale: 'de' })).toBe(1.23);
  });

  it.each(['2,5', ' 1', '+1', '01', '01.5', '.5', '１', '1 000'])('refuses %o when strict', async (sent) =>
    expect(await read(Number, sent, { strict: true })).toBe('!type'),
  );

  it('takes any number of locales', async () => {
    for (let n = 0; n < 250; n++) expect(await read(Number, '1,234', { locale: `de-x-${n}` })).toBe(1.234);
  });

  it('reads canonical text when strict, whatever the locale', async () =>
    expect(await read(Number, '-1.234', { strict: true, locale: 'de' })).toBe(-1.234));

  it.each(['1,2', '1,234', '1,234,567', '1, 2', '1.5,2.5', '1,-2', ',5', '1,'])(
    'never reads the list item %o as one number',
    async (x) => expect(await outcome(holding([Number]), { x }, { locale: 'de' })).toEqual(['x[0]:ambiguous']),
  );
});

it.each([
  ['integer', '-12', -12],
  ['integer', '1e3', 1000],
  ['integer', '3.0', 3],
  ['integer', '1,234,567', 1234567],
  ['integer', 4, 4],
  ['integer', '1.5', '!type'],
  ['integer', 1.5, '!type'],
  ['integer', '1.0000000000000000001', '!type'],
  ['integer', '1,234', '!ambiguous'],
  ['integer', '9007199254740993', '!type'],
  ['integer', '1:', '!type'],
  ['integer', '1/', '!type'],
  [BigInt, '9007199254740993', 9007199254740993n],
  [BigInt, '-1 000', -1000n],
  [BigInt, '2e20', 200000000000000000000n],
  [BigInt, 5, 5n],
  [BigInt, 2 ** 53, '!type'],
  [BigInt, '1.5', '!type'],
  [BigInt, '0x10', '!type'],
  [BigInt, '1e999', '!type'],
  ['decimal', '1,234.50', '1234.50'],
  ['decimal', '+007.10', '7.10'],
  ['decimal', '.5', '0.5'],
  ['decimal', '-0.0', '0.0'],
  ['decimal', '1.5e3', '1500'],
  ['decimal', '15e-4', '0.0015'],
  ['decimal', '12345678901234567890.12', '12345678901234567890.12'],
  ['decimal', 19.99, '19.99'],
  ['decimal', 1e-7, '0.0000001'],
  ['decimal', 0.1234567890123456, '!type'],
  ['decimal', 'x', '!type'],
  ['decimal', 2 ** 53 - 2, '!type'],
  [BigInt, 2 ** 53 - 2, 2n ** 53n - 2n],
  ['decimal', NaN, '!type'],
  ['hex', 'fF', 255],
  ['hex', ' 10 ', 16],
  ['hex', '0x10', '!type'],
  ['hex', 'g', '!type'],
  ['hex', 16, '!type'],
  ['hex', 'f'.repeat(14), '!type'],
])('%o reads %o as %o', async (type, sent, value) => expect(await read(type, sent)).toBe(value));

it.each([
  ['integer', '1.0'],
  ['integer', '1e3'],
  [BigInt, '1e3'],
  ['hex', ' a'],
])('strict %o refuses %o', async (type, sent) => expect(await read(type, sent, { strict: true })).toBe('!type'));
