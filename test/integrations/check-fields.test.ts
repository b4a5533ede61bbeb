import { IsOptional, IsString, MaxLength, ValidateIf } from 'class-validator';
import * as api from 'param-mapper';
import { checkFields } from 'param-mapper/forms';
import { beforeEach, expect, it } from 'vitest';
import { holding, post } from '../support/outcome.js';

const { Constraint, Fields, Param, RequiredIf, sameAs } = api;
let asked;
beforeEach(() => void (asked = []));
const noting = (name) => Constraint(async (value) => asked.push(name) && value !== 'taken');

class Line {
  @Param({ handler: { load: (id) => asked.push(`product ${id}`) && (id === 'x' ? undefined : id) } }) product;
  @Param({ type: 'integer' }) @noting('qty') qty;
}
class Address {
  @Param({ type: String, aliases: ['postcode'] }) @noting('zip') zip;
  @Param({ type: String }) @noting('city') city;
}
@Constraint(() => asked.push('whole') > 0)
@Constraint({
  needs: ['from', 'to'],
  test: (_, { values, fail }) => values.from <= values.to || fail('order', 'No.', { at: 'to' }),
})
@api.RequireSome(1, 'phone', 'fax')
class SignUp {
  @Param('e_mail', { type: String }) @noting('email') email;
  @Param({ type: String }) @noting('password') password;
  @Param({ type: String }) @Constraint(sameAs('password')) again;
  @Param({ type: 'checkbox' }) isFirm;
  @Param({ type: String }) @RequiredIf('isFirm', true) vat;
  @Param({ type: Number }) from;
  @Param({ type: Number }) to;
  @Param({ type: String }) phone;
  @Param({ type: String }) fax;
  @Param({ type: Address }) address;
  @Param({ type: [Line], skipBlank: true }) lines;
  @Fields('year', 'month', 'day', { type: Date }) born;
  @Fields('zip', 'city', { type: Address, prefix: 'bill_' }) billing;
}
const check = async (...call) => (await checkFields(...call)).map(({ param, code }) => `${param}:${code}`);
const ROWS = 'lines[0][product]=x&lines[0][qty]=1&lines[7][product]=x&lines[7][qty]=';

it.each([
  [['e_mail'], 'e_mail=taken&password=a&stray=1', ['e_mail:invalid'], ['email']],
  [['e_mail', 'password'], '', ['e_mail:required', 'password:required'], []],
  [['again'], 'e_mail=a&password=a&again=b', ['again:same_as'], ['password']],
  [['again'], 'password=taken&again=b', [], ['password']],
  [['vat'], 'isFirm=on', ['vat:required'], []],
  [['vat'], '', [], []],
  [['to'], 'from=2&to=1', ['to:order'], []],
  [['phone'], '', [], []],
  [['phone', 'fax'], '', [':require_some'], []],
  [['address.zip'], 'address[postcode]=taken&address[city]=taken', ['address.postcode:invalid'], ['zip']],
  [['address[zip]'], '', ['address:required'], []],
  [['address'], 'address.zip=1', ['address.city:required'], ['zip']],
  [['lines[7].product'], ROWS, ['lines[7].product:not_found'], ['product x']],
  [['lines[7].qty'], ROWS, ['lines[7].qty:required'], []],
  [['lines[1].qty'], `${ROWS}&lines[1][product]=&lines[1][qty]=`, [], []],
  [['day'], 'year=2027&month=2&day=30', ['year:type'], []],
  [['bill_city'], 'bill_zip=taken&bill_city=taken', ['bill_city:invalid'], ['city']],
  [[], 'e_mail=taken', [], []],
])('checks %j in %s, and runs no other rule', async (names, query, issues, rules) => {
  expect([await check(SignUp, query, names, { unknown: 'reject' }), asked]).toEqual([issues, rules]);
});

it.each(['email', 'address.town', 'lines.qty', 'vat.x', ''])(
  'refuses the name %j, which would otherwise always pass',
  async (name) => {
    await expect(checkFields(SignUp, '', [name])).rejects.toThrow(`checkFields() has the unknown param "${name}"`);
  },
);

it('tells why it could check nothing', async () => {
  class Change extends Address {
    @Param({ handler: { load: () => undefined }, current: true }) id;
  }
  expect(await check(SignUp, post('{', 'application/json'), ['vat'])).toEqual([':malformed']);
  expect(await check(api.unionOf('kind', { a: Address }), 'kind=b', ['zip'])).toEqual(['kind:type']);
  expect(await check(Change, 'id=1', ['zip'])).toEqual(['id:not_found']);
});

it('reads what a row needs of the object around it, and what shows that row at all', async () => {
  class Row {
    @Param({ type: String }) @RequiredIf('../isFinal', true) note;
  }
  class Order {
    @Param({ type: Boolean }) isFinal;
    @Param({ type: Boolean }) hasRows;
    @Param({ type: [Row] }) @api.OnlyIf('hasRows', true) rows;
  }
  const issuesFor = (isFinal, hasRows) => check(Order, { isFinal, hasRows, rows: [{}] }, ['rows[0].note']);
  expect([await issuesFor(true, true), await issuesFor(false, true), await issuesFor(true, false)]).toEqual([
    ['rows[0].note:required'],
    [],
    [],
  ]);
});

it('takes a row of a list at the top, and a key of a record', async () => {
  expect([await check([Line], [{ product: 'a' }, { product: 'x' }], ['[1].product']), asked]).toEqual([
    ['[1].product:not_found'],
    ['product x'],
  ]);
  expect(await check(holding(api.recordOf(Number)), 'x[a]=no&x[b]=no', ['x[b]'])).toEqual(['x.b:type']);
});

it("shows a rule of class-validator's all the siblings, if it may read them", async () => {
  @api.Dto()
  class Moved {
    @Param({ type: String }) @noting('kind') kind;
    @ValidateIf(({ kind }) => kind === 'firm') @IsString() vat!: string;
    @IsOptional() @MaxLength(1) name?: string;
  }
  expect([await check(Moved, 'kind=firm&name=ab', ['name']), asked]).toEqual([['name:maxLength'], []]);
  expect([await check(Moved, 'kind=firm', ['vat']), await check(Moved, 'kind=own', ['vat'])]).toEqual([
    [expect.stringMatching(/^vat:/)],
    [],
  ]);
});

it('gives the issues that lie beside a name, or above it', async () => {
  class Form {
    @Param({ type: [String] }) @Constraint(api.maxLength(1)) tags;
    @Param({ type: Address }) @api.RequiredWith('tags') address;
    @Fields('month', 'day', 'year', { type: Date }) born;
  }
  const sent = 'tags[]=a&tags[]=long&month=2&day=30&year=2027';
  expect(await check(Form, sent, ['tags[]', 'address.zip', 'day'])).toEqual([
    'tags[1]:max_length',
    'address:required',
    'month:type',
  ]);
  await expect(check(Form, sent, ['tags.foo'])).rejects.toThrow('has the unknown param');
});
