import fc from 'fast-check';
import * as api from 'param-mapper';
import { afterEach, describe, expect, it, vi } from 'vitest';
import rows from '../cases/constraints.json';
import { holding, outcome, PNG } from '../support/outcome.js';

const {
  after,
  before,
  ccNumber,
  checkRequest,
  Constraint,
  count,
  distinct,
  fileSize,
  fileType,
  ge,
  gt,
  le,
  length,
  lt,
  maxLength,
  minLength,
  oneOf,
  oneOfBy,
  Param,
  range,
  sameAs,
  wordSet,
} = api;

const passes = async (type, constraint, x) => (await checkRequest(holding(type, {}, constraint), { x })).ok;

it.each(rows)('$constraint on $input is $expected', async ({ constraint, type, input, expected }) => {
  const build = (spec) => (Array.isArray(spec) ? api[spec[0]](...spec.slice(1).map(build)) : spec);
  expect(await passes(globalThis[type], build(constraint), input)).toBe(expected);
});

describe.each([
  [
    'email',
    ["o'neil@example.org", 'a@bücher.example', `a@${'b.'.repeat(124)}info`, `${'a'.repeat(64)}@example.org`],
    [
      'a@b@example.org',
      '.a@example.org',
      'a@-x.org',
      'a@example.org.',
      'a@1.2.3.4',
      'a@example.org\n',
      `${'a'.repeat(65)}@example.org`,
      `a@${'b.'.repeat(130)}org`,
      'a@example.org/x',
      'é@example.org',
      'example.org',
    ],
  ],
  [
    'url',
    ['https://example.org', 'HTTP://localhost:8080/a?b#c', 'https://[::1]/', 'https://bücher.example/é'],
    [
      'example.org',
      'javascript:alert(1)',
      'ftp://example.org',
      'https:example.org',
      'https:///a',
      ' https://example.org',
      'https://exa\nmple.org',
      'https://a.org\\@b.org',
      'https://a:99999',
      'x https://a.org',
    ],
  ],
  [
    'uuid',
    [
      '123e4567-e89b-42d3-a456-426614174000',
      '00000000-0000-0000-0000-000000000000',
      '017F22E2-79B0-7CC3-98C4-DC0C0C07398F',
    ],
    [
      '123e4567e89b42d3a456426614174000',
      '123e4567-e89b-92d3-a456-426614174000',
      '123e4567-e89b-42d3-c456-426614174000',
    ],
  ],
  [
    'ip_address',
    ['::1', '2001:db8::8a2e:370:7334', '::ffff:192.0.2.1'],
    ['01.2.3.4', '1.2.3', '1::2::3', 'fe80::1%eth0', '[::1]', '::1]/[', 'beef'],
  ],
  ['phone', ['(020) 7946 0321', '+1 (415) 555-0172 ext. 4'], ['555+0172', '555-0172 or so']],
  ['american_phone', ['1-415-555-0172'], ['115-555-0172', '415-155-0172', '(415 555-0172', '+44 415 555 0172']],
  ['cc_type', ['mastercard', 'AMEX'], ['Visage']],
])('%s', (name, good, bad) => {
  it.each(good)('passes %o', async (text) => expect(await passes(String, name, text)).toBe(true));
  it.each(bad)('refuses %o', async (text) =>
    expect(await outcome(holding(String, {}, name), { x: text })).toEqual([`x:${name}`]),
  );
});

describe('cards', () => {
  afterEach(() => vi.useRealTimers());
  class Card {
    @Param({ optional: true }) @Constraint('cc_type') type?: string;
    @Constraint(ccNumber('type')) number!: string;
  }

  it.each([
    ['visa', '4111 1111 1111 1111', true],
    ['', '5555-5555-5555-4444', true],
    ['Mastercard', '2223003122003222', true],
    ['amex', '378282246310005', true],
    ['discover', '6011111111111117', true],
    ['amex', '4111111111111111', false],
    ['', '4111111111111112', false],
    ['', '0000000000000000', false],
    ['', '4111x111111111111', false],
    ['', '18', false],
  ])('%o takes %o: %o', async (type, number, ok) => expect((await checkRequest(Card, { type, number })).ok).toBe(ok));

  it('needs no brand', async () => expect(await passes(String, ccNumber(), '4111111111111111')).toBe(true));

  it.each([
    ['03/27', true],
    ['3/2027', true],
    ['12-99', true],
    ['02/27', false],
    ['02/2027', false],
    ['13/27', false],
    ['0327', false],
  ])('%o is unexpired on 31 March 2027: %o', async (text, ok) => {
    vi.useFakeTimers({ now: new Date('2027-03-31T23:00Z'), toFake: ['Date'] });
    expect(await passes(String, 'cc_exp', text)).toBe(ok);
  });
});

it.each([
  ['decimal', le('0.3'), '0.30000000000000000001', false],
  ['decimal', le(0.3), '0.30', true],
  ['decimal', range(9, 10), '9.5', true],
  ['decimal', gt('-1.5'), '-1.25', true],
  ['decimal', range(0, Infinity), '9'.repeat(400), true],
  ['decimal', gt(-Infinity), '1', true],
  ['decimal', lt(0), '-0.001', true],
  [Number, range(-Infinity, Infinity), '1', true],
  [BigInt, gt(9007199254740992n), '9007199254740993', true],
  [BigInt, ge(1), '0', false],
  [Number, lt(5n), '5', false],
  [Date, ge(new Date('2027-01-01')), '2027-01-01', true],
  [Date, lt(new Date('2027-01-01')), '2027-01-01', false],
  [Date, oneOf(new Date('2027-01-01')), '2027-01-01', true],
  [BigInt, oneOf(1n), '1', true],
  [String, length(2, 2), '\uffffa', true],
  ['decimal', api.not(oneOf('0')), '0.0', false],
  ['decimal', oneOf(100), '100.00', true],
  ['decimal', oneOf(1), '100', false],
  [['decimal'], distinct(), ['1.5', '1.50'], false],
  [Boolean, oneOf(true), 'no', false],
  [api.enumOf(1, 5), lt(5), '5', false],
  [api.enumOf('a', 1), oneOf('a'), 'a', true],
  [String, wordSet(' a.b  c '), 'A.B', true],
  [String, wordSet('a.b'), 'axb', false],
  [String, oneOfBy((a, b) => a.localeCompare(b, 'en', { sensitivity: 'base' }) === 0, 'tea', 'café'), 'CAFE', true],
  [String, oneOfBy((a, b) => a === b, 'tea'), 'x', false],
  [[String], count(2, 3), ['a', 'b'], true],
  [[String], count(2, 3), ['a', 'b', 'c'], true],
  [[String], count(2, 3), ['a', 'b', 'c', 'd'], false],
  [[String], count(1), [], false],
  [[String], count(2), ['a', ''], false],
  [[Number], distinct(), ['1', '1.0'], false],
  [[Date], distinct(), ['2027-01-01', '2027/1/1'], false],
  [[Date], distinct(), ['2027-01-01', '2027-01-02'], true],
])('case %#: %o with its constraint on %3$o', async (type, constraint, x, ok) =>
  expect(await passes(type, constraint, x)).toBe(ok),
);

it.each([
  [Number, range(1, 9), 0, 'range', 'x must be from 1 to 9.', { min: 1, max: 9 }],
  [BigInt, lt(5n), 5, 'lt', 'x must be less than 5.', { max: '5' }],
  [Number, le(5), 6, 'le', 'x must be at most 5.', { max: 5 }],
  [Number, ge(5), 4, 'ge', 'x must be at least 5.', { min: 5 }],
  [
    Date,
    gt(new Date('2027-01-01')),
    '2026-01-01',
    'gt',
    'x must be after 2027-01-01.',
    { min: new Date('2027-01-01') },
  ],
  [String, length(2, 2), 'a', 'length', 'x must have 2 characters.', { min: 2, max: 2 }],
  [String, length(2, 3), 'a', 'length', 'x must have 2 to 3 characters.', { min: 2, max: 3 }],
  [String, minLength(2), 'a', 'min_length', 'x must have at least 2 characters.', { min: 2 }],
  [String, maxLength(1), 'ab', 'max_length', 'x must have at most 1 character.', { max: 1 }],
  [String, oneOf('b', 'c'), 'a', 'one_of', 'x must be one of: b, c.', { values: ['b', 'c'] }],
  [String, wordSet('b c'), 'a', 'word_set', 'x must be one of: b, c.', { values: ['b', 'c'] }],
  [String, oneOfBy(Object.is, 'b'), 'a', 'one_of_by', 'x must be one of: b.', { values: ['b'] }],
  [String, /^b/, 'a', 'pattern', 'x must be in the expected format.', { pattern: '^b' }],
  [[String], count(1), [], 'count', 'x must have at least 1 item.', { min: 1 }],
  [[String], count(2, 2), [], 'count', 'x must have 2 items.', { min: 2, max: 2 }],
  [[String], count(1, 2), [], 'count', 'x must have 1 to 2 items.', { min: 1, max: 2 }],
  [[String], distinct(), ['a', 'a'], 'distinct', 'x must not repeat an item.', {}],
])('case %# describes itself', async (type, constraint, x, code, message, details) =>
  expect((await checkRequest(holding(type, {}, constraint), { x })).issues).toEqual([
    { code, message, details, path: ['x'], param: 'x' },
  ]),
);

it('passes exactly the text that its RegExp matches, on every call', () => {
  const atom = fc.constantFrom(
    'a',
    'B',
    '-',
    '.',
    '\\d',
    '\\w',
    '\\S',
    '\\.',
    '[A-C]',
    '[^a]',
    '[a\\]-]',
    '[^\\0-\\x7f]',
    'é',
    '(a|B)',
    '\\b',
    '|',
  );
  const piece = fc
    .tuple(atom, fc.constantFrom('', '', '{2}', '{0}', '{1,2}', '?', '+'))
    .map(([it, count]) => it + (/^(\\b|\|)$/.test(it) ? '' : count));
  const texts = fc.array(
    fc.string({ unit: fc.constantFrom(...'aAbB1-.]é\n😀'), minLength: 1, maxLength: 4 }).filter((it) => !!it.trim()),
    { minLength: 40, maxLength: 40 },
  );
  fc.assert(
    fc.property(
      fc.array(piece, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('', 'i', 'u', 'm', 'g', 'y', 's'),
      texts,
      (pieces, flags, samples) => {
        const source = `^${pieces.join('')}$`;
        const Holder = holding(String, {}, new RegExp(source, flags));
        for (const x of samples)
          expect(api.checkRequestSync(Holder, { x }).ok).toBe(new RegExp(source, flags.replace('y', '')).test(x));
      },
    ),
    { seed: 1, numRuns: 400 },
  );
});

describe('siblings', () => {
  class Stay {
    @Constraint(before('end')) start!: Date;
    @Param({ optional: true, label: 'The last day' }) @Constraint(after('start')) end?: Date;
  }

  it.each([
    ['start=2027-01-01&end=2027-01-02', { start: new Date('2027-01-01'), end: new Date('2027-01-02') }],
    ['start=2027-01-01', { start: new Date('2027-01-01') }],
    ['start=2027-01-02&end=2027-01-02', ['end:after']],
    ['start=x&end=2027-01-01', ['start:type']],
  ])('that need each other map %s to %o', async (source, expected) =>
    expect(await outcome(Stay, source)).toEqual(expected),
  );

  it('reports a mismatch beside other issues, under the label of the other side', async () => {
    class Pin {
      @Param() name!: string;
      @Constraint(sameAs('pin')) again!: Date;
      @Param({ label: 'The first day' }) pin!: Date;
      @Constraint(before('limit')) low = 0 as number;
      @Param() limit: number = 5;
    }
    const { issues } = await checkRequest(Pin, 'pin=2027-01-01&again=2027-01-02&low=5');
    expect(issues.map(({ message }) => message)).toEqual([
      'name is required.',
      'again must be the same as The first day.',
      '"low" must be less than "limit".',
    ]);
    expect((await checkRequest(Pin, 'name=a&pin=2027-01-01&again=2027/1/1&low=4')).ok).toBe(true);
  });
});

describe('files', () => {
  const file = (content, type = 'image/png') => new File([content], 'a.png', { type });

  it.each([
    [fileSize(3), 'abc', true],
    [fileSize(3), 'abcd', false],
    [fileType('image/png'), PNG, true],
    [fileType('image/*'), PNG, true],
    [fileType('application/pdf', 'image/png'), PNG, true],
    [fileType('image/jpeg'), PNG, false],
    [fileType('image/png'), 'not a picture', false],
    [fileType('application/pdf'), '%PDF-1.7\n', true],
    [fileType('text/csv'), 'a,b\n1,2', true],
    [fileType('text/csv'), Buffer.from('\ufeffa,b', 'utf16le'), true],
    [fileType('text/plain'), '\0\x01\x02', false],
    [fileType('text/*'), ' <html><script>', false],
    [fileType('text/html'), '<!doctype html><p>', true],
    [fileType('image/*'), '<?xml version="1.0"?><svg/>', false],
    [fileType('image/svg+xml'), '<?xml version="1.0"?><svg/>', true],
    [fileType('application/xml'), '<?xml version="1.0"?><a/>', true],
    [fileType('application/json'), '{"a":1}', true],
    [fileType('application/json'), 'a', false],
  ])('case %# judges by content, not by name', async (constraint, content, ok) =>
    expect(await passes(File, constraint, file(content))).toBe(ok),
  );
});

it.each([
  [[[String]], [['a'], ['a']], false],
  [[[String]], [['a', 'b'], ['b', 'a'], ['a,b']], true],
  [[['decimal']], [['1.50'], ['1.5']], false],
  [[[Date]], [['2027-03-05'], ['5 March 2027']], false],
  [[[[BigInt]]], [[['1'], ['2']], [['1', '2']]], true],
  [
    [[[BigInt]]],
    [
      [['1'], ['2']],
      [['1'], ['2']],
    ],
    false,
  ],
])('distinct compares the lists within a list by their items: case %#', async (type, x, passes) =>
  expect((await checkRequest(holding(type, {}, distinct()), { x })).ok).toBe(passes),
);

it('orders decimals and bigints exactly', () => {
  const spelt = (hundredths) => `${hundredths}e-2`;
  const near = fc.oneof(fc.bigInt(-300n, 300n), fc.bigInt());
  return fc.assert(
    fc.asyncProperty(near, near, async (a, b) => {
      expect((await checkRequest(holding('decimal', {}, lt(spelt(b))), { x: spelt(a) })).ok).toBe(a < b);
      expect((await checkRequest(holding('decimal', {}, le(b)), { x: spelt(a) })).ok).toBe(a <= b * 100n);
      expect((await checkRequest(holding('decimal', {}, le(a)), { x: spelt(a * 100n) })).ok).toBe(true);
    }),
    { seed: 2027, numRuns: 200 },
  );
});
