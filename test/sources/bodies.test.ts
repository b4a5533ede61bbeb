import { brotliCompressSync } from 'node:zlib';
import { Hono } from 'hono';
import { checkRequest, createMapper, Param } from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { FORM, holding, outcome, PNG, post } from '../support/outcome.js';
import { formDataOf } from '../support/servers.js';

const JSON_TYPE = 'application/json';
const MULTIPART = 'multipart/form-data; boundary="b"';
const Text = holding(String);
const latin = (text) => Buffer.from(text, 'latin1');
const part = (headers, content) => `--b\r\nContent-Disposition: form-data; ${headers}\r\n\r\n${content}\r\n`;
const END = '--b--\r\n';

it.each([
  ['x=caf%C3%A9+%E2%82%AC', FORM],
  ['x=café €', `${FORM}; charset=UTF-8`],
  ['\ufeffx=café €', FORM],
  ['x=café €\r\n  \n', FORM],
  ['x=caf%E9+%80', `${FORM}; charset=windows-1252`],
  [latin('x=caf\xe9+\x80'), `${FORM};charset="ISO-8859-1"`],
  [Buffer.from('\ufeffx=caf%C3%A9 €', 'utf16le'), FORM],
  ['{"x":"café €"}', JSON_TYPE],
  ['\ufeff{"x":"café €"}', 'Application/Merge-Patch+JSON; charset=latin1'],
  [Buffer.from('{"x":"café €"}', 'utf16le'), `${JSON_TYPE}; charset=utf-16le`],
  [Buffer.from('\ufeff{"x":"café €"}', 'utf16le').swap16(), JSON_TYPE],
  [part('name="x"', 'café €') + END, MULTIPART],
  [`\ufeff${part('name=x', '\ufeffcafé €')}--b--`, MULTIPART],
  [`preamble\r\n${part('name="x"', 'café €')}${END}epilogue`, MULTIPART],
  [latin(part('name="x"\r\nContent-Type: text/plain; charset=windows-1252', 'caf\xe9 \x80') + END), MULTIPART],
  [latin(part('name="x"', 'caf\xe9 \x80') + END), `${MULTIPART}; charset=windows-1252`],
])('case %# reads a body of the type %2$s', async (body, type) =>
  expect(await outcome(Text, post(body, type))).toEqual({ x: 'café €' }),
);

it.each(['ÿa', 'aþ', 'þa', 'aÿ', 'ï»a', 'ïa¿', 'a»¿'])(
  'does not take %o in windows-1252 for a byte-order mark',
  async (x) =>
    expect(await outcome(Text, post(latin(part('name="x"', x) + END), `${MULTIPART}; charset=windows-1252`))).toEqual({
      x,
    }),
);

it('reads a character whose second byte is not escaped', async () =>
  expect(await outcome(Text, post('x=%83e%83X%83g', `${FORM}; charset=Shift_JIS`))).toEqual({ x: 'テスト' }));

it.each([
  ['x=caf%E9', FORM, 'x:malformed'],
  [latin('x=caf\xe9'), FORM, ':malformed'],
  ['x=%83', `${FORM}; charset=Shift_JIS`, 'x:malformed'],
  [latin('{"x":"\xe9"}'), JSON_TYPE, ':malformed'],
  ['{"x":', JSON_TYPE, ':malformed'],
  ['[1]', JSON_TYPE, ':type'],
  ['{"x":"a","y":[{"z":1,"z":2}]}', JSON_TYPE, ':multiple'],
  ['"x=1"', JSON_TYPE, ':type'],
  ['5', JSON_TYPE, ':type'],
  ['null', JSON_TYPE, 'x:required'],
  ['', 'text/plain', 'x:required'],
  [latin(part('name="x"', '\xe9') + END), MULTIPART, 'x:malformed'],
  [part('name="x"', 'cut short'), MULTIPART, ':malformed'],
  [part('name="x"', 'a') + END, 'multipart/form-data', ':malformed'],
  [part('id="x"', 'a') + END, MULTIPART, ':malformed'],
  [`--b\r\nno blank line\r\n${END}`, MULTIPART, ':malformed'],
  ['text', MULTIPART, ':malformed'],
  [part('name="x"\r\nContent-Transfer-Encoding: base64', 'YQ==') + END, MULTIPART, ':malformed'],
  [part('name="x"', 'a').replace('--b', '--bb') + END, MULTIPART, ':malformed'],
])('case %#: a body of the type %2$s has the issue %3$s', async (body, type, issue) =>
  expect(await outcome(Text, post(body, type))).toEqual([issue]),
);

it.each([
  [post('<a/>', 'application/xml'), 'media type application/xml'],
  [post(Buffer.from('x=1')), 'a body but no media type'],
  [post('x=1', `${FORM}; charset=ebcdic`), 'charset ebcdic'],
  [post(brotliCompressSync('x=1'), FORM, { 'content-encoding': 'br' }), 'content encoding br'],
  [post('a', '<script>/x'), 'media type (unreadable)'],
])('case %# refuses by name: %2$s', async (request, words) =>
  expect(await checkRequest(Text, request)).toMatchObject({
    status: 415,
    issues: [{ code: 'malformed', message: expect.stringContaining(words) }],
  }),
);

describe('files', () => {
  it('come out as the platform sent them', async () => {
    const tricky = Buffer.concat([PNG, latin('\r\n--\r\r\n\r\n')]);
    const form = formDataOf([
      ['x', new File([tricky], 'é "a";b.png', { type: 'image/png' })],
      ['x', new File([], 'empty.txt')],
    ]);
    const { x } = await outcome(holding([File]), post(form));
    expect(x.map(({ name, size }) => [name, size])).toEqual([
      ['é "a";b.png', tricky.length],
      ['empty.txt', 0],
    ]);
    expect([x[0].type, Buffer.from(await x[0].arrayBuffer())]).toEqual(['image/png', tricky]);
  });

  it.each([
    ['filename="C:\\dir\\a.txt"', 'a.txt'],
    ['filename="../../a.txt"', 'a.txt'],
    [`filename="a"; filename*=UTF-8''%C3%A9.txt`, 'é.txt'],
  ])('take their name from %s', async (header, name) =>
    expect((await outcome(holding(File), post(part(`name="x"; ${header}`, 'a') + END, MULTIPART))).x.name).toBe(name),
  );

  it('are absent when the input was left alone', async () =>
    expect(await outcome(holding(File), post(part('name="x"; filename=""', '') + END, MULTIPART))).toEqual([
      'x:required',
    ]));

  it('may be an upload in memory, but never data that looks like one', async () => {
    const upload = { originalname: 'a.png', mimetype: 'image/png', buffer: PNG };
    expect((await outcome(holding([File]), { x: upload })).x).toMatchObject([{ name: 'a.png', size: PNG.length }]);
    expect(await outcome(holding(File), { x: Buffer.alloc(0) })).toEqual(['x:required']);
    expect((await outcome(holding(File), { x: Buffer.from('a') })).x).toMatchObject({ name: 'blob', size: 1 });
    expect((await outcome(holding(File), { x: new Blob(['ab']) })).x).toMatchObject({ name: 'blob', size: 2 });
    for (const x of ['a.png', JSON.parse(JSON.stringify(upload)), { originalname: 'a', path: 'package.json' }])
      expect(await outcome(holding(File), { x })).toEqual(['x:type']);
    expect(await outcome(Text, { x: new File(['a'], 'a') })).toEqual(['x:type']);
  });
});

describe('a Fetch request', () => {
  it('keeps its body for others', async () => {
    const request = post('x=a', FORM);
    expect([await outcome(Text, request), await outcome(Text, request), await request.text()]).toEqual([
      { x: 'a' },
      { x: 'a' },
      'x=a',
    ]);
    await expect(outcome(Text, request)).rejects.toThrow(/has been read already/);
  });

  it('is cut off at the limit when it has no end', async () => {
    let [pulled, isCancelled] = [0, false];
    const endless = new ReadableStream({
      pull: (it) => (pulled++, it.enqueue(new Uint8Array(1000))),
      cancel: () => void (isCancelled = true),
    });
    const { status, issues } = await createMapper({ limits: { bodyBytes: 10_000 } }).checkRequest(
      Text,
      post(endless, FORM),
    );
    expect([status, issues[0].details]).toEqual([413, { limit: 'bodyBytes', max: 10_000 }]);
    await expect.poll(() => isCancelled).toBe(true);
    expect(pulled).toBeLessThan(20);
  });

  it.each([
    [{ bodyBytes: 9 }, '{"x":"a"}', undefined],
    [{ bodyBytes: 8 }, '{"x":"a"}', 'bodyBytes'],
    [{ depth: 1 }, '{"x":"[[\\"{{","y":[1],"z":{}}', undefined],
    [{ depth: 1 }, '{"x":"a","y":[[]]}', 'depth'],
    [{ params: 2 }, '{"x":"a,b","y":1}', undefined],
    [{ params: 2 }, '{"x":"a","y":[1,2]}', 'params'],
  ])('with %o, finds in %s the limit %s', async (limits, json, limit) =>
    expect((await createMapper({ limits }).checkRequest(Text, post(json, JSON_TYPE))).issues[0]?.details.limit).toBe(
      limit,
    ),
  );

  it('holds a body that Hono has read to the limit too', async () => {
    const { checkRequest: check } = createMapper({ limits: { bodyBytes: 3 } });
    const app = new Hono().post('/', async (c) => (await c.req.text(), c.json(await outcome(Text, c, {}, check))));
    expect([
      await (await app.fetch(post('x=a', FORM))).json(),
      await (await app.fetch(post('x=ab', FORM))).json(),
    ]).toEqual([{ x: 'a' }, [':limit']]);
  });

  it('ends when its stream breaks or the call is aborted', async () => {
    expect(await outcome(Text, post(new ReadableStream({ pull: (it) => it.error(new Error('reset')) }), FORM))).toEqual(
      [':malformed'],
    );
    await expect(
      checkRequest(Text, post(new ReadableStream(), FORM), { signal: AbortSignal.timeout(5) }),
    ).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  it('has route beat body beat query, and reads headers and cookies only when pinned', async () => {
    class All {
      @Param() a!: string;
      @Param() b!: string;
      @Param('f.c') c!: string;
      @Param('f.d') d!: string;
      @Param({ optional: true }) token?: string;
      @Param('a', { from: 'query' }) fromQuery!: string;
      @Param('a', { from: 'body' }) fromBody!: string;
      @Param('X-Trace', { from: 'header' }) trace!: number;
      @Param('connect.sid', { from: 'cookie' }) session!: string;
      @Param({ from: 'route', optional: true }) id?: string;
      @Param({ from: 'query', optional: true }) page?: string;
    }
    const headers = {
      'content-type': FORM,
      'x-trace': '7',
      token: 'no',
      cookie: 'token=no; flag; connect.sid="a%20b+c="; connect.sid=older',
    };
    const request = new Request('http://localhost/?a=query&b=query&f.c=query&id=no', {
      method: 'POST',
      headers,
      body: 'a=body&b=body&f.d=body&page=no',
    });
    const route = { a: 'route', tenant: 'own' };
    expect(await outcome(All, request, { route })).toEqual({
      a: 'route',
      b: 'body',
      c: 'query',
      d: 'body',
      fromQuery: 'query',
      fromBody: 'body',
      trace: 7,
      session: 'a b+c=',
    });
    expect(await outcome(All, request, { route, unknown: 'reject' })).toEqual(['page:unknown', 'id:unknown']);
  });
});
