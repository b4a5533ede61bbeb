import { setTimeout as sleep } from 'node:timers/promises';
import {
  checkRequest,
  checkRequestSync,
  Constraint,
  createMapper,
  defineHandler,
  Fields,
  Filter,
  lazy,
  mapParam,
  mapRequest,
  maxLength,
  Param,
  registerHandlers,
} from 'param-mapper';
import { describe, expect, it, vi } from 'vitest';
import { holding, outcome } from '../support/outcome.js';

class Customer {
  constructor(public id?: number) {}
  @Param() name!: string;
}
const customer = defineHandler({
  type: Customer,
  input: 'integer',
  load: async (id) => (id < 10 ? new Customer(id) : null),
});
const handled = (handler, options = {}) => holding(undefined, { handler, ...options });
const using = (handlers) => createMapper({ handlers }).checkRequest;

describe('finding the handler', () => {
  it('goes by name, by type, and for each item of a list', async () => {
    class Visit {
      @Param('customer') who!: Customer;
      @Param() payer!: Customer;
      @Param({ type: [() => Customer] }) guests!: Customer[];
      @Param({ handler: 'customer' }) staff!: Customer[];
      @Param({ handler: [customer] }) others;
    }
    expect(
      await outcome(Visit, 'customer=1&payer=2&guests=3&staff=4&staff=5&others=6', {}, using({ customer })),
    ).toStrictEqual({
      who: new Customer(1),
      payer: new Customer(2),
      guests: [new Customer(3)],
      staff: [new Customer(4), new Customer(5)],
      others: [new Customer(6)],
    });
  });

  it('lets a handler give a whole array', async () => {
    class Post {
      @Param({ handler: (text) => text.split(',') }) tags!: string[];
    }
    expect(await outcome(Post, 'tags=a,b')).toEqual({ tags: ['a', 'b'] });
  });

  it('never builds a class that has a handler from params', async () =>
    expect(await outcome(holding(Customer), 'x[name]=Forged', {}, using({ customer }))).toEqual(['x:type']));

  it("prefers the mapper's handlers, and sees global ones that come later", async () => {
    class Colour {
      @Param() name!: string;
    }
    const Holder = holding(Colour);
    expect(await outcome(Holder, 'x=red')).toEqual(['x:type']);
    const colour = { type: Colour, load: () => 'global' };
    registerHandlers({ colour, color: colour });
    expect(await outcome(Holder, 'x=red')).toEqual({ x: 'global' });
    expect(await outcome(Holder, 'x=red', {}, using({ paint: { type: Colour, load: () => 'own' } }))).toEqual({
      x: 'own',
    });
    expect(await outcome(handled('colour'), 'x=red', {}, using({ colour: () => 'own' }))).toEqual({ x: 'own' });
  });

  it('takes a class, made once, whose members may use this', async () => {
    class Doubler {
      static made = 0;
      input = 'integer';
      factor = (Doubler.made++, 2);
      load(id) {
        return id * this.factor;
      }
    }
    expect([await outcome(handled(Doubler), 'x=2'), await outcome(handled(Doubler), 'x=3'), Doubler.made]).toEqual([
      { x: 4 },
      { x: 6 },
      1,
    ]);
  });

  it('imports a lazy one when its param first arrives, and tries again after a failure', async () => {
    const load = vi.fn().mockRejectedValueOnce(new Error('offline')).mockResolvedValue({ default: customer });
    const Holder = holding([Object], { handler: lazy(load), optional: true });
    expect(await outcome(Holder, '')).toEqual({});
    expect(load).not.toHaveBeenCalled();
    await expect(outcome(Holder, 'x=1')).rejects.toThrow('offline');
    expect(await outcome(Holder, 'x=1&x=a&x=11')).toEqual(['x[1]:type', 'x[2]:not_found']);
    expect(await outcome(Holder, 'x=1')).toEqual({ x: [new Customer(1)] });
    expect(load).toHaveBeenCalledTimes(2);
  });
});

it.each([
  [{ input: 'integer' }, '12', { x: 12 }],
  [{ input: 'integer' }, ' 12', ['x:type']],
  [{ input: 'integer' }, '012', ['x:type']],
  [{ input: /^#(\d+)$/g }, '#12', { x: '12' }],
  [{ input: /\d+/ }, 'a12b', { x: '12' }],
  [{ input: /\d+/ }, 'ab', ['x:type']],
  [{ input: /\d+/ }, 12, { x: '12' }],
  [{ input: 'hex' }, 'ff', { x: 255 }],
  [(id) => id, { $ne: '' }, ['x:type']],
  [() => 0, 'a', { x: 0 }],
  [() => false, 'a', { x: false }],
  [() => undefined, 'a', ['x:not_found']],
])('%o untaints %o to %o', async (handler, x, expected) =>
  expect(await outcome(handled(handler), { x })).toEqual(expected),
);

it('gives the handler its context, after its needs', async () => {
  const load = (id, { name, args, context, values, raw }) => ({ id, name, args, context, values, note: raw('note') });
  class Booking {
    @Param('seat', { handler: { needs: ['payer'], load }, args: 'aisle' }) @Filter('uc') place;
    @Param({ handler: customer }) payer!: Customer;
  }
  expect((await mapRequest(Booking, 'seat=a1&payer=2&note=hi', { context: 'c' })).place).toEqual({
    id: 'A1',
    name: 'seat',
    args: 'aisle',
    context: 'c',
    values: { payer: new Customer(2) },
    note: 'hi',
  });
  expect(await outcome(Booking, 'seat=a1&payer=99')).toEqual(['payer:not_found']);
});

it.each([
  [(_, { fail }) => fail('closed', '{label} is closed.'), 'closed', 'x is closed.'],
  [async (_, ctx) => (await sleep(1), ctx.fail('closed')), 'closed', 'x is not valid.'],
  [{ loadMany: (_, ctx) => ctx.fail('not_found') }, 'not_found', 'x was not found.'],
])('case %#: ctx.fail ends the load with an issue', async (handler, code, message) =>
  expect((await checkRequest(handled(handler), 'x=1')).issues).toMatchObject([{ code, message }]),
);

describe('fields', () => {
  it('lets one handler serve two dates on a page', async () => {
    const date = defineHandler({
      input: 'integer',
      fields: (name) => ['day', 'month', 'year'].map((part) => name.replace(/date$/, part)),
      load: (parts, ctx) => `${parts.year}/${parts.month}/${parts[ctx.name.replace('date', 'day')]}`,
    });
    class Page {
      @Param('invoice_date', { handler: date }) invoiced;
      @Param('sales_date', { handler: date }) sold;
    }
    const invoice = 'invoice_day=1&invoice_month=2&invoice_year=2027';
    expect(await outcome(Page, `${invoice}&sales_day=3&sales_month=4&sales_year=2028`, { unknown: 'reject' })).toEqual({
      invoiced: '2027/2/1',
      sold: '2028/4/3',
    });
    expect(await outcome(Page, `${invoice}&sales_month=x`)).toEqual(['sales_month:type']);
    expect(await outcome(Page, invoice)).toEqual(['sales_day:required']);
  });

  it('tells records apart by their big numbers and their files, and takes fields with no shared start', async () => {
    class Row {
      @Fields('id', { handler: { input: BigInt, load: ({ id }) => id } }) id;
      @Param({ handler: { input: File, fields: () => ['scan'], load: ({ scan }) => scan.name } }) file;
    }
    const x = ['1', '2'].map((id) => ({ id, scan: new File([id], id) }));
    expect(await outcome(holding([Row]), { x })).toEqual({
      x: [
        { id: 1n, file: '1' },
        { id: 2n, file: '2' },
      ],
    });
  });

  it('builds with a handler of its own beside a @Param, or with the same one', async () => {
    class Order {
      @Param({ handler: customer }) @Fields('name', { handler: ({ name }) => `new ${name}` }) a;
      @Param({ handler: (id) => JSON.stringify(id) }) @Fields('code') b;
      @Param({ optional: true }) @Fields('year') c!: Date;
    }
    expect(await outcome(Order, 'name=A&code=B&year=2027')).toEqual({
      a: 'new A',
      b: '{"code":"B"}',
      c: new Date('2027-01-01'),
    });
    expect(await outcome(Order, 'a=1&b=B&c=2027-02-03')).toEqual({
      a: new Customer(1),
      b: '"B"',
      c: new Date('2027-02-03'),
    });
  });

  it('gives a handler a record without the prefix, and without what is blank', async () => {
    @Filter('trim')
    class Form {
      @Fields('a', 'b', 'c', {
        prefix: 'p_',
        handler: (record, ctx) => (record.a === 'no' ? ctx.fail('refused') : record),
      })
      x;
    }
    expect(await outcome(Form, 'p_a=+1&p_b=&p_c=3')).toStrictEqual({ x: { a: '1', c: '3' } });
    expect(await outcome(Form, 'p_a=no')).toEqual(['p_a:refused']);
  });

  it("holds the fields of a class to the outer class's rules, on converted values, and keeps its secrets", async () => {
    class Login {
      @Param() user!: string;
      @Param({ secret: true }) pin!: string;
    }
    class Account {
      @Fields('user', 'pin') login!: Login;
      @Param() age!: number;
    }
    @Filter('lc')
    @Constraint(maxLength(3), { only: /user|note/ })
    @Constraint((age) => age > 1000, { only: /age/ })
    class Form {
      @Fields('user', 'pin', 'age', { prefix: 'a_', locale: 'de' }) account!: Account;
      @Fields('note', { handler: (record) => record, optional: true }) record;
    }
    const good = { a_user: 'ABC', a_pin: 'PIN', a_age: '1.234' };
    const { value, submitted } = await checkRequest(Form, good);
    expect([value.account, submitted]).toEqual([
      { login: { user: 'abc', pin: 'PIN' }, age: 1234 },
      { a_user: 'ABC', a_age: '1.234' },
    ]);
    expect(await outcome(Form, { ...good, a_user: ['long', 'long'], note: { length: 9 } })).toEqual([
      'a_user:max_length',
      'note:type',
    ]);
  });

  it('fills an address from five fields', async () => {
    class Address {
      @Param() street!: string;
      @Param({ optional: true }) unit?: string;
      @Param() city!: string;
      @Constraint('state') state!: string;
      @Param('zip') @Constraint('zip') code!: string;
    }
    @Filter('trim')
    @Constraint(maxLength(9), { only: /city$/ })
    class Order {
      @Fields('street', 'unit', 'city', 'state', 'zip', { prefix: 'ship_' }) to!: Address;
    }
    const { to } = await mapRequest(
      Order,
      'ship_street=1+Main&ship_unit=&ship_city=+Salem&ship_state=OR&ship_zip=97301',
    );
    expect(to).toStrictEqual(
      Object.assign(new Address(), { street: '1 Main', city: 'Salem', state: 'OR', code: '97301' }),
    );
    const { issues } = await checkRequest(Order, 'ship_street=1+Main&ship_city=Springfield&ship_zip=1');
    expect(issues.map(({ param, path, code }) => [param, path.join(), code])).toEqual([
      ['ship_city', 'to,city', 'max_length'],
      ['ship_state', 'to,state', 'required'],
      ['ship_zip', 'to,code', 'zip'],
    ]);
  });

  it.each([
    ['customer=3&customer.name=Ignored', { customer: new Customer(3) }],
    ['customer=&customer.name=New', { customer: Object.assign(new Customer(), { name: 'New' }) }],
    [{ customer: { name: 'New', id: 1 } }, { customer: Object.assign(new Customer(), { name: 'New' }) }],
    ['customer=99&customer.name=New', ['customer:not_found']],
    ['customer.name=', ['customer:required']],
  ])('loads the customer if sent, else builds one: %j', async (source, expected) => {
    class Order {
      @Param() @Fields('name', { prefix: 'customer.' }) customer!: Customer;
    }
    expect(await outcome(Order, source, {}, using({ customer }))).toStrictEqual(expected);
  });
});

it('reads one param with mapParam', async () => {
  const mapper = createMapper({ handlers: { customer }, unknown: 'reject' });
  expect(await mapper.mapParam('customer', 'customer=3&other=1')).toStrictEqual(new Customer(3));
  expect([await mapParam('a.b', { a: { b: ' text' } }), await mapper.mapParam('customer', '')]).toEqual([
    ' text',
    undefined,
  ]);
  expect(await mapParam('__proto__', '__proto__=a')).toBe('a');
  await expect(mapper.mapParam('customer', 'customer=99')).rejects.toMatchObject({
    status: 400,
    issues: [{ code: 'not_found', path: ['customer'] }],
  });
});

it('runs handlers that need no promise in a sync call, batches too', () => {
  const loadMany = vi.fn((ids) => new Map(ids.map((id) => [id, id + id])));
  expect(checkRequestSync(holding([Object], { handler: { loadMany } }), 'x=a&x=b').value.x).toEqual(['aa', 'bb']);
  expect(loadMany).toHaveBeenCalledTimes(1);
});
