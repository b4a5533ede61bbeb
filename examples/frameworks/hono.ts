import { type Context, Hono } from 'hono';
import { createMapper, type Uploads } from 'param-mapper';
import { mapped, openApi } from 'param-mapper/hono';
import {
  Attachment,
  Feedback,
  feedbackPage,
  INFO,
  NewTask,
  receiptFor,
  type Session,
  Store,
  TaskChange,
  TaskSearch,
} from './tasks.js';

export function createApp(uploads?: Uploads): Hono {
  const store = new Store();
  const context = (c: Context): Session => ({ store, tenant: c.req.header('x-tenant') });
  const api = { mapper: createMapper({ strict: 'json', uploads }), context };
  const app = new Hono();

  app.get('/projects/:project/tasks', mapped(TaskSearch, api), (c) => c.json(store.list(c.req.valid('query'))));
  app.post('/projects/:project/tasks', mapped(NewTask, api), (c) => c.json(store.add(c.req.valid('json'))));
  app.post('/projects/:project/imports', mapped([NewTask], api), (c) =>
    c.json(c.req.valid('json').map((task) => store.add(task).id)),
  );
  app.patch('/tasks/:task', mapped(TaskChange, api), (c) => c.json(store.change(c.req.valid('json'))));
  app.post('/tasks/:task/attachments', mapped(Attachment, api), (c) => c.json(receiptFor(c.req.valid('form'))));
  app.post('/feedback', mapped(Feedback, { result: true }), (c) => {
    const result = c.req.valid('form');
    return c.html(feedbackPage(result), result.status);
  });
  app.get('/openapi.json', (c) => c.json(openApi(app, INFO)));
  return app;
}

// As Cloudflare Workers and Bun take it.
export default createApp();
