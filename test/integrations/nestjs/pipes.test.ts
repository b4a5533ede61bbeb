import * as nest from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { plainToInstance } from 'class-transformer';
import { IsEmail, IsString } from 'class-validator';
import { Constraint, Dto, Filter, Param, range } from 'param-mapper';
import { MapperPipe } from 'param-mapper/nestjs';
import { toStandardSchema } from 'param-mapper/schema';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { controllerOf, listening, post, rootOf, startApp } from './app.js';

const { Body, createParamDecorator, ParseArrayPipe, Query, StandardSchemaValidationPipe, ValidationPipe } = nest;

class Small {
  @Param({ type: 'integer' }) @Constraint(range(1, 9)) n!: number;
  @Param() @Filter((text) => `${text}!`) note!: string;
}
const GOOD = { n: 2, note: 'a', admin: true };
const BAD = { ...GOOD, n: 99 };
const MAPPED = [{ n: 2, note: 'a!' }];
const REFUSED = { statusCode: 400 };

const start = (argument, options = {}, pipes = [], appOptions = {}) =>
  startApp('Express', rootOf(controllerOf([argument]), options), (app) => app.useGlobalPipes(...pipes), appOptions);
const fromRequest = (read) => createParamDecorator((_, context) => read(context.switchToHttp().getRequest()))();

describe.each([false, true])('with enforce: %s', (enforce) => {
  it('maps what a pipe has decoded from a cursor', async () => {
    const cursor = { transform: (text) => plainToInstance(Small, JSON.parse(Buffer.from(text, 'base64url'))) };
    const url = await start([Query('c', cursor), Small], { enforce });
    const ask = (data) => post(`${url}?c=${Buffer.from(JSON.stringify(data)).toString('base64url')}`, {});
    expect([await ask(GOOD), await ask(BAD)]).toMatchObject([MAPPED, REFUSED]);
  });

  it("maps a cursor that the app's own decorator gives to a pipe", async () => {
    const cursor = { transform: (text) => plainToInstance(Small, JSON.parse(atob(text))) };
    const Cursor = createParamDecorator((_, context) => context.switchToHttp().getRequest().headers.cursor);
    const url = await start([Cursor(cursor), Small], { enforce });
    const ask = (data) => post(url, {}, { headers: { cursor: btoa(JSON.stringify(data)) } });
    expect([await ask(GOOD), await ask(BAD)]).toMatchObject([MAPPED, REFUSED]);
  });

  it('maps what a pipe picks out after ValidationPipe has had its share, but not what it only adds to', async () => {
    @Dto({ gradual: true })
    class Shared extends Small {}
    const after = (transform) => start([Body({ transform }), Shared], { enforce }, [new ValidationPipe()]);
    expect(await post(await after(({ data }) => data), { ...GOOD, data: BAD })).toMatchObject(REFUSED);
    expect(await post(await after((it) => ({ ...it, more: 1 })), GOOD)).toMatchObject([{ note: 'a!', more: 1 }]);
  });

  it('maps what a pipe has made of any other text only under enforce', async () => {
    const byId = { transform: (n) => plainToInstance(Small, { n, note: 'a' }) };
    const url = await start([Query('id', byId), Small], { enforce });
    expect(await post(`${url}?id=99`, {})).toMatchObject(enforce ? REFUSED : [{ n: '99' }]);
  });

  it('calls a pipe that changes nothing once under enforce, and otherwise twice', async () => {
    const seen = [];
    const pipe = (name) => ({ transform: (it) => (seen.push([name, it instanceof Small]), it) });
    await post(await start([Body(pipe('own')), Small], { enforce }), GOOD);
    expect(seen.splice(0)).toEqual([['own', false], ...(enforce ? [] : [['own', true]])]);
    await post(await start([Body(pipe('before'), MapperPipe, pipe('after')), Small], { enforce }), GOOD);
    expect(seen).toEqual([
      ['before', false],
      ['after', true],
    ]);
  });

  it.each([
    ['the body', ({ body }) => body, (it) => it],
    ['a member of the body', ({ body }) => body.data.order, (order) => ({ data: { order } })],
  ])("maps %s that the app's own decorator gives", async (_, read, wrap) => {
    const url = await start([fromRequest(read), Small], { enforce });
    expect(await post(url, wrap(GOOD))).toEqual(MAPPED);
    for (const bad of [BAD, [BAD]]) expect(await post(url, wrap(bad))).toMatchObject(REFUSED);
    expect(await post(url, { data: { order: 'text' } })).toMatchObject(REFUSED);
  });

  it('maps anything else that it gives under enforce, and otherwise warns once', async () => {
    const Own = class extends Small {};
    const { warnings, options } = listening();
    const url = await start([fromRequest(({ body }) => ({ ...body })), Own], { enforce }, [], options);
    for (let time = 0; time < 2; time++) expect(await post(url, BAD)).toMatchObject(enforce ? REFUSED : [BAD]);
    expect(warnings).toHaveLength(enforce ? 0 : 1);
  });
});

describe.runIf(StandardSchemaValidationPipe)('beside a schema', () => {
  const pipes = () => [new StandardSchemaValidationPipe(), new ValidationPipe({ whitelist: true, transform: true })];

  it.each([
    ['that is looser than the class', () => z.looseObject({ n: z.number() })],
    ['that is made of the class', () => toStandardSchema(Small)],
  ])('%s, the class is mapped once', async (_, schemaOf) => {
    const url = await start([Body({ schema: schemaOf() }), Small], { enforce: true }, pipes());
    expect(await post(url, GOOD)).toEqual(MAPPED);
    expect(await post(url, BAD)).toMatchObject(REFUSED);
  });

  it("that is made of another class, the argument's own class is mapped too", async () => {
    class Loose {
      @Param() n!: number;
      @Param() note!: string;
    }
    const url = await start([Body({ schema: toStandardSchema(Loose) }), Small], {}, pipes());
    expect(await post(url, BAD)).toMatchObject(REFUSED);
  });
});

describe("the app's own objects", () => {
  @Dto({ gradual: true })
  class Ticket {
    @Filter('trim') @IsEmail() email!: string;
    @IsString() title!: string;
    @Param() @Constraint({ needs: ['title'], test: (code, { values }) => code !== values.title }) code!: string;
  }
  const TICKET = { email: ' a@example.org ', title: 'a', code: 'b' };

  it('are not changed: a frozen pipe works, and goes on checking every rule', async () => {
    const pipe = Object.freeze(new ValidationPipe({ whitelist: true }));
    const url = await start([Body(), Ticket], {}, [pipe]);
    expect(await post(url, TICKET)).toEqual([{ ...TICKET, email: 'a@example.org' }]);
    await expect(pipe.transform({ ...TICKET, email: 'no' }, { type: 'body', metatype: Ticket })).rejects.toThrow();
    expect(Reflect.ownKeys(Ticket.prototype)).toEqual(['constructor']);
  });

  it.each([
    [ParseArrayPipe, { items: Small }, [GOOD], [MAPPED]],
    [ParseArrayPipe, { items: Ticket }, [TICKET], [[{ ...TICKET, email: 'a@example.org' }]]],
    [ValidationPipe, { expectedType: Small, whitelist: true }, GOOD, MAPPED],
  ])('may have private fields: a subclass of %o', async (Base, options, body, mapped) => {
    class Counting extends Base {
      #calls = 0;
      async transform(value, metadata) {
        this.#calls += await 1;
        return super.transform(value, metadata);
      }
      toValidate(metadata) {
        return this.#calls > 0 && super.toValidate(metadata);
      }
    }
    expect(await post(await start([Body(new Counting(options)), Object]), body)).toEqual(mapped);
  });

  it('may wait, and then hand on metadata of their own', async () => {
    class Waiting extends ValidationPipe {
      async transform(value, { type, metatype }) {
        return super.transform(await value, { type, metatype });
      }
    }
    const url = await start([Body(), Ticket], {}, [new Waiting({ whitelist: true, forbidNonWhitelisted: true })]);
    expect(await post(url, TICKET)).toMatchObject([{ email: 'a@example.org' }]);
  });

  it('may hand on metadata of their own', async () => {
    class Rebuilding extends ValidationPipe {
      transform(value, { type, metatype }) {
        return super.transform({ ...value }, { type, metatype });
      }
    }
    const url = await start([Body(), Ticket], {}, [new Rebuilding({ whitelist: true, forbidNonWhitelisted: true })]);
    expect(await post(url, TICKET)).toMatchObject([{ email: 'a@example.org' }]);
  });
});

it('maps a list of our class that only Swagger names within another', async () => {
  class Documented {
    @ApiProperty({ type: [Small] }) rows!: Small[];
  }
  const url = await start([Body(), Documented]);
  expect((await post(url, { rows: [BAD] })).issues).toMatchObject([{ param: 'rows[0].n' }]);
});
