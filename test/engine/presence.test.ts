import {
  checkRequest,
  Constraint,
  Fields,
  Filter,
  mapRequest,
  omitOf,
  Param,
  partialOf,
  pickOf,
  RequiredIf,
  RequiredWith,
  RequireSome,
  RequireTogether,
  sameAs,
} from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { holding, outcome } from '../support/outcome.js';

const partial = { partial: true };
const EMPTY_FILE = new File([], '');

it.each([
  [Number, {}, 'x=', ['x:required']],
  [Number, {}, { x: null }, ['x:required']],
  [Number, {}, { x: undefined }, ['x:required']],
  [File, {}, { x: EMPTY_FILE }, ['x:required']],
  [Number, { optional: true }, 'x=+', {}],
  [Number, { nullable: true }, 'x=', { x: null }],
  [Number, { nullable: true }, '', ['x:required']],
  [Number, { nullable: true, optional: true }, '', {}],
  [String, { keepBlank: true }, 'x=+', { x: ' ' }],
  [String, { keepBlank: true }, { x: null }, ['x:required']],
  [[String], {}, 'x=&x=a&x=+', { x: ['a'] }],
  [[String], {}, 'x=&x=', ['x:required']],
  [[String], { nullable: true }, { x: [''] }, { x: null }],
  [[String], { optional: true }, { x: [''] }, {}],
  [[String], { keepBlank: true }, 'x=&x=a', { x: ['', 'a'] }],
  [[String], { keepBlank: true }, 'x=', { x: [''] }],
  [[String], {}, { x: [] }, { x: [] }],
  [[String], {}, { x: ['a', null] }, ['x[1]:required']],
  [[File], { optional: true }, { x: [EMPTY_FILE] }, {}],
  ['checkbox', { nullable: true }, 'x=', { x: null }],
  [holding(String), { optional: true }, 'x=', {}],
  [holding(String), { nullable: true }, { x: null }, { x: null }],
])('case %#: %o with %o maps %j', async (type, options, source, expected) =>
  expect(await outcome(holding(type, options), source)).toEqual(expected),
);

it('leaves a default as the constructor made it: fresh, and unchecked', async () => {
  class Page {
    #secret = 1;
    @Param('per_page') @Constraint(() => false) size: number = 20;
    @Param({ type: [String] }) tags = [];
    @Param({ optional: true }) @Constraint('email') email?: string;
    @Param({ keepBlank: true }) @Filter('trim') note: string = 'none';
    get secret() {
      return this.#secret;
    }
  }
  const [first, second] = [await mapRequest(Page, 'per_page=&email=&note=++'), await mapRequest(Page, '')];
  expect({ ...first, secret: first.secret }).toEqual({ size: 20, tags: [], note: '', secret: 1 });
  expect(first.tags).not.toBe(second.tags);
});

describe('partial', () => {
  class Tag {
    @Param() name!: string;
    @Param() weight: number = 1;
  }
  class Post {
    @Param() title!: string;
    @Param() size: number = 20;
    @Param({ type: String, nullable: true }) note!: string | null;
    @Param({ optional: true }) link?: string;
    @Param({ type: 'checkbox' }) pinned!: boolean;
    @Param() main!: Tag;
    @Param({ type: [Tag] }) tags!: Tag[];
    @Fields('year', 'month', { optional: true }) due?: Date;
  }
  const PartialPost = partialOf(Post);

  it.each([
    [{}, {}],
    [{ note: null }, { note: null }],
    [{ link: '' }, { link: undefined }],
    [{ pinned: '' }, { pinned: false }],
    [{ year: '' }, { due: undefined }],
    [{ title: null, size: '' }, ['title:required', 'size:required']],
    [{ tags: [{ weight: 2 }] }, ['tags[0].name:required']],
    [{ year: 2027 }, ['month:required']],
  ])('maps %j to exactly %o, by option and by class', async (source, expected) => {
    expect(await outcome(Post, source, partial)).toStrictEqual(expected);
    expect(await outcome(PartialPost, source)).toStrictEqual(expected);
  });

  it('reaches nested objects, but not list items', async () => {
    const { main, tags } = await mapRequest(Post, { main: { name: 'a' }, tags: [{ name: 'b' }] }, partial);
    expect([Object.keys(main), tags[0].weight]).toEqual([['name'], 1]);
  });

  it('gives typed classes to extend', async () => {
    class Edit extends partialOf(pickOf(Post, ['title', 'size'])) {
      @Param() reason!: string;
    }
    expect(await outcome(Edit, 'size=3&link=a')).toEqual(['reason:required']);
    expect(await outcome(Edit, 'size=3&link=a&reason=b')).toStrictEqual({ size: 3, reason: 'b' });
    expect(await outcome(omitOf(Tag, ['weight']), 'name=a&weight=5')).toStrictEqual({ name: 'a' });
    expect(await outcome(pickOf(Tag, ['weight']), '')).toStrictEqual({ weight: 1 });
  });
});

describe('rules between siblings', () => {
  const codes = async (Dto, source, options?) =>
    (await checkRequest(Dto, source, options)).issues.map(({ param, code }) => `${param}:${code}`).join(' ');

  class Conditional {
    @Param({ optional: true }) card?: number;
    @Param({ type: 'checkbox' }) gift!: boolean;
    @RequiredWith('card', 'gift') name?: string;
    @Param() country: string = 'CA';
    @RequiredIf('country', 'US') state?: string;
    @Param({ type: [String], optional: true }) diets?: string[];
    @RequiredIf('diets', 'other') details?: string;
    @Param({ optional: true }) age?: number;
    @RequiredIf('age', (age) => age < 18) guardian?: string;
  }
  class Defaulted {
    @Param() country: string = 'US';
    @RequiredIf('country', 'US') state?: string;
  }
  @RequireTogether('lat', 'lon')
  class Point {
    @Param() lat?: number;
    @Param() lon?: number;
    @Param({ optional: true }) name?: string;
  }
  @RequireSome(2, 'phone', 'email', 'fax')
  class Contact {
    @Param() phone?: string;
    @Param() email?: string;
    @Param() fax?: string;
  }
  @Constraint({ name: 'span', needs: ['low', 'high'], test: () => true })
  class Span {
    @Param() low!: number;
    @Param() high!: number;
  }
  class Price {
    @Param({ type: 'decimal' }) amount!: string;
    @RequiredIf('amount', '0') why?: string;
  }
  class Password {
    @Param() password!: string;
    @Constraint(sameAs('password')) confirm!: string;
  }

  it.each([
    [Conditional, 'card=&gift=0', ''],
    [Conditional, 'card=1', 'name:required'],
    [Conditional, 'card=x', 'card:type name:required'],
    [Conditional, 'gift=on', 'name:required'],
    [Conditional, 'card=1&name=a', ''],
    [Conditional, 'country=US', 'state:required'],
    [Conditional, 'diets=vegan&diets=other', 'details:required'],
    [Conditional, 'diets=vegan', ''],
    [Conditional, 'age=17', 'guardian:required'],
    [Conditional, 'age=18', ''],
    [Conditional, 'age=x', 'age:type'],
    [Defaulted, '', 'state:required'],
    [Point, '', ''],
    [Point, 'lat=0', 'lon:required'],
    [Point, 'lat=0&lon=0', ''],
    [Point, 'lat=&lon=', ''],
    [pickOf(Point, ['name']), 'name=a', ''],
    [Contact, 'phone=1&fax=', ':require_some'],
    [Contact, 'phone=1&fax=2', ''],
    [holding(Contact), 'x.fax=1', 'x:require_some'],
  ])('%o given %o has the issues %o', async (Dto, source, expected) => expect(await codes(Dto, source)).toBe(expected));

  it.each([
    [Span, 'low=1', 'high:required'],
    [Span, '', ''],
    [Price, 'amount=0.00', 'why:required'],
    [Password, '', ''],
    [Password, 'password=a', 'confirm:required'],
    [Password, 'confirm=a', 'password:required'],
    [Password, 'password=a&confirm=b', 'confirm:same_as'],
    [Conditional, 'card=1', 'name:required'],
    [Conditional, 'country=FR', ''],
    [Conditional, 'country=US', 'state:required'],
    [Conditional, 'state=OR', ''],
    [Conditional, 'state=', 'country:required'],
    [Conditional, 'state=&country=FR', ''],
    [Defaulted, '', ''],
    [Point, 'lat=1', 'lon:required'],
    [Point, 'lat=', 'lon:required'],
    [Point, 'lat=&lon=', ''],
    [Point, 'lat=&lon=1', 'lat:required'],
    [Point, '', ''],
    [Contact, '', ''],
    [Contact, 'phone=1', ''],
    [Contact, 'phone=', ':require_some'],
    [Contact, 'phone=&email=1&fax=2', ''],
  ])('cannot be dodged by PATCH: %o given %o has %o', async (Dto, source, expected) =>
    expect(await codes(Dto, source, partial)).toBe(expected),
  );
});
