// Bodies that a framework's parser has had first, and connections after a refusal.
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { gzipSync } from 'node:zlib';
import fastifyMultipart from '@fastify/multipart';
import express from 'express';
import Fastify from 'fastify';
import multer from 'multer';
import { checkRequest, Param } from 'param-mapper';
import { describe, expect, it, onTestFinished } from 'vitest';
import { FORM, holding, multipart, PNG, post } from '../support/outcome.js';
import { serve } from '../support/servers.js';

const Text = holding(String, { optional: true });
const asText = (_, value) => (value instanceof File ? `${value.name}:${value.size}` : value);

async function answer(Class, source) {
  const result = await checkRequest(Class, source).catch((error) => ({ value: error.name }));
  return JSON.stringify(result.value ?? [result.status, result.issues[0].code], asText);
}
const send = async (url, sent) =>
  (await fetch(url, { method: 'POST', headers: sent.headers, body: await sent.arrayBuffer() })).json();

describe('behind Express', () => {
  class Named {
    @Param('größe') size!: string;
    @Param('bild_ä', { type: File }) picture!: File;
  }
  const remote = (path) =>
    multer({
      storage: { _handleFile: (_, file, done) => file.stream.resume().on('end', () => done(null, { path })) },
    }).any();
  const upload = () => multipart(['name="x"; filename="a"', PNG]);

  it.each([
    [
      multer().any(),
      Named,
      multipart(['name="größe"', 'L'], ['name="bild_ä"; filename="a"', 'b']),
      { size: 'L', picture: 'a:1' },
    ],
    [
      multer().any(),
      holding(Named),
      multipart(['name="x[größe]"', 'L'], ['name="x[bild_ä]"; filename="a"', 'b']),
      { x: { size: 'L', picture: 'a:1' } },
    ],
    [
      multer().any(),
      holding('json'),
      multipart(['name="x[type]"', 'field'], ['name="x[fieldname][y]"', '1']),
      { x: { type: 'field', fieldname: { y: '1' } } },
    ],
    [multer().any(), holding([String]), multipart(['name="x[900]"', 'a']), { x: ['a'] }],
    [remote(undefined), holding(File), upload(), 'DefinitionError'],
    [remote('bucket/none/a.png'), holding(File), upload(), 'DefinitionError'],
    [express.urlencoded({ extended: true }), Text, post('{"x":"a","y":[1]}', FORM), [400, 'malformed']],
    [express.json({ strict: false }), Text, post(JSON.stringify('{"x":"a"}'), 'application/json'), [400, 'type']],
    [express.text({ type: '*/*' }), Text, post('{"x":"é"}', 'application/json'), { x: 'é' }],
    [express.raw({ type: '*/*' }), Text, post(gzipSync('x=a'), FORM, { 'content-encoding': 'gzip' }), { x: 'a' }],
  ])('case %#', async (parser, Class, sent, expected) => {
    const url = await serve(express().post('/', parser, async (req, res) => res.send(await answer(Class, req))));
    expect(await send(url, sent)).toEqual(expected);
  });

  it.each([
    [String, 'a/a/b'],
    [[String], ['a', 'a', 'b']],
  ])('reads a wildcard as %o', async (type, x) => {
    const url = await serve(express().get('/*x', async (req, res) => res.send(await answer(holding(type), req))));
    expect(await (await fetch(`${url}/a/a/b`)).json()).toEqual({ x });
  });
});

describe('behind Fastify', () => {
  const attached = { attachFieldsToBody: true };
  const save = (req) => req.saveRequestFiles();
  const long = () => multipart(['name="x"', 'a'.repeat(1_100_000)]);
  const upload = () => multipart(['name="x"; filename="a"', PNG]);

  it.each([
    [{ ...attached, limits: { fieldSize: 3 } }, Text, multipart(['name="x"', 'abcd']), [413, 'limit']],
    [{ attachFieldsToBody: 'keyValues' }, Text, long(), [413, 'limit']],
    [{ ...attached, throwFileSizeLimit: false, limits: { fileSize: 9 } }, holding(File), upload(), [413, 'limit']],
    [{ ...attached, onFile: (part) => part.file.toArray() }, holding(File), upload(), 'DefinitionError'],
    [attached, Text, multipart(), {}],
    [{ attachFieldsToBody: 'keyValues' }, Text, multipart(['name="x"', '日'.repeat(400_000)]), [413, 'limit']],
    [
      { attachFieldsToBody: 'keyValues' },
      holding(Boolean),
      multipart(['name="x"\r\nContent-Type: application/json', 'false']),
      { x: false },
    ],
    [attached, Text, multipart(['name="x"\r\nContent-Transfer-Encoding: base64', 'YQ==']), [400, 'malformed']],
    [{}, holding(File), upload(), { x: `a:${PNG.length}` }, save],
    [{}, Text, multipart(['name="x"', 'a']), { x: 'a' }, save],
    [{}, Text, multipart(['name="x"', 'a']), 'DefinitionError', (req) => req.file()],
    [{}, Text, post(JSON.stringify('{"x":"a"}'), 'application/json'), [400, 'type']],
    [{}, Text, post(gzipSync('x=a'), FORM, { 'content-encoding': 'gzip' }), { x: 'a' }],
  ])('case %#', async (options, Class, sent, expected, first = () => {}) => {
    const app = Fastify({ forceCloseConnections: true }).register(fastifyMultipart, options);
    onTestFinished(() => app.close());
    app.addContentTypeParser(FORM, { parseAs: 'buffer' }, (_, body, done) => done(null, body));
    app.post('/', async (req) => (await first(req), answer(Class, req)));
    expect(await send(await app.listen({ port: 0, host: '127.0.0.1' }), sent)).toEqual(expected);
  });
});

describe('after a refused body', () => {
  const start = () => serve(async (req, res) => res.writeHead((await checkRequest(Text, req)).status).end());

  it.each([
    ['text/plain', 200_000, 415],
    [FORM, 11_000_000, 413],
  ])('the connection serves the next request (%s)', async (type, size, status) => {
    const [url, agent] = [await start(), new Agent({ keepAlive: true, maxSockets: 1 })];
    async function ask(method, body?) {
      const sent = request(url, {
        method,
        agent,
        signal: AbortSignal.timeout(5000),
        headers: { 'content-type': type },
      });
      const [response] = await once(sent.end(body), 'response');
      await response.toArray();
      return [response.statusCode, sent.socket.localPort];
    }
    const [first, second] = [await ask('POST', 'a'.repeat(size)), await ask('GET')];
    expect([first[0], second]).toEqual([status, [200, first[1]]]);
  });

  it('the answer closes the connection, if the body is too long to drain', async () => {
    const sent = request(await start(), {
      method: 'POST',
      headers: { 'content-length': 1e9, connection: 'keep-alive' },
    }).on('error', () => {});
    sent.write('a');
    expect((await once(sent, 'response'))[0].headers.connection).toBe('close');
    sent.destroy();
  });
});
