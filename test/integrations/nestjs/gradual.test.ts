import { inspect } from 'node:util';
import { Body, Query, UnprocessableEntityException, UsePipes, ValidationPipe } from '@nestjs/common';
import { ApiProperty, DocumentBuilder, IntersectionType, OmitType, PartialType, SwaggerModule } from '@nestjs/swagger';
import { Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import { Constraint, Dto, Filter, Param, sameAs } from 'param-mapper';
import { Mapped, ParamMapperModule } from 'param-mapper/nestjs';
import { describe, expect, it, vi } from 'vitest';
import { runs, TIMEOUT } from '../../properties/runs.js';
import { sendJson } from '../../support/servers.js';
import { answer, controllerOf, createApp, PLATFORMS, startApp } from './app.js';

vi.setConfig({ testTimeout: TIMEOUT });

const gradual = (options = {}) => [ParamMapperModule.forRoot({ gradual: true, ...options })];
const owner = { handler: (id) => `owner ${id}` };

describe('a class that gains one property of ours', () => {
  /** Properties as apps have them: the declared type, the decorators, and a value that passes. */
  const KINDS = {
    text: [String, () => [v.IsString(), v.MaxLength(3)], 'a'],
    optional: [Object, () => [v.IsOptional(), v.IsString()], null],
    number: [Number, () => [Type(() => Number), v.IsInt(), v.Min(1)], '2'],
    implicit: [Number, () => [v.IsOptional(), v.IsNumber()], 2],
    each: [Array, () => [v.IsOptional(), v.IsString({ each: true })], ['a', '']],
    free: [Object, () => [v.IsOptional(), v.IsObject()], { a: { b: '1' } }],
    grouped: [String, () => [v.IsEmail({}, { groups: ['admin'] })], 'a@b.org'],
    conditional: [String, () => [v.ValidateIf((it) => it.owner === '7' && !!it.p0), v.IsString()], 'a'],
    transformed: [String, () => [Transform(({ value, obj }) => `${inspect(value)} of ${obj.owner}`), v.Allow()], 'a'],
    exposed: [String, () => [Expose({ name: 'other_name' }), v.IsOptional()], 'a'],
    date: [Date, () => [v.IsOptional(), Type(() => Date), v.IsDate()], '2027-03-05'],
    undecorated: [String, () => [], 'a'],
  };
  const kinds = fc.array(fc.constantFrom(...Object.keys(KINDS)), { minLength: 1, maxLength: 4 });
  const DERIVATIONS = {
    none: (Class) => Class,
    subclass: (Class) => class Child extends Class {},
    partial: (Class) => class Child extends PartialType(Class) {},
    omit: (Class) => class Child extends OmitType(Class, ['p0']) {},
    intersection: (Class) => class Child extends IntersectionType(Class, class Empty {}) {},
  };
  const declarations = fc.record({
    outer: kinds,
    inner: fc.option(kinds),
    isList: fc.boolean(),
    derivation: fc.constantFrom(...Object.keys(DERIVATIONS)),
  });

  function classOf({ outer, inner, isList, derivation }, isOurs) {
    function withKinds(list, Class) {
      const declare = (key, type, decorators) =>
        Reflect.decorate([...decorators, Reflect.metadata('design:type', type)], Class.prototype, key);
      list.forEach((kind, at) => declare(`p${at}`, KINDS[kind][0], KINDS[kind][1]()));
      declare('owner', String, [v.IsString(), ...(isOurs ? [Param(owner)] : [])]);
      return [Class, declare];
    }
    const [Outer, declare] = withKinds(outer, class Outer {});
    if (inner) {
      const [Inner] = withKinds(inner, class Inner {});
      declare('inner', isList ? Array : Inner, [v.IsOptional(), v.ValidateNested({ each: isList }), Type(() => Inner)]);
    }
    return DERIVATIONS[derivation](Outer);
  }

  const odd = fc.constantFrom(undefined, null, '', ' ', 'long text', '5', 5, true, [], ['a', 1], { a: 1 });
  const objectOf = (list) =>
    fc.record({
      ...Object.fromEntries(
        list.map((kind, at) => [`p${at}`, fc.oneof({ weight: 5, arbitrary: fc.constant(KINDS[kind][2]) }, odd)]),
      ),
      owner: fc.constant('7'),
      other_name: fc.constantFrom(undefined, undefined, 'b'),
      stray: fc.constantFrom(undefined, undefined, undefined, 1),
    });
  const payloads = ({ outer, inner, isList }) =>
    fc
      .tuple(
        objectOf(outer),
        inner
          ? fc.option(isList ? fc.array(objectOf(inner), { maxLength: 2 }) : objectOf(inner))
          : fc.constant(undefined),
      )
      .map(([it, within]) => ({ ...it, inner: within }));

  const pipeOptions = fc.record(
    {
      transform: fc.boolean(),
      whitelist: fc.boolean(),
      forbidNonWhitelisted: fc.boolean(),
      stopAtFirstError: fc.boolean(),
      groups: fc.constant(['admin']),
      transformOptions: fc.constant({ enableImplicitConversion: true }),
      exceptionFactory: fc.constant(
        (errors) =>
          new UnprocessableEntityException(errors.map(({ property, constraints }) => [property, constraints])),
      ),
    },
    { requiredKeys: [] },
  );
  class OwnPipe extends ValidationPipe {
    #prefix = 'own';
    flattenValidationErrors(errors) {
      return super.flattenValidationErrors(errors).map((it) => `${this.#prefix}: ${it}`);
    }
  }
  const routes = declarations.chain((declared) =>
    fc.record({
      declared: fc.constant(declared),
      isQuery: fc.boolean(),
      payloads: fc.array(payloads(declared), { minLength: 6, maxLength: 6 }),
    }),
  );
  const apps = fc.record({
    platform: fc.constantFrom(...PLATFORMS),
    level: fc.constantFrom('global', 'controller', 'route'),
    Pipe: fc.constantFrom(ValidationPipe, OwnPipe),
    options: pipeOptions,
    routes: fc.array(routes, { minLength: 3, maxLength: 3 }),
  });

  /** The value with its classes, and each `owner` taken out and listed. */
  function apart(value, owners = []) {
    if (typeof value !== 'object' || !value || value instanceof Date) return { rest: inspect(value), owners };
    const { owner: held, ...others } = value;
    if ('owner' in value) owners.push(held);
    const members = Object.entries(others).map(([key, inner]) => [key, apart(inner, owners).rest]);
    return { rest: [value.constructor?.name === 'Object' ? undefined : value.constructor?.name, members], owners };
  }

  function start({ platform, level, Pipe, options, routes }, isOurs) {
    const pipe = new Pipe(options);
    const controllers = routes.map(({ declared, isQuery }, at) =>
      controllerOf([[isQuery ? Query() : Body(), classOf(declared, isOurs)]], {
        path: `r${at}`,
        onClass: level === 'controller' ? [UsePipes(pipe)] : [],
        onMethod: level === 'route' ? [UsePipes(pipe)] : [],
        answer: (value) => apart(value),
      }),
    );
    return startApp(
      platform,
      { imports: isOurs ? gradual() : [], controllers },
      (app) => level === 'global' && app.useGlobalPipes(pipe),
    );
  }

  const queryOf = (payload) =>
    new URLSearchParams(
      Object.entries(payload).flatMap(([key, value]) =>
        [value ?? []]
          .flat()
          .filter((it) => typeof it !== 'object')
          .map((it) => [key, it]),
      ),
    );

  it('answers as it did about all its other properties', async () => {
    const statuses = new Set();
    await fc.assert(
      fc.asyncProperty(apps, async (app) => {
        const urls = [await start(app, false), await start(app, true)];
        for (const [at, { isQuery, payloads }] of app.routes.entries()) {
          for (const payload of payloads) {
            const ask = (url) =>
              answer(sendJson(`${url}/r${at}?${isQuery ? queryOf(payload) : ''}`, isQuery ? {} : payload));
            const [before, now] = await Promise.all(urls.map(ask));
            statuses.add(before.status);
            // Where groups hide its rule, the pipe did not know the property, and refused it.
            if (app.options.groups && app.options.whitelist) continue;
            expect([now.status, now.body.rest ?? now.body]).toEqual([before.status, before.body.rest ?? before.body]);
            if (now.status === 201) expect(now.body.owners).toEqual(before.body.owners.map(() => 'owner 7'));
          }
        }
      }),
      runs(40),
    );
    expect([...statuses].sort()).toEqual([201, 400, 422]);
  });
});

describe('our share of a gradual class', () => {
  const batches = [];
  const product = { input: 'integer', loadMany: (ids) => (batches.push(ids), new Map(ids.map((id) => [id, { id }]))) };
  class Line {
    @Param({ handler: product }) product;
    @v.IsOptional() note?: string | null;
  }
  class Order {
    @ApiProperty() @v.IsString() pin!: string;
    @ApiProperty() @Param('pin_again') @Constraint(sameAs('pin')) again!: string;
    @Param({ optional: true }) @v.Max(5) page?: number;
    @Param({ type: [String], optional: true }) tags?: string[];
    @v.IsOptional() @v.ValidateNested({ each: true }) @Type(() => Line) lines?: Line[];
  }
  const strict = (app) =>
    app.useGlobalPipes(
      new ValidationPipe({
        transform: true,
        whitelist: true,
        forbidNonWhitelisted: true,
        transformOptions: { enableImplicitConversion: true },
      }),
    );
  const GOOD = { pin: '1', pin_again: '1' };
  const start = (decorator = Body(), prepare = strict, type = Order) =>
    startApp('Express', { imports: gradual(), controllers: [controllerOf([[decorator, type]])] }, prepare);
  const post = async (url, body) => (await answer(sendJson(url, body))).body;

  it('is mapped from its own params, with one batch for all that the pipe has nested', async () => {
    const lines = [
      { product: 1, note: null },
      { product: '2', note: '' },
    ];
    expect(await post(await start(), { ...GOOD, again: 'forged', page: '2', lines })).toEqual([
      {
        pin: '1',
        again: '1',
        page: 2,
        lines: [
          { product: { id: 1 }, note: null },
          { product: { id: 2 }, note: '' },
        ],
      },
    ]);
    expect(batches).toEqual([[1, 2]]);
  });

  it.each([
    [{ pin_again: '2' }, 'pin_again', 'same_as'],
    [{ page: '6' }, 'page', 'max'],
    [{ page: true }, 'page', 'type'],
    [{ lines: [{ product: 1 }, { product: { id: 1 } }] }, 'lines[1].product', 'type'],
  ])('refuses %j', async (changes, param, code) =>
    expect((await post(await start(), { ...GOOD, ...changes })).issues).toMatchObject([{ param, code }]),
  );

  it('takes nested names in a query, which the pipe does not refuse', async () =>
    expect(await post(`${await start(Query())}?pin=1&pin_again=1&tags[]=a`, {})).toEqual([
      { pin: '1', again: '1', tags: ['a'] },
    ]));

  it.each([
    ['@Mapped', Mapped(), strict],
    ['a route with no pipe', Body(), () => {}],
  ])('is the whole class for %s', async (_, decorator, prepare) =>
    expect(await post(await start(decorator, prepare), { ...GOOD, stray: 1 })).toEqual([{ pin: '1', again: '1' }]),
  );

  it('is decided by @Dto for one class, without the module too', async () => {
    @Dto({ gradual: false })
    class Whole extends Line {}
    @Dto({ gradual: true })
    class Shared extends Line {}
    const sent = { product: 1, note: null };
    expect(await post(await start(Body(), strict, Whole), sent)).toEqual([{ product: { id: 1 } }]);
    expect(
      await post(await startApp('Express', { controllers: [controllerOf([[Body(), Shared]])] }, strict), sent),
    ).toEqual([{ product: { id: 1 }, note: null }]);
  });

  it("stops the app for an { only } that aims at one of the pipe's properties", async () => {
    @Filter('trim', { only: /note/ })
    class Aimed extends Line {}
    const app = await createApp('Express', { imports: gradual(), controllers: [controllerOf([[Body(), Aimed]])] });
    await expect(app.init()).rejects.toThrow(/Aimed\.note matches an \{ only \}/);
  });

  it('is in the OpenAPI document beside the other', async () => {
    const app = await createApp('Express', {
      imports: gradual(),
      controllers: [controllerOf([[Body(), Order]]), controllerOf([[Query(), Order]], { path: 'q' })],
    });
    const { paths, components } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
    const names = ['pin', 'pin_again', 'page', 'tags'];
    expect([Object.keys(components.schemas.Order.properties), components.schemas.Order.required]).toEqual([
      names,
      ['pin', 'pin_again'],
    ]);
    expect(paths['/q'].post.parameters.map(({ name }) => name)).toEqual(names);
  });
});

describe.each([{}, { whitelist: true }, { transform: true, transformOptions: { enableImplicitConversion: true } }])(
  'beside a pipe with the options %j',
  (options) => {
    class Cat {
      @Param({ type: 'integer' }) @v.Max(9) lives!: number;
      @Param({ optional: true }) tame?: boolean;
    }
    async function post(type, body) {
      const metadata = { imports: gradual(), controllers: [controllerOf([[Body(), type]])] };
      const url = await startApp('Express', metadata, (app) => app.useGlobalPipes(new ValidationPipe(options)));
      const { body: got } = await answer(sendJson(url, body));
      return got.issues?.map(({ param }) => param) ?? got.message ?? got[0];
    }

    it('checks our property in a class that a discriminator or the data picks', async () => {
      class Tagged {
        @v.ValidateNested()
        @Type(() => Object, { discriminator: { property: 'kind', subTypes: [{ name: 'cat', value: Cat }] } })
        pet;
      }
      class Chosen {
        @v.Allow() kind;
        @v.ValidateNested() @Type(({ object }) => (object.kind === 'cat' ? Cat : Object)) pet;
      }
      expect(await post(Tagged, { pet: { kind: 'cat', lives: 99 } })).toEqual(['pet.lives']);
      expect(await post(Chosen, { kind: 'cat', pet: { lives: 99 } })).toEqual(['pet.lives']);
      expect(await post(Chosen, { kind: 'cat', pet: { lives: '9' } })).toEqual({ kind: 'cat', pet: { lives: 9 } });
    });

    it('lets rules on either side read the other', async () => {
      class Invoice {
        @Param('company_id', { optional: true }) company?: string;
        @v.ValidateIf((it) => it.company) @v.IsString() vat;
        @v.Allow() @Transform(({ value }) => value === 'yes', { toClassOnly: true }) capped;
        @Param() @v.ValidateIf((it) => it.capped === true) @v.Max(5) n!: number;
        @v.Max(10) get twice() {
          return 2;
        }
      }
      expect(await post(Invoice, { company_id: '7', vat: {}, n: 1 })).toEqual(['vat must be a string']);
      expect(await post(Invoice, { capped: 'yes', n: 99 })).toEqual(['n']);
      expect(await post(Invoice, { n: 99 })).toMatchObject({ n: 99 });
    });

    it('reads our param as it was sent, below a transform', async () => {
      class Home {
        @v.ValidateNested() @Type(() => Cat) @Transform(({ value }) => value) cat!: Cat;
      }
      expect(await post(Home, { cat: { lives: 1, tame: 'false' } })).toEqual({ cat: { lives: 1, tame: false } });
    });
  },
);
