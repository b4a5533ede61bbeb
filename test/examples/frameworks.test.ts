import { getRequestListener } from '@hono/node-server';
import { Validator } from '@seriousme/openapi-schema-validator';
import { buildSync } from 'esbuild';
import { Miniflare } from 'miniflare';
import openapiTS, { astToString } from 'openapi-typescript';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createApp as onExpress } from '../../examples/frameworks/express.js';
import { createApp as onFastify } from '../../examples/frameworks/fastify.js';
import { createApp as onHono } from '../../examples/frameworks/hono.js';
import { compile } from '../package/compile.js';
import { formDataOf, serve } from '../support/servers.js';
import { disk } from '../support/uploads.js';

const HOSTS = {
  Express: (uploads) => serve(onExpress(uploads)),
  async Fastify(uploads) {
    const app = await onFastify(uploads);
    onTestFinished(() => (app.server.closeAllConnections(), app.close()));
    return app.listen({ port: 0, host: '127.0.0.1' });
  },
  Hono: (uploads) => serve(getRequestListener(onHono(uploads).fetch, { overrideGlobalObjects: false })),
  async 'Hono on workerd'() {
    const bundling = { bundle: true, format: 'esm', write: false, conditions: ['workerd', 'worker', 'browser'] };
    const [{ text: script }] = buildSync({ ...bundling, entryPoints: ['examples/frameworks/hono.ts'] }).outputFiles;
    const worker = new Miniflare({
      modules: [{ type: 'ESModule', path: 'app.js', contents: script }],
      cf: false,
      host: '127.0.0.1',
      compatibilityDate: '2025-01-01',
    });
    onTestFinished(() => worker.dispose());
    return (await worker.ready).origin;
  },
};

const TASKS = '/projects/1/tasks';
const upload = (content) => formDataOf([['file', new File([content], 'a.html', { type: 'text/html' })]]);
const problem = (...errors) => ({ type: 'about:blank', errors });
const page = (pattern) => expect.stringMatching(pattern);

/** In order: the method, the path and the body; then the status and the answer. */
const TABLE = [
  [
    'POST',
    TASKS,
    { title: ' Plan ', due: '2027-03-05', project: 2 },
    200,
    { id: 1, title: 'Plan', status: 'open', project: { id: 1 } },
  ],
  ['POST', `${TASKS}?status=done`, { title: 'Build' }, 200, { id: 2, status: 'open' }],
  ['POST', TASKS, { title: 7 }, 400, problem({ code: 'type', pointer: '#/title' })],
  ['POST', TASKS, new URLSearchParams('title=Form'), 415, problem({ code: 'malformed' })],
  ['POST', '/projects/2/tasks', { title: 'Spy' }, 404, problem({ code: 'not_found', param: 'project' })],
  ['POST', '/projects/1/imports', [{ title: 'Test' }, { title: 'Ship', status: 'done' }], 200, [3, 4]],
  ['POST', '/projects/1/imports', [{ title: 'Fine' }, {}], 400, problem({ code: 'required', pointer: '#/1/title' })],
  ['GET', `${TASKS}?status=done`, undefined, 200, [{ title: 'Ship' }]],
  ['GET', `${TASKS}?limit=0`, undefined, 400, problem({ code: 'range', param: 'limit' })],
  ['PATCH', '/tasks/1', { start: '2027-03-06' }, 400, problem({ param: 'start' })],
  ['PATCH', '/tasks/1', { start: '2027-03-04' }, 200, { title: 'Plan', start: '2027-03-04', due: '2027-03-05' }],
  ['PATCH', '/tasks/1', { due: null }, 200, { start: '2027-03-04', due: null }],
  ['PATCH', '/tasks/9', {}, 404, problem({ param: 'task' })],
  ['POST', '/tasks/1/attachments', upload('a'.repeat(900_000)), 200, { task: 1, type: 'text/plain', size: 900_000 }],
  ['POST', '/tasks/1/attachments', upload('%PDF-1.7\n'), 200, { type: 'application/pdf' }],
  ['POST', '/tasks/1/attachments', upload('a'.repeat(1_100_000)), 400, problem({ code: 'file_size' })],
  ['POST', '/tasks/1/attachments', upload('<script>'), 400, problem({ code: 'file_type' })],
  ['POST', '/feedback', new URLSearchParams('email=ann@example.org&consent=true'), 200, page(/^<p>Thank you, ann@/)],
  [
    'POST',
    '/feedback',
    new URLSearchParams('email="><b>'),
    400,
    page(/value="&#34;&#62;&#60;b&#62;".*value="3".*Consent must be checked/),
  ],
];

const CLIENT = `
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

export async function run(baseUrl: string) {
  const client = createClient<paths>({ baseUrl, headers: { 'x-tenant': 'harbour' } });
  const params = { path: { project: 1 } };
  await client.POST('/projects/{project}/tasks', { params, body: { title: 'Plan', due: null } });
  await client.POST('/projects/{project}/imports', { params, body: [{ title: 'Build' }] });
  await client.PATCH('/tasks/{task}', { params: { path: { task: 2 } }, body: { status: 'done' } });
  const done = await client.GET('/projects/{project}/tasks', { params: { ...params, query: { status: 'done' } } });
  // @ts-expect-error -- the document knows that a title is text
  const refused = await client.POST('/projects/{project}/tasks', { params, body: { title: 7 } });
  return [done.data, refused.error?.errors[0]?.pointer];
}`;

describe.each(Object.keys(HOSTS))('the task tracker on %s', (host) => {
  it('gives the answers of the table', async () => {
    const { uploads, left } = disk();
    const url = await HOSTS[host](uploads);
    for (const [method, path, sent, status, answer] of TABLE) {
      const isJson = [Object, Array].includes(sent?.constructor);
      const headers = { 'x-tenant': 'harbour', ...(isJson && { 'content-type': 'application/json' }) };
      const response = await fetch(url + path, { method, headers, body: isJson ? JSON.stringify(sent) : sent });
      const type = response.headers.get('content-type');
      const body = await (type.includes('json') ? response.json() : response.text());
      const isProblem = type.startsWith('application/problem+json');
      expect({ status: response.status, body, isProblem }, `${method} ${path}`).toMatchObject({
        status,
        body: answer,
        isProblem: !!answer.errors,
      });
    }
    await expect.poll(left).toEqual([]);
  });

  it('has a valid document, from which a client is made that works', async () => {
    const url = await HOSTS[host]();
    const document = await (await fetch(`${url}/openapi.json`)).json();
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
    expect(Object.values(document.paths).flatMap(Object.keys)).toEqual([
      'get',
      'post',
      'post',
      'patch',
      'post',
      'post',
    ]);
    expect(Object.keys(document.paths['/feedback'].post.responses)).toEqual(['200']);
    const types = astToString(await openapiTS(document, { defaultNonNullable: false }));
    const { folder, errors } = compile(`client-${host.replaceAll(' ', '-')}`, { 'api.ts': types, 'client.ts': CLIENT });
    expect(errors).toEqual([]);
    const { run } = await import(`${folder}/client.js`);
    expect(await run(url)).toMatchObject([[{ title: 'Build' }], '#/title']);
  });
});
