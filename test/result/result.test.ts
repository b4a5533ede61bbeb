import { inspect } from 'node:util';
import {
  checkRequest,
  Constraint,
  createMapper,
  Fields,
  mapRequest,
  Param,
  range,
  RequestError,
  unionOf,
} from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { holding, post } from '../support/outcome.js';
import { formDataOf } from '../support/servers.js';

class Line {
  @Param({ label: 'Quantity' }) @Constraint(range(1, 9)) qty!: number;
}
class Login {
  @Param() user!: string;
  @Param({ secret: true }) pin!: string;
}
class Order {
  @Param() name!: string;
  @Param('per_page') size: number = 20;
  @Param({ type: [Line] }) lines!: Line[];
  @Param({ type: [String], optional: true }) tags?: string[];
  @Fields('year', 'month', { optional: true, label: 'The date' }) due?: Date;
  @Fields('user', 'pin', { prefix: 'login_', optional: true }) login?: Login;
  @Param({ secret: true, optional: true }) password?: string;
  @Param({ type: File, optional: true }) file?: File;
  @Param({ from: 'header', optional: true }) authorization?: string;
}
const request = () =>
  post(
    formDataOf([
      ...new URLSearchParams(
        'Name=a&lines[2][qty]=+50&lines[2][x]=1&tags=a&year=2027&login_user=u&login_pin=hunter2&password=hunter2',
      ),
      ['file', new File(['a'], 'a')],
    ]),
    undefined,
    { authorization: 'hunter2' },
  );

it('has a view for each question', async () => {
  const result = await checkRequest(Order, request());
  expect(result).toMatchObject({
    ok: false,
    status: 400,
    value: undefined,
    missing: ['name', 'month'],
    invalid: ['lines[2].qty'],
    unknown: ['Name', 'lines[2].x'],
  });
  expect(Object.keys(result.valid)).toEqual(['size', 'tags', 'login', 'password', 'file', 'authorization']);
  expect(result.submitted).toEqual({ 'lines[2].qty': ' 50', tags: ['a'], year: '2027', login_user: 'u' });
  expect(result.messages()).toEqual({
    name: ['name is required. Names are case-sensitive, and the request has "Name".'],
    'lines[2].qty': ['Quantity must be from 1 to 9.'],
    month: ['The date (month) is required.'],
  });
  expect(result.messages({ prefix: 'err_', format: '<b>%s</b>' }).err_month).toEqual([
    '<b>The date (month) is required.</b>',
  ]);
  expect(result.messages({ format: (_, { code }) => code }).month).toEqual(['required']);
  expect(JSON.stringify(result) + inspect(result, { depth: 9 })).not.toContain('hunter2');
});

it('has them when all is well too, and for a union', async () => {
  const result = await checkRequest(unionOf('kind', { line: Line }), 'kind=line&qty=2&csrf=1');
  expect(result).toMatchObject({
    ok: true,
    status: 200,
    issues: [],
    valid: { qty: 2 },
    missing: [],
    invalid: [],
    unknown: ['csrf'],
    submitted: { kind: 'line', qty: '2' },
  });
  expect((await checkRequest(Line, 'qty=2&qty=2&csrf=1')).unknown).toEqual(['csrf']);
  expect(await checkRequest(Line, [])).toMatchObject({ valid: {}, unknown: [], submitted: {}, invalid: [''] });
});

it('makes each issue anew, so that changing one harms no later call', async () => {
  const [issue] = (await checkRequest(Line, 'qty=0')).issues;
  issue.path.push('x');
  issue.message = 'changed';
  expect(() => (issue.details.min = 0)).toThrow(TypeError);
  expect((await checkRequest(Line, 'qty=0')).issues).toMatchObject([
    { path: ['qty'], message: 'Quantity must be from 1 to 9.' },
  ]);
});

describe('messages', () => {
  const said = async (messages, check = checkRequest) =>
    (await check(holding([Line]), 'x[0].qty=0&x[1].qty=0&x[2].qty=a', { messages })).issues.map(
      ({ message }) => message,
    );

  it('come from a catalogue, by param and code, then by code', async () => {
    expect(await said({ 'x[0].qty.range': 'First', range: '{label}: {min}–{max} {nothing} {toString}' })).toEqual([
      'First',
      'Quantity: 1–9 {nothing} {toString}',
      'Quantity must be a number.',
    ]);
    expect(await said({ 'x.qty.range': 'Any line', range: 'No', type: '{label}, {label}' })).toEqual([
      'Any line',
      'Any line',
      'Quantity, Quantity',
    ]);
  });

  it("come from a function, or else from the mapper's own", async () => {
    const mapper = createMapper({ messages: { type: 'Mapper', range: 'Hidden' } });
    const mine = ({ code, details }, label) => (code === 'range' ? `${label} ${details.max} {min}` : undefined);
    expect(await said(mine, mapper.checkRequest)).toEqual(['Quantity 9 {min}', 'Quantity 9 {min}', 'Mapper']);
  });
});

describe('RequestError', () => {
  class Route {
    @Param({ handler: () => null }) id;
  }

  it.each([
    [Route, 'id=1', {}, 400],
    [Route, 'id=1', { route: {} }, 400],
    [Route, '', { route: { id: '1' } }, 404],
    [holding(undefined, { handler: () => null, from: 'route' }), '', { route: { x: '1' } }, 404],
    [holding(undefined, { handler: () => null, from: 'query' }), 'x=1', { route: { x: '1' } }, 400],
    [Line, '', { route: { qty: 'a' } }, 400],
    [Line, `a${'[a]'.repeat(40)}=1`, {}, 413],
    [Line, post('a', 'text/plain'), {}, 415],
  ])('case %# has the status %4$i', async (Class, source, options, status) => {
    const error = await mapRequest(Class, source, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RequestError);
    expect(error).toMatchObject({ name: 'RequestError', status, message: error.issues[0].message });
  });

  it('can be extended', () => {
    class Mine extends RequestError {}
    expect([
      new Mine([]) instanceof RequestError,
      new RequestError([]) instanceof Mine,
      new Error() instanceof RequestError,
    ]).toEqual([true, false, false]);
  });
});
