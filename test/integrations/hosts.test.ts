// The adapters' options and edges. test/examples/frameworks.test.ts runs a whole app on each.
import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout } from 'node:timers/promises';
import swagger from '@fastify/swagger';
import { getRequestListener } from '@hono/node-server';
import { Validator } from '@seriousme/openapi-schema-validator';
import express from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import { Hono } from 'hono';
import * as api from 'param-mapper';
import * as onExpress from 'param-mapper/express';
import * as onFastify from 'param-mapper/fastify';
import * as onHono from 'param-mapper/hono';
import { de } from 'param-mapper/messages';
import { toOpenApi, toStandardSchema } from 'param-mapper/schema';
import { describe, expect, it, vi } from 'vitest';
import { holding } from '../support/outcome.js';
import { formDataOf, sendJson, serve } from '../support/servers.js';
import { disk, fileOf } from '../support/uploads.js';

const { Param } = api;
const INFO = { title: 'T', version: '1' };

const withExpress = (make) => ({
  start: (Dto, options, handle) =>
    serve(
      make()
        .use(make.json())
        .post('/', onExpress.mapped(Dto, options), ({ body }, response) => response.json(handle(body)))
        .use((_error, _request, response, _next) => response.status(500).json({})),
    ),
  onRefusal: ({ invalid }, _request, response) => response.status(422).json(invalid),
});
const HOSTS = {
  Express: withExpress(express),
  'Express 4': withExpress(express4),
  Fastify: {
    async start(Dto, options, handle) {
      const app = Fastify().post('/', onFastify.mapped(Dto, options), ({ body }) => handle(body));
      return serve((await app.ready()).routing);
    },
    onRefusal: async ({ invalid }, _request, reply) => (await setTimeout(5), reply.status(422).send(invalid)),
  },
  Hono: {
    start(Dto, options, handle) {
      const app = new Hono().post('/', onHono.mapped(Dto, options), (c) => c.json(handle(c.req.valid('json'))));
      return serve(getRequestListener(app.onError((_, c) => c.json({}, 500)).fetch, { overrideGlobalObjects: false }));
    },
    onRefusal: ({ invalid }, c) => c.json(invalid, 422),
  },
};
const loadedBy = (load) => holding(Object, { handler: { input: 'integer', load } });
const answerOf = async (promise) => promise.then(async (it) => [it.status, await it.json()]);

describe.each(Object.keys(HOSTS))('on %s', (name) => {
  const { start, onRefusal } = HOSTS[name];

  it('asks for the context and the options of each request, and lets those of the route win', async () => {
    const options = {
      context: async () => 'harbour',
      perRequest: async () => ({ messages: de, unknown: 'drop', context: 'other' }),
      unknown: 'reject',
    };
    const url = await start(
      loadedBy((id, { context }) => context + id),
      options,
      (it) => it,
    );
    expect(await answerOf(sendJson(url, { x: 1 }))).toEqual([200, { x: 'harbour1' }]);
    expect(await answerOf(sendJson(url, { y: 1 }))).toMatchObject([
      400,
      { errors: [{ detail: 'x ist erforderlich.' }, { code: 'unknown' }] },
    ]);
  });

  it('lets the app answer a refusal, and does not call the handler', async () => {
    const handle = vi.fn(() => ({}));
    const url = await start(holding(Number), { onRefusal }, handle);
    expect([await answerOf(sendJson(url, { x: 'a' })), handle.mock.calls]).toEqual([[422, ['x']], []]);
  });

  it.each([new Error('down'), undefined, 'route'])(
    'never goes on to the handler after a load has thrown %o',
    async (error) => {
      const handle = vi.fn(() => ({}));
      const url = await start(
        loadedBy(() => Promise.reject(error)),
        {},
        handle,
      );
      expect([(await sendJson(url, { x: 1 })).status, handle.mock.calls]).toEqual([500, []]);
    },
  );

  it('stops the work when the client has gone', async () => {
    const [handle, client] = [vi.fn(() => ({})), new AbortController()];
    let seen;
    const Slow = loadedBy(async (id, { signal }) => {
      seen = signal;
      client.abort();
      await vi.waitUntil(() => signal.aborted, 5000).catch(() => {});
      return id;
    });
    await expect(sendJson(await start(Slow, {}, handle), { x: 1 }, { signal: client.signal })).rejects.toThrow();
    await expect.poll(() => seen.aborted, { timeout: 5000 }).toBe(true);
    await setTimeout(100);
    expect(handle).not.toBeCalled();
  });

  it.each([{ stirct: true }, { context: {} }, { unknown: 'no' }])('refuses the options %j at once', async (options) => {
    await expect(async () => start(holding(Number), options)).rejects.toThrow(api.DefinitionError);
  });
});

it.each(['Express', 'Fastify'])('on %s, sends what onRefusal gives with the status of the refusal', async (name) => {
  const url = await HOSTS[name].start(holding(Number), { onRefusal: ({ missing }) => ({ missing }) });
  expect(await answerOf(sendJson(url, {}))).toEqual([400, { missing: ['x'] }]);
});

it('refuses a second class on one Hono route', async () => {
  const app = new Hono()
    .get('/', onHono.mapped(holding(Number)), onHono.mapped(holding(String)), (c) => c.text(''))
    .onError(({ message }, c) => c.text(message, 500));
  expect(await (await app.request('/?x=1')).text()).toContain('GET / is mapped twice');
});

it('maps a second class on one Express route from what was sent', async () => {
  class Other {
    @Param({ type: Number, optional: true }) y;
  }
  const app = express().post(
    '/',
    express.json(),
    onExpress.mapped(holding(Number)),
    onExpress.mapped(Other),
    ({ body }, response) => response.json(body),
  );
  expect(await answerOf(sendJson(await serve(app), { x: 1, y: 2 }))).toEqual([200, { y: 2 }]);
});

describe('Fastify', () => {
  it("runs the route's own hooks first, and stops at options that would drop ours", async () => {
    const app = await Fastify().register(onFastify.paramMapper);
    const preHandler = async (request) => void (request.user = 'ann');
    const Who = loadedBy((_, { context }) => context);
    app.get('/', onFastify.mapped(Who, { context: ({ user }) => user }, { preHandler }), ({ body }) => body);
    expect(() => app.get('/b', { ...onFastify.mapped(Who), schema: {}, preHandler }, () => 1)).toThrow(
      'GET /b has a preHandler in place',
    );
    expect((await app.inject('/?x=1')).json()).toEqual({ x: 'ann' });
  });

  it('lets a form through to mapped routes alone', async () => {
    const app = await Fastify().register(onFastify.paramMapper);
    app
      .post(
        '/ours',
        { ...onFastify.mapped(holding(Number)), schema: { response: { '4xx': { type: 'object' } } } },
        ({ body }) => body,
      )
      .post('/other', () => 1);
    expect((await app.inject({ method: 'POST', url: '/ours' })).json().errors).toHaveLength(1);
    const send = (url) =>
      app.inject({
        method: 'POST',
        url,
        body: 'x=1',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
      });
    expect([(await send('/ours')).json(), (await send('/other')).statusCode, (await send('/none')).statusCode]).toEqual(
      [{ x: 1 }, 415, 404],
    );
  });

  it("keeps what the route's own schema says, in a document of each method", async () => {
    const app = await Fastify().register(swagger, { openapi: {}, transformObject: onFastify.transformObject });
    const schema = { summary: 'Both', response: { 201: { type: 'object' } } };
    await app
      .route({
        ...onFastify.mapped(holding(Number), {}, { schema }),
        method: ['GET', 'POST'],
        url: '/a',
        handler: () => 1,
      })
      .ready();
    const { get, post } = app.swagger().paths['/a'];
    expect([get.summary, Object.keys(post.responses), get.requestBody, post.parameters]).toEqual([
      'Both',
      ['201', '400'],
      undefined,
      [],
    ]);
    expect(get.parameters).toMatchObject([{ in: 'query', name: 'x' }]);
  });
});

it('off Node, removes the uploads of a Hono route once its answer has been read', async () => {
  const { uploads, left } = disk();
  const app = new Hono().post('/', onHono.mapped(holding(File), { uploads }), (c) =>
    c.body(c.req.valid('form').x.stream()),
  );
  const response = await app.request('/', { method: 'POST', body: formDataOf([['x', fileOf(900_000)]]) });
  expect([left().length, (await response.arrayBuffer()).byteLength]).toEqual([1, 900_000]);
  await expect.poll(left).toEqual([]);
});

describe('openApi', () => {
  const X = holding('integer');
  async function operationsIn(document) {
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
    return Object.entries(document.paths).flatMap(([path, it]) =>
      Object.entries(it).map(
        ([method, { parameters }]) => `${method} ${path} ${parameters.map((it) => `${it.in}:${it.name}`)}`,
      ),
    );
  }

  it("finds Express's routers, optional parts and wildcards", async () => {
    const router = express.Router().get('/a{/:x}', onExpress.mapped(X)).delete(['/b/*rest', '/'], onExpress.mapped(X));
    const inner = express().get('/c', onExpress.mapped(X));
    const app = express()
      .use('/shops/:shop', router)
      .use('/inner', inner)
      .get('/plain', () => {});
    expect(await operationsIn(onExpress.openApi(app, INFO, { '/inner': inner }))).toEqual([
      'get /shops/{shop}/a query:x,path:shop',
      'get /shops/{shop}/a/{x} path:x,path:shop',
      'delete /shops/{shop}/b/{rest} query:x,path:shop,path:rest',
      'delete /shops/{shop} query:x,path:shop',
      'get /inner/c query:x',
    ]);
  });

  it('tells a param from a colon that is none', async () => {
    const hono = ['/a:b', '/c/:my-id', '/d/*/e/*', '/f/:x?'].reduce(
      (app, path) => app.get(path, onHono.mapped(X)),
      new Hono().use('/u/*', onHono.mapped(X)),
    );
    expect(Object.keys(onHono.openApi(hono, INFO).paths)).toEqual([
      '/a:b',
      '/c/{my-id}',
      '/d/{rest}/e/{rest1}',
      '/f',
      '/f/{x}',
    ]);
    const app = express().get(['/a\\:b', '/c/:"my-id"'], onExpress.mapped(X));
    expect(Object.keys(onExpress.openApi(app, INFO).paths)).toEqual(['/a:b', '/c/{my-id}']);
    expect(onExpress.openApi(express4(), INFO).paths).toEqual({});
  });

  it('asks where a router of Express 4 is mounted', async () => {
    const router = express4.Router().get('/:x(\\d+)?', onExpress.mapped(X));
    const app = express4().use('/api', router);
    expect(() => onExpress.openApi(app, INFO)).toThrow('cannot tell where a router is mounted');
    expect(await operationsIn(onExpress.openApi(app, INFO, { '/api': router }))).toEqual([
      'get /api query:x',
      'get /api/{x} path:x',
    ]);
  });

  it("finds Hono's inner apps and patterns, and adds what the route says", async () => {
    const openapi = { summary: 'Make', responses: { 201: { description: 'Made' } } };
    const inner = new Hono()
      .get('/:x{[0-9]{1,3}}', onHono.mapped(X))
      .post('/', onHono.mapped(X, { openapi }))
      .onError((_, c) => c.text(''));
    const document = onHono.openApi(new Hono().basePath('/v1').route('/a', inner), INFO);
    expect(await operationsIn(document)).toEqual(['get /v1/a/{x} path:x', 'post /v1/a ']);
    const { summary, responses } = document.paths['/v1/a'].post;
    expect([summary, Object.keys(responses), Object.keys(openapi.responses)]).toEqual([
      'Make',
      ['201', '400'],
      ['201'],
    ]);
  });
});

describe('toOpenApi', () => {
  class NewTask {
    @Param({ handler: { input: 'int32', load: (id) => id } }) project;
    @Param({ type: String, nullable: true }) title;
    @Param({ type: Boolean, from: 'query', optional: true }) notify;
  }

  it.each(['3.0.3', '3.1.0'])('gives the parts of a valid operation in OpenAPI %s', async (version) => {
    const { components, ...post } = toOpenApi(NewTask, {
      method: 'post',
      path: '/projects/{project}',
      strict: 'json',
      version,
    });
    expect(
      await new Validator().validate({
        openapi: version,
        info: INFO,
        paths: { '/projects/{project}': { post } },
        components,
      }),
    ).toEqual({ valid: true });
    expect(post.parameters).toMatchObject([
      { in: 'path', name: 'project', schema: { type: 'integer' } },
      { in: 'query', name: 'notify', required: false },
    ]);
    expect([
      Object.keys(post.requestBody.content),
      Object.keys(components.schemas.NewTask.properties),
      Object.keys(post.responses),
    ]).toEqual([['application/json'], ['title'], ['400', '404', '415']]);
  });

  it.each([{ method: 'post' }, { path: '/' }, { method: 'get', path: '/projects/:project' }])(
    'refuses %j',
    (options) => {
      expect(() => toOpenApi(NewTask, options)).toThrow('needs a method, and a path as OpenAPI writes it');
    },
  );
});

it("asks a Standard Schema's getContext on each call", async () => {
  const tenants = new AsyncLocalStorage();
  const Who = loadedBy((_, { context }) => context);
  const validate = (getContext) => toStandardSchema(Who, { getContext })['~standard'].validate;
  const [now, later] = [validate(() => tenants.getStore()), validate(async () => tenants.getStore())];
  expect(['a', 'b'].map((it) => tenants.run(it, () => now({ x: 1 }).value.x))).toEqual(['a', 'b']);
  expect(await tenants.run('c', () => later({ x: 1 }))).toEqual({ value: { x: 'c' } });
  expect(() => toStandardSchema(Who, { context: 1, getContext: () => 2 })).toThrow('has both context and getContext');
});
