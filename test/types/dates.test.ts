import { Fields } from 'param-mapper';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { holding, outcome, read } from '../support/outcome.js';

const at = (text) => (text.startsWith('!') ? text : new Date(text));

afterEach(() => vi.unstubAllEnvs());

describe.each(['UTC', 'Pacific/Kiritimati', 'America/Los_Angeles'])('on a host in %s', (zone) => {
  it.each([
    ['2024-03-05', '2024-03-05'],
    ['2024-02-29', '2024-02-29'],
    ['2000-02-29', '2000-02-29'],
    ['0050-01-01', '0050-01-01'],
    ['2024-03-05T09:30', '2024-03-05T09:30Z'],
    ['2024-03-05 09:30:15', '2024-03-05T09:30:15Z'],
    ['2024-03-05t09:30z', '2024-03-05T09:30Z'],
    ['2024-03-05T09:30:15.123456+02:00', '2024-03-05T07:30:15.123Z'],
    ['2024-03-05T09:30:15.5-0330', '2024-03-05T13:00:15.500Z'],
    ['2024-03-05 09:30+02', '2024-03-05T07:30Z'],
    ['20240305', '2024-03-05'],
    ['20240305T093000Z', '2024-03-05T09:30Z'],
    [' 2024-03-05 ', '2024-03-05'],
    ['2024/3/5', '2024-03-05'],
    ['２０２４－０３－０５', '2024-03-05'],
    ['5 March 2024', '2024-03-05'],
    ['Mar 5, 2024', '2024-03-05'],
    ['5th of Sept. 2024', '2024-09-05'],
    ['05-MAR-2024', '2024-03-05'],
    ['Tue, 05 Mar 2024 09:30:00 GMT', '2024-03-05T09:30Z'],
    ['March 5, 2024 at 12:15 AM', '2024-03-05T00:15Z'],
    ['12/25/2024 2:30 pm', '2024-12-25T14:30Z'],
    [' 25 December 2024 1:05 pm ', '2024-12-25T13:05Z'],
    [' 20240305 ', '2024-03-05'],
    ['0000-03-01', '0000-03-01'],
    ['12/25/2024 12:30 pm', '2024-12-25T12:30Z'],
    ['25.12.2024', '2024-12-25'],
    ['13/12/2024', '2024-12-13'],
    ['12/13/2024', '2024-12-13'],
    ['4/4/2024', '2024-04-04'],
    ['03/04/2024', '!ambiguous'],
    ['12.11.2024', '!ambiguous'],
    ['25/12/24', '!ambiguous'],
    ['5 March 24', '!ambiguous'],
  ])('reads %o as %s', async (sent, date) => {
    vi.stubEnv('TZ', zone);
    expect(await read(Date, sent)).toEqual(at(date));
  });
});

it('agrees with the platform over two centuries', async () => {
  const Holder = holding(Date);
  for (let day = Date.UTC(1899, 0, 1); day < Date.UTC(2101, 0, 1); day += 86_400_000 * 11) {
    expect(await outcome(Holder, { x: new Date(day).toISOString().slice(0, 10) })).toEqual({ x: new Date(day) });
  }
});

it.each([
  '2027-02-30',
  '2023-02-29',
  '1900-02-29',
  '2024-04-31',
  '2024-06-31',
  '2024-09-31',
  '2024-11-31',
  '2024-01-32',
  '2024-13-01',
  '2024-00-10',
  '2024-01-00',
  '20x4-01-01',
  '2024x03-05',
  '2024-03x05',
  `5 March 2024${' '.repeat(100)}`,
  '2024-03-05T24:00',
  '2024-03-05T09:60',
  '2024-03-05T09:30:60',
  '2024-03-05T09:30+25:00',
  '2024-03',
  '2024',
  '13/13/2024',
  '31 April 2024',
  'Monday, 5 March 2024',
  '5 March April 2024',
  '5 3 2024 March',
  '5 March 202',
  '123/1/2024',
  'tomorrow',
  '1/1/2024 13:00 pm',
  '1/1/2024 0:10 am',
  '5 March 2024 EST',
  '1709631000',
  1709631000000,
  true,
  new Date(NaN),
])('refuses %o', async (sent) => expect(await read(Date, sent)).toBe('!type'));

it.each([
  ['en-GB', '03/04/2024', '2024-04-03'],
  ['en-US', '03/04/2024', '2024-03-04'],
  ['ja', '03/04/2024', '!ambiguous'],
  ['de', '5. März 2024', '2024-03-05'],
  ['de', '5 March 2024', '2024-03-05'],
  ['fr', '1er févr. 2024', '2024-02-01'],
  ['es', 'mar, 5 de mar de 2024', '2024-03-05'],
  ['ru', '5 марта 2024 г.', '2024-03-05'],
  ['ja', '2024年3月5日', '2024-03-05'],
  ['pt', 'terça-feira, 5 de março de 2024', '2024-03-05'],
  ['pl', '5 października 2024', '2024-10-05'],
  ['ca', '5 de març de 2024', '2024-03-05'],
  ['en', '5 März 2024', '!type'],
  ['de', '5. März 1650', '1650-03-05'],
  ['fr', 'Mar 5, 2024', '2024-03-05'],
  ['ko', '2024년 1월 5일', '2024-01-05'],
  ['th', '5 มกราคม 2567', '!ambiguous'],
  ['th', '5 มกราคม 2024', '2024-01-05'],
  ['fa', '۱۴۰۲/۱۰/۱۵', '!ambiguous'],
  ['en', '-2024-03-05', '!type'],
])('in %s reads %o as %s', async (locale, sent, date) => expect(await read(Date, sent, { locale })).toEqual(at(date)));

it.each([
  ['Europe/Berlin', '2027-07-01T09:30', '2027-07-01T07:30Z'],
  ['Europe/Berlin', '2027-01-01', '2026-12-31T23:00Z'],
  ['Europe/Berlin', '2027-07-01T09:30Z', '2027-07-01T09:30Z'],
  ['Asia/Kathmandu', '2027-01-01T06:00', '2027-01-01T00:15Z'],
  ['America/New_York', '2027-03-14T03:00', '2027-03-14T07:00Z'],
  ['America/New_York', '2027-03-14T02:30', '!type'],
  ['America/New_York', '2027-11-07T01:30', '!ambiguous'],
  ['America/Sao_Paulo', '2018-11-04', '2018-11-04T03:00Z'],
  ['America/Havana', '2023-11-05', '2023-11-05T04:00Z'],
  ['Pacific/Apia', '2011-12-30', '!type'],
  ['UTC', '2027-01-01T06:00', '2027-01-01T06:00Z'],
  ['Europe/Berlin', '1880-01-01T12:00', '1880-01-01T11:06:32Z'],
])('in %s reads %o as %s', async (timeZone, sent, date) =>
  expect(await read(Date, sent, { timeZone })).toEqual(at(date)),
);

it('copies a Date, so that the instance shares nothing with the source', async () => {
  const sent = new Date(0);
  const value = await read(Date, sent);
  expect(value).toEqual(sent);
  expect(value).not.toBe(sent);
});

it('takes only ISO 8601 when strict', async () => {
  expect(await read(Date, '2024-03-05T09:30:00Z', { strict: true })).toEqual(new Date('2024-03-05T09:30Z'));
  for (const sent of ['5 March 2024', '2024/3/5', '20240305'])
    expect(await read(Date, sent, { strict: true })).toBe('!type');
});

describe('from fields', () => {
  class Booking {
    @Fields('month', 'day', 'year') due!: Date;
  }

  it.each([
    ['month=2&day=28&year=2027', { due: new Date('2027-02-28') }],
    [{ month: 2, day: 28, year: 2027 }, { due: new Date('2027-02-28') }],
    ['month=Feb.&day=+09&year=2027', { due: new Date('2027-02-09') }],
    ['month=2&day=30&year=2027', ['month:type']],
    ['month=2&day=&year=2027', ['day:required']],
    ['month=2&day=Feb&year=2027', ['day:type']],
    ['month=2', ['day:required', 'year:required']],
    ['month=2&day=x&year=27', ['day:type', 'year:ambiguous']],
    ['month=Feb+Mar&day[a]=1&year=2027', ['month:type', 'day:type']],
    [`month=Feb${'.'.repeat(100)}&day=1&year=2027`, ['month:type']],
    ['month=&day=&year=', ['month:required']],
  ])('maps %o to %o', async (source, expected) => expect(await outcome(Booking, source)).toEqual(expected));

  it('takes only numbers when strict', async () =>
    expect(await outcome(Booking, 'month=Feb&day=+1&year=2027', { strict: true })).toEqual(['month:type', 'day:type']));

  it('reads two dates from six fields, and a time in the zone', async () => {
    class Sale {
      @Fields('day', 'month', 'year', { prefix: 'invoice_' }) invoiced!: Date;
      @Fields('salesYear', 'salesMonth', 'salesDay', 'salesHour', 'salesMinute', 'salesSecond') sold!: Date;
      @Fields('card[month]', 'card[year]', { optional: true }) expiry?: Date;
    }
    const query =
      'invoice_day=1&invoice_month=2&invoice_year=2027&salesYear=2027&salesMonth=7&salesDay=3&salesHour=9&salesMinute=5&salesSecond=7&card[month]=4&card[year]=2030';
    expect(await outcome(Sale, query, { timeZone: 'Asia/Tokyo' })).toEqual({
      invoiced: new Date('2027-02-01T00:00+09:00'),
      sold: new Date('2027-07-03T09:05:07+09:00'),
      expiry: new Date('2030-04-01T00:00+09:00'),
    });
  });
});

it.each([
  ['Asia/Kolkata', '06:30'],
  ['Asia/Calcutta', '06:30'],
  ['Europe/Kyiv', '10:00'],
  ['US/Eastern', '17:00'],
  ['America/Argentina/Buenos_Aires', '15:00'],
  ['Etc/GMT+5', '17:00'],
  ['UTC', '12:00'],
])('knows %s, which Intl may not list', async (zone, time) =>
  expect(await read(Date, `2027-01-05T12:00[${zone}]`)).toEqual(new Date(`2027-01-05T${time}Z`)),
);
