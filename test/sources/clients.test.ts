// One nested order, from each real client to each framework.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import formbody from '@fastify/formbody';
import multipart from '@fastify/multipart';
import { getRequestListener } from '@hono/node-server';
import { bodyParser } from '@koa/bodyparser';
import axios from 'axios';
import express5 from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import multer from 'multer';
import { checkRequest, Param } from 'param-mapper';
import qs from 'qs';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { flatten } from '../properties/spoil.js';
import { chromiumPath, launchBrowser } from '../support/browser.js';
import { FORM } from '../support/outcome.js';
import { formDataOf, serve } from '../support/servers.js';

class Line {
  @Param() sku!: string;
  @Param() qty!: number;
}
class Address {
  @Param() straße!: string;
}
class Order {
  @Param({ handler: (id) => Number(id) }) customer;
  @Param() gift!: boolean;
  @Param() due!: Date;
  @Param({ type: [Number] }) boxes!: number[];
  @Param() address!: Address;
  @Param({ type: [Line] }) lines!: Line[];
}
const ORDER = {
  customer: 7,
  gift: false,
  due: '2027-03-05T08:30:00.000Z',
  boxes: [31, 320],
  address: { straße: 'Café & 1+1 = 100%' },
  lines: [
    { sku: 'a', qty: 1 },
    { sku: 'b', qty: 2.5 },
  ],
};
const PAIRS = flatten(ORDER);

async function answer(source) {
  const { value, issues } = await checkRequest(Order, source);
  return JSON.stringify(value ?? issues.map(({ message }) => message));
}

const onExpress = (express, hasParsers) => () => {
  const parsers = hasParsers ? [express.json(), express.urlencoded({ extended: true }), multer().any()] : [];
  return serve(express().all('/', ...parsers, async (req, res) => res.type('text').send(await answer(req))));
};
const onFastify = (setUp) => async () => {
  const app = Fastify({ forceCloseConnections: true });
  onTestFinished(() => app.close());
  await setUp(app);
  return app.all('/', (request) => answer(request)).listen({ port: 0, host: '127.0.0.1' });
};
const onKoa = (parser) => () =>
  serve(
    new Koa()
      .use(parser)
      .use(async (ctx) => (ctx.body = await answer(ctx)))
      .callback(),
  );
const onHono = (parse) => () =>
  serve(
    getRequestListener(new Hono().all('/', async (c) => (await parse(c.req), c.text(await answer(c)))).fetch, {
      overrideGlobalObjects: false,
    }),
  );

const SERVERS = {
  'Express 4': onExpress(express4, false),
  'Express 4 with parsers': onExpress(express4, true),
  'Express 5': onExpress(express5, false),
  'Express 5 with parsers': onExpress(express5, true),
  Fastify: onFastify(
    (app) => (app.removeAllContentTypeParsers(), app.addContentTypeParser('*', (_request, _body, done) => done(null))),
  ),
  'Fastify with parsers': onFastify((app) => app.register(formbody).register(multipart, { attachFieldsToBody: true })),
  Koa: onKoa((_, next) => next()),
  'Koa with parsers': onKoa(bodyParser()),
  Hono: onHono(() => {}),
  'Hono with parsers': onHono((req) => (req.header('content-type')?.includes('json') ? req.json() : req.parseBody())),
};

const byAxios = (config) => async (url) => (await axios({ url, method: 'POST', proxy: false, ...config })).data;
const byFetch = (body, headers?) => async (url) => (await fetch(url, { method: 'POST', body, headers })).json();
const byCurl =
  (...args) =>
  async (url) =>
    JSON.parse((await promisify(execFile)('curl', ['-sS', '--noproxy', '*', ...args, url])).stdout);
const byQs = (options) => byFetch(qs.stringify(ORDER, options), { 'content-type': FORM });
const asForm = (type, formSerializer) => byAxios({ data: ORDER, headers: { 'content-type': type }, formSerializer });

/** Each client, and the words of its refusal, where what it sends has no one meaning. */
const CLIENTS = [
  ['axios, JSON', byAxios({ data: ORDER })],
  ...[{}, { dots: true }, { indexes: true }, { indexes: null }].flatMap((options) => [
    [`axios, form ${JSON.stringify(options)}`, asForm(FORM, options)],
    [`axios, multipart ${JSON.stringify(options)}`, asForm('multipart/form-data', options)],
    [`axios, query ${JSON.stringify(options)}`, byAxios({ method: 'GET', params: ORDER, paramsSerializer: options })],
  ]),
  ['qs, indices', byQs({ arrayFormat: 'indices' })],
  ['qs, dots', byQs({ allowDots: true })],
  ['qs, brackets', byQs({ arrayFormat: 'brackets' }), /Number the items|more than once/],
  ['qs, repeat', byQs({ arrayFormat: 'repeat' }), /must be a list/],
  ['qs, comma', byQs({ arrayFormat: 'comma' }), /has a comma/],
  ['fetch, FormData', byFetch(formDataOf(PAIRS))],
  ['curl --json', byCurl('--json', JSON.stringify(ORDER))],
  ['curl -d with JSON', byCurl('-d', JSON.stringify(ORDER)), /is JSON, but came as a form/],
  ['curl --data-urlencode', byCurl(...PAIRS.flatMap((pair) => ['--data-urlencode', pair.join('=')]))],
  ['curl -F', byCurl(...PAIRS.flatMap((pair) => ['--form-string', pair.join('=')]))],
];

let browser;
beforeAll(async () => void (browser = chromiumPath && (await launchBrowser())));
afterAll(() => browser?.close());

describe.each(Object.entries(SERVERS))('%s', (server, start) => {
  it('gives each client the same order, or a refusal that names the cause', async () => {
    const url = await start();
    for (const [name, send, usual] of CLIENTS) {
      // Express's parser reads `lines[0].sku` as `lines[0]`.
      const refusal = name === 'qs, dots' && /Express . with/.test(server) ? /an object, not a list/ : usual;
      const got = await send(url);
      if (refusal) expect.soft(String(got), name).toMatch(refusal);
      else expect.soft(got, name).toEqual(ORDER);
    }
  });

  it.skipIf(!chromiumPath)("reads Chromium's forms", async () => {
    const [url, page] = [await start(), await browser.newPage()];
    const inputs = PAIRS.map(([name, value]) => `<input name="${name}" value="${value}">`).join('');
    for (const attributes of ['method="get"', 'method="post"', 'method="post" enctype="multipart/form-data"']) {
      await page.setContent(
        `<form action="${url}" ${attributes} accept-charset="utf-8">${inputs}<button></button></form>`,
      );
      const [response] = await Promise.all([page.waitForNavigation(), page.evaluate(() => document.forms[0].submit())]);
      expect(await response.json(), attributes).toEqual(ORDER);
      await page.goto('about:blank');
    }
    await page.close();
  });
});
