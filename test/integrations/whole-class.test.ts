// Classes that were written for class-validator and class-transformer, with only @Dto() added.
import { Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { checkRequest, Dto, Filter, mapRequest, Param, partialOf } from 'param-mapper';
import { toParams } from 'param-mapper/forms';
import { describe, expect, it } from 'vitest';
import { outcome } from '../support/outcome.js';

/** A class with the one property `x`, declared as `type`. */
function declared(type, ...decorators) {
  @Dto()
  class Moved {}
  Reflect.defineMetadata('design:type', type, Moved.prototype, 'x');
  for (const decorate of decorators.toReversed()) decorate(Moved.prototype, 'x');
  return Moved;
}
class Oar {
  @v.IsString() wood!: string;
}
enum Level {
  Low,
  High,
}
const each = { each: true };
const oars = Type(() => Oar);
const tagged = Type(() => Object, { discriminator: { property: 'kind', subTypes: [{ name: 'oar', value: Oar }] } });

it.each([
  [declared(Object, v.IsInt()), '5', 5],
  [declared(Object, v.Min(0)), '1.5', 1.5],
  [declared(Object, v.IsEnum(Level)), '1', 1],
  [declared(Level, v.IsEnum(Level)), '1', 1],
  [declared(undefined, v.IsBoolean()), 'false', false],
  [declared(Object, v.IsDate()), '2027-03-05', new Date('2027-03-05')],
  [declared(Object, v.IsEmail()), ['a@b.org'], 'a@b.org'],
  [declared(Object, v.IsObject()), { a: null }, { a: null }],
  [declared(Object, v.IsIn(['a', 1])), 1, 1],
  [declared(Object, v.IsString(each)), 'a', ['a']],
  [declared(Array, v.IsInt(each), v.ArrayMaxSize(2)), ['1'], [1]],
  [declared(Array, v.IsArray()), [{ a: 1 }, null], [{ a: 1 }, null]],
  [declared(Set, v.IsInt(each)), ['1', 1], new Set([1])],
  [declared(Map, v.IsInt(each)), { a: '1' }, new Map([['a', 1]])],
  [declared(Map, v.ValidateNested(each), oars), { 7: { wood: 'ash', z: 1 } }, new Map([['7', { wood: 'ash' }]])],
  [declared(Oar, v.ValidateNested(each), oars), { wood: 'ash' }, { wood: 'ash' }],
  [declared(Array, v.ValidateNested(), tagged), [{ kind: 'oar', wood: 'ash' }], [{ wood: 'ash' }]],
  [
    declared(
      String,
      Type(() => String),
      v.IsString(),
    ),
    4711,
    '4711',
  ],
  [declared(Date, v.IsDateString()), '2027-03-05', new Date('2027-03-05')],
  [declared(Number, v.IsNumberString(), v.Length(3, 3)), '007', 7],
  [
    declared(
      Array,
      Type(() => Date),
      v.IsISO8601({}, each),
    ),
    ['2027-03-05'],
    [new Date('2027-03-05')],
  ],
  [declared(Object, Param({ handler: (id) => ({ id }) }), v.IsNumberString()), '7', { id: '7' }],
  [declared(String, v.IsEmpty()), '', undefined],
])('%#: takes %2$o', async (Moved, x, expected) => expect(await outcome(Moved, { x })).toEqual({ x: expected }));

it.each([
  [declared(Object, v.IsObject()), 'a', 'x:isObject'],
  [declared(Object, v.IsInt(), v.Max(5)), '6', 'x:max'],
  [declared(Map, v.Max(5, each)), { a: 6 }, 'x:max'],
  [declared(Set, v.Max(5, each)), [1, 6], 'x[1]:max'],
  [declared(Array, v.ValidateNested(), tagged), [{ kind: 'mast' }], 'x[0].kind:type'],
  [declared(Date, v.IsDateString()), '5 March 2027', 'x:isDateString'],
  [
    declared(
      Array,
      Type(() => Date),
      v.IsISO8601({}, each),
    ),
    ['5 March 2027'],
    'x[0]:isIso8601',
  ],
  [declared(Object, Param({ handler: (id) => id.length }), v.IsUUID()), '7', 'x:isUuid'],
  [declared(String, v.IsEmpty()), 'a', 'x:isEmpty'],
  [declared(Array, v.ValidateNested(each)), [{}, 1], 'x[1]:type'],
  [declared(Set, v.ValidateBy({ name: 'few', validator: { validate: (it) => !(it.size > 1) } })), [1, 2], 'x:few'],
  [declared(Map, v.IsEmail({}, each)), { a: '\ud800@a.org' }, 'x:malformed'],
  [
    declared(
      Number,
      Transform(({ value }) => value.trim()),
      v.Length(5, 5),
    ),
    '1e4  ',
    'x:isLength',
  ],
  [declared(Number, Filter('trim'), v.Length(5, 5)), '1e4  ', 'x:isLength'],
  [
    declared(
      Oar,
      Transform(({ value }) => JSON.parse(value)),
      oars,
    ),
    '{"wood":',
    'x:malformed',
  ],
  [
    declared(
      String,
      Transform(({ value }) => decodeURIComponent(value)),
    ),
    '%',
    'x:malformed',
  ],
])('%#: refuses %2$o', async (Moved, x, issue) => expect(await outcome(Moved, { x })).toEqual([issue]));

it('writes a Set as params', async () =>
  expect(String(toParams(await mapRequest(declared(Set, v.IsInt(each)), 'x=1&x=2')))).toBe('x=1&x=2'));

it.each([v.IsNotEmpty, v.IsDefined])("keeps the app's own message for what is missing: %o", async (rule) => {
  for (const source of [{}, { x: '' }])
    expect(
      (await checkRequest(declared(String, v.IsString(), rule({ message: 'no.$property' })), source)).issues,
    ).toMatchObject([{ code: 'required', message: 'no.x' }]);
});

it("keeps a grandparent's rule as class-validator does, but no rule that a derived class's parent has replaced", async () => {
  class Parent extends declared(String, v.MaxLength(3)) {
    @v.IsString() x!: string;
  }
  class Child extends Parent {}
  for (const Moved of [Parent, Child]) {
    const theirs = await v.validate(Object.assign(new Moved(), { x: 'long' }));
    expect((await checkRequest(Moved, 'x=long')).issues).toHaveLength(theirs.length);
  }
  expect([await outcome(Child, 'x=long'), await outcome(partialOf(Parent), 'x=long')]).toEqual([
    ['x:maxLength'],
    { x: 'long' },
  ]);
});

describe('a rule on a getter', () => {
  @Dto()
  class SignUp {
    @v.IsString() pin!: string;
    @v.IsString() again!: string;
    @v.Equals(true) get matches(): boolean {
      return this.pin === this.again;
    }
  }
  it.each([
    ['pin=1&again=1&matches=false', { pin: '1', again: '1' }],
    ['pin=1&again=2&matches=true', ['matches:equals']],
    ['pin=1', ['again:required']],
  ])('judges %s', async (source, expected) => expect(await outcome(SignUp, source)).toEqual(expected));
});

it('shows a handler no sibling that fails a rule, and runs that rule once', async () => {
  const [judged, loads] = [[], []];
  const isKnown = v.ValidateBy({
    name: 'known',
    validator: { validate: async (value) => (judged.push(value), value === 'north') },
  });
  class Query {
    @Param({ handler: { needs: ['tenant'], load: (id, { values }) => loads.push(values.tenant) } }) item;
    @v.ValidateIf((it) => it.kind === 'own') @isKnown tenant!: string;
    @v.IsString() kind!: string;
  }
  expect(await outcome(Query, 'item=1&tenant=south&kind=own')).toEqual(['tenant:known']);
  expect((await checkRequest(Query, 'item=1&tenant=north&kind=own')).ok).toBe(true);
  expect([judged, loads]).toEqual([['south', 'north'], ['north']]);
});

it('answers with the issue of a failed sibling that an async rule reads, and lets any other error through', async () => {
  @Dto()
  class Boat {
    @v.IsOptional() @v.ValidateNested() @oars oar!: Oar;
    @v.ValidateBy({ name: 'fits', validator: { validate: async (_, { object }) => object.oar.wood !== 'oak' } })
    name!: string;
  }
  expect(await outcome(Boat, { oar: {}, name: 'a' })).toEqual(['oar.wood:required']);
  await expect(checkRequest(Boat, { name: 'a' })).rejects.toThrow(TypeError);
});

it('runs a rule on what a handler needs, though it reads what that handler loads', async () => {
  class Claim {
    @v.ValidateIf((it) => it.owner.length) @v.MaxLength(2) code!: string;
    @Param({ handler: { needs: ['code'], load: (id) => id } }) owner;
  }
  expect([await outcome(Claim, 'code=long&owner=1'), await outcome(Claim, 'owner=1')]).toEqual([
    ['code:maxLength'],
    ['code:required'],
  ]);
});
