import { Exclude, Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import { checkRequest, Constraint, Fields, Filter, mapRequest, omitOf, Param } from 'param-mapper';
import { split } from 'param-mapper/filters';
import { expect, it } from 'vitest';
import { outcome } from '../support/outcome.js';

class Address {
  @Param() @Expose({ name: 'post_code' }) postCode!: string;
}
class Base {
  @Param() @Transform(({ value }) => `${value}1`) name!: string;
  @Param() role: string = 'user';
}
class User extends Base {
  @Filter('trim') @Transform(({ value }) => `${value}2`) @Transform(({ value }) => `${value}3`) name!: string;
  @Exclude() role: string = 'user';
  @Type(() => Address) home!: unknown;
  @Type(() => Address) others!: Address[];
  @Param() @Exclude({ toPlainOnly: true }) password!: string;
  @Param()
  @Transform(() => 'out', { toPlainOnly: true })
  @Expose({ name: 'n', groups: ['a'], toPlainOnly: true })
  note!: string;
  @Expose() id?: number;
  @Expose({ name: 'shout' }) get loud() {
    return this.name.toUpperCase();
  }
}
const source = 'name=+a+&role=admin&home.post_code=1&others[0].post_code=2&password=p&note=in&id=5';

it('honours @Type, @Expose, @Transform and @Exclude, nested and inherited', async () => {
  const user = await mapRequest(User, source);
  expect({ ...user }).toEqual({
    name: 'a123',
    role: 'user',
    home: { postCode: '1' },
    others: [{ postCode: '2' }],
    password: 'p',
    note: 'in',
  });
  expect(user.others[0]).toBeInstanceOf(Address);
  // A transform with no direction runs on the way out too.
  expect(instanceToPlain(user)).toEqual({
    name: 'a123123',
    home: { post_code: '1' },
    others: [{ post_code: '2' }],
    shout: 'A123',
  });
  expect(Object.keys(await mapRequest(omitOf(User, ['home', 'others']), source))).not.toContain('home');
});

it('maps only what is exposed on an excluded class', async () => {
  @Exclude()
  class Form {
    @Param() @Expose() a!: string;
    @Param() b!: string;
  }
  expect(await outcome(Form, 'a=1&b=2')).toEqual({ a: '1' });
});

it('converts and checks what a transform gives, and keeps the source from it', async () => {
  class Form {
    @Param({ type: [Number] })
    @Transform(({ value }) => (typeof value === 'string' ? value.split(',') : value.reverse()))
    ids!: number[];
    @Param({ optional: true })
    @Filter('lc')
    @Transform(({ value, key, obj }) => (value === 'none' ? undefined : `${value}@${obj.host}.${key}`))
    @Constraint('email')
    org?: string;
    @Param({ optional: true }) @Transform(({ value }) => JSON.parse(value)) home?: Address;
  }
  const frozen = { ids: Object.freeze(['1', '2']), org: 'A', host: 'b', home: '{"post_code":"1"}' };
  expect(await outcome(Form, frozen)).toEqual({ ids: [2, 1], org: 'a@b.org', home: { postCode: '1' } });
  expect(await outcome(Form, 'ids[1]=1&ids[0]=2&org=None&home=')).toEqual({ ids: [1, 2] });
  expect(await outcome(Form, 'ids=1,x&org[a]=1&home=%FF')).toEqual(['ids[1]:type', 'org:type', 'home:malformed']);
});

it.each([
  [Expose({ groups: ['admin'] }), /groups or versions/],
  [Expose({ since: 2 }), /groups or versions/],
  [Transform(String, { until: 2 }), /groups or versions/],
  [Type(() => Address, { discriminator: { property: 'kind', subTypes: [] } }), /Use unionOf/],
  [Type((options) => options.object.type), /depends on the data/],
])('case %# is not honoured, and says so', async (decorator, message) => {
  class Form {
    @Param() @decorator x!: string;
  }
  await expect(checkRequest(Form, '')).rejects.toThrow(message);
});

it('blames the sender for input that a transform was not written for, and the app for the rest', async () => {
  class Form {
    @Param() @Transform(({ value }) => (value === 'bug' ? value.nothing() : value.trim())) name!: string;
    @Param({ type: [String] }) @Transform(({ value }) => value.map((it) => `${it}!`)) tags!: string[];
  }
  expect(await outcome(Form, 'name=+a&tags=b')).toEqual({ name: 'a', tags: ['b!'] });
  expect(await outcome(Form, { name: 5, tags: { a: 1 } })).toEqual(['name:type', 'tags:type']);
  await expect(outcome(Form, 'name=bug')).rejects.toThrow(TypeError);
});

it('gives a transform the pieces of a split list, and ends a cyclic value at the depth limit', async () => {
  class Form {
    @Param({ type: [String] })
    @Filter(split(','))
    @Transform(({ value, obj }) => [...value, ...Object.values(obj).map(String)])
    x!: string[];
  }
  const cyclic = [];
  cyclic.push(cyclic);
  expect(await outcome(Form, 'x=a,b&x=c&y=%FF')).toEqual({ x: ['a', 'b', 'c', 'a,b,c', 'undefined'] });
  expect(await outcome(Form, { x: cyclic })).toEqual([':limit']);
});

it('refuses groups on the class', async () => {
  @Expose({ groups: ['admin'] })
  class Form extends Address {}
  await expect(checkRequest(Form, '')).rejects.toThrow(/Form has class-transformer's groups/);
});

it('does not guess whether a request may set what only class-transformer decorates', async () => {
  class Form {
    @Param() a!: string;
    @Type(() => Date) createdAt = new Date();
  }
  class Parts {
    @Fields('year') @Transform(String) a!: Date;
  }
  await expect(checkRequest(Form, '')).rejects.toThrow(
    /Form\.createdAt has only class-transformer's decorators, and a default/,
  );
  await expect(checkRequest(Parts, '')).rejects.toThrow(/both fields and @Transform/);
});

it('gives a result that can be read, though a transform dropped input that is past a limit', async () => {
  class Tagged extends Address {
    @Param({ type: [String], optional: true }) tags?: string[];
  }
  class Form {
    @Param() name!: string;
    @Param() @Transform(({ value }) => ({ post_code: value.post_code })) home!: Tagged;
  }
  const result = await checkRequest(Form, { name: 'a', home: { post_code: '1', [`${'a.'.repeat(40)}a`]: 1 } });
  expect([result.ok, result.submitted, result.unknown]).toEqual([true, { name: 'a' }, []]);
});
