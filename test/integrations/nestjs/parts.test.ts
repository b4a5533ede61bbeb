import * as nest from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import { Param } from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { holding } from '../../support/outcome.js';
import { answer, controllerOf, PLATFORMS, post, rootOf, startApp } from './app.js';

const { Body, Cookies, Headers, Query, UploadedFile, UseInterceptors } = nest;

describe.each(PLATFORMS)('on %s', (platform) => {
  const start = (...args) => startApp(platform, rootOf(controllerOf(args), { unknown: 'reject' }));

  it('@Headers() takes names in any case, splits lists, and refuses no other header', async () => {
    class Sent {
      @Param('X-Request-Id') id!: string;
      @Param('X-Tags', { type: [String] }) tags!: string[];
      @Param('User-Agent', { from: 'header' }) agent!: string;
      @Param({ from: 'query' }) page!: number;
    }
    const url = await start([Headers(), Sent]);
    const headers = { 'x-request-id': 'a, b', 'x-tags': 'red, green', 'user-agent': 'test', page: '9' };
    expect(await post(`${url}?page=2`, {}, { headers })).toEqual([
      { id: 'a, b', tags: ['red', 'green'], agent: 'test', page: 2 },
    ]);
    expect((await post(`${url}?page=2`, {})).issues.map(({ param }) => param)).toEqual(['X-Request-Id', 'X-Tags']);
  });

  it.runIf(Cookies)('@Cookies() refuses no other cookie', async () => {
    const url = await start([Cookies(), holding('integer')]);
    expect(await post(url, {}, { headers: { cookie: 'x=2; connect.sid=a' } })).toEqual([{ x: 2 }]);
    expect((await post(url, {}, { headers: { cookie: 'x=two' } })).issues).toMatchObject([{ param: 'x' }]);
  });

  it("a pinned property is read from its part under @Body('key') and @Query('key')", async () => {
    class Order {
      @Param() title!: string;
      @Param({ from: 'header' }) tenant!: string;
      @Param({ from: 'query' }) mode!: string;
    }
    const init = { headers: { tenant: 'north' } };
    const order = { title: 'a', tenant: 'north', mode: 'fast' };
    const inBody = `${await start([Body('order'), Order])}?mode=fast`;
    expect(await post(inBody, { order: { title: 'a', mode: 'forged' } }, init)).toEqual([order]);
    expect((await post(inBody, { order: { title: 'a', z: 1 } }, init)).issues).toMatchObject([{ code: 'unknown' }]);
    expect((await post(inBody, { order: 'text' }, init)).statusCode).toBe(400);
    expect(await post(`${await start([Query('o'), Order])}?o[title]=a&o[mode]=fast`, {}, init)).toEqual([order]);
  });
});

describe('a file that multer has stored elsewhere', () => {
  const storage = {
    _handleFile: (_, { stream }, done) => stream.resume().on('end', () => done(null, { key: 'bucket/1' })),
    _removeFile: (_request, _file, done) => done(),
  };
  const send = async (type) => {
    const controller = controllerOf(
      [
        [Body(), type],
        [UploadedFile(), Object],
      ],
      { onMethod: [UseInterceptors(FileInterceptor('photo', { storage }))], answer: (body, { key }) => [body, key] },
    );
    const body = new FormData();
    body.set('x', 'a');
    body.set('photo', new File(['bytes'], 'a.png'));
    return answer(
      fetch(await startApp('Express', rootOf(controller, { unknown: 'reject' })), { method: 'POST', body }),
    );
  };

  it('is no concern of a class that has no file', async () => {
    expect((await send(holding(String))).body).toEqual([{ x: 'a' }, 'bucket/1']);
  });

  it('is an issue for a class that has something else under its name', async () => {
    class Count {
      @Param() x!: string;
      @Param() photo!: number;
    }
    expect((await send(Count)).body.issues).toMatchObject([{ param: 'photo', code: 'type' }]);
  });

  it('is an error for a class that declares it', async () => {
    class Photo {
      @Param() x!: string;
      @Param({ type: File, optional: true }) photo?: File;
    }
    expect((await send(Photo)).status).toBe(500);
  });
});
