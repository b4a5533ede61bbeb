import * as api from 'param-mapper';
import { formFields, toParams } from 'param-mapper/forms';
import { describe, expect, it, onTestFinished } from 'vitest';
import { chromiumPath, launchBrowser } from '../support/browser.js';
import { holding } from '../support/outcome.js';

const { checkRequest, Constraint, createMapper, enumOf, Fields, Filter, lazy, mapRequest, Param, range, unionOf } = api;

class Line {
  @Param({ type: 'integer' }) @Constraint(range(1, 9)) qty: number = 1;
  @Param() sku!: string;
}
class Order {
  @Param('e', { label: 'Your email' }) @Constraint('email') email!: string;
  @Param({ secret: true }) passWord!: string;
  @Param({ type: enumOf('s', 'm') }) size = 'm';
  @Param({ type: [String] }) @Constraint(api.oneOf('a', 'b')) tags!: string[];
  @Param({ type: 'checkbox' }) gift = true;
  @Fields('month', 'year', { optional: true }) due?: Date;
  @Param({ type: [Line] }) lines!: Line[];
  @Param({ type: [File], optional: true }) @Constraint(api.fileType('image/*')) photos?: File[];
  @Param({ from: 'route', optional: true }) id?: string;
}
const route = { route: {} };

describe('formFields', () => {
  it('describes an empty form', () => {
    const choice = (value, selected = false) => ({ value, label: value, selected });
    const field = (name, label, attributes, more) => ({ name, label, value: '', errors: [], attributes, ...more });
    expect(Object.values(formFields(Order))).toStrictEqual([
      field('e', 'Your email', { type: 'email', required: true }),
      field('passWord', 'Pass word', { type: 'password', required: true }),
      field('size', 'Size', {}, { value: 'm', options: [choice('s'), choice('m', true)] }),
      field(
        'tags',
        'Tags',
        { type: 'text', multiple: true, required: true },
        { value: [], options: [choice('a'), choice('b')] },
      ),
      field('gift', 'Gift', { type: 'checkbox', checked: true }, { value: 'true' }),
      field('month', 'Month', { type: 'number', step: 1, min: 1, max: 12 }),
      field('year', 'Year', { type: 'number', step: 1, min: 1000, max: 9999 }),
      field('lines[0].qty', 'Qty', { type: 'number', step: 1, min: 1, max: 9 }, { value: '1' }),
      field('lines[0].sku', 'Sku', { type: 'text', required: true }),
      field('photos', 'Photos', { type: 'file', accept: 'image/*', multiple: true }, { value: [] }),
    ]);
  });

  it('fills a refused one again, with each message beside its field', async () => {
    const fields = formFields(
      Order,
      await checkRequest(
        Order,
        'e=<b>&passWord=hunter2&size=S&tags=a&tags=c&lines[4][qty]=many&lines[7][sku]=A',
        route,
      ),
    );
    expect(fields).toMatchObject({
      e: { value: '<b>', errors: ['Your email must be an email address.'] },
      passWord: { value: '' },
      size: { options: [{ selected: true }, { selected: false }] },
      tags: { value: ['a', 'c'], errors: ['Tags must be one of: a, b.'] },
      'lines[4].qty': { value: 'many', attributes: { type: 'text' }, errors: ['Qty must be a whole number.'] },
      'lines[7].sku': { value: 'A', errors: [] },
    });
    expect(fields.gift.attributes.checked).toBeUndefined();
    expect(formFields(Order, await checkRequest(Order, '', route))['lines[0].qty'].errors).toEqual([
      'Lines is required.',
    ]);
  });

  it('asks for nothing that only one class of a union, or a partial request, needs', () => {
    class Tree {
      @Constraint('zip') sku!: string;
      @Param({ type: [() => Tree], optional: true }) more?: Tree[];
      @Param() yes!: boolean;
    }
    const fields = formFields(unionOf('kind', { tree: Tree, line: Line }));
    expect(Object.keys(fields)).toEqual(['kind', 'sku', 'yes', 'qty']);
    expect([fields.kind.attributes, fields.sku.attributes, fields.yes.options[0]]).toEqual([
      { required: true },
      { type: 'text' },
      { value: 'true', label: 'Yes', selected: false },
    ]);
    expect(formFields(Line, undefined, { partial: true }).sku.attributes.required).toBeUndefined();
  });

  it.skipIf(!chromiumPath)('makes a real browser take what the server takes, and refuse the rest', async () => {
    class Rewritten {
      @Filter('digit') @Constraint(api.length(2, 2), /^\d+$/) x!: string;
    }
    class Upper {
      @Filter('uc') @Constraint(/^[A-Z]+$/) x!: string;
    }
    const cases = [
      [holding(String, {}, api.length(2, 3)), ['ab', '😀😀😀'], ['abcd', '']],
      [holding(String, {}, /\d/, /^[a-z(|-]+\d$/i, api.maxLength(5)), ['aB-1', '(|1'], ['ab', '1a', 'abcde1']],
      [holding(String, {}, /^a|b$/), ['ax', 'xb'], ['xa']],
      [holding(String, {}, 'postcode'), ['r3c 4t3'], ['12345']],
      [holding(String, {}, 'email'), ["o'neil+a@example.org"], ['nobody']],
      [holding('integer', {}, api.gt(0.5), api.lt(5)), ['1', '4'], ['0', '5', '1.5']],
      [holding('decimal', {}, range('0.1', '9.99')), ['0.1', '5.555', '9.99'], ['10']],
      [holding(Number, { locale: 'de' }), ['1.234,5'], []],
      [holding('hex'), ['fF'], ['g']],
      [
        holding(Date, {}, range(new Date('2027-01-01'), new Date('2027-01-31T12:00Z'))),
        ['2027-01-01', '2027-01-31'],
        ['2027-02-01'],
      ],
      [Rewritten, ['(1) 2'], []],
      [Upper, ['abc'], []],
    ];
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage();
      for (const [Class, good, bad] of cases) {
        await page.setContent('<input>');
        await page.$eval(
          'input',
          (input, all) => Object.entries(all).forEach(([name, value]) => input.setAttribute(name, value)),
          formFields(Class).x.attributes,
        );
        for (const x of [...good, ...bad]) {
          await page.fill('input', x);
          const taken = await page.$eval('input', (input, typed) => input.checkValidity() && input.value === typed, x);
          expect([x, taken, (await checkRequest(Class, { x })).ok]).toEqual([x, good.includes(x), good.includes(x)]);
        }
      }
    } finally {
      await browser.close();
    }
  });
});

describe('toParams', () => {
  it('leaves out secrets, files and the route, and fills an edit form', async () => {
    const source = { e: 'a@b.org', passWord: 'hunter2', tags: ['a', 'b'], month: 2, year: 2027, lines: [{ sku: 'A' }] };
    const order = Object.assign(await mapRequest(Order, source, { route: { id: '7' } }), {
      photos: [new File([], 'a')],
    });
    expect(decodeURIComponent(toParams(order))).toBe(
      'e=a@b.org&size=m&tags=a&tags=b&gift=false&month=2&year=2027&lines[0].qty=1&lines[0].sku=A',
    );
    expect(formFields(Order, toParams(order))).toMatchObject({
      tags: { value: ['a', 'b'] },
      'lines[0].sku': { value: 'A' },
    });
  });

  it('says when an await was forgotten, or an instance spread', async () => {
    const promise = checkRequest(Line, 'sku=a');
    for (const wrong of [promise, await promise, { ...(await promise).value }])
      expect(() => toParams(wrong)).toThrow(/takes an instance of a mapped class/);
    expect(() => formFields(Line, promise)).toThrow(/Await the result/);
  });

  it('writes an id for what was loaded, and fields for what was built', async () => {
    class Customer {
      id?: number;
      @Param() name!: string;
    }
    const customer = {
      type: Customer,
      input: 'integer',
      load: (id) => Object.assign(new Customer(), { id }),
      toParam: ({ id }) => String(id),
    };
    const span = { load: ({ from, to }) => [from, to], toParam: ([from, to]) => ({ from, to }) };
    class Visit {
      @Param() @Fields('name', { prefix: 'new_' }) who!: Customer;
      @Fields('from', 'to', { handler: span }) span;
      @Param({ type: Number, nullable: true, locale: 'de' }) size;
      @Param({ handler: { input: 'hex' } }) colour;
    }
    const mapper = createMapper({ handlers: { customer } });
    for (const query of ['who=3&from=a&to=b&size=&colour=ff', 'new_name=A&from=a&size=1.234e0&colour=0']) {
      expect(String(toParams(await mapper.mapRequest(Visit, query), { mapper }))).toBe(query);
    }
    expect(Object.keys(formFields(Visit, undefined, { mapper }))).toEqual([
      'who',
      'new_name',
      'from',
      'to',
      'size',
      'colour',
    ]);
  });

  it.each([
    [{ handler: String }, /handler with no toParam/],
    [{ handler: lazy(async () => String) }, /not loaded yet/],
    [{ type: unionOf('k', { line: Line }) }, /no class in its union/],
    [{ handler: { fields: () => ['a'], toParam: () => 'a' } }, /must give a record/],
  ])('case %# says what it lacks', (options, message) =>
    expect(() => toParams(Object.assign(new (holding(undefined, options))(), { x: {} }))).toThrow(message),
  );
});

it.each([
  [String, api.maxLength(3)],
  [String, api.wordSet('a b')],
  [Number, range(1, 3)],
  [File, api.fileType('image/png')],
])('gives a renamed rule the control of the original: case %#', (type, rule) => {
  const controlWith = (...rules) => formFields(holding(type, {}, ...rules)).x;
  for (const name of ['mine', 'email']) expect(controlWith({ ...rule, name })).toEqual(controlWith(rule));
  expect(controlWith(rule)).not.toEqual(controlWith());
});

it('gives each form a default of its own', () => {
  let made = 0;
  class Payment {
    @Param() key: string = `key-${made++}`;
  }
  expect(formFields(Payment).key.value).not.toBe(formFields(Payment).key.value);
});

it('writes a Date property that holds text as that text', () =>
  expect(String(toParams(Object.assign(new (holding(Date))(), { x: '2020-01-01' })))).toBe('x=2020-01-01'));

it.skipIf(!chromiumPath)(
  'has inputs for days, times and months, whose values a browser checks and sends as we read them',
  async () => {
    class Slot {
      @Param({ type: 'day' }) @Constraint(api.gt('2027-03-04')) day!: string;
      @Param({ type: 'time' }) @Constraint(range('09:00', '17:00')) time!: string;
      @Param({ type: 'month' }) @Constraint(api.le('2027-03')) month!: string;
      @Param({ type: api.recordOf('integer', enumOf('a.b')) }) @Constraint(range(1, 9)) qty!: object;
    }
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    for (const [values, isValid] of [
      [['2027-03-05', '09:30:15', '2027-03', '9'], true],
      [['2027-03-04', '08:59', '2027-04', '10'], false],
    ]) {
      const [validities, query] = await page.evaluate(
        ([fields, texts]) => {
          const form = document.createElement('form');
          fields.forEach(({ name, attributes }, at) => {
            const input = form.appendChild(document.createElement('input'));
            for (const [key, value] of Object.entries({ name, ...attributes })) input.setAttribute(key, value);
            input.value = texts[at];
          });
          return [
            [...form.elements].map((it) => [it.type, it.checkValidity()]),
            String(new URLSearchParams(new FormData(form))),
          ];
        },
        [Object.values(formFields(Slot)), values],
      );
      expect(validities).toEqual(['date', 'time', 'month', 'number'].map((type) => [type, isValid]));
      expect((await checkRequest(Slot, query)).issues).toHaveLength(isValid ? 0 : 4);
    }
  },
);

it.each([
  ['day', '2027-02-30', 'text'],
  [Date, '2027-13-45', 'text'],
  [Date, '2027-02-30T09:30', 'text'],
  ['day', '2028-02-29', 'date'],
])('gives %o with the text %s an input that can show it', async (type, text, input) => {
  class Visit {
    @Param({ type }) on;
  }
  const { on } = formFields(Visit, await checkRequest(Visit, { on: text }));
  expect([on.attributes.type, on.value]).toEqual([input, text]);
});
