import { Body, Controller, Inject, Injectable, Module, Scope } from '@nestjs/common';
import { ContextIdFactory, LazyModuleLoader, NestFactory, REQUEST } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { DefinitionError, mapRequest, Param, RequestError } from 'param-mapper';
import { MapperPipe, ParamMapper, ParamMapperModule } from 'param-mapper/nestjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { holding } from '../../support/outcome.js';
import { controllerOf, createApp, PLATFORMS, post, rootOf, startApp } from './app.js';

describe('injection', () => {
  @Injectable()
  class Handler {
    constructor(@Inject('DB') private db) {}
    load(id) {
      return `${this.db}:${id}`;
    }
  }
  class Loaded {
    @Param({ handler: Handler }) x;
  }
  const moduleOf = (metadata) => Reflect.decorate([Module(metadata)], class Feature {});
  const database = (name) => [Handler, { provide: 'DB', useValue: name }];
  const route = (path) => controllerOf([[Body(), Loaded]], { path });

  it("takes a handler from where Nest's own injection would, also for an inherited method", async () => {
    const Base = route('own');
    @Controller('imported')
    class Heir extends Base {}
    const store = moduleOf({ providers: database('exported'), exports: [Handler] });
    const imports = [
      moduleOf({ controllers: [Base], providers: database('own'), imports: [store] }),
      moduleOf({ controllers: [Heir], imports: [moduleOf({ imports: [store], exports: [store] })] }),
      moduleOf({ providers: database('private') }),
    ];
    const url = await startApp('Express', { imports });
    expect([await post(`${url}/own`, { x: '1' }), await post(`${url}/imported`, { x: '1' })]).toEqual([
      [{ x: 'own:1' }],
      [{ x: 'exported:1' }],
    ]);
  });

  it('does not guess between modules that keep a handler to themselves', async () => {
    const imports = [ParamMapperModule.forRoot(), ...['a', 'b'].map((name) => moduleOf({ providers: database(name) }))];
    await expect((await createApp('Express', { imports, controllers: [route('')] })).init()).rejects.toThrow(
      /Handler is provided by several modules/,
    );
  });

  it("keeps apps, contexts, testing modules and lazy modules out of each other's way", async () => {
    const Root = moduleOf(rootOf(route(''), {}, database('real')));
    const real = await NestFactory.create(Root, { logger: false });
    const testing = (
      await Test.createTestingModule({ imports: [Root] })
        .overrideProvider('DB')
        .useValue('fake')
        .compile()
    ).createNestApplication({ logger: false });
    await (await NestFactory.createApplicationContext(Root, { logger: false })).close();
    await real.get(LazyModuleLoader).load(() => moduleOf({ providers: database('lazy') }));
    for (const [app, name] of [
      [real, 'real'],
      [testing, 'fake'],
    ]) {
      onTestFinished(() => app.close());
      await app.listen(0, '127.0.0.1');
      expect(await post(await app.getUrl(), { x: '1' }, { headers: { connection: 'close' } })).toEqual([
        { x: `${name}:1` },
      ]);
    }
  });

  it("words an issue by this request's constraint, also in a request-scoped controller", async () => {
    @Injectable({ scope: Scope.REQUEST })
    class Credit {
      name = 'credit';
      message;
      constructor(@Inject(REQUEST) request) {
        this.message = `Over the credit of ${request.headers.user}.`;
      }
      test() {
        return false;
      }
    }
    const controller = controllerOf([[Body(), holding(Number, {}, Credit)]], {
      onClass: [Controller({ scope: Scope.REQUEST })],
    });
    const url = await startApp('Express', rootOf(controller, {}, [Credit]));
    for (const user of ['first', 'second'])
      expect((await post(url, { x: 1 }, { headers: { user } })).message).toEqual([`Over the credit of ${user}.`]);
  });
});

describe.each(PLATFORMS)('under a ContextIdStrategy, on %s', (platform) => {
  it('gives the payload to a durable handler, and adds it to the request for any other', async () => {
    const tenants = new Map();
    ContextIdFactory.apply({
      attach(contextId, { headers: { tenant } }) {
        if (!tenants.has(tenant)) tenants.set(tenant, ContextIdFactory.create());
        return { resolve: (info) => (info.isTreeDurable ? tenants.get(tenant) : contextId), payload: { tenant } };
      },
    });
    onTestFinished(() => ContextIdFactory.apply(undefined));
    const [Durable, Other] = [true, false].map((durable) => {
      @Injectable({ scope: Scope.REQUEST, durable })
      class Rows {
        constructor(@Inject(REQUEST) private request) {}
        load() {
          return [this.request.tenant, !!this.request.headers];
        }
      }
      return Rows;
    });
    class Both {
      @Param({ handler: Durable }) a;
      @Param({ handler: Other }) b;
    }
    const url = await startApp(platform, rootOf(controllerOf([[Body(), Both]]), {}, [Durable, Other]));
    for (const tenant of ['north', 'south', 'north'])
      expect(await post(url, { a: 1, b: 1 }, { headers: { tenant } })).toEqual([
        { a: [tenant, false], b: [tenant, true] },
      ]);
  });
});

describe('outside a route', () => {
  @Injectable()
  class Rows {
    constructor(@Inject('DB') private db) {}
    async load(id, { context }) {
      return `${this.db.name}:${id}:${context}`;
    }
  }
  class Row {
    @Param({ handler: Rows }) x;
  }
  const database = { provide: 'DB', useValue: { name: 'eu' } };
  const mapperOf = async (options, providers = [Rows, database]) => {
    const module = await Test.createTestingModule({
      imports: [ParamMapperModule.forRoot(options)],
      providers,
    }).compile();
    return module.get(ParamMapper);
  };

  it("ParamMapper has the module's options and Nest's injection", async () => {
    const { mapRequest, checkRequest, mapParam } = await mapperOf({ unknown: 'reject', handlers: { row: Rows } });
    expect(await mapRequest(Row, { x: '1' }, { context: 'job' })).toEqual({ x: 'eu:1:job' });
    expect(await mapRequest([Row], [{ x: '2' }], { context: 'file' })).toEqual([{ x: 'eu:2:file' }]);
    expect((await checkRequest(Row, 'x=1&z=2')).issues).toMatchObject([{ param: 'z', code: 'unknown' }]);
    expect(await mapParam('row', 'row=3&z=2', { context: 'one' })).toBe('eu:3:one');
    await expect(mapRequest(Row, {})).rejects.toThrow(RequestError);
    await expect(mapRequest(Row, {}, { partail: true })).rejects.toThrow(/unknown option "partail"/);
  });

  it('ParamMapper makes a handler that no module provides, and a context for a request alone', async () => {
    const mapper = await mapperOf({ context: ({ url }) => url }, [database]);
    expect(await mapper.mapRequest(Row, new Request('http://a/?x=1'))).toEqual({ x: 'eu:1:http://a/?x=1' });
    expect(await mapper.mapRequest(Row, 'x=1')).toEqual({ x: 'eu:1:undefined' });
  });

  it('a plain call names the handler and the fix', async () => {
    class Unique {
      @Inject('DB') db;
      test() {
        return this.db.name;
      }
    }
    await expect(mapRequest(Row, 'x=1')).rejects.toThrow(DefinitionError);
    await expect(mapRequest(Row, 'x=1')).rejects.toThrow(/^Rows was made without its dependencies.*ParamMapper/);
    await expect(mapRequest(holding(String, {}, Unique), 'x=1')).rejects.toThrow(/^Unique was made without/);
  });

  it("a plain call leaves a handler's other errors as they are", async () => {
    class Broken {
      load(id) {
        return id.no.such;
      }
    }
    await expect(mapRequest(holding(undefined, { handler: Broken }), 'x=1')).rejects.toThrow(TypeError);
  });
});

it('works where Nest has put each provider behind a proxy', async () => {
  const Text = holding(String);
  @Injectable()
  class ByHand {
    constructor(@Inject(MapperPipe) readonly pipe) {}
  }
  const instanceDecorator = (it) =>
    it?.constructor === MapperPipe || it?.onApplicationBootstrap ? new Proxy(it, {}) : it;
  const metadata = rootOf(controllerOf([[Body(MapperPipe), Text]]), {}, [ByHand]);
  const app = await createApp('Express', metadata, { instrument: { instanceDecorator } });
  await app.listen(0, '127.0.0.1');
  expect(await post(await app.getUrl(), { x: 'a', admin: true })).toEqual([{ x: 'a' }]);
  expect(await app.get(ByHand).pipe.transform({ x: 'b', admin: true }, { type: 'body', metatype: Text })).toEqual({
    x: 'b',
  });
});

it('gives the request to a handler that is not durable, under a controller that is', async () => {
  const tree = ContextIdFactory.create();
  ContextIdFactory.apply({
    attach: (id) => ({ resolve: (it) => (it.isTreeDurable ? tree : id), payload: { tenant: 'a' } }),
  });
  onTestFinished(() => ContextIdFactory.apply(undefined));
  @Injectable({ scope: Scope.REQUEST })
  class Asking {
    constructor(@Inject(REQUEST) private request) {}
    load() {
      return [this.request.tenant, this.request.method];
    }
  }
  const controller = controllerOf([[Body(), holding(undefined, { handler: Asking })]]);
  Reflect.defineMetadata('scope:options', { scope: Scope.REQUEST, durable: true }, controller);
  expect(await post(await startApp('Express', rootOf(controller, {}, [Asking])), { x: 1 })).toEqual([
    { x: ['a', 'POST'] },
  ]);
});
