// Prism answers 4xx to a request that breaks the document, and otherwise makes up a reply from it.
import { deepEqual, equal, ok, rejects } from 'node:assert/strict';
import { test } from 'node:test';
import { Mapper } from 'embody';
import { type ClientOptions, createClient } from 'embody/client';
import { origin } from '../src/origin.js';
import * as pets from '../src/pets.js';

const clientWith = (options: Partial<ClientOptions> = {}) =>
  createClient({ baseUrl: origin, auth: { bearer: 'token' }, ...options });
const api = clientWith();
const headers = { xTrace: 'ab' };

test('parameters in each style, and a header', async () => {
  const list = await api.call(pets.listPets, {
    query: {
      pageSize: 50,
      ids: [1, 2],
      tags: ['a&b', 'c d'],
      kinds: ['cat', 'dog'],
      born: { after: '2020-02-29' },
    },
    headers,
  });
  ok(list.pets[0] instanceof pets.Cat && list.pets[0].bornAt instanceof Date);
});

test('a JSON body', async () => {
  const body = Mapper.create(pets.Cat, { kind: 'cat', bornAt: new Date(0) });
  ok((await api.call(pets.createPet, { body })) instanceof pets.Cat);
});

test('a file in a multipart body', async () => {
  const body = { file: new File(['picture'], 'cat.png'), caption: 'Tom' };
  const path = { petId: 7n };
  const { response } = await api.send(pets.putPetsByPetIdPhoto, { path, body });
  equal(response.status, 200);
});

test('a URL-encoded form', async () => {
  equal(typeof (await api.call(pets.newOperation, { body: { userName: 'a&b=c' } })), 'number');
});

test('Prism does refuse a request that was spoiled on the way, or has no credential', async () => {
  // Prism takes a deepObject that is absent for an empty one.
  const query = { ids: [1, 2], born: { after: '2020-02-29' } };
  const statuses: number[] = [];
  for (const spoil of [(url: string) => url.replace('1,2', '1|2'), (url: string) => url]) {
    async function spoiling(url: string, init: RequestInit) {
      const response = await fetch(spoil(url), init);
      statuses.push(response.status);
      return response;
    }
    await clientWith({ fetch: spoiling })
      .call(pets.listPets, { query, headers })
      .catch(() => {});
  }
  deepEqual(statuses, [422, 200]);
  await rejects(clientWith({ auth: undefined }).call(pets.listPets, { query, headers }), {
    status: 401,
  });
});
