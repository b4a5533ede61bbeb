import { Hono } from 'hono';
import { checkRequest } from 'param-mapper';
import { Search } from './search.js';

export const app = new Hono();

app.get('/shops/:shop/search', async (c) => {
  const result = await checkRequest(Search, c.req);
  return result.ok ? c.json(result.value) : Response.json({ issues: result.issues }, { status: result.status });
});
