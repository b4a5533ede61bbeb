import { PartialType } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsDefined, ValidateIf } from 'class-validator';
import Ajv from 'ajv/dist/2020';
import * as api from 'param-mapper';
import { formFields } from 'param-mapper/forms';
import { toJsonSchema } from 'param-mapper/schema';
import { describe, expect, it } from 'vitest';
import { holding, outcome } from '../support/outcome.js';

const { AllowIf, checkRequest, Fields, OnlyIf, Param, partialOf, RequireSome } = api;
const forAdmins = () => AllowIf(({ context }) => context.isAdmin);
const MEMBER = { context: { isAdmin: false } };

class Terms {
  @Param({ optional: true }) note?: string;
  @Param('credit_limit', { handler: (id) => (id === 'never' ? expect.unreachable() : id) }) @forAdmins() limit;
}

class Open {
  @Param() limit!: string;
}

describe('@AllowIf', () => {
  it.each([
    ...['never', null, '', [], {}].map((value) => [{ credit_limit: value }]),
    ...['credit_limit', 'credit_limit[]=1', 'credit_limit[0]=1', 'credit_limit.a=1'].map((query) => [query]),
  ])('forbids %j', async (sent) => {
    const { status, issues } = await checkRequest(Terms, sent, MEMBER);
    expect([status, issues]).toMatchObject([403, [{ param: 'credit_limit', code: 'forbidden' }]]);
  });

  class Redeclared extends Terms {
    @Param('credit_limit', { type: String }) @ValidateIf(() => false) @IsDefined() limit;
  }
  it.each([
    ['a subclass', Redeclared],
    ['partialOf', partialOf(Terms)],
    ['pickOf', api.pickOf(Terms, ['limit'])],
    ['intersectionOf', api.intersectionOf(Terms, holding(String, { optional: true }))],
    ["Nest's PartialType", PartialType(Terms)],
  ])('holds in %s', async (_, Class) => {
    expect(await outcome(Class, { credit_limit: null }, MEMBER)).toEqual(['credit_limit:forbidden']);
    expect((await checkRequest(Class, {}, MEMBER)).ok).toBe(true);
  });

  class Transformed {
    @Param({ type: Terms }) @Transform(({ value }) => value) x;
  }
  class Flat {
    @Fields('note', 'credit_limit', { type: Terms, prefix: 'x.', optional: true }) x;
  }
  it.each([
    ['JSON text', holding(Terms), { x: '{"credit_limit":""}' }],
    ['a transform', Transformed, 'x[credit_limit]='],
    ['a blank group', holding(Terms, { skipBlank: true, optional: true }), 'x[note]=&x[credit_limit]='],
    ['blank fields', Flat, 'x.credit_limit='],
    ['a union', holding(api.unionOf('kind', { a: Terms })), 'x[kind]=a&x[credit_limit]='],
  ])('holds within %s', async (_, Class, sent) => {
    expect(await outcome(Class, sent, MEMBER)).toEqual(['x.credit_limit:forbidden']);
  });

  it('forbids any one of its @Fields', async () => {
    class Dated {
      @Fields('year', 'month', { type: Date }) @forAdmins() since;
    }
    expect(await outcome(Dated, 'month=', MEMBER)).toEqual(['year:forbidden']);
  });

  it('keeps the default, or the stored value through a PUT and an unticked box', async () => {
    class User {
      @Param({ type: 'checkbox' }) @forAdmins() isStaff;
      @Param({ type: 'integer' }) @forAdmins() level = 1;
      @Param({ type: Terms }) terms;
    }
    const current = { isStaff: true, level: 5, terms: { note: 'a', limit: '9' } };
    expect(await outcome(User, { terms: {} }, MEMBER)).toEqual({ isStaff: false, level: 1, terms: {} });
    expect(await outcome(User, { terms: {} }, { ...MEMBER, current })).toEqual({ ...current, terms: { limit: '9' } });
  });

  it.each([
    [holding(Terms, { nullable: true }), { limit: '9' }, null],
    [holding(api.unionOf('kind', { a: Terms, b: Open })), { kind: 'a', limit: '9' }, { kind: 'b', limit: '9' }],
    [holding([Terms]), [{ limit: '9' }], [{}]],
    [holding(api.recordOf(Terms)), { a: { limit: '9' } }, { a: null }],
  ])('forbids losing a stored value with what holds it', async (Class, stored, x) => {
    const change = (current, isAdmin) => checkRequest(Class, { x }, { partial: true, current, context: { isAdmin } });
    expect((await change({ x: stored }, false)).issues).toMatchObject([{ param: 'x', code: 'forbidden' }]);
    expect((await change({ x: null }, false)).ok).toBe(true);
    if (!Array.isArray(x)) expect((await change({ x: stored }, true)).ok).toBe(true);
  });

  it.each([undefined, 'yes', 1])('takes no %o for an answer', async (answer) => {
    class Vague {
      @Param() @AllowIf(async () => answer) x!: string;
    }
    await expect(checkRequest(Vague, 'x=1')).rejects.toThrow(/Vague\.x has an @AllowIf whose test gave no boolean/);
  });

  it('disables the control of a form for those whom it denies', () => {
    const attributesFor = (options) => formFields(Terms, undefined, options).credit_limit.attributes;
    expect([MEMBER, { context: { isAdmin: true } }, {}].map(attributesFor)).toEqual([
      { type: 'text', disabled: true },
      { type: 'text' },
      { type: 'text' },
    ]);
    expect(toJsonSchema(Terms).required).toBeUndefined();
  });
});

describe('@OnlyIf', () => {
  class Pay {
    @Param({ type: api.enumOf('cash', 'card') }) how;
    @Param({ handler: { input: 'int32', load: (id) => (id ? id : expect.unreachable()) } }) @OnlyIf('how', 'card') card;
  }

  it.each([
    [{ how: 'cash', card: 0 }, { how: 'cash' }],
    [{ how: 'cash', card: { a: 'junk' } }, { how: 'cash' }],
    [
      { how: 'card', card: 7 },
      { how: 'card', card: 7 },
    ],
    [{ how: 'card' }, ['card:required']],
    [{ how: 'barter', card: 0 }, ['how:type']],
  ])('maps %j', async (sent, expected) => {
    expect(await outcome(Pay, sent, { unknown: 'reject' })).toEqual(expected);
    if (typeof sent.card !== 'object')
      expect(new Ajv({ strict: false, logger: false }).validate(toJsonSchema(Pay), sent)).toBe(
        !Array.isArray(expected),
      );
  });

  it('needs both in a partial request that has no record', async () => {
    expect(await outcome(Pay, { card: 0 }, { partial: true })).toEqual(['how:required']);
    expect(await outcome(Pay, { how: 'card' }, { partial: true })).toEqual(['card:required']);
    expect(await outcome(Pay, { how: 'cash' }, { partial: true })).toEqual({ how: 'cash' });
  });

  it('refuses a value that its sibling cannot hold', async () => {
    class Wrong extends Pay {
      @Param() @OnlyIf('how', 'crad') note!: string;
    }
    await expect(checkRequest(Wrong, {})).rejects.toThrow(/@OnlyIf with a value that Wrong\.how can never hold/);
  });
});

describe('@RequireSome with a max', () => {
  const classOf = (range) => {
    @RequireSome(range, 'a', 'b', 'c')
    class Some {
      @Param() a!: number;
      @Param() b!: number;
      @Param() c!: number;
    }
    return Some;
  };
  const SENT = [{}, { a: 1 }, { a: 1, b: 1 }, { a: 1, b: 1, c: 1 }];

  it.each([
    [{ max: 1 }, [true, true, false, false], /at most 1 of: a, b, c/],
    [{ min: 1, max: 1 }, [false, true, false, false], /exactly 1 of/],
    [{ min: 1, max: 2 }, [false, true, true, false], /from 1 to 2 of/],
  ])('counts for %j, as its schema does', async (range, verdicts, message) => {
    const results = await Promise.all(SENT.map((sent) => checkRequest(classOf(range), sent)));
    expect(results.map(({ ok }) => ok)).toEqual(verdicts);
    expect(SENT.map((sent) => new Ajv({ strict: false }).validate(toJsonSchema(classOf(range)), sent))).toEqual(
      verdicts,
    );
    expect(results[3].issues[0].message).toMatch(message);
  });

  it('asks for the others in a partial request that has no record', async () => {
    expect(await outcome(classOf({ max: 1 }), { a: 1, b: null }, { partial: true })).toEqual(['c:required']);
  });

  it.each([{}, { max: 0 }, { min: 2, max: 1 }, { most: 1 }])('refuses %j', (range) => {
    expect(() => classOf(range)).toThrow(api.DefinitionError);
  });
});

describe('a guarded value in the current record', () => {
  const change = (Class, sent, current, partial = true) => outcome(Class, sent, { ...MEMBER, partial, current });

  it.each([
    ['a', { kind: 'b', limit: '1' }],
    ['b', { kind: 'a' }],
  ])('keeps the record itself from leaving the class %s', async (kind, sent) => {
    const Either = api.unionOf('kind', { a: Terms, b: Open });
    expect(await change(Either, sent, { kind, limit: '9' })).toEqual(['kind:forbidden']);
    expect(await change(Either, sent, { kind })).not.toEqual(['kind:forbidden']);
  });

  it('stays when both classes guard it', async () => {
    const Either = api.unionOf('kind', { a: Terms, b: class extends Terms {} });
    expect(await change(Either, { kind: 'b' }, { kind: 'a', limit: '9' })).toEqual({ limit: '9' });
  });

  it('may be null, where the default is not', async () => {
    class Row {
      @Param({ type: 'integer', nullable: true }) @forAdmins() limit = 1000;
    }
    expect(await change(holding([Row]), { x: [{}] }, { x: [{ limit: null }] })).toEqual(['x:forbidden']);
    expect(await change(holding([Row]), { x: [{}] }, { x: [{ limit: 1000 }] })).toEqual({ x: [{ limit: 1000 }] });
  });

  it("stays through a PUT, also if the record's handler needs it", async () => {
    class Early {
      @Param() @forAdmins() team: string = 'public';
      @Param({ handler: { needs: ['team'], load: () => ({ team: 'tea' }) }, current: true }) id;
    }
    expect((await outcome(Early, { id: 1 }, MEMBER)).team).toBe('tea');
  });

  it('is lost with a row, unless another row of the request changes that one', async () => {
    class Row extends Terms {
      @Param({ handler: { key: 'id', load: (id) => ({ id, limit: id }) }, current: true, optional: true }) id;
    }
    const current = { x: [{ id: '1', limit: '1' }] };
    for (const x of [[], [{}], [{ id: 2 }]])
      expect(await change(holding([Row]), { x }, current)).toEqual(['x:forbidden']);
    expect((await change(holding([Row]), { x: [{}, { id: 1 }] }, current)).x[1].limit).toBe('1');
  });

  it('is found in each place where one stored object stands', async () => {
    class Pair {
      @Param({ type: Terms }) a;
      @Param({ type: Terms, nullable: true }) b;
    }
    const terms = { limit: '9' };
    expect(await change(holding(Pair), { x: { a: {}, b: null } }, { x: { a: terms, b: terms } })).toEqual([
      'x:forbidden',
    ]);
  });

  it.each([
    ['is not loaded', holding([Terms]), [], undefined],
    ['is a promise', holding([Terms]), [], Promise.resolve([])],
    ['is JSON text', holding(Terms), {}, '{"limit":"9"}'],
  ])('cannot be told if what holds it %s', async (_, Class, x, stored) => {
    await expect(change(Class, { x }, { x: stored }, false)).rejects.toThrow(/cannot be read from the current record/);
  });
});

describe('a stored value that an @OnlyIf brings into view', () => {
  const show = (type, stored, ...constraints) => {
    const Class = holding(type, {}, ...constraints);
    Param({ type: Boolean })(Class.prototype, 'ship');
    OnlyIf('ship', true)(Class.prototype, 'x');
    return outcome(Class, { ship: true }, { partial: true, current: { ship: false, x: stored } });
  };

  it('is put to all of its rules', async () => {
    expect(await show(String, '0150', api.minLength(4))).toEqual({ ship: true });
    expect(await show(String, '1', api.minLength(4))).toEqual(['ship:min_length']);
    expect(await show(String, '')).toEqual(['x:required']);
    expect(await show(holding(String), { x: null })).toEqual(['ship:required']);
    expect(await show([holding(String, {}, api.minLength(4))], [{ x: '1' }])).toEqual(['ship:min_length']);
  });

  it("or out of it, is judged by its class's constraints again", async () => {
    @api.Constraint(({ vat }) => vat !== undefined)
    class Row {
      @Param({ type: Number }) @OnlyIf('../currency', 'EUR') vat;
    }
    class Bill {
      @Param() currency!: string;
      @Param({ type: [Row] }) rows;
    }
    const current = { currency: 'EUR', rows: [{ vat: 5 }] };
    expect(await outcome(Bill, { currency: 'USD' }, { partial: true, current })).toEqual(['currency:invalid']);
  });
});
