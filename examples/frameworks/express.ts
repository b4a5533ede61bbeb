import express, { type ErrorRequestHandler } from 'express';
import { mapRequest, RequestError } from 'param-mapper';
import { Search } from './search.js';

export const app = express();

app.get('/shops/:shop/search', async (request, response) => {
  response.json(await mapRequest(Search, request));
});

app.use(((error, _request, response, next) => {
  if (error instanceof RequestError) response.status(error.status).json({ issues: error.issues });
  else next(error);
}) satisfies ErrorRequestHandler);
