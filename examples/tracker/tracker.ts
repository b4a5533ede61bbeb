import { PGlite } from '@electric-sql/pglite';
import express, { type ErrorRequestHandler, type Express } from 'express';
import {
  Constraint,
  createMapper,
  defineHandler,
  type HandlerDefinition,
  type JsonValue,
  mapOf,
  Param,
  range,
  recordOf,
  RequestError,
} from 'param-mapper';

class Label {
  id!: number;
  name!: string;
}

class Product {
  id!: number;
  name!: string;
}

class NewTask {
  @Param() title!: string;
  @Param({ type: [Label] }) labels: Label[] = [];
  @Param({ type: 'day', optional: true }) due?: string;
  @Param({ type: recordOf('json') }) metadata: Record<string, JsonValue> = {};
}

class Supplies {
  @Param({ type: mapOf(Product, 'integer') }) @Constraint(range(1, 99)) qty!: Map<Product, number>;
}

export async function openTrackerDatabase(): Promise<PGlite> {
  const db = new PGlite();
  await db.exec(`
    CREATE TABLE labels (id serial PRIMARY KEY, name text NOT NULL);
    CREATE TABLE products (id int PRIMARY KEY, name text NOT NULL);
    CREATE TABLE tasks (id serial PRIMARY KEY, title text NOT NULL, labels int[] NOT NULL, due date, metadata json);
    INSERT INTO labels (name) VALUES ('bug'), ('idea'), ('chore');
    INSERT INTO products VALUES (150, 'Pens'), (907, 'Paper');
  `);
  return db;
}

/** A task tracker: a list as the body, free-form metadata, a day with no time, and a form keyed by product. */
export function createTracker(db: PGlite): Express {
  const byId = <Row extends { id: number }>(
    type: new () => Row,
    table: 'labels' | 'products',
  ): HandlerDefinition<Row> =>
    defineHandler({
      type,
      input: 'integer',
      async loadMany(ids) {
        const { rows } = await db.query<Row>(`SELECT * FROM ${table} WHERE id = ANY($1::bigint[])`, [ids]);
        return new Map(rows.map((row) => [row.id, row]));
      },
    });
  const { mapRequest } = createMapper({
    handlers: { label: byId(Label, 'labels'), product: byId(Product, 'products') },
  });

  const app = express();
  app.post('/tasks', async (request, response) => {
    const tasks = await mapRequest([NewTask], request);
    const rows = tasks.map((task) => ({ ...task, labels: task.labels.map(({ id }) => id) }));
    const { affectedRows } = await db.query(
      `INSERT INTO tasks (title, labels, due, metadata)
       SELECT * FROM json_to_recordset($1) AS task (title text, labels int[], due date, metadata json)`,
      [JSON.stringify(rows)],
    );
    response.status(201).json({ created: affectedRows });
  });
  app.get('/tasks', async (_request, response) => {
    response.json((await db.query('SELECT title, labels, due::text, metadata FROM tasks ORDER BY id')).rows);
  });
  app.post('/supplies', async (request, response) => {
    const { qty } = await mapRequest(Supplies, request);
    response.json([...qty].map(([product, count]) => `${count} × ${product.name}`));
  });
  return app.use(answerRefusal);
}

const answerRefusal: ErrorRequestHandler = (error, _request, response, next) => {
  if (error instanceof RequestError) response.status(error.status).json({ issues: error.issues });
  else next(error);
};
