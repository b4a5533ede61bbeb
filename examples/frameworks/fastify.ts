import swagger from '@fastify/swagger';
import Fastify, { type FastifyInstance, type FastifyRequest } from 'fastify';
import { createMapper, type Uploads } from 'param-mapper';
import { mapped, paramMapper, transformObject } from 'param-mapper/fastify';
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

export async function createApp(uploads?: Uploads): Promise<FastifyInstance> {
  const store = new Store();
  const context = (request: FastifyRequest): Session => ({ store, tenant: request.headers['x-tenant'] });
  const api = { mapper: createMapper({ strict: 'json', uploads }), context };
  const app = Fastify();
  await app.register(paramMapper);
  await app.register(swagger, { openapi: { info: INFO }, transformObject });

  app.get('/projects/:project/tasks', mapped(TaskSearch, api), ({ body }) => store.list(body));
  app.post('/projects/:project/tasks', mapped(NewTask, api), ({ body }) => store.add(body));
  app.post('/projects/:project/imports', mapped([NewTask], api), ({ body }) => body.map((task) => store.add(task).id));
  app.patch('/tasks/:task', mapped(TaskChange, api), ({ body }) => store.change(body));
  app.post('/tasks/:task/attachments', mapped(Attachment, api), ({ body }) => receiptFor(body));
  app.post('/feedback', mapped(Feedback, { result: true }), ({ body }, reply) =>
    reply.status(body.status).type('text/html').send(feedbackPage(body)),
  );
  app.get('/openapi.json', { schema: { hide: true } }, () => app.swagger());
  return app;
}
