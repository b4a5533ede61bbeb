import Fastify from 'fastify';
import { mapRequest, RequestError } from 'param-mapper';
import { Search } from './search.js';

export const app = Fastify();

app.get('/shops/:shop/search', (request) => mapRequest(Search, request));

app.setErrorHandler((error, _request, reply) =>
  error instanceof RequestError ? reply.status(error.status).send({ issues: error.issues }) : reply.send(error),
);
