import { deepEqual, equal, ok } from 'node:assert/strict';
import { test } from 'node:test';
import { dehydrate, QueryClient, QueryObserver } from '@tanstack/query-core';
import { failures, Task, taskQuery } from '../src/recipes.js';

function observe() {
  // With no limit on its life, the cache sets no timer that would keep the process waiting.
  const client = new QueryClient({
    defaultOptions: { queries: { retryDelay: 0, gcTime: Infinity } },
  });
  return { client, observer: new QueryObserver(client, taskQuery(7)) };
}

test('the cache holds JSON, and a refetch that changes nothing keeps the instance', async () => {
  const { client, observer } = observe();
  const { data } = await observer.refetch();
  ok(data instanceof Task);
  equal((await observer.refetch()).data, data);
  deepEqual(dehydrate(client).queries[0]?.state.data, { title: 'Tea' });
});

test('a 503 is tried again, and a 404 is not', async () => {
  failures.push(503);
  ok((await observe().observer.refetch()).isSuccess);
  failures.push(404);
  equal((await observe().observer.refetch()).error?.name, 'ApiError');
});
