import { createMapper, DefinitionError, Param, Params, RequestError } from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { holding, outcome } from '../support/outcome.js';
import { formDataOf } from '../support/servers.js';

class Search {
  @Param() q!: string;
  @Param({ type: [Number] }) ids!: number[];
}
const query = 'q=red+caf%C3%A9&ids=1&ids=2';
const data = { q: 'red café', ids: [1, 2] };

it.each([
  ['a query string', query],
  ['one with its ?', `?&${query}&&flag`],
  ['a URL', new URL(`http://localhost/a?${query}#q=1`)],
  ['URLSearchParams', new URLSearchParams(query)],
  ['FormData', formDataOf(new URLSearchParams(query))],
  ['a Map', new Map(Object.entries({ ...data, none: undefined }))],
  ['an object', data],
  ['one with no prototype', Object.assign(Object.create(null), data)],
  ['an instance', Object.assign(new Search(), data)],
  ['Params', new Params(query)],
  ['a CGI-style object', { param: (name) => (name ? data[name] : Object.keys(data)) }],
  ['one with multi_param', { param: () => Object.keys(data), multi_param: (name) => [data[name]].flat() }],
  [
    'data that looks like a request',
    {
      ...data,
      headers: {},
      method: 'GET',
      url: '/?q=no',
      query: { q: 'no' },
      body: { q: 'no' },
      params: {},
      param: 'a',
      get: 'a',
      raw: {},
      req: {},
    },
  ],
  ['a Fetch request', new Request(`http://localhost/?${query}`)],
])('reads %s', async (_, source) => expect(await outcome(Search, source)).toEqual(data));

it.each([
  [undefined, 'x:required'],
  [null, 'x:required'],
  [[], ':type'],
  [5, ':type'],
  [true, ':type'],
  [new Date(), ':type'],
  [new Set(), ':type'],
])('given %o, has the issue %s', async (source, issue) =>
  expect(await outcome(holding(String), source)).toEqual([issue]),
);

it.each([
  ['x=100%', { x: '100%' }],
  ['x=%zz%41', { x: '%zzA' }],
  ['x=a=b', { x: 'a=b' }],
  ['x=%2B+', { x: '+ ' }],
  ['%78=a', { x: 'a' }],
  ['x=%EF%BF%BD', { x: '\ufffd' }],
  [`x=${'a+'.repeat(30)}`, { x: 'a '.repeat(30) }],
  ['x=caf%E9', ['x:malformed']],
  ['x=a&y=%E9', { x: 'a' }],
  ['x=a&%E9=b', [':malformed']],
  ['x', ['x:required']],
])('reads the query %s', async (source, expected) => expect(await outcome(holding(String), source)).toEqual(expected));

describe('Params', () => {
  it('gets, sets and lists in order', () => {
    const params = new Params('b=1&a=2&b=3');
    const object = {};
    expect([
      params.param(),
      params.param('b'),
      params.multiParam('b'),
      params.param('c'),
      params.multiParam('c'),
    ]).toEqual([['b', 'a'], '1', ['1', '3'], undefined, []]);
    params.param('b', 0, 'c', object).param({ d: [4, 5], __proto__: null });
    expect([params.param(), params.param('b'), params.multiParam('d')]).toEqual([['b', 'a', 'c', 'd'], 0, [4, 5]]);
    expect(params.param('c')).toBe(object);
    expect(() => params.param('a', 1, 'b')).toThrow(/odd number: 3/);
    expect(params.param('a')).toBe('2');
  });

  it('deletes, clears and clones', () => {
    const params = new Params({ a: [1, 2], b: 2 });
    const copy = params.clone();
    expect([params.delete('a').param(), params.clear().param(), copy.multiParam('a'), new Params().param()]).toEqual([
      ['b'],
      [],
      [1, 2],
      [],
    ]);
  });

  it('refuses bad bytes, and a request', () => {
    expect(() => new Params('a=%FF')).toThrow(RequestError);
    expect(() => new Params(new Request('http://localhost/'))).toThrow(DefinitionError);
  });
});

describe('limits', () => {
  class Tree {
    @Param({ type: () => Tree, optional: true }) next;
    @Param({ type: [() => Tree], optional: true }) all;
    @Param({ type: [Number], optional: true }) x;
  }
  const limited = async (limits, source) => {
    const { issues, status, unknown, submitted } = await createMapper({ limits }).checkRequest(Tree, source);
    expect([unknown, submitted]).toEqual([expect.any(Array), expect.any(Object)]);
    return issues.map(({ param, code, details }) => `${param}:${details.limit ?? code}:${status}`).join(' ');
  };
  const cyclic = {};
  cyclic.all = [cyclic, cyclic];

  it.each([
    [{ params: 3 }, 'a=1&b=1&c=1', ''],
    [{ params: 3 }, 'a=1&b=1&c=1&d=1', ':params:413'],
    [{ params: 3 }, 'a[]=1&b=1&c=1&d=1', ':params:413'],
    [{ params: 3 }, { a: 1, b: 1, c: 1 }, ''],
    [{ params: 3 }, { a: 1, b: 1, c: 1, d: 1 }, ':params:413'],
    [{ params: 3 }, { x: [1, 2, 3] }, ''],
    [{ params: 3 }, { x: [1, 2, 3, 4] }, ':params:413'],
    [{ params: 3 }, { x: ['', '', ''] }, ''],
    [{ depth: 2 }, 'next.next.x=1', ''],
    [{ depth: 2 }, 'next.next.x[]=1', ''],
    [{ depth: 2 }, 'next.next.next.x=1', ':depth:413'],
    [{ depth: 2 }, { next: { next: { x: 1 } } }, ''],
    [{ depth: 2 }, { next: { next: { next: {} } } }, ':depth:413'],
    [{ depth: 2 }, { all: [{ next: {} }] }, ':depth:413'],
    [{}, cyclic, ':depth:413'],
    [{ items: 2 }, 'x=1&x=2', ''],
    [{ items: 2 }, 'x=1&x=2&x=3', 'x:items:413'],
    [{}, { all: new Array(2 ** 31) }, 'all:items:413'],
    [{ items: Infinity }, 'x[4000000000]=1', ''],
    [{ issues: 2 }, 'x=a&x=b', 'x[0]:type:400 x[1]:type:400'],
    [{ issues: 2 }, 'x=a&x=b&x=c&x=d', 'x[0]:type:400 x[1]:type:400 :issues:400'],
  ])('case %#: %o', async (limits, source, expected) => expect(await limited(limits, source)).toBe(expected));

  it('name themselves in the details alone', async () =>
    expect((await createMapper({ limits: { items: 1 } }).checkRequest(Tree, 'x=1&x=2')).issues[0]).toMatchObject({
      code: 'limit',
      message: 'x has more than 1 item.',
      details: { limit: 'items', max: 1 },
    }));
});
