// Requests a second through a real NestJS app on loopback. Each variant is a process of its own, and they take turns.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { ourClassMaker, validatorClassMaker } from './contenders.js';
import { median, rounded, ROUNDS } from './timing.js';
import { MEMBER, member } from './workloads.js';

async function serve(variant) {
  const { Body, Controller, Module, Post, ValidationPipe } = await import('@nestjs/common');
  const { NestFactory } = await import('@nestjs/core');
  const { Dto, Param } = await import('param-mapper');
  const { Mapped } = await import('param-mapper/nestjs');
  class Members {
    join({ age }) {
      return { age };
    }
  }
  const Class =
    variant === 'none' ? Object : (await (variant === '@Mapped' ? ourClassMaker() : validatorClassMaker()))(MEMBER);
  if (variant === 'gradual') {
    Dto({ gradual: true })(Class);
    Param({ type: 'integer' })(Class.prototype, 'age');
  }
  Reflect.defineMetadata('design:paramtypes', [Class], Members.prototype, 'join');
  (variant === '@Mapped' ? Mapped() : Body())(Members.prototype, 'join', 0);
  Post()(Members.prototype, 'join', Object.getOwnPropertyDescriptor(Members.prototype, 'join'));
  Controller()(Members);
  class App {}
  Module({ controllers: [Members] })(App);
  const app = await NestFactory.create(App, { logger: false });
  if (['ValidationPipe', 'gradual'].includes(variant))
    app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true }));
  await app.listen(0, '127.0.0.1');
  process.send(app.getHttpServer().address().port);
  process.on('disconnect', () => process.exit());
}

const BODY = JSON.stringify(member(1));
const REQUEST = `POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: ${BODY.length}\r\n\r\n${BODY}`;

/** Turns are short, so that all variants meet the same noise. */
const TURN = 100;

/** Keeps sixteen connections busy for one turn. Bare sockets leave the second core to the server. */
async function load(port, age) {
  const end = performance.now() + TURN;
  let answered = 0;
  const keepBusy = async () => {
    const socket = connect(port, '127.0.0.1').setEncoding('utf8');
    socket.write(REQUEST);
    for await (const response of socket) {
      assert.ok(response.startsWith('HTTP/1.1 201') && response.endsWith(JSON.stringify({ age })), response);
      if (performance.now() > end) break;
      answered++;
      socket.write(REQUEST);
    }
  };
  await Promise.all(Array.from({ length: 16 }, keepBusy));
  return (answered * 1000) / TURN;
}

if (process.argv[2]) {
  await serve(process.argv[2]);
} else {
  const servers = [];
  for (const variant of ['none', '@Mapped', 'ValidationPipe', 'gradual']) {
    const child = fork(import.meta.filename, [variant]);
    servers.push({ variant, child, port: (await once(child, 'message'))[0], rates: [] });
  }
  for (let round = -25; round < ROUNDS * 25; round++) {
    for (const { variant, port, rates } of servers) {
      const rate = await load(port, variant === 'none' ? '21' : 21);
      if (round >= 0) rates.push(rate);
    }
  }
  const share = (rates) => rounded(median(rates.map((rate, round) => rate / servers[0].rates[round])));
  console.table(
    Object.fromEntries(
      servers.map(({ variant, rates }) => [
        variant,
        { 'requests a second': median(rates), 'share of none': share(rates) },
      ]),
    ),
  );
  for (const { child } of servers) child.disconnect();
}
