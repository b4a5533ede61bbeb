import { setTimeout as sleep } from 'node:timers/promises';
import { checkRequest, Constraint, Param } from 'param-mapper';
import { describe, expect, it, vi } from 'vitest';
import { holding, outcome } from '../support/outcome.js';

const listOf = (handler) => holding([Object], { handler });
const ids = (count) => ({ x: Array.from({ length: count }, (_, id) => String(id)) });
const echoMany = () => vi.fn(async (keys) => new Map(keys.filter((id) => id !== '9').map((id) => [id, { id }])));

it('asks loadMany once for the distinct ids at any depth, and names the one that it lacks', async () => {
  const handler = { loadMany: echoMany() };
  class Part {
    @Param({ handler }) item;
    @Param({ type: [() => Part], optional: true }) parts?: Part[];
  }
  expect(await outcome(Part, { item: '1', parts: [{ item: '2', parts: [{ item: '9' }, { item: '1' }] }] })).toEqual([
    'parts[0].parts[0].item:not_found',
  ]);
  expect(handler.loadMany.mock.calls.map(([keys]) => keys)).toEqual([['1', '2', '9']]);
});

it('makes one batch of the ids that waited for siblings with equal values', async () => {
  const handler = { needs: ['depot'], loadMany: echoMany() };
  class Line {
    @Param({ handler: (ms) => sleep(+ms, +ms < 20 ? 'north' : 'south') }) depot;
    @Param({ handler }) item;
  }
  await checkRequest(holding([Line]), {
    x: [
      { depot: '1', item: 'a' },
      { depot: '10', item: 'b' },
      { depot: '20', item: 'a' },
    ],
  });
  expect(handler.loadMany.mock.calls.map(([keys, ctx]) => [keys, ctx.values.depot])).toEqual([
    [['a', 'b'], 'north'],
    [['a'], 'south'],
  ]);
});

describe('each id', () => {
  it('is loaded once a request, and again by the next', async () => {
    const load = vi.fn(async (id) => ({ id }));
    const Holder = listOf(load);
    const { x } = await outcome(Holder, 'x=1&x=2&x=1');
    expect(x[0]).toBe(x[2]);
    await outcome(Holder, 'x=1');
    expect(load.mock.calls.map(([id]) => id)).toEqual(['1', '2', '1']);
  });

  it('is loaded again where the handler would see something else', async () => {
    const load = vi.fn(async (id, ctx) => (await sleep(1), `${id} ${ctx.raw('unit')} ${ctx.args}`));
    const named = (id, { name }) => id + name;
    class Line {
      @Param({ handler: load }) a;
      @Param({ handler: load, args: 'b', optional: true }) b;
      @Param({ handler: named, optional: true }) c;
      @Param({ handler: named, optional: true }) d;
    }
    const x = [
      { a: '1', b: '1', c: '1', d: '1', unit: 'kg' },
      { a: '1', unit: 'lb' },
      { a: '1', unit: 'lb' },
      { a: '1', unit: 'kg' },
    ];
    expect(await outcome(holding([Line]), { x })).toEqual({
      x: [
        { a: '1 kg undefined', b: '1 kg b', c: '1c', d: '1d' },
        { a: '1 lb undefined' },
        { a: '1 lb undefined' },
        { a: '1 kg undefined' },
      ],
    });
    expect(load).toHaveBeenCalledTimes(3);
  });
});

it.each([
  ['loads', (work) => listOf(work)],
  ['constraints', (work) => holding([String], {}, work)],
])('runs %s side by side, 16 at most', async (_, make) => {
  let [running, most] = [0, 0];
  const work = async () => {
    most = Math.max(most, ++running);
    await sleep(1);
    return running-- > 0;
  };
  expect((await outcome(make(work), ids(100))).x).toHaveLength(100);
  expect(most).toBe(16);
});

it('starts a batch without waiting for a slow load beside it', async () => {
  let release;
  const blocked = new Promise((resolve) => (release = resolve));
  class Pair {
    @Param({ handler: () => blocked }) a;
    @Param({ handler: { loadMany: ([id]) => (release('a'), new Map([[id, 'b']])) } }) b;
  }
  expect(await outcome(Pair, 'a=1&b=1')).toEqual({ a: 'a', b: 'b' });
});

// Vitest fails the run on any unhandled rejection.
describe('when it goes wrong', () => {
  const fault = new Error('connection lost');

  it("passes the application's exception through, and starts no further load", async () => {
    const load = vi.fn(async (id) => {
      await sleep(id === '0' ? 0 : 15);
      if (id === '0' || id === '5') throw fault;
      return id;
    });
    await expect(checkRequest(listOf(load), ids(100))).rejects.toBe(fault);
    await sleep(40);
    expect(load).toHaveBeenCalledTimes(16);
  });

  it('does the same when a load throws at once, while others are under way', async () => {
    const next = vi.fn(() => true);
    class Three {
      @Param({ handler: () => sleep(2, 'a') }) @Constraint(next) a;
      @Param({ handler: () => sleep(2).then(() => Promise.reject(new Error('late'))) }) b;
      @Param({
        handler: () => {
          throw fault;
        },
      })
      c;
    }
    await expect(checkRequest(Three, 'a=1&b=1&c=1')).rejects.toBe(fault);
    await sleep(20);
    expect(next).not.toHaveBeenCalled();
  });

  it('ends an aborted call at once, with the reason', async () => {
    const controller = new AbortController();
    const load = vi.fn((id) => (id === '0' ? new Promise(() => {}) : sleep(5, id)));
    const call = checkRequest(listOf(load), ids(100), { signal: controller.signal });
    controller.abort(fault);
    await expect(call).rejects.toBe(fault);
    await sleep(20);
    expect(load).toHaveBeenCalledTimes(16);
    await expect(checkRequest(holding(String), 'x=1', { signal: controller.signal })).rejects.toBe(fault);
  });

  it('starts no load after one of them has aborted the call', async () => {
    const controller = new AbortController();
    const load = vi.fn(async () => controller.abort(fault));
    await expect(checkRequest(listOf(load), ids(3), { signal: controller.signal })).rejects.toBe(fault);
    expect(load).toHaveBeenCalledTimes(1);
  });
});

it.each([['x=9999999999'], [{ x: '2147483648' }], [{ x: 2147483648 }]])('keeps %j out of an int32', async (sent) => {
  expect(await outcome(holding('int32'), sent)).toEqual(['x:type']);
});

it('takes no promises from loadMany in place of rows', async () => {
  const handler = { loadMany: (ids) => new Map(ids.map((id) => [id, Promise.resolve(null)])) };
  await expect(outcome(holding(undefined, { handler }), 'x=1')).rejects.toThrow(/promises in place of values/);
});

it('takes any keys in an id that is JSON', async () => {
  const handler = { input: 'json', key: 'id', loadMany: () => [] };
  expect(await outcome(holding(undefined, { handler }), { x: { constructor: 1, toString: 1 } })).toEqual([
    'x:not_found',
  ]);
});
