import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { connect, createServer as createHttp2Server } from 'node:http2';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import formbody from '@fastify/formbody';
import multipart from '@fastify/multipart';
import { getRequestListener } from '@hono/node-server';
import { bodyParser } from '@koa/bodyparser';
import express5 from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import multer from 'multer';
import { checkRequest, createMapper, Param } from 'param-mapper';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { FORM, holding, outcome, PNG } from '../support/outcome.js';
import { formDataOf, sendJson, serve } from '../support/servers.js';

class Line {
  @Param() qty!: number;
}
class Order {
  @Param({ optional: true }) id?: number;
  @Param({ type: [Number] }) pages!: number[];
  @Param() name!: string;
  @Param({ type: [Line] }) lines!: Line[];
  @Param({ type: File, optional: true }) file?: File;
  @Param({ from: 'cookie' }) session!: string;
}

// Twice, since a second call on one request must find the body too.
async function answer(source) {
  await outcome(Order, source);
  const mapped = await outcome(Order, source);
  return JSON.stringify(
    mapped.file
      ? { ...mapped, file: [mapped.file.name, Buffer.from(await mapped.file.arrayBuffer()).equals(PNG)] }
      : mapped,
  );
}

const uploads = mkdtempSync(join(tmpdir(), 'uploads-'));
afterAll(() => rmSync(uploads, { recursive: true }));

const onExpress =
  (express, ...parsers) =>
  () =>
    serve(express().post('/:id', ...parsers, async (req, res) => res.send(await answer(req))));
const onKoa =
  (pick, ...parsers) =>
  () => {
    const app = new Koa();
    for (const parser of parsers) app.use(parser);
    return serve(app.use(async (ctx) => ((ctx.params = { id: '7' }), (ctx.body = await answer(pick(ctx))))).callback());
  };
const onHono =
  (pick, parse = async () => {}) =>
  () =>
    serve(
      getRequestListener(
        new Hono().post('/:id', async (c) => (await parse(c.req), c.text(await answer(pick(c))))).fetch,
        { overrideGlobalObjects: false },
      ),
    );
const onFastify = (setUp) => async () => {
  const app = Fastify({ forceCloseConnections: true });
  onTestFinished(() => app.close());
  await setUp(app);
  return app.post('/:id', (request) => answer(request)).listen({ port: 0, host: '127.0.0.1' });
};
const isJson = (req) => req.header('content-type').includes('json');

describe.each([
  ['node:http', () => serve(async (req, res) => res.end(await answer(Object.assign(req, { params: { id: '7' } }))))],
  ...[
    ['Express 4', express4],
    ['Express 5', express5],
  ].flatMap(([name, express]) => [
    [name, onExpress(express)],
    [`${name} with only its JSON parser`, onExpress(express, express.json())],
    [
      `${name} with qs and multer`,
      onExpress(express, express.json(), express.urlencoded({ extended: true }), multer().single('file')),
    ],
    [
      `${name} with flat forms and multer on disk`,
      onExpress(express, express.urlencoded({ extended: false }), multer({ dest: uploads }).fields([{ name: 'file' }])),
    ],
    [`${name} with raw bodies`, onExpress(express, express.text({ type: FORM }), express.raw({ type: '*/*' }))],
  ]),
  [
    'Fastify',
    onFastify(
      (app) => (
        app.removeAllContentTypeParsers(),
        app.addContentTypeParser('*', (_request, _body, done) => done(null))
      ),
    ),
  ],
  ['Fastify with its plugins', onFastify((app) => app.register(formbody).register(multipart))],
  [
    'Fastify with attached fields',
    onFastify((app) => app.register(formbody).register(multipart, { attachFieldsToBody: true })),
  ],
  ['Koa', onKoa((ctx) => ctx)],
  ['Koa with its parser', onKoa((ctx) => ctx.request, bodyParser())],
  ['Hono', onHono((c) => c)],
  [
    'Hono after its parsers',
    onHono(
      (c) => c.req,
      (req) => (isJson(req) ? req.json() : req.parseBody()),
    ),
  ],
  [
    'Hono after formData()',
    onHono(
      (c) => c.req,
      (req) => isJson(req) || req.formData(),
    ),
  ],
])('%s', (_, start) => {
  it('gives one instance for JSON, a form and multipart', async () => {
    const url = `${await start()}/7?id=8&name=query&pages[1]=2&pages[0]=1`;
    const headers = { cookie: 'session=s' };
    const lines = Array.from({ length: 25 }, (_, qty) => ({ qty }));
    const fields = [['id', '9'], ['name', 'Café'], ...lines.map(({ qty }) => [`lines[${qty}][qty]`, String(qty)])];
    const expected = { id: 7, pages: [1, 2], name: 'Café', lines, session: 's' };
    const send = async (body) => (await fetch(url, { method: 'POST', headers, body })).json();

    expect(await (await sendJson(url, { id: 9, name: 'Café', lines }, { headers })).json()).toEqual(expected);
    expect(await send(new URLSearchParams(fields))).toEqual(expected);
    expect(await send(formDataOf([...fields, ['file', new File([PNG], 'é.png')]]))).toEqual({
      ...expected,
      file: ['é.png', true],
    });
    expect(await send(new URLSearchParams('lines[3][qty]=1&lines[3][qty]=2'))).toEqual([
      expect.stringMatching(/^lines\[\d\]\.qty:multiple$/),
    ]);
  });
});

describe('a Node request', () => {
  const Text = holding(String);

  /** Begins a chunked POST, and gives it with a promise of what the server made of it. */
  async function begin(check, headers = {}) {
    let settle;
    const result = new Promise((resolve) => (settle = resolve));
    let arrive;
    const arrived = new Promise((resolve) => (arrive = resolve));
    const url = await serve(async (req, res) => {
      arrive();
      settle(check(req));
      res.writeHead((await result.catch(() => ({ status: 500 }))).status).end();
    });
    const client = httpRequest(url, { method: 'POST', headers: { 'content-type': FORM, ...headers } }).on(
      'error',
      () => {},
    );
    client.write('x=a');
    await arrived;
    return { client, result };
  }

  it('ends the call when the client hangs up midway', async () => {
    const { client, result } = await begin((req) => checkRequest(Text, req));
    client.destroy();
    expect((await result).issues).toMatchObject([
      { code: 'malformed', message: 'The request ended before its body was complete.' },
    ]);
  });

  it.each([
    ['never ends', {}],
    ['is announced as too long', { 'content-length': 1e9 }],
  ])('is answered 413 while a body that %s is still coming', async (_, headers) => {
    const { client } = await begin(
      (req) => createMapper({ limits: { bodyBytes: 100 } }).checkRequest(Text, req),
      headers,
    );
    client.write('a'.repeat(headers['content-length'] ? 1 : 200));
    expect((await once(client, 'response'))[0].statusCode).toBe(413);
    client.destroy();
  });

  it('is read when its stream gives text', async () => {
    const { client, result } = await begin((req) => checkRequest(Text, req.setEncoding('utf8')));
    client.end('é');
    expect((await result).value.x).toBe('aé');
  });

  it('is refused when something else has drained it', async () => {
    const { client, result } = await begin(async (req) => (await text(req), checkRequest(Text, req)));
    client.end();
    await expect(result).rejects.toThrow(/has been read already/);
  });

  it('is read over HTTP/2, where a body need not be announced', async () => {
    const server = createHttp2Server(async (req, res) => res.end(JSON.stringify(await outcome(Text, req))));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const session = connect(`http://127.0.0.1:${server.address().port}`);
    onTestFinished(() => (session.close(), void server.close()));
    expect(await text(session.request({ ':method': 'POST', 'content-type': FORM }).end('x=a'))).toBe('{"x":"a"}');
  });
});
