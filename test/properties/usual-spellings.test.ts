// Some types and rules answer at once for the usual spelling. The same value in a longer spelling goes the general way.
import fc from 'fast-check';
import { checkRequestSync, Constraint, Filter, Param } from 'param-mapper';
import { expect, it } from 'vitest';
import { runs } from './runs.js';

function reader(...decorators) {
  class Form {}
  for (const decorate of decorators) decorate(Form.prototype, 'x');
  return (x, options) => {
    const { value, issues } = checkRequestSync(Form, { x }, options);
    return value ? { value: value.x } : issues[0].code;
  };
}

const textOf = (...parts) =>
  fc.tuple(...parts.map((it) => (Array.isArray(it) ? fc.constantFrom(...it) : it))).map((all) => all.join(''));
const two = (max) => fc.nat(max).map((number) => String(number).padStart(2, '0'));
const DAY = textOf(['0000', '0099', '1900', '2024', '2027', '9999', '20x7'], ['-'], two(13), ['-'], two(32));
const TIME = textOf(two(25), [':'], two(61), [':'], two(61));
const OFFSET = fc.oneof(fc.constant('Z'), textOf(['+', '-'], two(25), [':'], two(61)));
const NUMERAL = textOf(
  ['', '-'],
  ['0', '7', '12', '007', '1234', '9007199254740993'],
  ['', '.0', '.5', '.50', '.500', '.0001'],
);
const OPTIONS = fc.constantFrom({}, { locale: 'de' }, { locale: 'en' }, { timeZone: 'Europe/Oslo' });

function expectAlike(read, texts, respelt) {
  const kinds = new Set();
  const check = (text, options) => {
    kinds.add(typeof read(text, options));
    expect(read(text, options)).toEqual(read(respelt(text), options));
  };
  fc.assert(fc.property(texts, OPTIONS, check), runs(2000));
  expect([...kinds].sort()).toEqual(['object', 'string']);
}

it.each([
  ['a date', Param({ type: Date }), DAY],
  ['an instant', Param({ type: Date }), textOf(DAY, ['T'], TIME, ['', '.5', '.123', '.123456789'], OFFSET)],
  ['a day', Param({ type: 'day' }), DAY],
  ['a time', Param({ type: 'time' }), TIME],
  ['a number', Param({ type: Number }), NUMERAL],
  ['an integer', Param({ type: 'integer' }), NUMERAL],
  ['a decimal', Param({ type: 'decimal' }), NUMERAL],
  ['a bigint', Param({ type: BigInt }), NUMERAL],
])('%s is read the same with a space before it', (_, param, texts) =>
  expectAlike(reader(param), texts, (it) => ` ${it}`),
);

it.each(['integer', 'pos_decimal', 'neg_decimal'])(
  'the filter %s finds the same number with a space after it',
  (name) => {
    expectAlike(reader(Param({ type: String }), Filter(name)), NUMERAL, (it) => `${it} `);
  },
);

it('seconds are the same instant as a number and as text', () => {
  expectAlike(reader(Param({ type: 'unix_seconds' })), fc.maxSafeInteger(), String);
});

const LABEL = ['a', 'b-c', '-a', 'a-', 'xn--a', 'a--b', '0x7f', '12', 'A', '', 'a_b', 'a'.repeat(58), 'a'.repeat(64)];
const HOST = textOf(LABEL, ['.', '..', ''], LABEL, ['.org', '.x', '.12', '', '.']);
const verdictOf = (name) => {
  const read = reader(Param({ type: String }), Constraint(name));
  return (text) => (read(text).value ? {} : 'refused');
};

it('an email address passes the same with a rare character in its name', () => {
  expectAlike(verdictOf('email'), textOf(['a', 'a.b', 'a+b', 'a.', 'a..b'], ['@'], HOST), (it) => `!${it.slice(1)}`);
});

it('a URL passes the same with a rare character at its end', () => {
  const url = textOf(
    ['http://', 'HTTPS://', 'http:/'],
    HOST,
    ['', ':80', ':9999', ':99999', ':'],
    ['/', '/a%20b', '/%2', '/?a=%zz', '/#x'],
  );
  expectAlike(verdictOf('url'), url, (it) => `${it}!`);
});
