import { deepEqual, equal, ok, rejects } from 'node:assert/strict';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { test, type TestContext } from 'node:test';
import { createTRPCClient, httpLink, type TRPCClientError } from '@trpc/client';
import { type AnyTRPCRouter, initTRPC } from '@trpc/server';
import { createHTTPServer } from '@trpc/server/adapters/standalone';
import { Mapper } from 'embody';
import { postponeTea } from '../src/client.js';
import { router } from '../src/router.js';
import { Task } from '../src/task.js';

async function connect<Router extends AnyTRPCRouter>(router: Router, context: TestContext) {
  const server = createHTTPServer<AnyTRPCRouter>({ router });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  context.after(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return createTRPCClient<Router>({ links: [httpLink<AnyTRPCRouter>({ url })] });
}

const isBadRequest = (error: TRPCClientError<typeof router>) => error.data?.code === 'BAD_REQUEST';
const TEA = { title: 'Tea', due_at: '2030-05-01T00:00:00.000Z' };

test('a task goes there and back, without its hidden field', async (context) => {
  const client = await connect(router, context);
  const task = await postponeTea(client);
  ok(task instanceof Task);
  equal(task.dueAt.toISOString(), '2030-05-02T00:00:00.000Z');
  const json = await client.postpone.mutate({ ...TEA, pin: '1234' });
  deepEqual(Object.keys(json), ['title', 'due_at']);
});

test('bad input does not compile, and is refused', async (context) => {
  const client = await connect(router, context);
  // @ts-expect-error A number is no task.
  await rejects(client.postpone.mutate(42), isBadRequest);
  // @ts-expect-error The key is due_at.
  await rejects(client.postpone.mutate({ title: 'Tea', dueAt: TEA.due_at }), isBadRequest);
});

test('what the recipe warns of is true', async (context) => {
  const trpc = initTRPC.create();
  const echo = trpc.procedure.input(Mapper.schema(Task)).mutation(({ input }) => input);
  const client = await connect(trpc.router({ echo }), context);
  await rejects(client.echo.mutate(42), isBadRequest);
  equal((await client.echo.mutate(TEA)).dueAt, undefined);
});
