// What clients, parsers and platforms really send.
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { Transform } from 'class-transformer';
import {
  checkRequest,
  Constraint,
  createMapper,
  DefinitionError,
  enumOf,
  Filter,
  maxLength,
  Param,
  recordOf,
} from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { FORM, holding, multipart, outcome, PNG, post } from '../support/outcome.js';

const json = (text, headers?) => post(text, 'application/json', headers);
const filtered = (Class, ...filters) => (Filter(...filters)(Class.prototype, 'x'), Class);
const Text = holding(String);
const messageOf = async (Class, source) => (await checkRequest(Class, source)).issues[0].message;

describe('a long JSON number', () => {
  it.each([
    [BigInt, '-1234567890123456789', { x: -1234567890123456789n }],
    [BigInt, '1e20', { x: 10n ** 20n }],
    [[BigInt], '[1, 9007199254740993]', { x: [1n, 9007199254740993n] }],
    ['decimal', '1.000000000000000001', { x: '1.000000000000000001' }],
    ['integer', '3.0000000000000001', ['x:type']],
    ['integer', '3.0000000000000000', { x: 3 }],
    ['integer', '9007199254740991', { x: 9007199254740991 }],
    [Number, '0.30000000000000004', { x: 0.1 + 0.2 }],
    [Number, '[0.30000000000000004,0.30000000000000004]', { x: 0.1 + 0.2 }],
    [Number, '1e-400', ['x:type']],
    [enumOf(3), '3.0000000000000001', ['x:type']],
    [String, '1234567890123456789', ['x:type']],
    [String, '"a\\"1234567890123456789"', { x: 'a"1234567890123456789' }],
    [holding(Number), '1234567890123456789', ['x:type']],
    ['json', '[0.30000000000000004, 1e21]', { x: [0.1 + 0.2, 1e21] }],
    ['json', '{"id":1234567890123456789}', ['x:type']],
  ])('for %o, %s gives %o', async (type, number, expected) =>
    expect(await outcome(holding(type), json(`{"x":${number},"other":1234567890123456789}`))).toEqual(expected),
  );

  it('is exact within a param, behind a filter, as an id and when shown back; a transform gets a number', async () => {
    const body = () => json('{"x":1234567890123456789}');
    expect(await outcome(holding(holding(BigInt)), 'x={"x":9007199254740993}')).toEqual({
      x: { x: 9007199254740993n },
    });
    expect(await outcome(filtered(holding(BigInt), 'neg_integer'), body())).toEqual(['x:type']);
    expect(await outcome(holding(undefined, { handler: (id) => id }), body())).toEqual({ x: '1234567890123456789' });
    expect((await checkRequest(Text, body())).submitted).toEqual({ x: '1234567890123456789' });
    class Typed {
      @Param() @Transform(({ value }) => typeof value) x!: string;
    }
    expect(await outcome(Typed, body())).toEqual({ x: 'number' });
  });
});

it.each([
  [holding(Boolean), 'x', { x: true }],
  [holding(Boolean), 'x=', ['x:required']],
  [holding(Boolean), 'x&x=false', ['x:multiple']],
  [holding('checkbox'), 'x=0&x', { x: true }],
  [holding(holding(Boolean)), 'x[x]&y=1', { x: { x: true } }],
  [holding(recordOf(Boolean)), 'x.a', { x: { a: true } }],
  [holding(Boolean), post('y=1&x', FORM), { x: true }],
  [holding(String, { keepBlank: true }), 'x', { x: '' }],
  ...['31 320', '31\u00a0320', "31'320", '1.234.567', '1 2'].map((x) => [holding([Number]), { x }, ['x[0]:ambiguous']]),
  [holding([Number]), 'x=1.234', { x: [1.234] }],
  [Text, 'x=a&x.exact=b', { x: 'a' }],
  [holding([String]), 'x=a&x=b&x.mode=any', { x: ['a', 'b'] }],
  [holding(String, { optional: true }), 'x=&x.exact=b', {}],
  [holding('checkbox'), 'x&x.exact=b', { x: true }],
  [holding(Text), 'x=&x.x=b', { x: { x: 'b' } }],
  [holding(recordOf(String)), 'x.a=1&x.a.b=2', ['x.a:multiple']],
  [Text, post('x=%C3%A9&next=/a?_charset_=iso-8859-1', FORM), { x: 'é' }],
  [Text, 'x.exact=b', ['x:type']],
  [holding(holding(String, { optional: true })), json('{"x":[]}'), { x: {} }],
  [holding(String, { optional: true }), json('[]'), {}],
  ...[Number, Date, 'day', Boolean, File, [Number], Text].map((type) => [
    holding(type, { nullable: true }),
    'x=null',
    { x: null },
  ]),
  ...[String, enumOf('null'), 'json'].map((type) => [holding(type, { nullable: true }), 'x=null', { x: 'null' }]),
  [holding(Number), 'x=null', ['x:type']],
  [holding(undefined, { handler: (id) => id }), { x: 7 }, { x: '7' }],
  [holding(undefined, { handler: (id) => id }), { x: 7.5 }, ['x:type']],
  [holding(undefined, { handler: (id) => id }), { x: 2 ** 60 }, ['x:type']],
  [filtered(holding(String, {}, maxLength(5)), 'newlines'), 'x=a%0D%0Ab%0Dc', { x: 'a\nb\nc' }],
])('case %# maps %2$o', async (Class, source, expected) => expect(await outcome(Class, source)).toEqual(expected));

it('counts a name below a blank scalar as unknown, but not one below a blank object', async () => {
  const reject = { unknown: 'reject' };
  expect(await outcome(holding(String, { optional: true }), 'x=&x.y=5', reject)).toEqual(['x.y:unknown']);
  expect(await outcome(holding(Text), 'x=&x.x=b', reject)).toEqual({ x: { x: 'b' } });
});

it.each(['x', 'x&other[0]=1', 'y=1&x'])(
  'reads %s as a flag for one property, and as blank for another',
  async (query) => {
    class TextFirst {
      @Param('x', { optional: true }) text?: string;
      @Param('x') flag!: boolean;
    }
    class FlagFirst {
      @Param('x') flag!: boolean;
      @Param('x', { optional: true }) text?: string;
    }
    for (const Class of [TextFirst, FlagFirst]) expect(await outcome(Class, query)).toEqual({ flag: true });
  },
);

it('takes an object that inherits from a request for a request', async () => {
  const request = Object.create({ pipe() {}, headers: {}, url: '/?x=a', body: {} });
  expect(await outcome(Text, request)).toEqual({ x: 'a' });
});

it('still counts a name below a scalar as unknown, and never _charset_', async () =>
  expect(await outcome(Text, 'x=a&x.exact=b&_charset_=UTF-8', { unknown: 'reject' })).toEqual(['x.exact:unknown']));

it.each([
  '{"x":"a"}',
  ' {\n"x":"a=b"}',
  '{}',
  `'{"x":1}'`,
  JSON.stringify('{"x":1}'),
  '[{"x":1}]',
  '[1,2]',
  '%7B%22x%22%3A1%7D',
])('says that %j is JSON, not a form', async (text) => {
  for (const source of [text, post(text, FORM)])
    expect(await messageOf(Text, source)).toMatch(/is JSON, but came as a form/);
});

it('takes bytes as the source for a mistake', () =>
  expect(checkRequest(Text, Buffer.from('{}'))).rejects.toThrow(DefinitionError));

describe('under strict', () => {
  const strict = { strict: true };

  it.each([
    [holding(['integer']), { 907: 2 }, 'x:type'],
    [holding(['integer']), 2, 'x:type'],
    [holding([['integer']]), [2], 'x[0]:type'],
    [holding([String]), ['a', '', 'c'], 'x[1]:required'],
    [filtered(holding([String]), 'trim'), ['a', ' '], 'x[1]:required'],
    [filtered(holding([String]), 'trim'), [['a']], 'x[0]:type'],
    [holding(recordOf(String)), { a: '', b: 'b' }, 'x.a:required'],
    [holding(recordOf(String)), [], 'x:type'],
    [Text, ['a'], 'x:type'],
    [Text, { 0: 'a' }, 'x:type'],
    [holding('checkbox'), [true], 'x:type'],
    [holding(holding([String])), { x: 'a' }, 'x.x:type'],
    [holding(holding(String, { optional: true })), [], 'x:type'],
  ])('case %#: JSON may not send %2$j', async (Class, x, issue) => {
    expect(await outcome(Class, json(JSON.stringify({ x })), strict)).toEqual([issue]);
    expect((await checkRequest(Class, json(JSON.stringify({ x })))).ok).toBe(true);
  });

  it.each([
    [[' ', 'a'], 'x.x[0]:required'],
    ['a', 'x.x:type'],
  ])('holds %j to the same beside a name with a dot', async (x, issue) => {
    class Dotted extends holding([String]) {
      @Param('a.b') dotted!: string;
    }
    expect(await outcome(holding(Dotted), json(JSON.stringify({ x: { x, 'a.b': '1' } })), strict)).toEqual([issue]);
  });

  it('holds a list as a body, and JSON in a param, to the same', async () => {
    expect(await outcome([String], json('["a",""]'), strict)).toEqual(['[1]:required']);
    expect(await outcome(holding([String], { json: true }), 'x=["a",""]', strict)).toEqual(['x[1]:required']);
  });

  it("leaves a form's lists alone, also in the query beside a JSON body", async () => {
    const request = new Request('http://localhost/?x=a&x=', {
      method: 'POST',
      body: '{"y":1}',
      headers: { 'content-type': 'application/json' },
    });
    for (const source of ['x=a', 'x[3]=a&x[4]=', request])
      expect(await outcome(holding([String]), source, strict)).toEqual({ x: ['a'] });
  });
});

describe('a date', () => {
  it.each([
    'Fri Mar 05 2027 09:30:00 GMT+0100 (Central European Standard Time)',
    'Fri Mar 05 2027 09:30:00 GMT 0100 (Mitteleuropäische Normalzeit)',
    'Fri Mar 05 2027 05:30:00 GMT-0300 (GMT-03:00)',
    '2027-03-05 08:30:00 +0000 UTC',
    '2027-03-05 09:30:00.000000001 +0100 CET m=+0.000012345',
    '2027-03-05 09:30:00  0100 CET',
    '2027-03-05 14:15:00 +0545 +0545',
    '2027-03-05 16:30:00 +0800 CST',
    'Fri Mar  5 08:30:00 UTC 2027',
    'Fri Mar 05 09:30:00 CET 2027',
    'Fri Mar 05 01:30:00 -0700 2027',
    '2027-03-05T09:30+01:00[Europe/Oslo]',
    '2027-03-05T09:30:00 01:00[!Europe/Oslo][u-ca=iso8601]',
    '2027-03-05T09:30[Europe/Oslo]',
    '2027-03-05T08:30Z[Asia/Tokyo]',
    '2027-03-05T08:30Z[UTC]',
    '2027-03-05T09:30+01:00[+01:00]',
    '2027-03-05T17:30+09:00[Japan]',
    '2027-03-05T09:30:00 01:00',
  ])('may be %s', async (x) =>
    expect(await outcome(holding(Date), { x })).toEqual({ x: new Date('2027-03-05T08:30Z') }),
  );

  it.each([
    ['2027-03-05T09:30+02:00[Europe/Oslo]', /not that of its time zone/],
    ['2027-07-05T09:30+01:00[CET]', /not that of its time zone/],
    ['2027-03-05 09:30:00 +0100 UTC', /not that of its time zone/],
    ['Fri Mar 05 2027 09:30:00 GMT+0100 (Pacific Standard Time)', /not that of its time zone/],
    ['2027-03-05T09:30+01:00[Europe/Nowhere]', /name of its time zone/],
    ['Fri Mar 05 09:30:00 CST 2027', /name of its time zone/],
    ['2027-03-05 09:30 10:30', /must be a date/],
    ['2027-03-05T09:30+01:00[Europe/Oslo][u-ca=hebrew]', /must be a date/],
    ['09:30', /not a time alone/],
    ['1804235400', /not a Unix time/],
    [1804235400000, /not a Unix time/],
  ])('may not be %s', async (x, words) => expect(await messageOf(holding(Date), { x })).toMatch(words));
});

describe('a compressed body', () => {
  it.each([
    ['gzip', gzipSync],
    ['X-Gzip', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
  ])('is read as %s', async (encoding, compress) =>
    expect(await outcome(Text, json(compress('{"x":"a"}'), { 'content-encoding': encoding }))).toEqual({ x: 'a' }),
  );

  it('is counted as it inflates, and refused if it is broken', async () => {
    const gzip = (bytes) => json(bytes, { 'content-encoding': 'gzip' });
    const body = gzipSync(`{"x":"${'a'.repeat(5000)}"}`);
    expect((await createMapper({ limits: { bodyBytes: 1000 } }).checkRequest(Text, gzip(body))).status).toBe(413);
    for (const broken of [body.subarray(0, 20), '{"x":"a"}'])
      expect(await messageOf(Text, gzip(broken))).toMatch(/content encoding/);
  });
});

describe('a form', () => {
  it.each([
    [multipart(['name="x"', Buffer.from([0xe9])], ['name="_charset_"', 'windows-1252'])],
    [post('x=%E9&_charset_=windows-1252', FORM)],
    ['_charset_=iso-8859-1&x=%E9'],
    [post('x=%C3%A9&_charset_=iso-8859-1', `${FORM}; charset=utf-8; charset=iso-8859-1`)],
    [multipart(['name="x"\r\nContent-Type: application/xml', 'é'])],
  ])('case %# is read in its charset', async (source) => expect(await outcome(Text, source)).toEqual({ x: 'é' }));

  it.each([
    ['name="x"\r\nContent-Type: image/png', 'blob'],
    ['name="x";\r\n\tfilename="a.png"', 'a.png'],
    ['name="x"; filename="a\u2028b.png"', 'a\u2028b.png'],
    [`name="x"; filename*=ISO-8859-1'en'%A3.png`, '£.png'],
  ])('has a file in the part %j', async (head, name) =>
    expect((await outcome(holding(File), multipart([head, PNG]))).x).toMatchObject({ name, size: PNG.length }),
  );

  it.each([
    [['name="x"', 'text'], /came as text/],
    [['name="x"', PNG], /give its part a file name/],
    [['name="x"; filename="a"\r\nContent-Transfer-Encoding: BASE64', 'YQ=='], /part in base64/],
  ])('case %# names the cause of a refusal', async (part, words) =>
    expect(await messageOf(holding(File), multipart(part))).toMatch(words),
  );
});

it.each([
  [[String], ['a', 'b, c'], ['a', 'b', 'c']],
  [[String], ['"a,b"', 'W/"c"'], ['"a,b"', 'W/"c"']],
  [[Date], ['Fri, 05 Mar 2027 08:30:00 GMT'], [new Date('2027-03-05T08:30Z')]],
  [[String], ['<http://a/?b=1,2>; rel=next', '"a\\",b"'], ['<http://a/?b=1,2>; rel=next', '"a\\",b"']],
  [String, ['a, b'], 'a, b'],
])('reads a header as %o', async (type, values, x) => {
  const request = new Request('http://localhost/', { headers: values.map((value) => ['x', value]) });
  expect(await outcome(holding(type, { from: 'header' }), request)).toEqual({ x });
});

it.each([
  ...['/"', '/<b>', '/%6G', '/?a=%zz'].map((rest) => [rest, false]),
  ...['/a|b?c[]={1}^`', '/ü?q=100%', '/%C3%A9'].map((rest) => [rest, true]),
])('takes the URL %s: %s', async (rest, ok) => {
  class Link {
    @Constraint('url') x!: string;
  }
  expect((await checkRequest(Link, { x: `https://example.org${rest}` })).ok).toBe(ok);
});
