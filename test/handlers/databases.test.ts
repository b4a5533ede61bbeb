import { Kysely, PostgresDialect } from 'kysely';
import { checkRequest, Constraint, createMapper, mapRequest, notBefore, Param, partialOf } from 'param-mapper';
import pg from 'pg';
import { DataSource, EntitySchema, In } from 'typeorm';
import { afterAll, beforeEach, describe, expect, it } from 'vitest';
import { holding, outcome } from '../support/outcome.js';
import { hasServer, startPostgres } from '../support/postgres.js';

const { host, stop } = await startPostgres();
const UUID = '3f2b8c1e-9a4d-4c7e-8b1a-00000000000f';
const ROWS = 70_000;

const columns = { big: 'bigint', uuid: 'uuid', slug: 'text', tenant: 'text', low: 'int', high: 'int' };
const Row = new EntitySchema({
  name: 'rows',
  columns: {
    id: { type: 'int', primary: true },
    ...Object.fromEntries(Object.entries(columns).map(([name, type]) => [name, { type, nullable: true }])),
  },
});
const options = { type: 'postgres', driver: pg, host, username: 'postgres', entities: [Row], synchronize: true };
const typeorm = await new DataSource({ ...options, installExtensions: false }).initialize();
const kysely = new Kysely({ dialect: new PostgresDialect({ pool: new pg.Pool({ host, user: 'postgres' }) }) });
await typeorm.query(`INSERT INTO rows (id, tenant) SELECT n, 'harbour' FROM generate_series(1, ${ROWS}) n`);
await typeorm.query(`INSERT INTO rows (id, tenant) VALUES (0, 'hillside')`);
beforeEach(() => typeorm.manager.update(Row, 1, { big: '9007199254740993', uuid: UUID, slug: 'tea', low: 1, high: 9 }));
afterAll(async () => {
  await Promise.all([typeorm.destroy(), kysely.destroy()]);
  await stop();
});

const ORMS = {
  TypeORM: {
    db: typeorm.manager,
    find: (db, key, ids, tenant) => db.findBy(Row, { [key]: In(ids), tenant }),
    lock: (db, id) => db.findOne(Row, { where: { id }, lock: { mode: 'pessimistic_write' } }),
    update: (db, id, changes) => db.update(Row, id, changes),
    transaction: (work) => typeorm.transaction(work),
  },
  Kysely: {
    db: kysely,
    find: (db, key, ids, tenant) =>
      db.selectFrom('rows').selectAll().where(key, 'in', ids).where('tenant', '=', tenant).execute(),
    lock: (db, id) => db.selectFrom('rows').selectAll().where('id', '=', id).forUpdate().executeTakeFirst(),
    update: (db, id, changes) => db.updateTable('rows').set(changes).where('id', '=', id).execute(),
    transaction: (work) => kysely.transaction().execute(work),
  },
};

describe.each(Object.entries(ORMS))('through %s', (_, { db, find, lock, update, transaction }) => {
  const context = { tenant: 'harbour' };
  const rowsBy = (key, input, more = {}) => ({
    input,
    key,
    loadMany: (ids, ctx) => find(db, key, ids, ctx.context.tenant),
    ...more,
  });
  const load = async (handler, x) => {
    const result = await outcome(holding(undefined, { handler }), { x }, { context });
    return result.x?.id ?? result;
  };

  it.each([
    ['id', 'int32', '1', ['9999999999', 'undefined']],
    ['big', 'int64', '9007199254740993', ['9223372036854775808']],
    ['uuid', 'uuid', UUID.toUpperCase(), ['undefined', `${UUID}0`]],
    ['slug', String, 'tea', ['tea\0']],
  ])('finds a row by its %s, and sends no id that the column cannot hold', async (key, input, good, bad) => {
    expect(await load(rowsBy(key, input), good)).toBe(1);
    for (const id of bad) {
      expect(await load(rowsBy(key, input), id)).toEqual(['x:type']);
      await expect(find(db, key, [id], 'harbour')).rejects.toThrow();
    }
  });

  it("does not find another tenant's row", async () => {
    expect(await load([rowsBy('id', 'int32')], [1, 0, 2])).toEqual(['x[1]:not_found']);
  });

  it('loads more ids than one query can take', async () => {
    const mapper = createMapper({ limits: { items: ROWS }, context });
    const x = Array.from({ length: ROWS }, (_, index) => ROWS - index);
    const mapped = await mapper.mapRequest(
      holding(undefined, { handler: [rowsBy('id', 'int32', { batchSize: 10_000 })] }),
      { x },
    );
    expect(mapped.x.map(({ id }) => id)).toEqual(x);
  });

  class Range {
    @Param({ type: 'int32' }) low;
    @Param({ type: 'int32' }) @Constraint(notBefore('low')) high;
  }
  const locked = { input: 'int32', load: (id, ctx) => lock(ctx.context.db, id) };
  class Change extends partialOf(Range) {
    @Param('id', { from: 'route', handler: locked, current: true }) row;
  }

  it('runs one query at a time within a transaction', async () => {
    const running = { now: 0, most: 0 };
    async function counted(id, ctx) {
      running.most = Math.max(running.most, ++running.now);
      return locked.load(id, ctx).finally(() => running.now--);
    }
    class Linked extends Change {
      @Param({ handler: [{ input: 'int32', load: counted }] }) others;
    }
    const map = (concurrency) =>
      transaction((db) =>
        mapRequest(Linked, { others: [2, 3, 4] }, { route: { id: '1' }, context: { db }, concurrency }),
      );
    expect([(await map(1)).others.length, running.most]).toEqual([3, 1]);
    await map(undefined);
    expect(running.most).toBe(3);
  });

  it.runIf(hasServer)('judges the second of two changes to a locked row by the first', async () => {
    const change = (sent) =>
      transaction(async (db) => {
        const { value, status } = await checkRequest(Change, sent, {
          route: { id: '1' },
          context: { db },
          concurrency: 1,
        });
        await new Promise((resolve) => setTimeout(resolve, 100));
        if (value) await update(db, value.row.id, sent);
        return status;
      });
    // Either would pass by itself.
    expect((await Promise.all([change({ low: 8 }), change({ high: 2 })])).sort()).toEqual([200, 400]);
  });
});
