import { plainToInstance, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { Dto, mapOf, Param, unionOf } from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { outcome, post } from '../support/outcome.js';

class Item {
  @v.IsInt() @v.Max(9) q!: number;
}

it('a subclass that a transform makes is judged, and kept, as that subclass', async () => {
  class Priced extends Item {
    @v.Max(5) price!: number;
  }
  @Dto()
  class Order {
    @v.ValidateNested() @Transform(({ value }) => plainToInstance(Priced, value)) item!: Item;
  }
  expect(await outcome(Order, { item: { q: 1, price: 6 } })).toEqual(['item.price:max']);
  expect((await outcome(Order, { item: { q: 1, price: 5 } })).item).toStrictEqual(
    plainToInstance(Priced, { q: 1, price: 5 }),
  );
});

describe('an instance that a transform makes', () => {
  class Pet {
    @v.IsString() name!: string;
  }
  class Dog extends Pet {
    @Transform(({ value }) => value * 2) @v.Min(1) age!: number;
  }
  class Kennel {
    @v.ValidateNested() @Type(() => Pet) pet!: Pet;
  }
  const dogOf = (data) => plainToInstance(Dog, data);
  const pet = (age) => ({ name: 'Rex', age });

  it.each([
    ['by class-transformer', Dog, pet, dogOf, (x) => x],
    ['by hand', Dog, pet, (it) => Object.assign(new Dog(), it), (x) => x],
    ['of a subclass', Pet, pet, dogOf, (x) => x],
    ['in a Set', [Pet], (age) => [pet(age)], (it) => new Set(dogOf(it)), (x) => x[0]],
    [
      'in a Map',
      mapOf(String, Pet),
      (age) => ({ a: pet(age) }),
      (it) => new Map([['a', dogOf(it.a)]]),
      (x) => x.get('a'),
    ],
    ['within another', Kennel, pet, (it) => Object.assign(new Kennel(), { pet: dogOf(it) }), (x) => x.pet],
  ])('%s meets each of its rules and transforms once', async (_, type, sent, make, dogIn) => {
    class Form {
      @Param({ type }) @Transform(({ value }) => make(value)) x;
    }
    expect(await outcome(Form, { x: sent(0) })).toEqual([expect.stringMatching(/age:min$/)]);
    expect(dogIn((await outcome(Form, { x: sent(3) })).x)).toStrictEqual(Object.assign(new Dog(), pet(6)));
  });
});

it('@ValidateNested judges the instances that a transform makes', async () => {
  @Dto()
  class Order {
    @v.ValidateNested({ each: true })
    @Transform(({ value }) => value.map((it) => plainToInstance(Item, it)))
    items!: Item[];
  }
  expect(await outcome(Order, { items: [{ q: 1 }, { q: 99 }] })).toEqual(['items[1].q:max']);
  expect((await outcome(Order, { items: [{ q: 1 }] })).items).toStrictEqual([plainToInstance(Item, { q: 1 })]);
});

it('an instance made by hand meets its transforms, beside one that class-transformer has made', async () => {
  class Note {
    @Transform(({ value }) => `${value}!`) @v.IsString() text!: string;
  }
  class Form {
    @Param({ type: Note }) @Transform(({ value }) => plainToInstance(Note, value)) a;
    @Param({ type: Note }) @Transform(({ value }) => Object.assign(new Note(), value)) b;
  }
  expect(await outcome(Form, { a: { text: 'a' }, b: { text: 'b' } })).toEqual({ a: { text: 'a!' }, b: { text: 'b!' } });
});

it("an instance of one variant's subclass does not stand in for the variant that its tag names", async () => {
  class Priced extends Item {}
  class Gift {
    @v.IsString() to!: string;
  }
  class Form {
    @Param({ type: unionOf('kind', { item: Item, gift: Gift }) })
    @Transform(({ value }) => Object.assign(new Priced(), value))
    x;
  }
  expect(await outcome(Form, { x: { kind: 'gift', q: 1 } })).toEqual(['x.to:required']);
  expect((await outcome(Form, { x: { kind: 'item', q: 1 } })).x).toBeInstanceOf(Priced);
});

it('an instance may hold free-form data, and leave a property out', async () => {
  class Noted {
    @Param({ type: 'json' }) meta;
    @Param({ type: String, nullable: true, optional: true }) note;
  }
  class Order {
    @Param({ type: Noted }) @Transform(({ value }) => plainToInstance(Noted, value)) x;
  }
  expect(await outcome(Order, { x: { meta: { a: 1 }, note: null } })).toEqual({ x: { meta: { a: 1 }, note: null } });
});

it('an instance is judged under @ValidateNested, though the type is free-form', async () => {
  class Order {
    @Param({ type: 'json' }) @v.ValidateNested() @Transform(({ value }) => plainToInstance(Item, value)) x;
  }
  expect(await outcome(Order, { x: { q: 10 } })).toEqual(['x.q:max']);
});

it('a subclass that a transform makes may read a header', async () => {
  class Traced extends Item {
    @Param({ from: 'header' }) trace!: string;
  }
  class Order {
    @Param({ type: Item }) @Transform(({ value }) => plainToInstance(Traced, value)) x;
  }
  const request = post('{"x":{"q":1}}', 'application/json', { trace: 'a' });
  expect(await outcome(Order, request)).toEqual({ x: { q: 1, trace: 'a' } });
});
