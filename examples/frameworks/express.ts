import express, { type Express, type Request } from 'express';
import { createMapper, type Uploads } from 'param-mapper';
import { mapped, openApi } from 'param-mapper/express';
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

export function createApp(uploads?: Uploads): Express {
  const store = new Store();
  const context = (request: Request): Session => ({ store, tenant: request.get('x-tenant') });
  const api = { mapper: createMapper({ strict: 'json', uploads }), context };
  const app = express();

  app.get('/projects/:project/tasks', mapped(TaskSearch, api), ({ body }, response) => response.json(store.list(body)));
  app.post('/projects/:project/tasks', mapped(NewTask, api), ({ body }, response) => response.json(store.add(body)));
  app.post('/projects/:project/imports', mapped([NewTask], api), ({ body }, response) =>
    response.json(body.map((task) => store.add(task).id)),
  );
  app.patch('/tasks/:task', mapped(TaskChange, api), ({ body }, response) => response.json(store.change(body)));
  app.post('/tasks/:task/attachments', mapped(Attachment, api), ({ body }, response) =>
    response.json(receiptFor(body)),
  );
  app.post('/feedback', mapped(Feedback, { result: true }), ({ body }, response) =>
    response.status(body.status).send(feedbackPage(body)),
  );
  return app.get('/openapi.json', (_request, response) => response.json(openApi(app, INFO)));
}
