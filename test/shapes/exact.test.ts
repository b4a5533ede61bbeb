// What `strict: 'json'` takes for each value. test/properties/exact.test.ts compares it with Ajv.
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { Transform } from 'class-transformer';
import * as v from 'class-validator';
import * as api from 'param-mapper';
import { split } from 'param-mapper/filters';
import { toJson, toParams } from 'param-mapper/forms';
import { toJsonSchema, toStandardSchema } from 'param-mapper/schema';
import { describe, expect, it } from 'vitest';
import { holding, outcome, post, read, sending } from '../support/outcome.js';

const { checkRequest, Dto, Fields, Filter, mapRequest, Param, recordOf } = api;
const EXACT = { strict: 'json' };
const ajv = addFormats(new Ajv({ strictTypes: false }));

it.each([
  ['integer', '7', 'x must be sent without quotes.'],
  ['integer', 'a', 'x must be a whole number.'],
  [Boolean, 'true', 'x must be sent without quotes.'],
  ['decimal', '1e3', 'x must be a number.'],
  [String, 7, 'x must be text.'],
  [String, ['a'], 'x must be text.'],
  [String, null, 'x must not be null.'],
  [[String], 'a', 'x must be a list.'],
  [[String], [null], 'x[0] must not be null.'],
  [Date, '', 'x must be a date, such as 2024-03-25 or 2024-03-25T09:30:00Z.'],
  [holding(String), '', 'x must be an object, not a list or a single value.'],
])('says why %o is not %j', async (type, x, message) => {
  expect((await checkRequest(holding(type), { x }, EXACT)).issues).toMatchObject([{ code: 'type', message }]);
});

it.each([
  [String, ''],
  [String, ' '],
  [[String], ['', ' ']],
  [recordOf(String), { a: '' }],
  ['json', ''],
  [Number, 6e23],
  ['decimal', '9.90'],
])('keeps for %o the value %j', async (type, x) => {
  expect(await read(type, x, EXACT)).toEqual(x);
});

it('gives a filter blank text, but no text in place of a number or a list', async () => {
  class Filtered {
    @Param() @Filter('trim') note!: string;
    @Param() @Filter('integer') size!: number;
    @Param({ type: [String] }) @Filter(split(',')) tags;
  }
  expect(await outcome(Filtered, { note: ' ', size: 1, tags: ['a,b'] }, EXACT)).toEqual({
    note: '',
    size: 1,
    tags: ['a', 'b'],
  });
  expect(await outcome(Filtered, { note: '', size: '1 kg', tags: 'a,b' }, EXACT)).toEqual(['size:type', 'tags:type']);
});

it('gives the instance no key for what was not sent and has no default', async () => {
  class Note {
    @Param({ optional: true }) text?: string = undefined;
    @Param() rank: number = 1;
    @Param({ type: 'checkbox' }) done;
  }
  expect(await outcome(Note, {}, EXACT)).toStrictEqual({ rank: 1, done: false });
  expect(await outcome(Note, { text: null, rank: null }, { ...EXACT, partial: true })).toEqual([
    'text:type',
    'rank:type',
  ]);
});

it('clears a value of @Fields only when all of them are null', async () => {
  class Dated {
    @Fields('year', 'month', { type: 'month', nullable: true }) since;
  }
  expect(await outcome(Dated, { year: null, month: null }, EXACT)).toEqual({ since: null });
  expect(await outcome(Dated, { year: 2027, month: null }, EXACT)).toEqual(['month:type']);
  expect(toJson(await mapRequest(Dated, 'year=&month='))).toEqual({ year: null, month: null });
});

it('asks for a box that must be ticked in its schema too', () => {
  expect(toJsonSchema(holding('checkbox', {}, api.oneOf(true)), EXACT).required).toEqual(['x']);
});

it('holds for a Standard Schema', () => {
  const { validate, jsonSchema } = toStandardSchema(holding(String), EXACT)['~standard'];
  expect([validate({ x: '' }).value, jsonSchema.input({ target: 'draft-07' }).properties]).toEqual([
    { x: '' },
    { x: { type: 'string' } },
  ]);
});

describe('what the manual lists as beyond JSON Schema', () => {
  it.each([
    [holding(String), '"a\\u0000"'],
    [holding([String]), '["\\ud800"]'],
    [holding('json'), '{"a":[{"\\u0000":1}]}'],
    [holding(recordOf(String)), '{"\\u0000":"a"}'],
    [holding(recordOf(String)), '{"__proto__":"a"}'],
    [holding(Number), '9007199254740993'],
    [holding('int64'), '"9223372036854775808"'],
    [holding(Date), '"2027-02-30T10:00"'],
    [holding(String, {}, 'url'), '"http://1.2.3.4.5"'],
    [holding(String, { aliases: ['y'] }), '"a","y":"b"'],
  ])('is refused though Ajv takes it: case %#', async (Class, x) => {
    const text = `{"x":${x}}`;
    expect(ajv.validate(toJsonSchema(Class, EXACT), JSON.parse(text))).toBe(true);
    expect((await checkRequest(Class, post(text, 'application/json'), EXACT)).status).toBe(400);
  });
});

describe("a property with only class-validator's decorators", () => {
  @Dto({ strict: 'json' })
  @Filter('trim')
  class Moved {
    @v.IsOptional() @v.IsString() note?: string;
    @v.ArrayNotEmpty() ids: number[] = [];
    @v.IsString() title!: string;
    @v.Allow() free?: string;
  }

  it('is judged by them when it is null, absent or left at its default', async () => {
    expect(await outcome(Moved, { note: null, ids: [1], title: '' })).toStrictEqual({
      note: null,
      ids: [1],
      title: '',
    });
    expect(await outcome(Moved, {})).toEqual(['ids:arrayNotEmpty', 'title:required']);
    expect(await outcome(Moved, { title: null }, { partial: true })).toEqual(['title:isString']);
  });

  it('has a schema that says so', () => {
    expect(toJsonSchema(Moved)).toMatchObject({
      required: ['ids', 'title'],
      properties: { note: { type: ['string', 'null'] }, title: { type: 'string' }, free: { type: ['string', 'null'] } },
    });
  });

  it('follows our rules once it has a decorator of ours', async () => {
    class Mixed {
      @Param({ type: String }) @v.IsOptional() @Transform(() => expect.unreachable()) x;
    }
    expect(await outcome(Mixed, sending({ x: null }), EXACT)).toEqual(['x:type']);
  });
});

describe('nullableItems', () => {
  const Scores = holding(['integer'], { nullableItems: true }, api.count(2), api.ge(1));

  it.each([
    [{ x: [null, 2] }, EXACT],
    [{ x: [null, 2] }, {}],
    ['x=&x=2', {}],
  ])('keeps a null in its place, which no rule judges: %j', async (source, options) => {
    const scores = await mapRequest(Scores, source, options);
    expect([scores.x, toJson(scores).x, String(toParams(scores))]).toEqual([[null, 2], [null, 2], 'x=&x=2']);
  });

  it("is skipped by class-validator's rules on each item too", async () => {
    class Each {
      @Param({ type: [Number], nullableItems: true }) @v.Min(1, { each: true }) x;
    }
    expect(await outcome(Each, { x: [null, 0] })).toEqual(['x[1]:min']);
  });

  it('is for the innermost values only', async () => {
    expect(await outcome(holding([[Number]], { nullableItems: true }), { x: [null, [null]] }, EXACT)).toEqual([
      'x[0]:type',
    ]);
    expect(await outcome(Scores, { x: null }, EXACT)).toEqual(['x:type']);
    await expect(outcome(holding(Number, { nullableItems: true }), {})).rejects.toThrow(/no list or record/);
  });
});

describe('toJson', () => {
  it("has secrets, ids and the request's names, but nothing of the route", async () => {
    const users = { input: 'int32', key: 'id', loadMany: (ids) => ids.map((id) => ({ id })) };
    class Job {
      @Param({ from: 'route' }) queue!: string;
      @Param('api_key', { secret: true }) key!: string;
      @Param({ handler: users }) owner;
      @Param({ type: BigInt }) size;
      @Param() at!: Date;
    }
    const job = await mapRequest(Job, 'api_key=k&owner=7&size=5&at=2027-03-05', { route: { queue: 'a' } });
    expect(toJson([job])).toEqual([{ api_key: 'k', owner: 7, size: '5', at: '2027-03-05T00:00:00.000Z' }]);
  });

  it('keeps a clear in a partial class', async () => {
    const Change = api.partialOf(holding(String, { optional: true }));
    expect([toJson(await mapRequest(Change, 'x=')), toJson(await mapRequest(Change, ''))]).toEqual([{ x: null }, {}]);
  });

  it('drops no file in silence', async () => {
    const upload = await mapRequest(holding(File), { x: new File(['a'], 'a') });
    expect(() => toJson(upload)).toThrow(/Holder\.x holds a file/);
  });
});
