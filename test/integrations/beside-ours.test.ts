// class-validator's rules where they meet a transform, a sibling, a condition or one of our own rules.
import { Type } from 'class-transformer';
import * as v from 'class-validator';
import { Constraint, Dto, mapOf, Param, recordOf } from 'param-mapper';
import { describe, expect, it, vi } from 'vitest';
import { outcome } from '../support/outcome.js';

class Item {
  @v.IsInt() @v.Max(9) q!: number;
}

const rule = (validate, options?) => (target, propertyName?) =>
  v.registerDecorator({
    name: 'own',
    target: propertyName ? target.constructor : target,
    propertyName,
    options,
    validator: { validate },
  });

describe.each([
  ['a stock rule', v.IsUUID(), 'isUuid'],
  ['a rule that waits', rule(async (value) => v.isUUID(value)), 'own'],
  ['a rule that reads the instance', rule((value, { object }) => object.open || v.isUUID(value)), 'own'],
])('a sibling that fails %s', (_, Uuid, code) => {
  it.each([
    ['constraint', (seen) => Constraint({ name: 'free', needs: ['tenant'], test: seen })],
    ['handler', (seen) => Param({ handler: { needs: ['tenant'], load: seen } })],
  ])('is shown to no %s', async (_, needing) => {
    const seen = vi.fn(() => true);
    class Account {
      @Param() @Uuid tenant!: string;
      @Param({ optional: true }) open?: boolean;
      @needing(seen) name!: string;
    }
    expect([await outcome(Account, 'tenant=no&name=a'), seen.mock.calls.length]).toEqual([[`tenant:${code}`], 0]);
    expect(await outcome(Account, `tenant=${crypto.randomUUID()}&name=a`)).toHaveProperty('name');
    expect(seen).toHaveBeenCalledOnce();
  });
});

describe('a rule on a property that a sibling needs', () => {
  const needing = (key, test = () => true) => Constraint({ name: 'later', needs: [key], test });

  it('reads that sibling only once it is there, also behind an accessor', async () => {
    class Grant {
      #role;
      @Param() @v.ValidateIf(({ isAdmin }) => isAdmin) @v.IsUUID() token!: string;
      @Param({ type: String })
      @needing('token')
      get role() {
        return this.#role;
      }
      set role(role) {
        this.#role = role;
      }
      get isAdmin() {
        return this.#role === 'admin';
      }
    }
    expect(await outcome(Grant, 'role=admin&token=no')).toEqual(['token:isUuid']);
    expect(await outcome(Grant, 'role=guest&token=no')).toEqual({ token: 'no' });
  });

  it('never goes on with a sibling that is not there yet', async () => {
    const seen = [];
    class Stay {
      @Param() @rule(async (_, { object }) => seen.push(object.to)) from!: string;
      @Param() @needing('from') to!: string;
    }
    expect([await outcome(Stay, 'from=a&to=b'), seen]).toEqual([{ from: 'a', to: 'b' }, ['b']]);
  });

  it('runs first though it reads a property with needs of its own', async () => {
    const test = vi.fn(() => true);
    class Account {
      @Param() @v.ValidateIf(({ kind }) => kind === 'firm') @v.IsUUID() tenant!: string;
      @Param() @needing('tenant', test) name!: string;
      @Param() @needing('country') kind!: string;
      @Param() country!: string;
    }
    expect(await outcome(Account, 'tenant=no&name=a&kind=firm&country=no')).toEqual(['tenant:isUuid']);
    expect(test).not.toHaveBeenCalled();
  });
});

it("an app's rule with the name of a stock one gets the instance, also from a copy of its arguments", async () => {
  const Differs = v.ValidateBy({
    name: 'notEquals',
    validator: { validate: (value, args) => value !== { ...args }.object?.old },
  });
  class Change {
    @Param() old!: string;
    @Param() @Differs next!: string;
  }
  expect(await outcome(Change, 'old=a&next=a')).toEqual(['next:notEquals']);
});

it('a rule about text does not take a record for the text of its one value', async () => {
  class Stock {
    @Param({ type: recordOf(Number) }) @v.MaxLength(2) counts;
  }
  expect(await outcome(Stock, 'counts.tea=5')).toEqual(['counts:maxLength']);
});

it('a @Type may have an argument that it does not use', async () => {
  @Dto()
  class Order {
    @v.ValidateNested() @Type((_) => Item) item!: Item;
  }
  expect(await outcome(Order, { item: { q: 99 } })).toEqual(['item.q:max']);
});

it('@IsObject takes any object for a class with no rules', async () => {
  class Keys {}
  @Dto()
  class Push {
    @v.IsObject() keys!: Keys;
  }
  expect(await outcome(Push, { keys: { token: 'a' } })).toEqual({ keys: { token: 'a' } });
  expect(await outcome(Push, { keys: 'a' })).toEqual(['keys:isObject']);
});

it("a client's toString is only data", async () => {
  class Note {
    @Param({ handler: { input: 'json' } }) @v.MaxLength(9) text;
  }
  expect(await outcome(Note, { text: { toString: 1, valueOf: 1 } })).toEqual(['text:maxLength']);
});

it('a rule that registerDecorator has put on the class runs', async () => {
  @Dto()
  @rule((_, { object }) => object.low < object.high)
  class Span {
    @v.IsInt() low!: number;
    @v.IsInt() high!: number;
  }
  expect(await outcome(Span, 'low=2&high=1')).toEqual([':own']);
  expect(await outcome(Span, 'low=1&high=2')).toEqual({ low: 1, high: 2 });
});

it('a rule that waits can judge each of thousands of keys', async () => {
  class Labels {
    @Param({ type: mapOf(String, String) }) @rule(async (value) => value === 'v', { each: true }) labels;
  }
  const labels = Object.fromEntries(Array.from({ length: 9000 }, (_, at) => [`k${at}`, 'v']));
  expect((await outcome(Labels, { labels })).labels.size).toBe(9000);
  expect(await outcome(Labels, { labels: { ...labels, last: 'w' } })).toEqual(['labels:own']);
});

describe('a condition', () => {
  it("of a rule's own decides whether the property is required", async () => {
    @Dto()
    class Order {
      @v.IsBoolean() isGift!: boolean;
      @v.IsNotEmpty({ validateIf: ({ isGift }) => isGift }) card!: string;
    }
    expect(await outcome(Order, 'isGift=false')).toEqual({ isGift: false });
    expect(await outcome(Order, 'isGift=true')).toEqual(['card:required']);
  });

  it('lets in the null or the id that it names', async () => {
    @Dto()
    class Task {
      @v.ValidateIf((_, it) => it !== null) @v.IsString() note!: string | null;
      @v.ValidateIf((_, it) => typeof it !== 'string') @v.ValidateNested() @Type(() => Item) item!: Item | string;
    }
    expect(await outcome(Task, { note: null, item: 'u1' })).toEqual({ note: null, item: 'u1' });
    expect(await outcome(Task, { note: 'a', item: { q: 99 } })).toEqual(['item.q:max']);
    expect(await outcome(Task, { item: 7 })).toEqual(['note:required', 'item:type']);
  });

  it('sees an undecorated sibling, which can turn a rule on but never off', async () => {
    @Dto()
    class Payment {
      method?: string;
      trusted?: string;
      @v.ValidateIf(({ method }) => method === 'card') @v.Length(4, 4) pin?: string;
      @v.ValidateIf(({ trusted }) => !trusted) @v.MaxLength(2) note!: string;
    }
    expect(await outcome(Payment, 'method=card&pin=1&note=a')).toEqual(['pin:isLength']);
    expect(await outcome(Payment, 'method=cash&note=a')).toEqual({ note: 'a' });
    expect(await outcome(Payment, 'trusted=1&note=abc')).toEqual(['note:maxLength']);
  });
});
