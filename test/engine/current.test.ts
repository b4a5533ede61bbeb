import { IsNotEmpty, ValidateIf } from 'class-validator';
import * as api from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { holding, outcome } from '../support/outcome.js';

const { checkRequest, Constraint, DefinitionError, Fields, mapOf, mapRequest, notBefore, Param, partialOf, recordOf } =
  api;

class Address {
  @Param() street!: string;
  @Param({ optional: true }) flat?: string;
}
class Stay {
  @Param({ type: 'day' }) from;
  @Param({ type: 'day' }) @Constraint(notBefore('from')) to;
  @Param({ type: Address, optional: true }) home;
}
const STAY = Object.freeze({
  id: 1,
  from: '2027-03-05',
  to: '2027-03-09',
  home: Object.freeze({ id: 4, street: 'a', flat: 'b' }),
});
const patch = (current) => ({ partial: true, current });

describe('a rule between properties', () => {
  it('blames what was sent, in a message about what is stored', async () => {
    const result = await checkRequest(Stay, { from: '2027-04-01' }, patch(STAY));
    expect(result.issues).toMatchObject([
      { code: 'not_before', param: 'from', path: ['from'], message: expect.stringMatching(/^"to" .* "from"/) },
    ]);
    expect(result.valid).toEqual({});
  });

  it('does not run if none of them is sent', async () => {
    expect(await outcome(Stay, { home: null }, patch({ ...STAY, to: '2020-01-01' }))).toEqual({ home: undefined });
  });

  it.each([[new Date()], ['soon'], [5], [undefined], [null]])('is an error for the stored value %o', async (from) => {
    await expect(checkRequest(Stay, { to: '2027-03-06' }, patch({ ...STAY, from }))).rejects.toThrow(
      /^Stay\.from cannot be read from the current record/,
    );
  });

  it("judges stored rows again when their parent's property changes", async () => {
    class Trip {
      @Param({ type: 'day' }) start;
      @Param({ type: [holding('day', {}, notBefore('../start'))] }) rows;
    }
    const current = { start: '2027-03-01', rows: [{ x: '2027-03-09' }, { x: '2027-03-05' }] };
    expect(await outcome(Trip, { start: '2027-03-05' }, patch(current))).toEqual({ start: '2027-03-05' });
    expect((await checkRequest(Trip, { start: '2027-03-06' }, patch(current))).issues).toMatchObject([
      { param: 'start', message: '"rows.x" must not be earlier than "start".' },
    ]);
    expect(await outcome(Trip, { rows: [{ x: '2027-03-05' }] }, { partial: true })).toEqual(['start:required']);
  });

  it('asks for a loaded value again if its handler cannot tell its id', async () => {
    class Place {
      @Param() country!: string;
      @Param({ handler: { needs: ['country'], load: (id) => ({ id }) } }) city;
    }
    expect(await outcome(Place, { country: 'se' }, patch({ country: 'no', city: { id: 'oslo' } }))).toEqual([
      'city:required',
    ]);
  });

  it("shows class-validator's conditions the stored values", async () => {
    class Company {
      @Param() kind!: string;
      @ValidateIf(({ kind }) => kind === 'company') @IsNotEmpty() vat!: string;
    }
    expect(await outcome(Company, { vat: '' }, patch({ kind: 'company', vat: '1' }))).toEqual(['vat:required']);
    expect(await outcome(Company, { vat: '2' }, patch({ kind: 'company', vat: '1' }))).toStrictEqual({ vat: '2' });
  });
});

describe('what is sent in part', () => {
  it('keeps what the class does not declare, and clears what is blank', async () => {
    const { home } = await mapRequest(Stay, 'home[flat]=', patch(STAY));
    expect([home instanceof Address, { ...home }]).toEqual([true, { id: 4, street: 'a' }]);
  });

  it('must come out whole', async () => {
    expect(await outcome(Stay, { home: { flat: 'c' } }, patch({ ...STAY, home: {} }))).toEqual([
      'home.street:required',
    ]);
  });

  it('may be some of its @Fields', async () => {
    class Flat {
      @Fields('street', 'flat', { type: Address }) home;
    }
    expect(await outcome(Flat, 'flat=', patch(STAY))).toEqual({ home: { id: 4, street: 'a' } });
  });

  it("may leave out a union's tag", async () => {
    const Paid = holding(api.unionOf('kind', { post: Address, none: holding(String) }));
    expect(await outcome(Paid, { x: { flat: 'c' } }, patch({ x: { kind: 'post', street: 'a' } }))).toEqual({
      x: { kind: 'post', street: 'a', flat: 'c' },
    });
  });

  it("matches a map's loaded keys by their ids", async () => {
    const products = { input: 'int32', key: 'id', loadMany: (ids) => ids.map((id) => ({ id })) };
    const current = { x: new Map([1, 2].map((id) => [{ id }, 5])) };
    const { x } = await mapRequest(holding(mapOf(products, 'integer')), { x: { 1: null, 2: 6, 3: 7 } }, patch(current));
    expect([...x].flat()).toEqual([{ id: 2 }, 6, { id: 3 }, 7]);
    const unkeyed = holding(mapOf({ load: (id) => ({ id }) }, 'integer'));
    await expect(mapRequest(unkeyed, { x: { 1: null } }, patch(current))).rejects.toThrow(/key or toParam/);
  });

  it('is counted with what is stored', async () => {
    const Labels = holding(recordOf(String), {}, api.count(0, 2));
    expect(await outcome(Labels, { x: { c: '3' } }, patch({ x: { a: '1', b: '2' } }))).toEqual(['x:count']);
  });
});

describe('a property with current: true', () => {
  const rows = {
    input: 'int32',
    key: 'id',
    loadMany: async (ids) => ids.filter((id) => id < 9).map((id) => ({ ...STAY, id, to: `2027-03-1${id}` })),
  };

  it('lets nothing else run if it is not found, and must be sent in a partial request too', async () => {
    class Change {
      @Param({ type: String }) @Constraint(() => expect.unreachable()) note;
      @Param('id', { handler: rows, current: true }) stay;
    }
    expect(await outcome(Change, { id: 9, note: 'a' })).toEqual(['id:not_found']);
    expect(await outcome(Change, { note: 'a' }, { partial: true })).toEqual(['id:required']);
  });

  it('gives each row of a list its own record, also in a rule for many', async () => {
    const seen = [];
    class Change extends partialOf(Stay) {
      @Param('id', { handler: rows, current: true }) stay;
      @Param({ type: 'integer' })
      @Constraint({ name: 'own', testMany: (all, { current }) => all.map((n) => n === current.id) })
      n;
      @Param({ handler: (id, { current }) => seen.push(current.id) }) other;
    }
    const sent = [1, 2].map((id) => ({ id, n: id, other: 'same', from: '2027-03-12' }));
    expect(await outcome([Change], sent)).toEqual(['[0].from:not_before']);
    expect(seen).toEqual([1, 2]);
  });

  it.each([
    [{ type: String, current: true }, /no handler that loads one record/],
    [{ handler: [rows], current: true }, /no handler that loads one record/],
    [{ handler: (id) => id, current: true }, /its value is no object/],
  ])('must load one object', (options, message) =>
    expect(mapRequest(holding(undefined, options), 'x=1')).rejects.toThrow(message),
  );
});

it('refuses a promise as the record', () =>
  expect(mapRequest(Stay, {}, patch(Promise.resolve(STAY)))).rejects.toThrow(DefinitionError));

it("a route's param makes nothing required, but for what its own handler needs", async () => {
  @Constraint({ name: 'both', needs: ['id', 'note'], test: () => true })
  class Change {
    @Param({ from: 'route', handler: { needs: ['tenant'], load: (id) => id } }) id;
    @Param() tenant!: string;
    @Param() @api.RequiredWith('id') note!: string;
  }
  const options = { partial: true, route: { id: '1' } };
  expect(await outcome(Change, { tenant: 'a' }, options)).toEqual({ id: '1', tenant: 'a' });
  expect(await outcome(Change, {}, options)).toEqual(['tenant:required']);
});

describe('what a rule reads from the record', () => {
  const users = { input: 'int32', key: 'id', loadMany: (ids) => ids.map((id) => ({ id })) };

  it('is compared with a loaded value by its id', async () => {
    class Transfer {
      @Param({ handler: users }) from;
      @Param({ handler: users }) @Constraint(api.not(api.sameAs('from'))) to;
    }
    const current = { from: { id: 1 }, to: { id: 2 } };
    expect(await outcome(Transfer, { to: 1 }, patch(current))).toEqual(['to:not']);
    expect(await outcome(Transfer, { to: 3 }, patch(current))).toEqual({ to: { id: 3 } });
    const Seats = holding(recordOf(holding(undefined, { handler: users })), {}, api.distinct('x'));
    expect(await outcome(Seats, { x: { b: { x: 1 } } }, patch({ x: { a: { x: { id: 1 } } } }))).toEqual([
      'x.b.x:distinct',
    ]);
    const Owners = holding(recordOf(Object), { handler: users }, api.distinct());
    expect(await outcome(Owners, { x: { b: 1 } }, patch({ x: { a: { id: 1 } } }))).toEqual(['x:distinct']);
  });

  it('may be a Set', async () => {
    class Tagged {
      @Param({ type: [String] }) tags;
      @Param({ type: String }) @api.RequiredIf('tags', 'gift') note;
    }
    expect(await outcome(Tagged, { note: null }, patch({ tags: new Set(['gift']), note: 'a' }))).toEqual([
      'note:required',
    ]);
  });

  it.each([undefined, Promise.resolve([])])('is an error for rows that are %o', async (rows) => {
    class Trip {
      @Param({ type: 'day' }) start;
      @Param({ type: [holding('day', {}, notBefore('../start'))] }) rows;
    }
    await expect(checkRequest(Trip, { start: '2027-03-06' }, patch({ rows }))).rejects.toThrow(
      /^Trip\.rows cannot be read/,
    );
  });

  it('is an error of another type for a constraint on the class too, if that reads it', async () => {
    const classOf = (test) => Reflect.decorate([Constraint(test)], class extends Stay {});
    const options = patch({ ...STAY, to: new Date() });
    await expect(
      checkRequest(
        classOf(({ to }) => !!to),
        { home: null },
        options,
      ),
    ).rejects.toThrow(/its Date is not/);
    expect(
      (
        await checkRequest(
          classOf(({ from }) => !!from),
          { home: null },
          options,
        )
      ).ok,
    ).toBe(true);
  });

  it("is not the outer object's record for a new row", async () => {
    class Row {
      @Param({ handler: users, current: true, optional: true }) id;
      @Param({ handler: (_, { current }) => current?.id ?? 'none' }) seen;
    }
    const { x } = await mapRequest(holding([Row]), { x: [{ seen: 1 }, { id: 5, seen: 1 }] }, patch({ id: 7, x: [] }));
    expect(x.map(({ seen }) => seen)).toEqual(['none', 5]);
  });

  it('is no list', () => expect(mapRequest([Stay], [], patch([STAY]))).rejects.toThrow(/a list as its current record/));
});
