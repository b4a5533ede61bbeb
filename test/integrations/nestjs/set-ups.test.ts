import * as nest from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { ApiProperty } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsString, ValidateNested } from 'class-validator';
import fc from 'fast-check';
import { Constraint, Filter, Param, range } from 'param-mapper';
import { Mapped, MapperPipe, ParamMapperModule } from 'param-mapper/nestjs';
import { describe, expect, it } from 'vitest';
import { runs } from '../../properties/runs.js';
import { holding } from '../../support/outcome.js';
import { sendJson } from '../../support/servers.js';
import { answer, controllerOf, createApp, PLATFORMS, post, rootOf, startApp } from './app.js';

const { Body, Headers, ParseArrayPipe, Query, UseGuards, UsePipes, ValidationPipe } = nest;

class Small {
  @Param({ type: 'integer' }) @Constraint(range(1, 9)) n!: number;
  @Param() @Filter((text) => `${text}!`) note!: string;
}
class Outer {
  @ValidateNested() @Type(() => Small) inner!: Small;
}
class Rows {
  @IsString() title!: string;
  @ValidateNested({ each: true }) @Type(() => Outer) rows!: Outer[];
}
const GOOD = { n: '2', note: 'a' };
const MAPPED = { n: 2, note: 'a!' };
const guard = (change) => UseGuards({ canActivate: (context) => (change(context.switchToHttp().getRequest()), true) });
const RawBody = nest.createParamDecorator((_, context) => context.switchToHttp().getRequest().body);

/** Sets one member of the request, as a parser or a middleware would. */
const setting = (name) => (request, value) => Object.defineProperty(request, name, { value, configurable: true });

/** For each of Nest's decorators that gives what a client has sent, how an object gets there. */
const CLIENTS = {
  Body: setting('body'),
  Query: setting('query'),
  Param: setting('params'),
  Headers: (request, value) => Object.assign(request.headers, value),
  HostParam: setting('hosts'),
  Ip: setting('ip'),
  RawBody: setting('rawBody'),
  UploadedFile: setting('file'),
  UploadedFiles: setting('files'),
  Cookies: setting('cookies'),
  SignedCookies: setting('signedCookies'),
};
const APPS_OWN = ['Request', 'Req', 'Response', 'Res', 'Next', 'Session', 'SseSignal'];

/** An export is an argument's decorator if Nest records an argument when it is used as one. */
function isArgumentDecorator(exported) {
  const { prototype } = class {
    take() {}
  };
  try {
    exported()(prototype, 'take', 0);
  } catch {
    return false;
  }
  return Reflect.hasMetadata('__routeArguments__', prototype.constructor, 'take');
}
const isDecoratorName = (name) => /^[A-Z]/.test(name) && !/(Pipe|Exception|Logger|Interceptor)$/.test(name);
const DECORATORS = Object.keys(nest).filter((name) => isDecoratorName(name) && isArgumentDecorator(nest[name]));

describe('in any set-up', () => {
  /** For each way to declare an argument: its decorator and type, and how it holds a `Small`. */
  const ARGUMENTS = {
    body: [(pipes) => Body(...pipes), Small, (it) => it],
    key: [(pipes) => Body('order', ...pipes), Small, (it) => it, (it) => ({ order: it })],
    mapped: [() => Mapped(), Small, (it) => it],
    list: [() => Mapped([Small]), Array, (it) => [it]],
    array: [(pipes) => Body(...pipes, new ParseArrayPipe({ items: Small })), Array, (it) => [it]],
    told: [(pipes) => Body(...pipes, new ValidationPipe({ expectedType: Small })), Object, (it) => it],
    custom: [(pipes) => RawBody(...pipes, MapperPipe), Small, (it) => it],
    unasked: [(pipes) => RawBody(...pipes), Small, (it) => it],
    nested: [(pipes) => Body(...pipes), Outer, (it) => ({ inner: it })],
    deep: [(pipes) => Body(...pipes), Rows, (it) => ({ title: 'a', rows: [{ inner: it }] })],
  };
  const PIPES = {
    plain: () => new ValidationPipe(),
    transforming: () => new ValidationPipe({ transform: true }),
    stripping: () => new ValidationPipe({ whitelist: true }),
    strict: () =>
      new ValidationPipe({
        transform: true,
        whitelist: true,
        forbidNonWhitelisted: true,
        validateCustomDecorators: true,
      }),
    subclass: () =>
      new (class extends ValidationPipe {
        transform(value, metadata) {
          return super.transform(value, metadata);
        }
      })({ transform: true }),
    ours: () => new MapperPipe(),
    copying: () => ({ transform: (value) => structuredClone(value) }),
  };
  const pipes = fc.array(fc.constantFrom(...Object.keys(PIPES)), { maxLength: 1 });
  const setUps = fc.record({
    platform: fc.constantFrom(...PLATFORMS),
    hasModule: fc.boolean(),
    enforce: fc.boolean(),
    hasParser: fc.boolean(),
    otherApp: fc.constantFrom('none', 'open', 'closed'),
    argument: fc.constantFrom(...Object.keys(ARGUMENTS)),
    ...Object.fromEntries(['global', 'provided', 'onClass', 'onMethod', 'onArgument'].map((level) => [level, pipes])),
  });

  it('no bad body arrives, and a good one is mapped once', () =>
    fc.assert(
      fc.asyncProperty(setUps, async (setUp) => {
        const made = (level) => setUp[level].map((name) => PIPES[name]());
        const [decorator, type, hold, wrap = hold] = ARGUMENTS[setUp.argument];
        const controller = controllerOf([[decorator(made('onArgument')), type]], {
          onClass: [UsePipes(...made('onClass'))],
          onMethod: [UsePipes(...made('onMethod'))],
        });
        const providers = made('provided').map((useValue) => ({ provide: APP_PIPE, useValue }));
        const metadata = {
          imports: setUp.hasModule ? [ParamMapperModule.forRoot({ enforce: setUp.enforce })] : [],
          controllers: [controller],
          providers,
        };
        const app = await createApp(setUp.platform, metadata, {
          bodyParser: setUp.hasParser || ['custom', 'unasked'].includes(setUp.argument),
        });
        if (setUp.otherApp !== 'none') {
          const other = await (await createApp(setUp.platform, rootOf(controller, { unknown: 'reject' }))).init();
          if (setUp.otherApp === 'closed') await other.close();
        }
        await app.useGlobalPipes(...made('global')).listen(0, '127.0.0.1');
        const url = await app.getUrl();
        expect((await sendJson(url, wrap({ ...GOOD, n: 99 }))).status).toBe(400);
        expect(await post(url, wrap({ ...GOOD, admin: true }))).toEqual([hold(MAPPED)]);
        await app.close();
      }),
      runs(120),
    ));

  it('knows each decorator that Nest has for an argument', () => {
    expect(DECORATORS).toContain('Body');
    expect([...Object.keys(CLIENTS), ...APPS_OWN]).toEqual(expect.arrayContaining(DECORATORS));
  });

  it("each of those that gives a client's data has it mapped", () =>
    fc.assert(
      fc.asyncProperty(setUps, fc.boolean(), async (setUp, isNested) => {
        const made = (level) => setUp[level].map((name) => PIPES[name]());
        const names = DECORATORS.filter((name) => !APPS_OWN.includes(name));
        const [type, hold] = isNested ? [Outer, (inner) => ({ inner })] : [Small, (it) => it];
        const controllers = names.map((name) =>
          controllerOf([[nest[name](), type]], {
            path: name,
            onClass: [UsePipes(...made('onClass'))],
            onMethod: [UsePipes(...made('onMethod')), guard((request) => CLIENTS[name](request, request.body))],
          }),
        );
        const imports = setUp.hasModule ? [ParamMapperModule.forRoot({ enforce: setUp.enforce })] : [];
        const app = await createApp(setUp.platform, { imports, controllers });
        await app.useGlobalPipes(...made('global')).listen(0, '127.0.0.1');
        for (const name of names) {
          const url = `${await app.getUrl()}/${name}`;
          expect((await sendJson(url, hold({ ...GOOD, n: 99 }))).status, name).toBe(400);
          const [mapped] = await post(url, hold({ ...GOOD, admin: true }));
          expect(isNested ? mapped.inner : mapped, name).toEqual(MAPPED);
        }
        await app.close();
      }),
      runs(20),
    ));

  it("leaves the app's own data alone, whatever its class", async () => {
    const session = guard((request) => (request.session = { n: 99 }));
    const controller = controllerOf([[nest.Session(), Small]], { onMethod: [session] });
    expect(await post(await startApp('Express', rootOf(controller, { enforce: true })), {})).toEqual([{ n: 99 }]);
  });

  it('never calls the handler with an argument whose decorator it does not know', async () => {
    const future = ({ constructor }, method, index) =>
      Reflect.defineMetadata('__routeArguments__', { [`99:${index}`]: { index, pipes: [] } }, constructor, method);
    const errors = [];
    const controller = controllerOf([[future, Small]], { answer: () => 'called' });
    const logger = { log() {}, warn() {}, error: (error) => errors.push(String(error)) };
    const url = await startApp('Express', { controllers: [controller] }, undefined, { logger });
    expect((await sendJson(url, GOOD)).status).toBe(500);
    expect(errors.join()).toMatch(
      /Route\.take takes the class Small through a decorator that param-mapper does not know/,
    );
  });
});

describe.each(PLATFORMS)('on %s', (platform) => {
  const Text = holding(String);

  it.each([Mapped, Query])("counts a guard's change to the query, for %o", async (decorator) => {
    const pin = guard((request) => {
      if (platform === 'Fastify') request.query.x = 'mine';
      else Object.defineProperty(request, 'query', { value: { ...request.query, x: 'mine' } });
    });
    const url = await startApp(platform, rootOf(controllerOf([[decorator(), Text]], { onMethod: [pin] })));
    for (const query of ['x=theirs', 'x=mine&x=theirs', ''])
      expect(await post(`${url}?${query}`, {})).toEqual([{ x: 'mine' }]);
  });

  it('reads the query string itself where nothing has changed it', async () => {
    const url = await startApp(platform, rootOf(controllerOf([[Query(), Text]])), (app) =>
      app.useGlobalPipes({ transform: (it) => it }),
    );
    expect((await post(`${url}?x=%FF`, {})).issues).toMatchObject([{ code: 'malformed' }]);
  });

  it.each([true, false])("counts the app's own pipes, which are told the part (bodyParser: %s)", async (bodyParser) => {
    const clean = {
      transform: (value, { type }) => (value.x ? { x: `${type} ${value.x.replace(/<.*?>/g, '')}` } : value),
    };
    const controller = controllerOf([
      [Mapped(), Text],
      [Body(), Text],
      [Mapped(), holding(String, { from: 'query' })],
    ]);
    const url = await startApp(platform, rootOf(controller), (app) => app.useGlobalPipes(clean), { bodyParser });
    expect(await post(`${url}?x=<i>q`, { x: '<b>a' })).toEqual([{ x: 'body a' }, { x: 'body a' }, { x: 'query q' }]);
  });

  it("shows the instance to an argument's own pipe that only checks", async () => {
    const noAdmin = {
      transform(query) {
        if (query.x === true) throw new nest.ForbiddenException();
        return query;
      },
    };
    const shout = { transform: (query) => Object.assign(query, { x: `${query.x}!` }) };
    const controllers = [
      controllerOf([[Query(noAdmin), holding(Boolean)]], { path: 'check' }),
      controllerOf([[Body(shout), Text]], { path: 'change' }),
    ];
    const url = await startApp(platform, { controllers });
    expect((await post(`${url}/check?x=true`, {})).statusCode).toBe(403);
    expect(await post(`${url}/change`, { x: 'a' })).toEqual([{ x: 'a!' }]);
  });

  it("leaves alone what the app's own code has loaded, but not what it has parsed", async () => {
    const stored = Object.assign(new Small(), { id: 7 });
    const User = nest.createParamDecorator(() => stored);
    const controller = controllerOf([
      [Query('id', { transform: () => stored }), Small],
      [User(new ValidationPipe({ validateCustomDecorators: true })), Small],
      [Body('data', { transform: (text) => Object.assign(new Small(), JSON.parse(text)) }), Small],
    ]);
    const url = await startApp(platform, rootOf(controller));
    expect(await post(`${url}?id=7`, { data: JSON.stringify(GOOD) })).toEqual([{ id: 7 }, { id: 7 }, MAPPED]);
  });

  it('maps a class of ours that only Swagger names within another', async () => {
    class Documented {
      @ApiProperty() inner!: Small;
    }
    const url = await startApp(platform, rootOf(controllerOf([[Body(), Documented]])));
    expect((await post(url, { inner: { ...GOOD, n: 99 } })).issues).toMatchObject([{ param: 'inner.n' }]);
  });

  it('maps one name of the query in any spelling, and headers', async () => {
    const url = await startApp(
      platform,
      rootOf(
        controllerOf([
          [Query('filter'), Small],
          [Headers(), Text],
        ]),
      ),
    );
    for (const query of ['filter[n]=2&filter[note]=a', `filter=${JSON.stringify(GOOD)}`])
      expect(await post(`${url}?${query}`, {}, { headers: { x: 'h' } })).toEqual([MAPPED, { x: 'h' }]);
  });

  it('refuses no argument for what another declares, or for a body that it does not read', async () => {
    const controllers = [
      controllerOf(
        [
          [Mapped(), Text],
          [Body(), Small],
          [Query('page'), String],
        ],
        { path: 'both' },
      ),
      controllerOf(
        [
          [Mapped(), Text],
          [Mapped([Small]), Array],
        ],
        { path: 'list' },
      ),
      controllerOf([[Mapped(), Text]], { path: 'route/:x' }),
    ];
    const url = await startApp(platform, { imports: [ParamMapperModule.forRoot({ unknown: 'reject' })], controllers });
    expect(await post(`${url}/both?page=1`, { ...GOOD, x: 'a' })).toEqual([{ x: 'a' }, MAPPED, '1']);
    expect((await post(`${url}/both`, { ...GOOD, x: 'a', z: 1 })).issues).toMatchObject([
      { param: 'z', code: 'unknown' },
    ]);
    expect(await post(`${url}/list?x=a`, [GOOD])).toEqual([{ x: 'a' }, [MAPPED]]);
    expect((await answer(fetch(`${url}/route/a`, { method: 'POST', body: 'any text' }))).body).toEqual([{ x: 'a' }]);
  });

  it("takes the app's own refusal, and options for each request, under those of @Mapped", async () => {
    const When = holding(Date);
    const url = await startApp(
      platform,
      rootOf(
        controllerOf([
          [Mapped(), When],
          [Mapped({ timeZone: 'UTC' }), When],
        ]),
        {
          perRequest: async ({ headers }) => ({ timeZone: headers.zone }),
          exceptionFactory: (issues, status) => new nest.UnprocessableEntityException([status, issues[0].code]),
        },
      ),
    );
    expect(await post(url, { x: '2027-03-05T09:30' }, { headers: { zone: 'Europe/Oslo' } })).toEqual([
      { x: '2027-03-05T08:30:00.000Z' },
      { x: '2027-03-05T09:30:00.000Z' },
    ]);
    expect(await post(url, {})).toMatchObject({ statusCode: 422, message: [400, 'required'] });
  });
});
