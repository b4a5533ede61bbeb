import { Body, Inject, Injectable, Scope, ValidationPipe } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsString, ValidateNested } from 'class-validator';
import { AllowIf, Constraint, Dto, notBefore, Param, partialOf, recordOf } from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { controllerOf, createApp, PLATFORMS, post, rootOf, startApp } from './app.js';

@Injectable({ scope: Scope.REQUEST })
class Rows {
  input = 'int32';
  key = 'id';
  loadMany(ids) {
    return ids.includes(1) ? [{ id: 1, low: 5, high: 9, limit: 3 }] : [];
  }
}
@Injectable({ scope: Scope.REQUEST })
class Unused {
  name = 'taken';
  status = 409;
  constructor(@Inject(REQUEST) private request) {}
  testMany(codes) {
    return codes.map((code) => code !== this.request.headers.taken);
  }
}
class Range {
  @Param() low!: number;
  @Param() @Constraint(notBefore('low')) high!: number;
  @Param() @AllowIf(({ context }) => !!context.request.headers.admin) limit!: number;
  @Param() @Constraint(Unused) code!: string;
  @Param() @Constraint({ name: 'odd', status: 422, test: (n) => n % 2 === 0 }) even!: number;
  @Param({ type: recordOf(String) }) labels;
}
class Change extends partialOf(Range) {
  @Param('id', { from: 'route', handler: Rows, current: true }) row;
}
const metadata = () => rootOf(controllerOf([[Body(), Change]], { path: ':id' }), { enforce: true }, [Rows, Unused]);

describe.each(PLATFORMS)('on %s', (platform) => {
  it.each([
    [1, { high: 6 }, [{ high: 6 }]],
    [1, { high: 4 }, { statusCode: 400, error: 'Bad Request' }],
    [1, { limit: null }, { statusCode: 403, error: 'Forbidden' }],
    [2, { limit: null }, { statusCode: 404, error: 'Not Found' }],
    [1, { code: 'a' }, { statusCode: 409, error: 'Conflict' }],
    [1, { even: 1 }, { statusCode: 422, error: 'Unprocessable Entity' }],
  ])('answers the row %i and %j', async (id, body, answer) => {
    expect(
      await post(`${await startApp(platform, metadata())}/${id}`, body, { headers: { taken: 'a' } }),
    ).toMatchObject(answer);
  });
});

it('lists the statuses that the class declares, and that null removes a key', async () => {
  const app = await createApp('Express', rootOf(controllerOf([[Body(), Change]], { path: ':id' })));
  const { paths, components } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  expect(Object.keys(paths['/{id}'].post.responses)).toEqual(['201', '400', '403', '404', '409', '422']);
  expect(components.schemas.Change.properties.labels.additionalProperties).toEqual({ type: 'string', nullable: true });
});

it('guards a property of a gradual class, with the record that perRequest gives', async () => {
  @Dto({ gradual: true })
  class User {
    @IsString() name!: string;
    @Param('user_role') @AllowIf(() => false) role!: string;
  }
  const root = rootOf(controllerOf([[Body(), User]]), { perRequest: () => ({ current: { role: 'clerk' } }) });
  const url = await startApp('Express', root, (app) => app.useGlobalPipes(new ValidationPipe()));
  expect(await post(url, { name: 'a', user_role: 'admin' })).toMatchObject({ statusCode: 403 });
  expect(await post(url, { name: 'a', role: 'admin' })).toEqual([{ name: 'a', role: 'clerk' }]);
});

describe('a guarded property within one that is left to the pipe', () => {
  class Account {
    @Param() @AllowIf(() => false) role: string = 'clerk';
  }
  class User {
    @ValidateNested() @Type(() => Account) account!: Account;
  }

  it('is an error beside a current record, since it could be lost', async () => {
    const ask = async (current) => {
      const root = rootOf(controllerOf([[Body(), User]]), { perRequest: () => ({ current }) });
      return post(await startApp('Express', root, (app) => app.useGlobalPipes(new ValidationPipe())), { account: {} });
    };
    expect(await ask(undefined)).toEqual([{ account: { role: 'clerk' } }]);
    expect(await ask({ account: { role: 'boss' } })).toMatchObject({ statusCode: 500 });
  });

  it('has its 403 in the document', async () => {
    const app = await createApp('Express', rootOf(controllerOf([[Body(), User]])));
    const { paths } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
    expect(Object.keys(paths['/'].post.responses)).toEqual(['201', '400', '403']);
  });
});
