import { deepEqual, equal, ok, rejects } from 'node:assert/strict';
import { test } from 'node:test';
import { Mapper } from 'embody';
import { createClient } from 'embody/client';
import { origin } from '../src/origin.js';
import * as users from '../src/users.js';

const mapper = new Mapper({ lossless: true });
const api = createClient({ baseUrl: origin, mapper });
const address = { city: 'Berlin', zip: '10115' };
const signup = { email: 'ada@example.com', password: 'long enough', address };
const path = { id: 1 };

test('a user is made and found, as instances', async () => {
  const user = await api.call(users.usersCreate, { body: signup });
  ok(user instanceof users.User && user.address instanceof users.Address);
  deepEqual(Mapper.toJSON(user), { id: 1, email: signup.email, active: true, address });
  deepEqual(await api.call(users.usersRows), [await api.call(users.usersFind, { path })]);
});

test('an edit is sent as a patch', async () => {
  const user = await api.call(users.usersFind, { path });
  user.address.city = 'Bonn';
  const saved = await api.call(users.usersUpdate, { path, changes: mapper.changes(user) });
  deepEqual({ ...saved.address }, { city: 'Bonn', zip: '10115' });
});

test('a query is sent, and a reply that the document leaves out can be read', async () => {
  const { response } = await api.send(users.usersList, { query: { limit: 0, active: true } });
  deepEqual(await response.json(), { total: 1, items: [] });
  await rejects(api.call(users.usersList, { query: { limit: 101 } }), /not sent.*query\.limit/s);
});

test('the service’s refusals are errors with their status and body', async () => {
  await rejects(api.call(users.usersFind, { path: { id: 2 } }), { name: 'ApiError', status: 404 });
  const error = await api.call(users.usersCreate, { body: signup }).catch((thrown) => thrown);
  equal(error.status, 400);
  ok(JSON.stringify(error.body).includes('already registered'));
});
