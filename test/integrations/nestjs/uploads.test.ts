import { Body, Controller, Module, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Allow, IsString } from 'class-validator';
import { Constraint, Dto, fileSize, Param } from 'param-mapper';
import { Mapped } from 'param-mapper/nestjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { chromiumPath, launchBrowser } from '../../support/browser.js';
import { holding } from '../../support/outcome.js';
import { formDataOf } from '../../support/servers.js';
import { disk, fileOf } from '../../support/uploads.js';
import { answer, controllerOf, PLATFORMS, rootOf, startApp } from './app.js';

class Film {
  @Param({ type: File }) @Constraint(fileSize(1_000_000)) video;
}
const sizesIn = (...values) => JSON.parse(JSON.stringify(values, (_, it) => (it instanceof File ? it.size : it)));
const sendTo = (url, ...entries) => answer(fetch(url, { method: 'POST', body: formDataOf(entries) }));

describe.each(PLATFORMS)('on %s', (platform) => {
  async function start(args, { answer = sizesIn, prepare = undefined } = {}) {
    const store = disk();
    const root = rootOf(controllerOf(args, { answer }), { uploads: store.uploads, limits: { bodyBytes: 100_000 } });
    const url = await startApp(platform, root, prepare);
    return { ...store, send: (...entries) => sendTo(url, ...entries) };
  }

  it.each([
    ['@Mapped()', Mapped(), 'video'],
    ['@Body()', Body(), 'video'],
    ["@Body('film')", Body('film'), 'film[video]'],
  ])('%s takes a file up to its own size, and leaves nothing', async (_, decorator, name) => {
    const { send, left, seen } = await start([[decorator, Film]]);
    expect((await send([name, fileOf(900_000)])).body).toEqual([{ video: 900_000 }]);
    expect(await send([name, fileOf(2_000_000)])).toMatchObject({
      status: 400,
      body: { issues: [{ code: 'file_size' }] },
    });
    await expect.poll(left).toEqual([]);
    expect(seen.opened).toBe(2);
  });

  it("stores the files of all of a route's arguments, and removes them after the controller has thrown", async () => {
    const args = [
      [Mapped(), holding(File)],
      [Mapped(), Film],
    ];
    const entries = [
      ['video', fileOf(900_000)],
      ['x', fileOf(50_000)],
    ];
    expect((await (await start(args)).send(...entries)).body).toEqual([{ x: 50_000 }, { video: 900_000 }]);
    const { send, left, seen } = await start(args, { answer: () => Promise.reject(new Error()) });
    expect([(await send(...entries)).status, seen.opened]).toEqual([500, 2]);
    await expect.poll(left).toEqual([]);
  });

  it('stores the file of a gradual class, beside ValidationPipe', async () => {
    @Dto({ gradual: true })
    class Shared extends Film {
      @IsString() title!: string;
      @Allow() extra;
    }
    const prepare = (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true }));
    const { send } = await start([[Body(), Shared]], { prepare });
    expect((await send(['video', fileOf(900_000)], ['title', 'a'], ['extra', fileOf(30_000)])).body).toEqual([
      { video: 900_000, title: 'a' },
    ]);
    expect((await send(['video', fileOf(9)], ['title', fileOf(9)], ['stray[a]', fileOf(9)])).status).toBe(400);
  });

  it("keeps an argument's file beside another's result with issues", async () => {
    const answer = async ({ video }, { ok }) => [(await video.arrayBuffer()).byteLength, ok];
    const { send } = await start(
      [
        [Mapped(), Film],
        [Mapped({ result: true }), holding(Number)],
      ],
      { answer },
    );
    expect((await send(['video', fileOf(50_000)])).body).toEqual([50_000, false]);
  });

  it('takes limits for one route', async () => {
    const { send } = await start([[Mapped({ limits: { bodyBytes: 300_000 } }), holding(File)]]);
    expect([(await send(['x', fileOf(200_000)])).status, (await send(['x', fileOf(400_000)])).status]).toEqual([
      201, 413,
    ]);
  });
});

it('needs no plug-in on Fastify', async () => {
  @Module(rootOf(controllerOf([[Mapped(), Film]], { answer: sizesIn }), { uploads: disk().uploads }))
  class AppModule {}
  const app = await NestFactory.create(AppModule, new FastifyAdapter(), { logger: false, forceCloseConnections: true });
  onTestFinished(() => app.close());
  await app.listen(0, '127.0.0.1');
  expect((await sendTo(await app.getUrl(), ['video', fileOf(900_000)])).body).toEqual([{ video: 900_000 }]);
});

it.skipIf(!chromiumPath).each([false, 'json'])(
  "takes two objects in a list from Swagger's page, with strict: %j",
  async (strict) => {
    class Line {
      @Param({ type: 'integer', example: 2 }) qty;
    }
    class Order {
      @Param({ type: [Line] }) lines;
      @Param({ type: File }) proof;
    }
    const taken = [];
    @Controller('orders')
    class Orders {
      @Post() create(@Mapped() order: Order) {
        taken.push(...sizesIn(order));
      }
    }
    const url = await startApp('Express', rootOf(Orders, { strict }), (app) =>
      SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, new DocumentBuilder().build()), {
        swaggerOptions: { docExpansion: 'full', tryItOutEnabled: true, validatorUrl: null },
      }),
    );
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${url}/docs`);
    await page.getByRole('button', { name: /^Add .*item/ }).click();
    await expect.poll(() => page.locator('.json-schema-form-item').count()).toBe(2);
    await page
      .locator('input[type=file]')
      .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('abc') });
    await page.getByRole('button', { name: 'Execute' }).click();
    await expect.poll(() => taken, { timeout: 10_000 }).toEqual([{ lines: [{ qty: 2 }, { qty: 2 }], proof: 3 }]);

    // Once each has been edited, the page joins them with commas.
    for (const [index, editor] of (await page.locator('.json-schema-form-item textarea').all()).entries())
      await editor.fill(`{"qty":${index + 5}}`);
    await expect
      .poll(
        async () => {
          await page.getByRole('button', { name: 'Execute' }).click();
          return page.locator('.curl').innerText();
        },
        { timeout: 10_000 },
      )
      .toContain('lines={"qty":5},{"qty":6}');
    await expect.poll(() => taken.at(-1), { timeout: 10_000 }).toEqual({ lines: [{ qty: 5 }, { qty: 6 }], proof: 3 });
  },
);
