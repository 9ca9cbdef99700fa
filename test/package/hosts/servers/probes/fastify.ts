import { deepEqual, equal, rejects } from 'node:assert/strict';
import { after, test } from 'node:test';
import { Mapper } from 'embody';
import Fastify from 'fastify';
import { app, Task } from '../src/tasks.js';

// @ts-expect-error The handler's types come from the classes.
app.put('/typed', { schema: { body: Task } }, async ({ body }) => body.due_at);

const origin = await app.listen({ host: '127.0.0.1', port: 0 });
after(() => app.close());

async function send(path: string, json?: unknown, type = 'application/json') {
  const post = { method: 'POST', headers: { 'content-type': type }, body: JSON.stringify(json) };
  const response = await fetch(origin + path, json === undefined ? {} : post);
  return [response.status, await response.json()];
}

const SENT = { due_at: '2030-05-01T00:00:00.000Z', tags: ['tea'] };

test('a body and a query are inflated, and a hidden field is not sent', async () => {
  deepEqual(await send('/tasks', { ...SENT, pin: '1234' }), [200, SENT]);
  deepEqual(await send('/tasks?year=2030'), [200, [SENT]]);
  deepEqual(await send('/tasks?year=2031'), [200, []]);
});

test('bad input is refused', async () => {
  const [status, { message }] = await send('/tasks', { due_at: 'soon', tags: 'tea' });
  equal(status, 400);
  deepEqual(message.match(/^\$\.\w+/gm).sort(), ['$.due_at', '$.tags']);
  equal((await send('/tasks?year=soon'))[0], 400);
  equal((await send('/tasks', SENT, 'text/plain'))[0], 415);
});

const echoing = (body: object) => Fastify().post('/', { schema: { body } }, async (r) => r.body);

test('Fastify’s own validator refuses draft 2020-12, and coerces', async () => {
  await rejects(async () => echoing(Mapper.toJSONSchema(Task)).ready(), /2020-12/);
  const own = echoing(Mapper.toJSONSchema(Task, { target: 'draft-07' }));
  const reply = await own.inject({ method: 'POST', url: '/', body: { ...SENT, tags: 'tea' } });
  deepEqual(reply.json(), SENT);
});
