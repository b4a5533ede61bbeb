import { Body, Headers, Query, UnprocessableEntityException, ValidationPipe } from '@nestjs/common';
import { ApiProperty, DocumentBuilder, PartialType, SwaggerModule } from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import { IsOptional, IsString } from 'class-validator';
import { Dto, Param, toProblem } from 'param-mapper';
import { Mapped } from 'param-mapper/nestjs';
import { describe, expect, it } from 'vitest';
import { sendJson } from '../../support/servers.js';
import { controllerOf, createApp, PLATFORMS, post, rootOf, startApp } from './app.js';

class Pay {
  @Param({ type: 'integer' }) totalCents;
  @Param({ type: Boolean, optional: true }) capture;
}
const API = { strict: 'json', naming: 'snake_case', problems: true, enforce: true };
const start = (platform, args, options = API, prepare?) =>
  startApp(platform, rootOf(controllerOf(args), options), prepare);

describe.each(PLATFORMS)('on %s', (platform) => {
  it.each([
    ['@Mapped()', Mapped(), (it) => it, '#/total_cents'],
    ['@Body()', Body(), (it) => it, '#/total_cents'],
    ["@Body('pay')", Body('pay'), (pay) => ({ pay }), '#/pay/total_cents'],
  ])('%s takes JSON alone, and refuses with problem details', async (_, decorator, wrap, pointer) => {
    const url = await start(platform, [[decorator, Pay]]);
    expect(await post(`${url}?capture=true`, wrap({ total_cents: 5 }))).toEqual([{ totalCents: 5 }]);
    const refusal = await sendJson(url, wrap({ total_cents: '5' }));
    expect(refusal.headers.get('content-type')).toMatch(/^application\/problem\+json/);
    expect(await refusal.json()).toEqual({
      type: 'about:blank',
      title: 'Bad Request',
      status: 400,
      errors: [{ code: 'type', detail: 'total_cents must be sent without quotes.', param: 'total_cents', pointer }],
    });
    expect((await fetch(url, { method: 'POST', body: new URLSearchParams('total_cents=5') })).status).toBe(415);
  });

  it.each([
    [{ 'pay.total_cents': 5 }, 'pay is required.'],
    [{}, 'pay is required.'],
    [{ pay: null }, 'pay must not be null.'],
  ])("@Body('pay') refuses %j", async (body, detail) => {
    expect((await post(await start(platform, [[Body('pay'), Pay]]), body)).errors).toMatchObject([{ detail }]);
  });

  it.each([
    ['@Query()', Query(), '?total_cents=5'],
    ["@Query('pay')", Query('pay'), '?pay[total_cents]=5'],
    ['@Headers()', Headers(), ''],
  ])('%s reads text, whatever the body is', async (_, decorator, query) => {
    const url = await start(platform, [[decorator, Pay]]);
    const answer = await fetch(url + query, {
      method: 'POST',
      body: new URLSearchParams('a=1'),
      headers: { total_cents: '5' },
    });
    expect(await answer.json()).toEqual([{ totalCents: 5 }]);
  });
});

it("lets null clear a column through Nest's PartialType, as the pipe did", async () => {
  @Dto()
  class Note {
    @IsString() text!: string;
  }
  const url = await start('Express', [[Body(), PartialType(Note)]]);
  expect([await post(url, { text: null }), await post(url, {})]).toEqual([[{ text: null }], [{}]]);
});

it('reads a route param by the name of its property, and documents it so', async () => {
  const root = () => rootOf(controllerOf([[Mapped(), Pay]], { path: ':totalCents' }), API);
  expect(await post(`${await startApp('Express', root())}/1`, { total_cents: 2 })).toEqual([{ totalCents: 1 }]);
  const { paths } = SwaggerModule.createDocument(await createApp('Express', root()), new DocumentBuilder().build());
  expect(paths['/{totalCents}'].post.parameters).toMatchObject([
    { in: 'path', name: 'totalCents', schema: { type: 'integer' } },
  ]);
});

it('holds for our share of a gradual class', async () => {
  @Dto({ gradual: true })
  class Shared extends Pay {
    @IsOptional() @IsString() freeText?: string;
  }
  const url = await start('Express', [[Body(), Shared]], API, (app) =>
    app.useGlobalPipes(new ValidationPipe({ whitelist: true })),
  );
  expect(await post(url, { total_cents: 5, freeText: 'a' })).toEqual([{ totalCents: 5, freeText: 'a' }]);
  expect((await post(url, { total_cents: '5' })).errors).toMatchObject([{ pointer: '#/total_cents' }]);
});

it('lets an exceptionFactory make problem details of its own', async () => {
  const exceptionFactory = (issues) => new UnprocessableEntityException(toProblem({ issues, status: 422 }));
  expect(await post(await start('Express', [[Body(), Pay]], { exceptionFactory }), {})).toMatchObject({
    title: 'Unprocessable Content',
    errors: [{ pointer: '#/totalCents' }],
  });
});

describe.each(['3.0.0', '3.1.0'])('the document in OpenAPI %s', (version) => {
  class Search extends Pay {
    @Param('limit', { from: 'query', aliases: ['per_page'], description: 'How many', example: 5 }) size: number = 20;
    @Param({ from: 'query' }) q!: string;
    @Param({ type: [String], nullableItems: true }) @ApiProperty({ format: 'slug', pattern: '^[a-z]+$' }) tags;
    @Param() note!: string;
  }
  async function documentOf(options) {
    const app = await createApp('Express', rootOf(controllerOf([[Mapped(), Search]]), options));
    return SwaggerModule.createDocument(app, new DocumentBuilder().setOpenAPIVersion(version).build());
  }

  it('says what is taken, and how it is refused', async () => {
    const document = await documentOf(API);
    const { parameters, requestBody, responses } = document.paths['/'].post;
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
    expect(Object.keys(requestBody.content)).toEqual(['application/json']);
    expect(responses[400].content).toEqual({
      'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } },
    });
    expect(responses[415].content).toEqual(responses[400].content);
    expect(parameters).toMatchObject([
      { name: 'limit', description: 'How many', schema: version === '3.0.0' ? { example: 5 } : { examples: [5] } },
      { name: 'per_page', deprecated: true },
      { name: 'q', schema: { minLength: 1 } },
    ]);
    const { properties } = document.components.schemas.Search;
    expect(properties.note).toEqual({ type: 'string' });
    expect(properties.tags.items).toMatchObject({ format: 'slug', pattern: '^[a-z]+$' });
    expect(properties.total_cents.maximum).toBe(Number.MAX_SAFE_INTEGER);
  });

  it('claims no refusal that an exceptionFactory may not send', async () => {
    const document = await documentOf({ exceptionFactory: () => new UnprocessableEntityException() });
    expect(Object.keys(document.paths['/'].post.responses)).toEqual(['201']);
  });
});
