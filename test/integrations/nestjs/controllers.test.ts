import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  ForbiddenException,
  Get,
  Inject,
  Injectable,
  Module,
  Param as NestParam,
  Patch,
  Post,
  Query,
  Scope,
  UploadedFile,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { FileInterceptor } from '@nestjs/platform-express';
import { IntersectionType, PartialType, PickType } from '@nestjs/swagger';
import { Exclude, Expose } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { checkRequest, Constraint, Filter, lazy, Param } from 'param-mapper';
import { Mapped, MapperPipe, ParamMapperModule } from 'param-mapper/nestjs';
import { describe, expect, inject, it } from 'vitest';
import { formDataOf, sendJson } from '../../support/servers.js';
import { answer, createApp, PLATFORMS, startApp } from './app.js';

@Injectable()
class Database {
  find = (id) => (id < 10 ? { id } : null);
}
@Injectable()
class CustomerHandler {
  input = 'integer';
  constructor(private db: Database) {}
  load(id) {
    if (id === 3) throw new ForbiddenException('Not yours');
    return this.db.find(id);
  }
}
@Injectable({ scope: Scope.REQUEST })
class Session {
  user;
  constructor(@Inject(REQUEST) request) {
    this.user = request.headers['x-user'];
  }
}
@Injectable()
class Whose {
  input = 'integer';
  user;
  constructor(session: Session) {
    this.user = session.user;
  }
  async load(ms, { context }) {
    await sleep(ms);
    return [this.user, context.request?.headers['x-user'] ?? context];
  }
}
/** No module provides this one. */
@Injectable()
class NotMe {
  name = 'not_me';
  constructor(private session: Session) {}
  test(name) {
    return name !== this.session.user;
  }
}

class OrderForm {
  @Param({ handler: CustomerHandler }) customer;
  @Param() page: number = 1;
  @Filter((text) => `${text}!`) @Expose({ name: 'note' }) remark!: string;
  @Param('x-trace', { from: 'header', optional: true }) trace?: string;
  @Param({ from: 'cookie', optional: true }) @Exclude({ toPlainOnly: true }) session?: string;
  @Param({ type: File, optional: true }) file?: File;
}
class Scoped {
  @Param({ handler: Whose }) delay;
  @Param({ handler: lazy(async () => Whose), optional: true }) later;
  @Param({ optional: true }) @Constraint(NotMe) friend?: string;
}
class Note {
  @Filter((text) => `${text}!`) note!: string;
  @Param() page: number = 1;
}
class Legacy {
  @IsEmail() email!: string;
}

@Controller()
class Orders {
  @Post('orders/:customer') create(@Mapped() form: OrderForm) {
    return { ...form, file: form.file?.name, isInstance: form instanceof OrderForm };
  }
  @Post('serialized/:customer') @UseInterceptors(ClassSerializerInterceptor) serialized(@Mapped() form: OrderForm) {
    return form;
  }
  @Patch('notes') patch(@Mapped({ partial: true }) note: Note, @Mapped(Note, { result: true }) result) {
    return [note, result.missing];
  }
  @Get('scoped') scoped(@Mapped() form: Scoped) {
    return form;
  }
  @Post('plain/:note') plain(
    @Body() body: Note,
    @Query() query: Note,
    @NestParam() route: Note,
    @Query('page') page: string,
    @Body('inner') inner: Note,
  ) {
    return { body, query, route, page, inner };
  }
  @Post('plain-scoped') plainScoped(@Body() form: Scoped) {
    return form;
  }
  @Post('legacy') legacy(@Body() body: Legacy) {
    return body;
  }
  @Post('piped') piped(
    @Body(MapperPipe) body: Note,
    @Query(new MapperPipe()) query: Note,
    @Query('note', MapperPipe) text: string,
  ) {
    return [body, query, text];
  }
}
const base = { controllers: [Orders], providers: [Database, CustomerHandler, Session, Whose] };
const withModule = (options?) => ({ ...base, imports: [ParamMapperModule.forRoot(options)] });
const strictPipe = (app) =>
  app.useGlobalPipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, transform: true }));

it('runs on the version of Nest that this project is for', async () => {
  const { Module: theirs } = await import(/* @vite-ignore */ `${process.cwd()}/${inject('nestFolder')}/index.js`);
  expect([theirs, JSON.parse(readFileSync(`${inject('nestFolder')}/package.json`, 'utf8')).version]).toEqual([
    Module,
    expect.stringMatching(inject('nestVersion')),
  ]);
});

describe.each(PLATFORMS)('on %s', (platform) => {
  it('maps the whole request with no module, beside a strict ValidationPipe', async () => {
    const url = await startApp(platform, base, strictPipe);
    const headers = { 'x-trace': 't', cookie: 'session=s' };
    const expected = { customer: { id: 1 }, page: 2, remark: 'a!', trace: 't', session: 's', isInstance: true };
    expect(await answer(sendJson(`${url}/orders/1?page=2`, { note: 'a', admin: true }, { headers }))).toEqual({
      status: 201,
      body: expected,
    });
    const body = formDataOf([
      ['note', 'a'],
      ['file', new File(['a'], 'a.txt')],
    ]);
    expect((await answer(fetch(`${url}/orders/1?page=2`, { method: 'POST', headers, body }))).body).toEqual({
      ...expected,
      file: 'a.txt',
    });
    expect((await answer(sendJson(`${url}/serialized/1`, { note: 'a' }, { headers }))).body).toEqual({
      customer: { id: 1 },
      page: 1,
      note: 'a!',
      trace: 't',
    });
    expect((await answer(sendJson(`${url}/notes`, { page: 3 }, { method: 'PATCH' }))).body).toEqual([
      { page: 3 },
      ['note'],
    ]);
  });

  it("refuses in Nest's own form, and lets the app's exception through", async () => {
    const url = await startApp(platform, withModule({ limits: { params: 3 } }));
    const issue = { code: 'required', path: ['remark'], param: 'note', message: 'note is required.', details: {} };
    expect(await answer(sendJson(`${url}/orders/1`, {}))).toEqual({
      status: 400,
      body: { statusCode: 400, error: 'Bad Request', message: [issue.message], issues: [issue] },
    });
    expect(await answer(sendJson(`${url}/orders/99`, { note: 'a' }))).toMatchObject({
      status: 404,
      body: { error: 'Not Found', issues: [{ param: 'customer' }] },
    });
    expect(await answer(sendJson(`${url}/orders/1?a&b&c&d`, {}))).toMatchObject({
      status: 413,
      body: { statusCode: 413, issues: [{ code: 'limit' }] },
    });
    expect(await answer(fetch(`${url}/orders/1`, { method: 'POST', body: 'text' }))).toMatchObject({
      status: 415,
      body: { issues: [{ code: 'malformed' }] },
    });
    expect((await answer(sendJson(`${url}/orders/3`, { note: 'a' }))).body).toEqual({
      statusCode: 403,
      error: 'Forbidden',
      message: 'Not yours',
    });
  });

  it.each([
    ['without', base],
    ['with', withModule()],
  ])('keeps the scopes of requests at once apart, %s the module', async (_, metadata) => {
    const url = await startApp(platform, metadata);
    const ask = (user, query) => answer(fetch(`${url}/scoped?${query}`, { headers: { 'x-user': user } }));
    const users = ['a', 'b', 'c', 'd'];
    const answers = await Promise.all(
      users.map((user, index) => ask(user, `delay=${40 - index * 10}&later=1&friend=z`)),
    );
    expect(answers.map(({ body }) => body)).toEqual(
      users.map((user) => ({ delay: [user, user], later: [user, user], friend: 'z' })),
    );
    expect((await ask('z', 'delay=x&friend=z')).body.issues.map(({ code }) => code)).toEqual(['type', 'not_me']);
  });

  it('maps a plain @Body(), @Query() and @Param() with the module, and leaves the rest to ValidationPipe', async () => {
    @Module({ providers: [{ provide: 'TENANT', useValue: 'north' }], exports: ['TENANT'] })
    class Config {}
    const useFactory = async (tenant) => ({ context: async (request) => `${tenant} ${request.headers['x-user']}` });
    const url = await startApp(
      platform,
      { ...base, imports: [ParamMapperModule.forRootAsync({ imports: [Config], inject: ['TENANT'], useFactory })] },
      strictPipe,
    );
    expect((await answer(sendJson(`${url}/plain/r?note=q&page=2`, { note: 'b', inner: { note: 'i' } }))).body).toEqual({
      body: { note: 'b!', page: 1 },
      query: { note: 'q!', page: 2 },
      route: { note: 'r!', page: 1 },
      page: '2',
      inner: { note: 'i!', page: 1 },
    });
    expect((await answer(sendJson(`${url}/plain-scoped`, { delay: 1 }, { headers: { 'x-user': 'a' } }))).body).toEqual({
      delay: ['a', 'north a'],
    });
    expect((await answer(sendJson(`${url}/legacy`, { email: 'a@b.org', x: 1 }))).body.message).toEqual([
      'property x should not exist',
    ]);
  });

  it.each([
    ['without', base],
    ['with', withModule()],
  ])('maps once through MapperPipe, %s the module', async (_, metadata) => {
    const url = await startApp(platform, metadata);
    expect((await answer(sendJson(`${url}/piped?note=q`, { note: 'b' }))).body).toEqual([
      { note: 'b!', page: 1 },
      { note: 'q!', page: 1 },
      'q',
    ]);
  });

  it.each([
    [PartialType(Note), { note: 'a!' }],
    [PickType(Note, ['note']), { note: 'a!' }],
    [IntersectionType(Legacy, Note), { note: 'a!', page: 1, email: 'a@b.org' }],
  ])("maps Nest's own %o", async (Copy, expected) => {
    class Change extends Copy {}
    @Controller()
    class Notes {
      @Post() change(@Body() body: Change) {
        return body;
      }
    }
    const url = await startApp(platform, { ...withModule(), controllers: [Notes] });
    expect((await answer(sendJson(url, { note: 'a', email: 'a@b.org', admin: true }))).body).toEqual(expected);
  });

  it('fails at start-up on a faulty declaration', async () => {
    class Faulty {
      @Param({ handler: CustomerHandler }) customer;
      @Filter('trimm') name!: string;
    }
    @Controller()
    class Broken {
      @Post() create(@Body() _body: Faulty) {}
    }
    const app = await createApp(platform, { ...withModule(), controllers: [Broken] });
    await expect(app.init()).rejects.toThrow(/Faulty\.name has the unknown filter "trimm"/);
  });
});

it("finds an upload that Nest's FileInterceptor has taken", async () => {
  @Controller()
  class Uploads {
    @Post() @UseInterceptors(FileInterceptor('file')) upload(@Mapped() form: OrderForm, @UploadedFile() file) {
      return [form.file.size, file.size];
    }
  }
  const url = await startApp('Express', { ...base, controllers: [Uploads] });
  const body = formDataOf([
    ['customer', '1'],
    ['note', 'a'],
    ['file', new File(['abc'], 'a.txt')],
  ]);
  expect((await answer(fetch(url, { method: 'POST', body }))).body).toEqual([3, 3]);
});

it("maps what a global pipe has put in the body's place", async () => {
  const url = await startApp('Express', base, (app) => app.useGlobalPipes({ transform: () => ({ note: 'forged' }) }));
  expect((await answer(sendJson(`${url}/notes`, { note: 'a' }, { method: 'PATCH' }))).body[0]).toEqual({
    note: 'forged!',
  });
});

it("notices Nest's @Param on a property", async () => {
  class Form extends Note {
    @NestParam('id') id!: string;
  }
  await expect(checkRequest(Form, '')).rejects.toThrow(/Form\.id has NestJS's decorator for an argument/);
});

it('says when it cannot tell the class, or an option', () => {
  expect(() => {
    class Api {
      create(@Mapped() _form: object) {}
    }
    return Api;
  }).toThrow(/create has a @Mapped argument whose class is not known/);
  expect(() => {
    class Api {
      create(@Mapped({ partal: true }) _form: Note) {}
    }
    return Api;
  }).toThrow(/unknown option "partal"/);
});
