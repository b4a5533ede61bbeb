import * as plain from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { IsEmail, IsString } from 'class-validator';
import {
  checkRequest,
  Constraint,
  Dto,
  Filter,
  intersectionOf,
  Param,
  pickOf,
  range,
  RequireTogether,
} from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { outcome } from '../../support/outcome.js';

class Address {
  @Param() city!: string;
}
@Dto({ naming: 'snake_case' })
@Filter((text) => `${text}!`)
class Base {
  @Param() fullName!: string;
}
class Person extends Base {
  @Param({ type: 'integer' }) @Constraint(range(1, 9)) age = 5;
  @Param({ optional: true }) home?: Address;
  @IsString() nick!: string;
}
class Legacy {
  @IsEmail() email!: string;
}

describe.each([
  ['@nestjs/mapped-types', plain],
  ['@nestjs/swagger', swagger],
])('%s', (_, { IntersectionType, OmitType, PartialType, PickType }) => {
  it.each([
    [() => PartialType(Person), 'full_name=a&nick=b', { fullName: 'a!', nick: 'b!' }],
    [() => PartialType(Person), { age: 10 }, ['age:range']],
    [() => PartialType(Person), { home: {} }, ['home.city:required']],
    [() => PickType(Person, ['fullName', 'age']), 'full_name=a&nick=b', { fullName: 'a!', age: 5 }],
    [() => OmitType(Person, ['age', 'nick']), 'age=1', ['full_name:required']],
    [() => PickType(PartialType(Person), ['age']), 'full_name=a', {}],
    [() => PartialType(OmitType(Person, ['nick'])), 'full_name=a&nick=b', { fullName: 'a!' }],
    [() => PartialType(pickOf(Person, ['age'])), { age: 1, nick: 'b', full_name: 'a' }, { age: 1 }],
    [() => PartialType(intersectionOf(Address, Legacy)), 'email=a', ['email:isEmail']],
    [
      () => IntersectionType(Legacy, Base, PartialType(Address)),
      'email=a@b.org&full_name=a',
      { email: 'a@b.org', fullName: 'a!' },
    ],
    [() => IntersectionType(PartialType(Address), PickType(Address, ['city'])), {}, ['city:required']],
    [() => IntersectionType(PickType(Address, ['city']), PartialType(Address)), {}, ['city:required']],
    [() => IntersectionType(Person, Base), { full_name: 'a', nick: 'b', age: 10 }, ['age:range']],
  ])('%s carries our decorators', async (make, source, expected) =>
    expect(await outcome(class extends make() {}, source)).toEqual(expected),
  );

  it("carries a class's rules, though its properties have only class-validator's decorators", async () => {
    @Constraint({ name: 'differ', test: ({ a, b }) => a !== b })
    @RequireTogether('a', 'b')
    class Pair {
      @IsString() a!: string;
      @IsString() b!: string;
    }
    expect([await outcome(PartialType(Pair), 'a=1&b=1'), await outcome(PartialType(Pair), 'a=1')]).toEqual([
      [':differ'],
      ['b:required'],
    ]);
  });

  it("carries an ancestor's rules to a subclass that has none of our decorators", async () => {
    @Dto({ unknown: 'reject' })
    class Strict {}
    class Heir extends Strict {
      @IsEmail() email!: string;
    }
    expect(await outcome(PartialType(Heir), 'email=a&admin=1')).toEqual(['email:isEmail', 'admin:unknown']);
  });

  it('refuses what it cannot carry', async () => {
    @Constraint((it) => it.size < 9)
    class Sized {
      @Param() city!: number;
      get size() {
        return this.city;
      }
    }
    await expect(checkRequest(PartialType(Sized), '')).rejects.toThrow(
      /drops the methods that its class constraint may need/,
    );
    class Other {
      @Param() city!: number;
    }
    await expect(checkRequest(IntersectionType(Address, Other), '')).rejects.toThrow(/city is declared in two/);
  });
});
