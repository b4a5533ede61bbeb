import { afterAll, afterEach, beforeEach, expect, it, vi } from 'vitest';
import { createTracker, openTrackerDatabase } from '../../examples/tracker/tracker.js';
import { sendJson, serve } from '../support/servers.js';

const db = await openTrackerDatabase();
let url;
beforeEach(async () => {
  await db.exec('DELETE FROM tasks');
  url = await serve(createTracker(db));
});
afterEach(() => vi.unstubAllEnvs());
afterAll(() => db.close());

const tasks = async () => (await fetch(`${url}/tasks`)).json();

it('creates 1,000 tasks with one query for their labels', async () => {
  const query = vi.spyOn(db, 'query');
  const sent = Array.from({ length: 1000 }, (_, at) => ({ title: `Task ${at}`, labels: [1 + (at % 3), 1] }));
  expect(await (await sendJson(`${url}/tasks`, sent)).json()).toEqual({ created: 1000 });
  expect(query.mock.calls.filter(([sql]) => sql.includes('FROM labels'))).toHaveLength(1);
  expect(await tasks()).toMatchObject(sent);
});

it('gives free-form metadata back unchanged', async () => {
  const metadata = { 'git.ref': 'main', none: null, blank: '', steps: [{ 0: 1.5, done: false }, []], text: '{"a":1}' };
  await sendJson(`${url}/tasks`, [{ title: 'a', metadata }]);
  expect((await tasks())[0].metadata).toEqual(metadata);
});

it.each([
  ['Pacific/Kiritimati', -840],
  ['Pacific/Pago_Pago', 660],
])('keeps a due day on a host in %s, and refuses one with a time', async (zone, offset) => {
  vi.stubEnv('TZ', zone);
  expect(new Date().getTimezoneOffset()).toBe(offset);
  await sendJson(`${url}/tasks`, [
    { title: 'a', due: '2027-03-05' },
    { title: 'b', due: '5 March 2027' },
  ]);
  expect((await tasks()).map(({ due }) => due)).toEqual(['2027-03-05', '2027-03-05']);
  const refusal = await sendJson(`${url}/tasks`, [{ title: 'a', due: '2027-03-05T23:30:00-05:00' }]);
  expect(await refusal.json()).toMatchObject({ issues: [{ param: '[0].due', code: 'type' }] });
});

it('reads a form of quantities keyed by product id', async () => {
  const order = async (form) =>
    (await fetch(`${url}/supplies`, { method: 'POST', body: new URLSearchParams(form) })).json();
  expect(await order('qty[907]=2&qty[150]=5')).toEqual(['2 × Paper', '5 × Pens']);
  expect((await order('qty[907]=0&qty[8]=1')).issues).toMatchObject([
    { param: 'qty[907]', code: 'range' },
    { param: 'qty[8]', code: 'not_found' },
  ]);
});

it('changes a task by what is stored, who is asking, and which codes are free', async () => {
  await sendJson(`${url}/tasks`, [
    { title: 'a', code: 'A', start: '2027-03-05', metadata: { kept: 1, gone: 2 } },
    { title: 'b', code: 'B' },
  ]);
  const [{ id }] = await tasks();
  const patch = async (body, headers = {}, at = id) => {
    const response = await sendJson(`${url}/tasks/${at}`, body, { method: 'PATCH', headers });
    return response.ok ? response.json() : response.status;
  };
  expect(await patch({ due: '2027-03-01' })).toBe(400);
  expect(await patch({ priority: 1 })).toBe(403);
  expect(await patch({ code: 'B' })).toBe(409);
  expect([await patch({}, {}, id + 2), await patch({}, {}, 9999999999)]).toEqual([404, 400]);
  expect(await patch({ priority: 1 }, { 'x-role': 'lead' })).toMatchObject({ priority: 1 });
  await patch({ code: 'A', due: '2027-03-06', metadata: { gone: null } });
  expect((await tasks())[0]).toEqual({ id, title: 'a', labels: [], due: '2027-03-06', metadata: { kept: 1 } });
  expect((await sendJson(`${url}/tasks`, [{ title: 'c', code: 'A' }])).status).toBe(409);
});
