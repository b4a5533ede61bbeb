import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { mapOf, Param } from 'param-mapper';
import { Mapped } from 'param-mapper/nestjs';
import { describe, expect, it } from 'vitest';
import { holding } from '../../support/outcome.js';
import { sendJson } from '../../support/servers.js';
import { answer, controllerOf, PLATFORMS, startApp } from './app.js';

@Injectable()
class Stock {
  has = (id) => id < 10;
}

@Injectable()
class ProductHandler {
  readonly input = 'integer';

  constructor(private readonly stock: Stock) {}

  async load(id) {
    await setTimeout(5);
    return this.stock.has(id) ? `product ${id}` : null;
  }
}

class ProductRoute {
  @Param({ handler: ProductHandler, from: 'route' }) product!: string;
}

describe.each(PLATFORMS)('on %s', (platform) => {
  const start = (Body, answer?) => {
    const args = [ProductRoute, Body].map((type) => [Mapped(), type]);
    const controller = controllerOf(args, { path: ':product', answer });
    return startApp(platform, { controllers: [controller], providers: [Stock, ProductHandler] });
  };

  it("answers with the first argument's refusal, though it comes last", async () => {
    const url = await start(holding(Number));
    expect((await sendJson(`${url}/99`, { x: 'a' })).status).toBe(404);
    expect((await sendJson(`${url}/1`, { x: 'a' })).status).toBe(400);
  });

  it("loads a map's keys with an injected handler", async () => {
    const url = await start(holding(mapOf(ProductHandler, 'integer')), (_, { x }) => [...x]);
    expect((await answer(sendJson(`${url}/1`, { x: { 3: 2 } }))).body).toEqual([['product 3', 2]]);
    expect((await answer(sendJson(`${url}/1`, { x: { 30: 2 } }))).body.message).toEqual(['x[30] was not found.']);
  });
});
