import * as api from 'param-mapper';
import { formFields, toParams } from 'param-mapper/forms';
import { toJsonSchema } from 'param-mapper/schema';
import { expect, it } from 'vitest';
import { holding, outcome, sending } from '../support/outcome.js';

const { checkRequest, Constraint, Param } = api;

class Page {
  @Param('limit', { type: 'integer', aliases: ['per_page', 'page.size'] }) @Constraint(api.range(1, 50)) size;
}
const Grouped = holding([Page], { aliases: ['old'], skipBlank: true });

it.each([
  ['per_page=5', { size: 5 }],
  ['page[size]=5', { size: 5 }],
  ['limit=5&per_page=5', { size: 5 }],
  ['limit=&per_page=5', { size: 5 }],
  ['per_page=500', ['per_page:range']],
  ['per_page=', ['per_page:required']],
  ['', ['limit:required']],
  ['limit=1&per_page=2', ['limit:multiple']],
])('reads %j', async (query, expected) => {
  expect(await outcome(Page, query, { unknown: 'reject' })).toEqual(expected);
});

it('compares what lies within, and names each level as it was sent', async () => {
  expect(await outcome(Grouped, { x: [{ limit: 1 }], old: [{ limit: 1 }] })).toEqual({ x: [{ size: 1 }] });
  expect(await outcome(Grouped, { x: [{ limit: 1 }], old: [{ limit: 2 }] })).toEqual(['x:multiple']);
  expect(await outcome(Grouped, 'old[0][per_page]=99&old[1][per_page]=')).toEqual(['old[0].per_page:range']);
});

it('lets the route beat the body under any name', async () => {
  expect(await outcome(Page, sending({ limit: 9 }), { route: { per_page: '2' } })).toEqual({ size: 2 });
});

it('gets round no @AllowIf and no filter', async () => {
  @api.Filter('uc', { only: /^code$/ })
  class User {
    @Param({ aliases: ['admin'] }) @api.AllowIf(() => false) role!: string;
    @Param({ aliases: ['sku'] }) code!: string;
  }
  expect(await outcome(User, { admin: null, code: 'a' })).toEqual(['admin:forbidden']);
  expect(await outcome(User, { sku: 'a' })).toEqual({ code: 'A' });
});

it('is the name that a constraint on the class blames', async () => {
  @Constraint({ name: 'odd', test: (_, ctx) => ctx.fail('odd', undefined, { at: 'size' }) })
  class Judged extends Page {}
  expect(await outcome(Judged, 'per_page=1')).toEqual(['per_page:odd']);
});

it("fills a form's control, which has the newer name", async () => {
  const fields = formFields(Grouped, await checkRequest(Grouped, 'old[0][per_page]=99'));
  expect(fields).toMatchObject({ 'x[0].limit': { value: '99', errors: [expect.stringMatching(/from 1 to 50/)] } });
  expect(String(toParams(await api.mapRequest(Page, 'per_page=5')))).toBe('limit=5');
});

it('is deprecated in the schema, which has the description and the example too', () => {
  const Class = holding(BigInt, { aliases: ['y'], description: 'Bytes', example: 5n });
  const notes = { description: 'Bytes', examples: ['5'] };
  expect(toJsonSchema(Class)).toMatchObject({
    properties: { x: notes, y: { ...notes, deprecated: true } },
    allOf: [{ anyOf: [{ required: ['x'] }, { required: ['y'] }] }],
  });
  expect(toJsonSchema(Class, { target: 'openapi-3.0' }).properties.x.example).toBe('5');
});

it("shares the example of a property's fields out among them, unless it has a param of its own", () => {
  class Dated {
    @api.Fields('month', 'year', { type: Date, prefix: 'from_', example: { from_year: 2027 } }) since;
    @api.Param({ handler: (id) => id, example: { day: 1 } }) @api.Fields('day') until;
  }
  const examples = Object.entries(toJsonSchema(Dated).properties).map(([name, it]) => [name, it.examples]);
  expect(Object.fromEntries(examples)).toEqual({ from_year: [2027], until: [{ day: 1 }] });
});

it('needs a param, and names', async () => {
  class Dated {
    @api.Fields('year', { type: Date, aliases: ['y'] }) since;
  }
  await expect(checkRequest(Dated, '')).rejects.toThrow(/has aliases, but only fields/);
  await expect(checkRequest(holding(String, { aliases: [''] }), '')).rejects.toThrow(/alias that is no name/);
});
