// Which part of a request `strict: 'json'` reads, and in which media type.
import express from 'express';
import { checkRequest, createMapper, Dto, intersectionOf, Param, unionOf } from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { FORM, holding, multipart, outcome, post, sending } from '../support/outcome.js';
import { sendJson, serve } from '../support/servers.js';

const EXACT = { strict: 'json' };
const Count = holding('integer', { optional: true });

describe('each property is read from one part', () => {
  it.each([
    ['POST', { x: 1 }, { x: 1 }],
    ['PUT', {}, {}],
    ['PATCH', undefined, {}],
    ['DELETE', { x: 1 }, { x: 2 }],
    ['GET', undefined, { x: 2 }],
  ])('for %s with the body %j', async (method, body, expected) => {
    expect(await outcome(Count, sending(body, '?x=2', method), EXACT)).toStrictEqual(expected);
  });

  it('which is the route if that has the name, or where it is pinned', async () => {
    class Move {
      @Param() id!: number;
      @Param({ from: 'query' }) dry!: boolean;
      @Param({ from: 'body' }) to!: number;
    }
    const options = { ...EXACT, route: { id: '1' } };
    for (const method of ['POST', 'DELETE'])
      expect(await outcome(Move, sending({ id: 9, to: 2, dry: false }, '?dry=true&to=9', method), options)).toEqual({
        id: 1,
        dry: true,
        to: 2,
      });
    const request = sending({ id: 9, to: 2, dry: false }, '?dry=true&to=9');
    expect(await outcome(Move, request, { ...options, unknown: 'reject' })).toEqual([
      'dry:unknown',
      'id:unknown',
      'to:unknown',
    ]);
  });

  it('and a name in the other part is unknown', async () => {
    expect(await outcome(Count, sending({}, '?x=2'), { ...EXACT, unknown: 'reject' })).toEqual(['x:unknown']);
  });

  it('and text is read as under strict: true', async () => {
    const get = (query) => outcome(Count, sending(undefined, query, 'GET'), EXACT);
    expect([await get('?x='), await get('?x=07'), await outcome(Count, 'x=7', EXACT)]).toStrictEqual([
      {},
      ['x:type'],
      { x: 7 },
    ]);
    expect(await outcome(holding(String), 'x=a%00', EXACT)).toEqual(['x:type']);
  });

  it("and a body's types hold beside a route", async () => {
    expect(await outcome(Count, sending({ x: '7' }), { ...EXACT, route: { id: '1' } })).toEqual(['x:type']);
  });
});

describe('the body', () => {
  const withFile = ['name="x"; filename="a"', 'bytes'];

  it.each([
    ['a form', () => post('x=1', FORM)],
    ['multipart', () => multipart(['name="x"', '1'])],
    ['text', () => post('{"x":1}', 'text/plain')],
    ['of no type', () => post(new TextEncoder().encode('{"x":1}'))],
  ])('is not %s', async (_, request) => {
    const { status, issues } = await checkRequest(Count, request(), EXACT);
    expect([status, issues[0].message]).toEqual([415, 'The request must have a body of the type application/json.']);
  });

  it('may be multipart if the class has a file, with an object as JSON text', async () => {
    class Upload {
      @Param({ type: File }) x;
      @Param({ type: Count }) meta;
    }
    expect(await outcome(Upload, multipart(withFile, ['name="meta"', '{"x":1}']), EXACT)).toMatchObject({
      meta: { x: 1 },
    });
    expect(await outcome(Upload, multipart(withFile, ['name="meta"', '{"x":"1"}']), EXACT)).toEqual(['meta.x:type']);
    expect((await checkRequest(Upload, post('x=1', FORM), EXACT)).status).toBe(415);
  });

  it.each([[null], [[]], ['x=1'], [5]])('is not %j', async (body) => {
    expect(await outcome(Count, sending(body), EXACT)).toEqual([':type']);
  });

  it('may be a list, where one is mapped', async () => {
    expect(await outcome([Count], sending([{ x: 1 }, { x: '1' }]), EXACT)).toEqual(['[1].x:type']);
    expect(await outcome([Count], sending({ 0: { x: 1 } }), EXACT)).toEqual([':type']);
  });

  it("is held to the same behind Express's parsers", async () => {
    const url = await serve(
      express().use(express.json(), express.urlencoded(), async (request, response) =>
        response.json(await outcome(Count, request, EXACT)),
      ),
    );
    const answers = [
      sendJson(`${url}?x=2`, {}),
      sendJson(url, { x: '1' }),
      fetch(url, { method: 'POST', body: new URLSearchParams('x=1') }),
      fetch(url, { method: 'POST' }),
    ];
    expect(await Promise.all(answers.map(async (it) => (await it).json()))).toEqual([
      {},
      ['x:type'],
      [':malformed'],
      {},
    ]);
  });
});

describe("a class's own strict", () => {
  @Dto({ strict: 'json' })
  class Exact {
    @Param({ type: Count }) x;
  }
  @Dto({ strict: false })
  class Loose extends Count {}

  it('reaches the classes within it, and the request as a whole', async () => {
    expect(await outcome(Exact, { x: { x: '1' } })).toEqual(['x.x:type']);
    for (const target of [Exact, [Exact], unionOf('kind', { a: Exact }), intersectionOf(Exact)])
      expect((await checkRequest(target, post('x[x]=1', FORM))).status).toBe(415);
  });

  it('holds within a class that is not strict', async () => {
    expect(await outcome(holding(Exact), { x: { x: { x: '1' } } })).toEqual(['x.x.x:type']);
    expect(await outcome(holding(Exact), 'x[x][x]=1')).toEqual({ x: { x: { x: 1 } } });
    expect(await outcome(holding(Exact), 'x[x][x]=01')).toEqual(['x.x.x:type']);
  });

  it("beats the mapper's, and yields to the call's", async () => {
    const { checkRequest: check } = createMapper(EXACT);
    expect(await outcome(Loose, post('x=01', FORM), {}, check)).toEqual({ x: 1 });
    expect(await outcome(holding(Loose), { x: { x: '01' } }, {}, check)).toEqual({ x: { x: 1 } });
    expect(await outcome(Loose, { x: '1' }, EXACT)).toEqual(['x:type']);
    expect(await outcome(Exact, { x: { x: '1' } }, { strict: false })).toEqual({ x: { x: 1 } });
  });

  it('is not misspelt', async () => {
    expect(() => Dto({ strict: 'JSON' })).toThrow(/unknown "strict" value/);
    await expect(checkRequest(Count, {}, { strict: 'exact' })).rejects.toThrow(/unknown "strict" value/);
  });
});

describe('a class that is pinned as a whole', () => {
  @Dto({ from: 'body' })
  class Line {
    @Param({ type: Number, optional: true }) x;
    @Param({ type: Number, optional: true, from: 'route' }) id;
  }
  @Dto({ from: 'body' })
  class Order {
    @Param({ type: [Line] }) lines;
  }
  const route = { id: '1', x: '3' };

  it('pins each property that is not pinned itself', async () => {
    expect(await outcome(Line, sending({}, '?x=2'), { route })).toEqual({ id: 1 });
    expect(await outcome(intersectionOf(Line), sending({}, '?x=2'), { route })).toEqual({ id: 1 });
  });

  it('may stand within what is read from the same part', async () => {
    expect(await outcome(Order, sending({ x: 5, lines: [{ x: 2 }] }), { route })).toEqual({ lines: [{ x: 2, id: 1 }] });
    expect(await outcome([Line], sending([{ x: 2 }]), { route })).toEqual({ 0: { x: 2, id: 1 } });
    await expect(checkRequest(holding(Line), {})).rejects.toThrow(
      /^Line is pinned to the body, but is nested in Holder\.x/,
    );
  });
});

it("a mapper's naming is for every class that has none of its own", async () => {
  @Dto({ naming: 'kebab-case' })
  class Own {
    @Param() flatNumber!: number;
  }
  class Address {
    @Param() postCode!: string;
    @Param({ type: Own }) ownPart;
  }
  const { checkRequest: check } = createMapper({ naming: 'snake_case' });
  expect(await outcome(holding(Address), { x: { post_code: '1', own_part: { 'flat-number': 2 } } }, {}, check)).toEqual(
    {
      x: { postCode: '1', ownPart: { flatNumber: 2 } },
    },
  );
  expect(() => createMapper({ naming: 'snake' })).toThrow(/unknown "naming" value/);
});
