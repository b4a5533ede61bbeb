import { sValidator } from '@hono/standard-validator';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv07 from 'ajv';
import Ajv2020 from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { Hono } from 'hono';
import * as api from 'param-mapper';
import { toJsonSchema, toStandardSchema } from 'param-mapper/schema';
import { describe, expect, it } from 'vitest';
import { holding, post } from '../support/outcome.js';

const {
  checkRequest,
  Constraint,
  createMapper,
  Dto,
  enumOf,
  Fields,
  Filter,
  Param,
  RequiredIf,
  RequiredWith,
  RequireSome,
  RequireTogether,
  unionOf,
} = api;

class Tree {
  @Param() name!: string;
  @Param({ type: [() => Tree], optional: true }) children?: Tree[];
}
class Name {
  @Param() first!: string;
  @Param({ optional: true }) last?: string;
}
class Dated {
  @Fields('day', 'month', 'year') due!: Date;
  @Fields('year', 'month', { prefix: 'card_', optional: true }) expiry?: Date;
}
class Either {
  @Param({ handler: { input: 'integer' } }) @Fields('first', 'last', { prefix: 'new_', type: Name }) who;
}
class Record {
  @Fields('a', 'b', { handler: { input: /^\d+$/ } }) x;
}
@RequireTogether('a', 'b')
@RequireSome(2, 'a', 'c', 'd')
class Groups {
  @Param() a?: number;
  @Param() b?: number;
  @Param() c?: number;
  @Param({ nullable: true }) d?: number;
}
class Conditions {
  @Param({ type: 'checkbox' }) gift!: boolean;
  @RequiredWith('gift') to?: string;
  @Param() country: string = 'US';
  @RequiredIf('country', 'US') state?: string;
  @Param({ type: [Number], optional: true }) ids?: number[];
  @RequiredIf('ids', 7) why?: string;
  @RequiredIf('country', () => false) never?: string;
}
@Dto({ unknown: 'reject', naming: 'snake_case' })
class Closed {
  @Filter('uc') @Constraint(/^[A-Z]+$/, api.maxLength(3)) someCode!: string;
  @Param({ optional: true }) @Filter('digit') @Constraint(api.length(2, 2)) phone?: string;
}
class Filled {
  @Fields('a', 'b', 'c', 'd', { prefix: 'p_' }) groups!: Groups;
}
const x = (...values) => values.map((value) => ({ x: value }));
const date = { day: 1, month: 2, year: 2027 };

const CASES = [
  [
    holding(String, {}, api.length(2, 3), api.not(api.oneOf('no'))),
    x('ab', '😀😀😀'),
    [...x('a', 'abcd', 'no', 5, null), {}],
  ],
  [holding(String), x('a'), x('')],
  [holding('printable', { nullable: true }), x('a\n', null), x('\0')],
  [holding(Number, {}, api.gt(0), api.le(5), api.le(9)), x(0.1, 5), x(0, 6)],
  [holding('integer', { nullable: true }, api.or(api.lt(0), api.range(5, 6))), x(-1, 5, null), x(0, 5.5)],
  [
    holding(
      String,
      {},
      api.or('zip', (text) => text === 'a'),
      api.not((text) => text === 'b'),
    ),
    x('a', '12345'),
    x(1),
  ],
  [holding(enumOf('a', 'b'), { nullable: true }), x('a', null), x('c')],
  [holding(BigInt, {}, api.ge(0)), x('9007199254740993', 5), x('1.5', -1)],
  [holding('decimal', {}, api.le('9.5')), x('1.50', 2), x('a', 10)],
  [holding('hex', {}, api.oneOf(255)), x('ff'), x('g')],
  [holding(Date), x('2027-01-01', '2027-01-01T09:30', '2027-01-01T09:30:00.5+01:00'), x('2027-02-30', 5)],
  ...[
    ['email', 'a@b.org'],
    ['url', 'https://a.org/b'],
    ['uuid', '123E4567-e89b-42d3-a456-426614174000'],
    ['ip_address', '::1'],
    ['state', 'or'],
    ['zip_or_postcode', 'r3c 4t3'],
    ['phone', '555-0172 X4'],
    ['cc_type', 'VISA'],
  ].map(([name, good]) => [holding(String, {}, name), x(good), x('javascript:1')]),
  [
    holding([Number], {}, api.count(1, 2), api.distinct(), api.ge(0)),
    x([1], [1, 2]),
    x([], [1, 1], [1, 2, 3], [-1], [null]),
  ],
  [
    Tree,
    [{ name: 'a', children: [{ name: 'b', children: [{ name: 'c' }] }] }],
    [{ name: 'a', children: [{ name: 'b', children: [{}] }] }],
  ],
  [holding(Tree, { nullable: true, label: 'Root' }), x(null, { name: 'a' }), x({})],
  [
    unionOf('kind', { tree: Tree, name: Name }),
    [{ kind: 'name', first: 'a' }],
    [{ kind: 'tree', first: 'a' }, { first: 'a' }],
  ],
  [
    holding(unionOf('kind', { tree: Tree, name: Name })),
    x({ kind: 'tree', name: 'a' }),
    x({ kind: 'other', name: 'a' }),
  ],
  [
    Dated,
    [date, { ...date, card_year: 2030, card_month: 1 }],
    [{ day: 1 }, { ...date, month: 13 }, { ...date, card_year: 2030 }],
  ],
  [Either, [{ who: 1 }, { new_first: 'a' }], [{}, { new_last: 'a' }, { who: 'a' }]],
  [Filled, [{ p_c: 1, p_d: 1 }], [{ p_c: 1 }, { p_a: 1, p_c: 1 }]],
  [Record, [{ a: '1' }], [{}, { b: 'x' }]],
  [
    Groups,
    [
      { c: 1, d: 1 },
      { a: 1, b: 1, c: 1 },
    ],
    [{ c: 1 }, { c: 1, d: null }, { a: 1, c: 1 }],
  ],
  [
    Conditions,
    [
      { country: 'FR', gift: false, ids: [1] },
      { state: 'OR', gift: true, to: 'a' },
    ],
    [{}, { country: 'US' }, { country: 'FR', gift: true }, { country: 'FR', ids: [1, 7] }],
  ],
  [
    Closed,
    [{ some_code: 'abc', phone: '(1) 2' }],
    [{ some_code: '1' }, { some_code: 'abcd' }, { some_code: 'a', other: 1 }],
  ],
];

describe.each([
  ['draft-2020-12', Ajv2020],
  ['draft-07', Ajv07],
])('in %s', (target, Ajv) => {
  const ajv = addFormats(new Ajv({ strictTypes: false }));

  it.each(CASES)('Ajv agrees with us on case %#', async (Class, good, bad) => {
    const validate = ajv.compile(toJsonSchema(Class, { target }));
    for (const data of [...good, ...bad]) {
      expect([data, validate(data), (await checkRequest(Class, data)).ok]).toEqual([
        data,
        good.includes(data),
        good.includes(data),
      ]);
    }
  });
});

it('writes OpenAPI 3.0 in its own words, and leaves out what is no param', () => {
  class Form {
    @Param({ nullable: true, label: 'Size' }) @Constraint(api.gt(0)) size: number = 5;
    @Param({ secret: true }) password: string = 'hunter2';
    @Param({ type: File }) file!: File;
    @Param({ from: 'header' }) token!: string;
    @Param({ handler: 'own' }) id;
  }
  expect(
    toJsonSchema(Form, { target: 'openapi-3.0', mapper: createMapper({ handlers: { own: { input: 'integer' } } }) }),
  ).toEqual({
    type: 'object',
    required: ['file', 'id'],
    properties: {
      size: { type: 'number', nullable: true, minimum: 0, exclusiveMinimum: true, default: 5, title: 'Size' },
      password: { type: 'string', writeOnly: true },
      file: { type: 'string', format: 'binary' },
      id: { type: 'integer' },
    },
  });
});

it('asks for nothing in a partial request, but within list items', () => {
  const schema = toJsonSchema(holding([Name]), { partial: true });
  expect([schema.required, schema.properties.x.items.required]).toEqual([undefined, ['first']]);
  expect(() => toJsonSchema(Name, { target: 'draft-04' })).toThrow(/"target" value "draft-04"/);
});

it('rewrites a RegExp so that it means the same with the u flag and with the v flag', () => {
  const piece = fc.constantFrom(
    'a',
    'B',
    '.',
    '-',
    '\\-',
    '\\_',
    '\\w',
    '\\.',
    ']',
    '}',
    '[a-c]',
    '[^B]',
    '[\\w-.]',
    '[-(&&)|/]',
    '[\\^\\]_]',
    '[+--]',
    '(?:a|b)',
    '(?<n>a)',
    'a{1,2}',
    '^',
    '$',
    '\\x41',
  );
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...'aAbBc-_.,&(]}^\n'), maxLength: 3 }), { minLength: 30 });
  fc.assert(
    fc.property(
      fc.uniqueArray(piece, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('', 'i', 's'),
      texts,
      (pieces, flags, samples) => {
        const original = new RegExp(pieces.join(''), flags);
        const { pattern } = toJsonSchema(holding(String, {}, original)).properties.x;
        if (flags === 'i' && pieces.includes('\\x41')) return void expect(pattern).toBeUndefined();
        for (const text of samples)
          for (const flag of 'uv') expect(new RegExp(pattern, flag).test(text)).toBe(original.test(text));
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

describe('toStandardSchema', () => {
  it("serves Hono's validator", async () => {
    const schema = toStandardSchema(holding([Number], {}, async (n) => n > 0));
    const app = new Hono().post('/', sValidator('json', schema), (c) => c.json(c.req.valid('json')));
    expect(await (await app.fetch(post('{"x":["1"],"y":2}', 'application/json'))).json()).toEqual({ x: [1] });
    const refused = await app.fetch(post('{"x":[0]}', 'application/json'));
    expect([refused.status, (await refused.json()).error]).toMatchObject([
      400,
      [{ path: ['x', 0], message: 'x[0] is not valid.' }],
    ]);
  });

  it('answers at once where it can, and describes its input', () => {
    const { validate, jsonSchema } = toStandardSchema(Name, { partial: true })['~standard'];
    expect([validate({ last: 'a' }), validate('last=a').issues[0].code]).toEqual([{ value: { last: 'a' } }, 'type']);
    expect(jsonSchema.input({ target: 'draft-07' })).toEqual(toJsonSchema(Name, { target: 'draft-07', partial: true }));
    expect(() => jsonSchema.output({ target: 'draft-07' })).toThrow(/class instance/);
  });
});

it.each([
  [[String], api.count(1, 3)],
  [[String], api.distinct()],
  [String, api.maxLength(3)],
  [String, api.oneOf('a')],
  [Number, api.gt(3)],
])('states a renamed rule as it does the original: case %#', (type, rule) => {
  const schemaWith = (...rules) => toJsonSchema(holding(type, {}, ...rules));
  for (const name of ['mine', 'email', 'count']) expect(schemaWith({ ...rule, name })).toEqual(schemaWith(rule));
  expect(schemaWith(rule)).not.toEqual(schemaWith());
});

it('states no default that changes from one instance to the next', () => {
  class Payment {
    @Param() key: string = crypto.randomUUID();
  }
  expect(toJsonSchema(Payment).properties).toEqual({ key: { type: 'string' } });
});

it('gives OpenAPI 3.0 a class that holds itself as a component', async () => {
  class Branch {
    @Param({ type: () => Branch, optional: true }) parent;
  }
  const { components, ...schema } = toJsonSchema(Branch, { target: 'openapi-3.0' });
  const responses = { 200: { description: '', content: { 'application/json': { schema } } } };
  const document = {
    openapi: '3.0.3',
    info: { title: '', version: '' },
    paths: { '/': { get: { responses } } },
    components,
  };
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  expect(components.schemas.Branch.properties.parent).toMatchObject({ $ref: '#/components/schemas/Branch' });
});
