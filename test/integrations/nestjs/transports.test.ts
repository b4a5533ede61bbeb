import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Controller, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AbstractGraphQLDriver, Args, Field, GraphQLModule, InputType, Int, Query, Resolver } from '@nestjs/graphql';
import { ClientProxyFactory, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { Constraint, Param, range } from 'param-mapper';
import { Mapped, ParamMapperModule } from 'param-mapper/nestjs';
import { firstValueFrom } from 'rxjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { sendJson } from '../../support/servers.js';
import { answer, startApp } from './app.js';

@Injectable()
class Owners {
  input = 'integer';
  load(id) {
    return `owner ${id}`;
  }
}

@InputType()
class Small {
  @Field(() => Int) @Param({ type: 'integer' }) @Constraint(range(1, 9)) n!: number;
  @Field(() => Int) @Param({ handler: Owners }) owner!: string;
}
const GOOD = { n: 2, owner: 7 };
const BAD = { n: 99, owner: 7 };
const MAPPED = { n: 2, owner: 'owner 7' };
const ISSUES = [{ param: 'n', code: 'range' }];

describe.each([
  ['with', () => [ParamMapperModule.forRoot()]],
  ['without', () => []],
])('%s the module', (_, imports) => {
  it("maps a microservice's payload, and refuses with an RpcException", async () => {
    @Controller()
    class Messages {
      @MessagePattern('payload') payload(@Payload() small: Small) {
        return small;
      }
      @MessagePattern('bare') bare(small: Small) {
        return small;
      }
      @MessagePattern('mapped') mapped(@Mapped() small: Small) {
        return small;
      }
    }
    @Module({ imports: imports(), controllers: [Messages], providers: [Owners] })
    class Root {}
    const service = await NestFactory.createMicroservice(Root, {
      transport: Transport.TCP,
      options: { host: '127.0.0.1', port: 0 },
      logger: false,
    });
    await service.listen();
    const client = ClientProxyFactory.create({
      transport: Transport.TCP,
      options: { host: '127.0.0.1', port: service.unwrap().address().port },
    });
    onTestFinished(async () => (await client.close(), service.close()));
    for (const pattern of ['payload', 'bare', 'mapped']) {
      expect(await firstValueFrom(client.send(pattern, { ...GOOD, admin: true }))).toEqual(MAPPED);
      await expect(firstValueFrom(client.send(pattern, BAD))).rejects.toMatchObject({
        status: 'error',
        issues: ISSUES,
      });
    }
  });

  it("maps a gateway's message, and refuses with a WsException", async () => {
    @WebSocketGateway()
    class Gateway {
      handleConnection(client) {
        // Nest emits an exception on the socket, and with plain WebSockets it is the app's to send.
        client.on('exception', (data) => client.send(JSON.stringify({ event: 'exception', data })));
      }
      @SubscribeMessage('small') take(@MessageBody() small: Small) {
        return { event: 'got', data: small };
      }
    }
    const url = await startApp('Express', { imports: imports(), providers: [Gateway, Owners] }, (app) =>
      app.useWebSocketAdapter(new WsAdapter(app)),
    );
    const socket = new WebSocket(url.replace('http', 'ws'));
    await once(socket, 'open');
    const ask = async (data) => {
      socket.send(JSON.stringify({ event: 'small', data }));
      return JSON.parse((await once(socket, 'message'))[0]);
    };
    expect(await ask({ ...GOOD, admin: true })).toEqual({ event: 'got', data: MAPPED });
    expect(await ask(BAD)).toMatchObject({ event: 'exception', data: { issues: ISSUES } });
    socket.close();
  });

  it("maps a resolver's arguments, and refuses with a GraphQL error", async () => {
    const { graphql } = createRequire(import.meta.url)('graphql');
    class Driver extends AbstractGraphQLDriver {
      async start({ schema }) {
        this.httpAdapterHost.httpAdapter.post('/graphql', async (req, res) =>
          res.json(await graphql({ schema, source: req.body.query, contextValue: { req } })),
        );
      }
      async stop() {}
    }
    @Resolver()
    class Smalls {
      @Query(() => String) take(@Args('small', { nullable: true }) small: Small) {
        return JSON.stringify(small ?? 'none');
      }
    }
    const url = await startApp('Express', {
      imports: [...imports(), GraphQLModule.forRoot({ driver: Driver, autoSchemaFile: true })],
      providers: [Smalls, Owners],
    });
    const ask = async (query) => (await answer(sendJson(`${url}/graphql`, { query }))).body;
    expect(await ask('{ a: take(small: { n: 2, owner: 7 }) b: take }')).toEqual({
      data: { a: JSON.stringify(MAPPED), b: '"none"' },
    });
    expect((await ask('{ take(small: { n: 99, owner: 7 }) }')).errors).toMatchObject([
      { extensions: { code: 'BAD_USER_INPUT', issues: ISSUES } },
    ]);
  });
});
