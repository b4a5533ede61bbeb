import { PGlite } from '@electric-sql/pglite';
import express, { type ErrorRequestHandler, type Express, type Request } from 'express';
import {
  AllowIf,
  type BatchConstraint,
  Constraint,
  createMapper,
  defineHandler,
  type JsonValue,
  type KeyedHandler,
  mapOf,
  notBefore,
  Param,
  partialOf,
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

interface Context {
  readonly db: PGlite;
  readonly isLead: boolean;
}

/** One query checks all the codes of a request. A task that is being changed may keep its own. */
const unusedCode: BatchConstraint<string, Context> = {
  name: 'taken',
  message: 'Another task has this code.',
  status: 409,
  async testMany(codes, { context: { db }, current }) {
    const sql = 'SELECT code FROM tasks WHERE code = ANY($1) AND id IS DISTINCT FROM $2';
    const { rows } = await db.query<{ code: string }>(sql, [codes, current?.id ?? null]);
    const taken = new Set(rows.map(({ code }) => code));
    return codes.map((code) => !taken.has(code));
  },
};

class NewTask {
  @Param() title!: string;
  @Param({ type: 'printable', optional: true }) @Constraint(unusedCode) code?: string;
  @Param({ type: [Label] }) labels: Label[] = [];
  @Param({ type: 'day', optional: true }) start?: string;
  @Param({ type: 'day', optional: true }) @Constraint(notBefore('start')) due?: string;
  @Param({ type: 'int32' }) @AllowIf(({ context }) => context.isLead) priority = 0;
  @Param({ type: recordOf('json') }) metadata: Record<string, JsonValue> = {};
}

class Task extends NewTask {
  id!: number;
}

class TaskChange extends partialOf(NewTask) {
  @Param('id', { from: 'route', type: Task, current: true }) task!: Task;
}

class Supplies {
  @Param({ type: mapOf(Product, 'integer') }) @Constraint(range(1, 99)) qty!: Map<Product, number>;
}

export async function openTrackerDatabase(): Promise<PGlite> {
  const db = new PGlite();
  await db.exec(`
    CREATE TABLE labels (id serial PRIMARY KEY, name text NOT NULL);
    CREATE TABLE products (id int PRIMARY KEY, name text NOT NULL);
    CREATE TABLE tasks (id serial PRIMARY KEY, title text NOT NULL, code text, labels int[] NOT NULL, start date, due date,
      priority int NOT NULL, metadata json);
    INSERT INTO labels (name) VALUES ('bug'), ('idea'), ('chore');
    INSERT INTO products VALUES (150, 'Pens'), (907, 'Paper');
  `);
  return db;
}

const TASKS = `
  SELECT id, title, code, start::text, due::text, priority, metadata,
    (SELECT coalesce(json_agg(label), '[]') FROM labels label WHERE label.id = ANY(tasks.labels)) AS labels
  FROM tasks`;

const COLUMNS = 'title, code, labels, start, due, priority, metadata';
const SENT_ROWS = `SELECT ${COLUMNS} FROM json_populate_recordset(NULL::tasks, $1)`;

const asRows = (tasks: NewTask[]): string =>
  JSON.stringify(tasks.map((task) => ({ ...task, labels: task.labels.map(({ id }) => id) })));

/** A task tracker: a list as the body, a PATCH that knows the stored task, a day with no time, and a form keyed by product. */
export function createTracker(db: PGlite): Express {
  const byId = <Row>(type: new () => Row, select: string): KeyedHandler<Row> =>
    defineHandler({
      type,
      input: 'int32',
      key: 'id',
      loadMany: async (ids) => (await db.query<Row>(`${select} WHERE id = ANY($1)`, [ids])).rows,
    });
  const { mapRequest } = createMapper({
    handlers: {
      label: byId(Label, 'SELECT * FROM labels'),
      product: byId(Product, 'SELECT * FROM products'),
      storedTask: byId(Task, TASKS),
    },
  });
  // The header stands in for the app's own sign-in.
  const contextOf = (request: Request): Context => ({ db, isLead: request.get('x-role') === 'lead' });

  const app = express();
  app.post('/tasks', async (request, response) => {
    const tasks = await mapRequest([NewTask], request, { context: contextOf(request) });
    const { affectedRows } = await db.query(`INSERT INTO tasks (${COLUMNS}) ${SENT_ROWS}`, [asRows(tasks)]);
    response.status(201).json({ created: affectedRows });
  });
  app.patch('/tasks/:id', async (request, response) => {
    const { task, ...changes } = await mapRequest(TaskChange, request, { context: contextOf(request) });
    Object.assign(task, changes);
    await db.query(`UPDATE tasks SET (${COLUMNS}) = (${SENT_ROWS}) WHERE id = $2`, [asRows([task]), task.id]);
    response.json(task);
  });
  app.get('/tasks', async (_request, response) => {
    response.json((await db.query('SELECT id, title, labels, due::text, metadata FROM tasks ORDER BY id')).rows);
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
