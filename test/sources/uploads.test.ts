import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import * as api from 'param-mapper';
import { keepFile, onDisk, removeUploads } from 'param-mapper/node';
import { describe, expect, it, vi } from 'vitest';
import { holding, outcome, post } from '../support/outcome.js';
import { formDataOf, serve } from '../support/servers.js';
import { disk, fileOf, form, sample } from '../support/uploads.js';

const { checkRequest, Constraint, count, fileSize, mapRequest, Param } = api;

class Film {
  @Param({ type: File }) @Constraint(fileSize(1_000_000)) video;
  @Param() title!: string;
}
const limits = { bodyBytes: 100_000 };
const HEAD = '--b\r\nContent-Disposition: form-data; name="video"; filename="a"\r\n\r\n';
const TYPE = 'multipart/form-data; boundary=b';

/** Each makes a listener that answers with what `handle` gives for the framework's request, or with 500. */
const SERVERS = {
  'node:http': (handle) => async (request, response) =>
    response.end(JSON.stringify(await handle(request).catch(() => 500))),
  Express: (handle) =>
    express().post('/', async (request, response) => response.json(await handle(request).catch(() => 500))),
  async Fastify(handle) {
    const app = Fastify().addContentTypeParser('*', (_request, _payload, done) => done(null));
    await app.post('/', (request) => handle(request).catch(() => 500)).ready();
    return app.routing;
  },
  Hono: (handle) =>
    getRequestListener(new Hono().post('/', async (c) => c.json(await handle(c).catch(() => 500))).fetch, {
      overrideGlobalObjects: false,
    }),
};

describe.each(Object.keys(SERVERS))('on %s', (name) => {
  async function start(use) {
    const store = disk();
    const handle = async (request) => use(await checkRequest(Film, request, { uploads: store.uploads, limits }), store);
    const url = await serve(await SERVERS[name](handle));
    const send = async (...entries) => (await fetch(url, { method: 'POST', body: formDataOf(entries) })).json();
    return { ...store, url, send };
  }

  it('a file lies on disk for its owner alone, until the response has ended', async () => {
    const sent = fileOf(900_000, '../../name.bin');
    const { send, left } = await start(async ({ value: { video } }, { dir, left }) => ({
      isSame: video instanceof File && (await video.text()) === (await sent.text()),
      stored: left().map((it) => [/^upload-[\da-f-]{36}$/.test(it), statSync(join(dir, it)).mode & 0o777]),
    }));
    expect(await send(['video', sent], ['title', 'a'])).toEqual({ isSame: true, stored: [[true, 0o600]] });
    await expect.poll(left).toEqual([]);
  });

  it('a file that is too large is one issue, and the form is still read', async () => {
    const { send, seen } = await start(({ issues, status, submitted }, { left }) => [
      status,
      issues.map(({ param, code }) => `${param}:${code}`),
      submitted.title,
      left(),
    ]);
    expect(await send(['video', fileOf(12e6)], ['title', 'Kept'])).toEqual([400, ['video:file_size'], 'Kept', []]);
    expect(seen.written).toBeLessThanOrEqual(1_000_000);
  });

  it('nothing is left after a refusal, or after an exception', async () => {
    const { send, left, seen } = await start(({ ok }, { left }) => (ok ? Promise.reject(new Error()) : left()));
    expect(await send(['video', fileOf(500_000)])).toEqual([]);
    expect(await send(['video', fileOf(500_000)], ['title', 'a'])).toBe(500);
    await expect.poll(left).toEqual([]);
    expect(seen.opened).toBe(2);
  });

  it('nothing is left of requests that wait their turn on a connection which is then closed', async () => {
    // The garbage collector must not be what removes them.
    const held = [];
    const { url, left } = await start((result) => new Promise(() => held.push(result)));
    const body = `${HEAD}${'a'.repeat(20_000)}\r\n--b\r\nContent-Disposition: form-data; name="title"\r\n\r\na\r\n--b--`;
    const socket = connect(new URL(url).port, '127.0.0.1');
    socket.write(
      `POST / HTTP/1.1\r\nHost: a\r\nContent-Type: ${TYPE}\r\nContent-Length: ${body.length}\r\n\r\n${body}`.repeat(3),
    );
    await expect.poll(() => held, { timeout: 10_000 }).toHaveLength(3);
    socket.destroy();
    await expect.poll(left, { timeout: 10_000 }).toEqual([]);
  });

  it('nothing is left when the client goes away', async () => {
    const { url, left } = await start(() => 0);
    const outgoing = httpRequest(url, { method: 'POST', headers: { 'content-type': TYPE } }).on('error', () => {});
    outgoing.write(HEAD + 'a'.repeat(200_000));
    await expect.poll(left, { timeout: 10_000 }).toHaveLength(1);
    outgoing.destroy();
    await expect.poll(left, { timeout: 10_000 }).toEqual([]);
  });
});

describe('the disk that a request can take', () => {
  const many = (amount, size, name = 'x') => form(...Array.from({ length: amount }, () => [name, fileOf(size)]));

  it.each([
    ['one file that is sent many times', holding(File, {}, fileSize(50_000)), ['x:multiple'], 50_000],
    ['a list with a count', holding([File], {}, fileSize(50_000), count(1, 3)), ['x:count'], 150_000],
    ['a list with none', holding([File], {}, fileSize(50_000)), expect.arrayContaining(['x[29]:file_size']), 1_100_000],
    ['files with no size of their own', holding([File]), expect.arrayContaining(['x[2]:file_size']), 100_000],
    ['files that are not declared', holding(String, { optional: true }, /a/), ['x:multiple'], 0],
  ])('is bounded for %s', async (_, Class, issues, most) => {
    const { uploads, seen, left } = disk();
    expect(await outcome(Class, many(30, 50_000), { uploads, limits })).toEqual(issues);
    expect(seen.written).toBeLessThanOrEqual(most);
    expect(left()).toEqual([]);
  });

  it('is none for a small file, or for one under an unknown name', async () => {
    const { uploads, seen } = disk();
    const request = () => form(['other', fileOf(500_000)], ['video', fileOf(100)], ['title', 'a']);
    expect(await outcome(Film, request(), { uploads, limits })).toMatchObject({ video: { size: 100 } });
    expect(await outcome(Film, request(), { uploads, limits, unknown: 'reject' })).toEqual(['other:unknown']);
    expect(seen.opened).toBe(0);
  });

  it('names the limit that holds for a file with no fileSize, and holds text to it too', async () => {
    const { uploads } = disk();
    expect(await checkRequest(holding(File), many(1, 200_000), { uploads, limits })).toMatchObject({
      status: 413,
      issues: [{ param: 'x', message: 'x must be no larger than 100 kB.' }],
    });
    expect(await outcome(Film, form(['title', 'a'.repeat(200_000)]), { uploads, limits })).toEqual([':limit']);
  });
});

describe('a dropped file gets the issue that it would get in memory', () => {
  class Tree {
    @Param({ type: File, optional: true }) doc;
    @Param({ type: File, optional: true }) @Constraint(fileSize(500_000)) video;
    @Param({ type: () => Tree, optional: true }) child;
  }
  const sizes = api.unionOf('k', { a: holding(File, {}, fileSize(1000)), b: holding(File, {}, fileSize(90_000)) });
  const counts = api.unionOf('k', { a: holding(File), b: holding([File], {}, count(1, 2)) });
  const three = (nameOf) => [0, 1, 2].map((at) => [nameOf(at), fileOf(10)]);

  it.each([
    [
      "its own class's size in a union",
      sizes,
      [
        ['x', fileOf(95_000)],
        ['k', 'a'],
      ],
    ],
    ["its own class's count", counts, [['k', 'b'], ...three(() => 'x')]],
    ['the count of its rows', holding([holding(File)], {}, count(1, 2)), three((at) => `x[${at}][x]`)],
    ['the count of its record', holding(api.recordOf(File), {}, count(1, 2)), three((at) => `x[k${at}]`)],
    ['its own size in a class that holds itself', Tree, [['child[child][video]', fileOf(600_000)]]],
  ])('%s', async (_, Class, entries) => {
    const { issues, status } = await checkRequest(Class, form(...entries));
    expect(issues).toHaveLength(1);
    expect(await checkRequest(Class, form(...entries), { uploads: disk().uploads, limits })).toMatchObject({
      issues,
      status,
    });
  });

  it('and is not stored under a name that such a class lacks', async () => {
    const { uploads, seen } = disk();
    await checkRequest(Tree, form(['child[child][junk]', fileOf(50_000)]), { uploads });
    expect(seen.opened).toBe(0);
  });
});

it('drops a file with no size of its own for the sake of the text that follows it', async () => {
  class Note extends holding(File) {
    @Param() title!: string;
  }
  const { uploads, left } = disk();
  const result = await checkRequest(Note, form(['x', fileOf(99_000)], ['title', 'a'.repeat(2000)]), {
    uploads,
    limits,
  });
  expect([result.invalid, result.submitted.title.length, left()]).toEqual([['x'], 2000, []]);
});

it('stores a body whose encoding is named as identity', async () => {
  const request = post(formDataOf([['video', fileOf(500_000)]]), undefined, { 'content-encoding': 'identity' });
  expect(await outcome(Film, request, { uploads: disk().uploads, limits })).toEqual(['title:required']);
});

it('takes limits for one call, over those of its mapper', async () => {
  const { checkRequest: check } = api.createMapper({ limits: { bodyBytes: 1000, items: 1 } });
  const call = (options) => outcome(holding([File]), form(['x', fileOf(2000)], ['x', fileOf(1)]), options, check);
  expect([await call({}), await call({ limits: { bodyBytes: 5000 } })]).toEqual([[':limit'], ['x:limit']]);
});

it('slows the sender while the disk is slow', async () => {
  const store = disk();
  let letGo;
  const gate = new Promise((resolve) => (letGo = resolve));
  const uploads = { open: () => Object.assign(store.uploads.open(), { drained: () => gate }) };
  let pulled = 0;
  function* body() {
    yield Buffer.from(HEAD);
    while (pulled++ < 100) yield Buffer.alloc(9000);
    yield Buffer.from('\r\n--b--');
  }
  const result = outcome(Film, post(ReadableStream.from(body()), TYPE), { uploads });
  await vi.waitUntil(() => store.seen.opened);
  await setTimeout(50);
  expect(pulled).toBeLessThan(5);
  letGo();
  expect([await result, pulled]).toEqual([['title:required'], 101]);
});

describe('a bare Fetch request', () => {
  const film = () => form(['video', fileOf(500_000)], ['title', 'a']);

  it('keeps its files for a second call, until removeUploads', async () => {
    const { uploads, left } = disk();
    const request = film();
    await mapRequest(Film, request, { uploads });
    expect([(await mapRequest(Film, request, { uploads })).video.size, left().length]).toEqual([500_000, 1]);
    await removeUploads(request);
    expect(left()).toEqual([]);
    await expect(mapRequest(Film, request, { uploads })).rejects.toThrow('have been removed');
  });

  it('is never given an empty file in place of one that an earlier call has dropped', async () => {
    const { uploads } = disk();
    const request = film();
    await mapRequest(holding(String, { optional: true }), request, { uploads });
    await expect(mapRequest(Film, request, { uploads })).rejects.toThrow('was dropped by an earlier call');
  });

  it('loses them when a rule throws, when the signal aborts, and when the body ends early', async () => {
    const { uploads, left, seen } = disk();
    const Throwing = holding(File, {}, () => Promise.reject(new Error('down')));
    await expect(mapRequest(Throwing, form(['x', fileOf(50_000)]), { uploads })).rejects.toThrow('down');
    expect(await outcome(Film, post(HEAD + 'a'.repeat(50_000), TYPE), { uploads })).toEqual([':malformed']);
    expect([seen.opened, left()]).toEqual([2, []]);
    const controller = new AbortController();
    const Aborting = holding(File, {}, async () => (controller.abort(new Error('gone')), true));
    await expect(
      mapRequest(Aborting, form(['x', fileOf(50_000)]), { uploads, signal: controller.signal }),
    ).rejects.toThrow('gone');
    expect([seen.opened, left()]).toEqual([3, []]);
  });

  it('keeps them when a time-out for the call comes after it has ended', async () => {
    const controller = new AbortController();
    const { video } = await mapRequest(Film, film(), { uploads: disk().uploads, signal: controller.signal });
    controller.abort();
    await setTimeout(20);
    expect((await video.arrayBuffer()).byteLength).toBe(500_000);
  });
});

describe('keepFile', () => {
  it.each([500_000, 100])('keeps a file of %i bytes past its removal, and overwrites nothing', async (size) => {
    const { uploads, dir, left } = disk();
    const sent = new File([sample('picture.png'), new Uint8Array(size)], 'a');
    const request = form(['x', sent]);
    const { x } = await mapRequest(holding(File, {}, api.fileType('image/png')), request, { uploads });
    const path = join(dir, 'kept');
    await keepFile(x, path);
    expect(statSync(path)).toMatchObject({ nlink: size > 100 ? 2 : 1, mode: 0o100600 });
    await expect(keepFile(x, path)).rejects.toThrow('EEXIST');
    await removeUploads(request);
    expect(left()).toEqual(['kept']);
    expect(readFileSync(path).equals(Buffer.from(await sent.arrayBuffer()))).toBe(true);
  });
});

it("makes its folder, and gives the app the system's error if it cannot", async () => {
  const { dir } = disk();
  const call = (folder) =>
    outcome(Film, form(['video', fileOf(50_000)]), { uploads: onDisk({ dir: join(dir, folder) }) });
  expect([await call('a/b'), existsSync(join(dir, 'a/b'))]).toEqual([['title:required'], true]);
  writeFileSync(join(dir, 'file'), '');
  await expect(call('file/b')).rejects.toThrow('ENOTDIR');
});

it('refuses options that would store nothing', () => {
  expect(() => api.createMapper({ uploads: { dir: 'a' } })).toThrow('has uploads that are no store');
  expect(() => onDisk({ dest: 'a' })).toThrow(api.DefinitionError);
});
