import * as api from 'param-mapper';
import { formFields, toParams } from 'param-mapper/forms';
import { describe, expect, it } from 'vitest';
import { holding, outcome, read } from '../support/outcome.js';

const {
  after,
  checkRequest,
  Constraint,
  DefinitionError,
  Fields,
  ge,
  lt,
  mapRequest,
  notAfter,
  notBefore,
  oneOf,
  Param,
  range,
} = api;

it.each([
  ['day', '2027-03-05', '2027-03-05'],
  ['day', '20270305', '2027-03-05'],
  ['day', 'Fri, 5 March 2027', '2027-03-05'],
  ['day', '05.03.2027', '2027-03-05', { locale: 'de', timeZone: 'Pacific/Kiritimati' }],
  ['day', '2011-12-30', '2011-12-30', { timeZone: 'Pacific/Apia' }],
  ['day', '05/03/2027', '!ambiguous'],
  ['day', '2027-02-29', '!type'],
  ['day', '2027-03-05T00:00:00Z', '!type'],
  ['day', '5 March 2027 9:30', '!type'],
  ['day', new Date(0), '!type'],
  ['day', 20270305, '!type'],
  ['day', '5 March 2027', '!type', { strict: true }],
  ['time', '9:30', '09:30'],
  ['time', '09:30:00', '09:30', { strict: true }],
  ['time', '09:30:15.000', '09:30:15'],
  ['time', '12:05 a.m.', '00:05'],
  ['time', '2\u202fPM', '14:00'],
  ['time', '９：３０', '09:30'],
  ...['24:00', '9:60', '13:00 pm', '9', '930', '09:30Z', '09:30:15.5', '2027-03-05T09:30', 930].map((it) => [
    'time',
    it,
    '!type',
  ]),
  ['time', '9:30', '!type', { strict: true }],
  ['month', '2027-03', '2027-03', { strict: true }],
  ...['March 2027', 'Mar. 2027', '3/2027', '2027/03'].map((it) => ['month', it, '2027-03']),
  ['month', 'März 2027', '2027-03', { locale: 'de' }],
  ['month', '2027年3月', '2027-03', { locale: 'ja' }],
  ['month', '03/27', '!ambiguous'],
  ['month', '3/2570', '!ambiguous', { locale: 'th' }],
  ...['2027-13', '2027-03-05', '5 March 2027', 'March', '2027', 'March April 2027', 'Friday March 2027'].map((it) => [
    'month',
    it,
    '!type',
  ]),
  ['unix_seconds', 1804239000, new Date('2027-03-05T09:30Z')],
  ['unix_seconds', '1.001', new Date(1001)],
  ['unix_seconds', -1, new Date(-1000)],
  ['unix_seconds', 1804239000000, '!type'],
  ['unix_seconds', '2027-03-05', '!type'],
  ['unix_ms', '1804239000123.9', new Date('2027-03-05T09:30:00.123Z')],
  ['unix_ms', '1e300', '!type'],
  ['unix_ms', true, '!type'],
])('%s reads %o as %o', async (type, sent, expected, options?) =>
  expect(await read(type, sent, options)).toEqual(expected),
);

it('makes each from fields, and writes it back', async () => {
  class Slot {
    @Fields('month', 'day', 'year', { type: 'day' }) day!: string;
    @Fields('hour', 'minute', { type: 'time' }) time!: string;
    @Fields('month', 'year', { type: 'month', prefix: 'card_' }) card!: string;
  }
  const params = 'month=3&day=5&year=2027&hour=9&minute=5&card_month=1&card_year=2030';
  const slot = await mapRequest(Slot, params);
  expect({ ...slot }).toEqual({ day: '2027-03-05', time: '09:05', card: '2030-01' });
  expect(String(toParams(slot))).toBe(params);
  expect(await outcome(Slot, 'month=2&day=30&year=2027&hour=24&minute=0&card_month=13&card_year=2030')).toEqual([
    'month:type',
    'hour:type',
    'card_month:type',
  ]);
});

it('does not guess a part that has no field', async () => {
  class Form {
    @Fields('month', 'year', { type: 'day' }) day!: string;
  }
  await expect(checkRequest(Form, '')).rejects.toThrow(/has no day/);
});

describe('order', () => {
  it.each([
    ['time', range('09:00', '17:00:00'), ['9:00', '5 pm'], ['8:59:59', '17:00:01']],
    ['day', lt('2027-03-05'), ['2027-03-04', '0999-12-31'], ['2027-03-05']],
    ['month', ge('2027-03'), ['March 2027'], ['2027-02']],
    ['unix_ms', ge(new Date(5)), [5], [4]],
    ['time', oneOf('09:00:00'), ['9:00'], ['9:01']],
  ])('%s, %#', async (type, rule, passing, failing) => {
    for (const x of [...passing, ...failing])
      expect((await checkRequest(holding(type, {}, rule), { x })).ok, x).toBe(passing.includes(x));
  });

  it.each([
    ['day', ge(new Date(0))],
    ['day', ge('09:00')],
    [String, ge('2027-03-05')],
    [Date, ge('2027-03-05')],
    [String, ge(() => 1)],
  ])('refuses a bound that does not fit %s', (type, rule) =>
    expect(checkRequest(holding(type, {}, rule), '')).rejects.toThrow(DefinitionError),
  );

  it('lets notBefore and notAfter pass equal values', async () => {
    class Stay {
      @Param({ type: 'day' }) @Constraint(notAfter('to')) from!: string;
      @Param({ type: 'day' }) to!: string;
      @Param({ type: 'time', optional: true }) start?: string;
      @Param({ type: 'time', optional: true }) @Constraint(notBefore('start')) end?: string;
    }
    expect((await checkRequest(Stay, 'from=2027-03-05&to=2027-03-05&start=9:30&end=9:30')).ok).toBe(true);
    expect(await outcome(Stay, 'from=2027-03-06&to=2027-03-05&start=10:00&end=9:30')).toEqual([
      'from:not_after',
      'end:not_before',
    ]);
  });

  it('refuses to compare a day with a time', () => {
    class Form {
      @Param({ type: 'day' }) a!: string;
      @Param({ type: 'time' }) @Constraint(after('a')) b!: string;
    }
    return expect(checkRequest(Form, '')).rejects.toThrow(/cannot be compared/);
  });
});

describe('a bound that is a function', () => {
  it('is asked once in each call, and shown in the issue', async () => {
    let asked = 0;
    const Form = holding(
      [Number],
      {},
      range(0, () => ++asked),
    );
    expect((await checkRequest(Form, 'x=1&x=2')).issues).toMatchObject([
      { message: 'x[1] must be from 0 to 1.', details: { min: 0, max: 1 } },
    ]);
    expect([(await checkRequest(Form, 'x=1&x=2')).ok, asked]).toEqual([true, 2]);
  });

  it("may give an instant for a day, which then lies in the call's zone", async () => {
    const Form = holding(
      'day',
      {},
      ge(() => new Date('2027-03-05T23:30Z')),
    );
    expect((await checkRequest(Form, 'x=2027-03-05')).ok).toBe(true);
    expect((await checkRequest(Form, 'x=2027-03-05', { timeZone: 'Asia/Tokyo' })).messages()).toEqual({
      x: ['x must be 2027-03-06 or later.'],
    });
  });

  it('keeps its rewording, also within other constraints', async () => {
    for (const rule of [
      { ...ge(() => 5), message: 'From {min}.' },
      { ...api.all(ge(() => 5)), message: 'From {min}.' },
    ])
      expect((await checkRequest(holding(Number, {}, rule), 'x=1')).issues[0].message).toBe('From 5.');
  });

  it.each([undefined, NaN, new Date(0), Promise.resolve(1)])('is a mistake if it gives %s for a number', (bound) =>
    expect(
      checkRequest(
        holding(
          Number,
          {},
          ge(() => bound),
        ),
        'x=1',
      ),
    ).rejects.toThrow(DefinitionError),
  );
});

it.each([
  ['day', api.gt('2027-02-28'), { type: 'date', min: '2027-03-01' }],
  ['time', range('09:00', '17:00'), { type: 'time', step: 'any', min: '09:00', max: '17:00' }],
  ['month', api.le('2027-03'), { type: 'month', max: '2027-03' }],
  ['unix_seconds', ge(new Date(5000)), { type: 'number', step: 'any', min: 5 }],
])('gives a %s its own input', (type, rule, attributes) =>
  expect(formFields(holding(type, { optional: true }, rule)).x.attributes).toEqual(attributes),
);
