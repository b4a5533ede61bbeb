import * as nest from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { MessagePattern } from '@nestjs/microservices';
import { ApiProperty } from '@nestjs/swagger';
import { SubscribeMessage } from '@nestjs/websockets';
import { IsString } from 'class-validator';
import { Dto, Param } from 'param-mapper';
import { Mapped, MapperPipe, ParamMapperModule } from 'param-mapper/nestjs';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { holding } from '../../support/outcome.js';
import { controllerOf, createApp, listening, rootOf } from './app.js';

const { Body, Headers, Query, UsePipes, ValidationPipe } = nest;

async function warningsOf(metadata, pipes = []) {
  const { warnings, options } = listening();
  await (await createApp('Express', metadata, options)).useGlobalPipes(...pipes).init();
  return warnings;
}

const Ours = holding(String);
class Bare {
  x!: string;
}
class Validated {
  @IsString() x!: string;
}
class Holder {
  @ApiProperty({ type: Ours }) ours;
}
class Heir extends Validated {}
class FromZod {
  static schema = z.object({});
}
const own = { transform: (it) => it };

describe('an argument that nothing checks', () => {
  it.each([
    ['a list', Body(), Array, /not known at run time/],
    ['an interface', Query(), Object, /not known at run time/],
    ['no metadata', Body('order'), undefined, /not known at run time/],
    ['all headers', Headers(), Validated, /no pipe on headers/],
    ['a decorator that asks for mapping', nest.createParamDecorator(() => [])(MapperPipe), Array, /not known/],
    ['a subclass that only sets options', Body(class extends ValidationPipe {}), Array, /not known/],
    ['a class with no rules', Body(), Bare, /Bare has no rules/],
    ['a class that only holds one of ours', Body(), Holder, /Holder has no rules/],
    ['only pipes that go by the type', Body(ValidationPipe, new ValidationPipe(), MapperPipe), Array, /not known/],
  ])('gets one warning, or stops the app under enforce: %s', async (_, decorator, type, why) => {
    const controller = controllerOf([
      [Body(), Ours],
      [decorator, type],
    ]);
    const warnings = await warningsOf(rootOf(controller), [new ValidationPipe()]);
    expect(warnings).toEqual([expect.stringMatching(/^Route\.take takes argument 2 unchecked/)]);
    expect(warnings[0]).toMatch(why);
    await expect(warningsOf(rootOf(controller, { enforce: true }))).rejects.toThrow(warnings[0]);
  });

  it('is found in a message handler with no decorator', async () => {
    @nest.Controller()
    class Messages {
      @MessagePattern('a') take(data: object) {
        return data;
      }
      notHandler(data: object) {
        return data;
      }
    }
    expect(await warningsOf(rootOf(Messages))).toEqual([expect.stringMatching(/^Messages\.take takes argument 1/)]);
  });

  it('is found in a gateway that a factory makes', async () => {
    class Gateway {
      @SubscribeMessage('a') take(_client, data: object) {
        return data;
      }
    }
    const metadata = {
      imports: [ParamMapperModule.forRoot()],
      providers: [{ provide: 'G', useFactory: () => new Gateway() }],
    };
    expect(await warningsOf(metadata)).toEqual([expect.stringMatching(/^Gateway\.take takes argument 2/)]);
  });

  it.each([
    ['our class', Body(), Ours],
    ['a class that @Mapped names', Mapped([Ours]), Array],
    ["class-validator's rules, inherited", Body(), Heir],
    ['a class with a schema', Body(), FromZod],
    ['a pipe of its own', Body(own), Object],
    ['a pipe on its method', Body(), Object, [UsePipes(own)]],
    ['a pipe that is told a class', Body(new ValidationPipe({ expectedType: Validated })), Object],
    ['one value', Query('page'), Number],
    ['one route param', nest.Param('id'), Object],
    ['the request', nest.Req(), Object],
    ['an upload', nest.UploadedFile(), Object],
    ["a decorator of the app's", nest.createParamDecorator(() => ({}))(), Object],
  ])('is not one with %s', async (_, decorator, type, onMethod = []) => {
    expect(await warningsOf(rootOf(controllerOf([[decorator, type]], { onMethod }), { enforce: true }))).toEqual([]);
  });
});

describe('a gradual class', () => {
  @Dto({ gradual: true })
  class Ticket {
    @Param() title!: string;
    @IsString() note!: string;
  }
  const controller = (...pipes) => controllerOf([[Body(...pipes), Ticket]]);

  it.each([[[]], [[own]]])('gets a warning where it has no ValidationPipe', async (pipes) => {
    expect(await warningsOf(rootOf(controller()), pipes)).toEqual([
      expect.stringMatching(/^Route\.take takes Ticket, which is gradual.* the whole class, with note\./),
    ]);
  });

  it('gets none where it has one, however that was set', async () => {
    const provided = [{ provide: APP_PIPE, useClass: ValidationPipe }];
    expect(await warningsOf(rootOf(controller()), [new ValidationPipe()])).toEqual([]);
    expect(await warningsOf(rootOf(controller(ValidationPipe)))).toEqual([]);
    expect(await warningsOf(rootOf(controller(), {}, provided))).toEqual([]);
    const made = [{ provide: APP_PIPE, scope: nest.Scope.REQUEST, useFactory: () => new ValidationPipe() }];
    expect(await warningsOf(rootOf(controller(), {}, made))).toEqual([]);
  });
});

it('refuses an enforce that is not true or false', async () => {
  const imports = [ParamMapperModule.forRoot({ enforce: 'false' })];
  await expect(createApp('Express', { imports })).rejects.toThrow(/enforce that is not true or false/);
});
