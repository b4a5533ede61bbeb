import { checkRequest, Constraint, Dto, Filter, mapRequest, maxLength, minLength, Param } from 'param-mapper';
import { afterEach, describe, expect, it } from 'vitest';
import { holding, outcome } from '../support/outcome.js';

const Numbers = holding([Number]);
const Rows = holding([holding(Number)]);

it.each([
  'x=1&x=2&x=3',
  'x[]=1&x[]=2&x[]=3',
  'x%5B%5D=1&x=2&x[]=3',
  'x[10]=3&x[2]=2&x[0]=1',
  'x.0=1&x.1=2&x=3',
  'x[99999999999999999999]=3&x[5]=1&x[4294967296]=2',
  { x: [1, 2, 3] },
  { 'x[]': ['1', '2'], x: '3' },
  { x: { 21: '2', 100: '3', 0: '1' } },
  { x: Object.assign([], { 0: 1, 4: 2, 9: 3 }) },
  { x: { 0: 1 }, 'x[1]': 2, 'x.2': 3 },
])('reads the list %j', async (source) => expect(await outcome(Numbers, source)).toEqual({ x: [1, 2, 3] }));

it.each([
  [holding([String]), 'x=red', { x: ['red'] }],
  [Numbers, 'x=1&x=two', ['x[1]:type']],
  [Numbers, { x: { a: 1 } }, ['x:type']],
  [Numbers, { x: {} }, ['x:type']],
  [Numbers, 'x[01]=1', ['x:type']],
  [Numbers, 'x[0]=1&x[0]=2', ['x[0]:multiple']],
  [holding([[Number]]), 'x[0][]=1&x[0][]=2&x[1]=3', { x: [[1, 2], [3]] }],
  [holding([[Number]]), { x: [[1], [2, 'a']] }, ['x[1][1]:type']],
  [holding(String), 'x=a&x=b', ['x:multiple']],
  [holding(Boolean), 'x=false&x=true', ['x:multiple']],
  [holding(String), 'x=a&x=&x=a', { x: 'a' }],
  [holding(String), { x: ['a'] }, { x: 'a' }],
  [holding(String), { x: [] }, ['x:type']],
  [holding(String), 'x=a&x[b]=c', ['x:type']],
  [holding(String), { 'x[$ne]': '' }, ['x:type']],
  [holding(String), 'x=a&x=%FF', ['x:malformed']],
  [holding(holding(String)), { x: [{ x: 'a' }] }, ['x:type']],
  [holding(holding(String)), 'x[0][x]=a', ['x:type']],
  [holding(holding(String)), 'x=a&x[x]=b', ['x:type']],
  [holding(holding(String)), { x: new Date() }, ['x:type']],
  [holding(holding(String)), { x: 5 }, ['x:type']],
  [holding(holding(String)), 'x=%FF', ['x:malformed']],
  [Rows, 'x[0][x]=1&x[0][admin]=1&admin=1', { x: [{ x: 1 }] }],
  [Rows, { x: [{ x: 1 }, { x: 'many' }] }, ['x[1].x:type']],
  [Rows, 'x[][x]=1', ['x:ambiguous']],
  [Rows, { x: [{ x: 1 }, '', null, 5] }, ['x[2]:required', 'x[3]:type']],
  [holding(Rows), { x: { 'x[0].x': 1 } }, { x: { x: [{ x: 1 }] } }],
])('case %# maps %2$j', async (Class, source, expected) => expect(await outcome(Class, source)).toEqual(expected));

it("has positions in an issue's path, and the request's indexes in its param", async () => {
  class Order {
    @Param('items', { type: [holding(Number)] }) lines;
  }
  expect((await checkRequest(Order, 'items[3][x]=1&items[8][x]=a')).issues).toMatchObject([
    { path: ['lines', 1, 'x'], param: 'items[8].x' },
  ]);
});

it('maps classes that hold each other', async () => {
  class Folder {
    @Param({ type: [() => Entry] }) entries;
  }
  class Entry {
    @Param() name!: string;
    @Param({ type: () => Folder, optional: true }) folder;
  }
  const { entries } = await mapRequest(Folder, 'entries[0].name=a&entries[0].folder.entries[0].name=b');
  expect(entries[0].folder.entries).toStrictEqual([Object.assign(new Entry(), { name: 'b' })]);
});

it('reads declared names with dots and brackets, beside the name that they go on from', async () => {
  class Query {
    @Param({ optional: true }) sort?: string;
    @Param('sort.order') order!: string;
    @Param('ids[]', { type: [Number] }) ids!: number[];
    @Param('a[b', { optional: true }) odd?: string;
    @Param('pair[1]', { optional: true }) second?: string;
  }
  expect(await outcome(Query, 'sort=name&sort[order]=up&ids[]=1&a[b=c')).toEqual({
    sort: 'name',
    order: 'up',
    ids: [1],
    odd: 'c',
  });
  expect(await outcome(Query, { sort: { order: 'up' }, ids: 1, pair: ['a', 'b'] })).toEqual({
    order: 'up',
    ids: [1],
    second: 'b',
  });
  expect(await outcome(Query, 'sort.order=up&sort.by=x&ids=1&pair=1', { unknown: 'reject' })).toEqual([
    'sort.by:unknown',
    'pair:unknown',
  ]);
  const reject = { unknown: 'reject' };
  expect(await outcome(Query, 'sort=a&sort.order=up&sort.by=x&ids=1', reject)).toEqual(['sort.by:unknown']);
  expect(await outcome(Query, { sort: { order: 'up', by: 'x' }, ids: 1 }, reject)).toEqual(['sort.by:unknown']);
  expect(await outcome(Query, 'sort=a&ids=1', reject)).toEqual(['sort.order:required']);
});

describe('unknown params', () => {
  const source = 'x[0][x]=1&x[0][admin]=1&csrf=1&deep[a][b]=1';
  @Dto({ unknown: 'reject' })
  class Strict extends Rows {}
  @Dto({ unknown: 'drop' })
  class Loose extends holding(Number) {}

  it('are refused at every depth, by the call or by the class', async () => {
    const issues = ['x[0].admin:unknown', 'csrf:unknown', 'deep:unknown'];
    expect([await outcome(Rows, source, { unknown: 'reject' }), await outcome(Strict, source)]).toEqual([
      issues,
      issues,
    ]);
  });

  it('are up to the call first, and then to the nearest class', async () => {
    @Dto({ unknown: 'reject' })
    class Outer extends holding(Loose) {}
    expect(await outcome(Strict, source, { unknown: 'drop' })).toEqual({ x: [{ x: 1 }] });
    expect(await outcome(Outer, 'x.x=1&x.y=1')).toEqual({ x: { x: 1 } });
    expect(await outcome(Loose, 'x=1&y=1', { unknown: 'reject' })).toEqual(['y:unknown']);
  });
});

it.each([
  ['snake_case', '_user_id=1&html_page2_url=a&Own=b'],
  ['kebab-case', '_user-id=1&html-page2-url=a&Own=b'],
])('spells names in %s', async (naming, query) => {
  @Dto({ naming })
  class Named {
    @Param() _userID!: number;
    @Param() HTMLPage2Url!: string;
    @Param('Own') ownName!: string;
  }
  expect(await outcome(Named, query)).toEqual({ _userID: 1, HTMLPage2Url: 'a', ownName: 'b' });
});

it("adds a subclass's rules to its parent's, overrides its options, and leaves the parent alone", async () => {
  @Filter('trim')
  class Parent {
    @Param('n') @Constraint(minLength(3)) name!: string;
    @Param({ handler: () => 'loaded' }) id;
  }
  class Child extends Parent {
    @Param({ optional: true }) @Filter('uc') @Constraint(maxLength(4)) name!: string;
    @Param({ type: Number }) id;
  }
  expect([await outcome(Child, 'n=ab&id=1'), await outcome(Child, 'n=abcde&id=1')]).toEqual([
    ['n:min_length'],
    ['n:max_length'],
  ]);
  expect([await outcome(Child, 'n=+abc+&id=1'), await outcome(Child, 'id=1')]).toEqual([
    { name: 'ABC', id: 1 },
    { id: 1 },
  ]);
  expect(await outcome(Parent, 'n=abcde&id=1')).toEqual({ name: 'abcde', id: 'loaded' });
});

it('heeds a decorator that comes after the first call', async () => {
  const Holder = holding(String);
  await outcome(Holder, 'x=a');
  Constraint('email')(Holder.prototype, 'x');
  expect(await outcome(Holder, 'x=a')).toEqual(['x:email']);
});

describe('prototype names', () => {
  afterEach(() => delete Object.prototype.x);

  it('are only names', async () => {
    class Odd {
      @Param('__proto__', { type: String }) a;
      @Param('toString', { type: String }) b;
      @Param({ type: String }) valueOf;
    }
    expect(await outcome(holding(String), 'x=a&__proto__[p]=1&constructor[prototype][p]=1')).toEqual({ x: 'a' });
    expect({}.p).toBeUndefined();
    expect(await outcome(Odd, {})).toEqual(['__proto__:required', 'toString:required', 'valueOf:required']);
    const result = await checkRequest(Odd, JSON.parse('{"__proto__":"a","toString":"b","valueOf":"c"}'));
    expect([Object.values(result.value), Object.keys(result.submitted)]).toEqual([
      ['a', 'b', 'c'],
      ['__proto__', 'toString', 'valueOf'],
    ]);
  });

  it('never stand in for a param', async () => {
    const Holder = holding(String);
    expect(await outcome(Holder, Object.create({ x: 'inherited' }))).toEqual(['x:required']);
    Object.defineProperty(Object.prototype, 'x', { value: 'polluted', configurable: true, writable: true });
    expect(await outcome(Holder, {})).toEqual(['x:required']);
  });
});

it.each([
  '"',
  "'",
  '`${globalThis.hit = 1}`',
  '\\',
  '\n',
  '\u2028',
  '*/ globalThis.hit = 1 /*',
  '";globalThis.hit=1;"',
  '{label}',
  '$&',
])('keeps %j as text in a key, a name, a label and a message', async (text) => {
  class Odd {}
  Param({ type: String })(Odd.prototype, text);
  Param(`n${text}`, { type: String, label: text })(Odd.prototype, 'other');
  Constraint({ name: text, message: `{label}|`, needs: [text], test: () => false })(Odd.prototype, 'other');
  const result = await checkRequest(Odd, { [text]: 'a', [`n${text}`]: 'b' });
  expect([result.valid, result.issues[0].message, globalThis.hit]).toEqual([{ [text]: 'a' }, `${text}|`, undefined]);
});

it.each(['x[1]=a&x[2]=b', 'x.1=a&x.2=b', { x: { 1: 'a', 2: 'b' } }])(
  'reads params named by numbers from %j',
  async (source) => {
    class Answers {
      @Param('1') first!: string;
      @Param('2') second!: string;
    }
    expect(await outcome(holding(Answers), source)).toEqual({ x: { first: 'a', second: 'b' } });
  },
);
