import * as api from 'param-mapper';
import { expect, it } from 'vitest';
import { FORM, holding, post, sending } from '../support/outcome.js';

const { checkRequest, Fields, mapRequest, Param, recordOf, toProblem } = api;
const pointersOf = async (...call) => toProblem(await checkRequest(...call)).errors.map(({ pointer }) => pointer);

class Line {
  @Param('unit_price', { aliases: ['price'] }) unitPrice!: number;
}

it('gives the same for a result and for an error, and leaves the issues as they were', async () => {
  const call = () => [holding([Line]), sending({ x: [{ unit_price: 1 }, { unit_price: 'a' }] })];
  const error = await mapRequest(...call()).catch((it) => it);
  const problem = {
    type: 'about:blank',
    title: 'Bad Request',
    status: 400,
    errors: [
      {
        code: 'type',
        detail: 'x[1].unit_price must be a number.',
        param: 'x[1].unit_price',
        pointer: '#/x/1/unit_price',
      },
    ],
  };
  expect([toProblem(await checkRequest(...call())), toProblem(error)]).toStrictEqual([problem, problem]);
  expect(error.issues).toStrictEqual((await checkRequest(...call())).issues);
});

class Dated {
  @Fields('year', 'month', { type: Date, prefix: 'from_' }) since;
  @Fields('unit_price', { type: Line, prefix: 'new_' }) line;
}

it.each([
  ['an odd key', holding(recordOf(Number)), { x: { 'a/b.c~[d] é#': 'a' } }, ['#/x/a~1b.c~0%5Bd%5D%20%C3%A9%23']],
  ['what is missing', holding(Line), { x: {} }, ['#/x/unit_price']],
  ['an older name', holding(Line), { x: { price: 'a' } }, ['#/x/price']],
  ['an item after a blank one', holding([Number]), { x: ['', 'a'] }, ['#/x/1']],
  [
    'fields',
    holding(Dated),
    { x: { from_year: 2027, from_month: 'a', new_unit_price: 'a' } },
    ['#/x/from_month', '#/x/new_unit_price'],
  ],
  ['a tag', holding(api.unionOf('kind', { a: Line })), { x: { kind: 'b' } }, ['#/x/kind']],
  ['an unknown key', holding(Line), { x: { unit_price: 1, y: 1 }, z: 1 }, ['#/x/y', '#/z']],
  ['a row of a list', [Line], [{ unit_price: 1 }, {}], ['#/1/unit_price']],
  ['the whole body', Reflect.decorate([api.Constraint(() => false)], class extends Line {}), { price: 1 }, ['#']],
])('points at %s', async (_, Class, body, pointers) => {
  expect(await pointersOf(Class, sending(body), { unknown: 'reject' })).toEqual(pointers);
});

it('has no pointer for any other part than a JSON body', async () => {
  class Mixed {
    @Param() id!: number;
    @Param() page!: number;
    @Param({ from: 'header' }) key!: string;
    @Param() name!: string;
  }
  const options = { route: { id: 'a' }, unknown: 'reject' };
  expect(await pointersOf(Mixed, sending({}, '?page=a&y=1'), options)).toEqual([
    undefined,
    undefined,
    undefined,
    '#/name',
    undefined,
  ]);
  expect(await pointersOf(Line, post('price=a', FORM))).toEqual([undefined]);
  expect(await pointersOf(Line, sending(undefined, '', 'GET'), { strict: 'json' })).toEqual([undefined]);
});

it('has the status of the issues, and its name', async () => {
  expect(toProblem(await checkRequest(Line, post('a', 'text/csv')))).toMatchObject({
    status: 415,
    title: 'Unsupported Media Type',
  });
});

it('takes nothing but a refusal', async () => {
  for (const given of [await checkRequest(Line, 'price=1'), new Error('Other'), undefined])
    expect(() => toProblem(given)).toThrow(api.DefinitionError);
});
