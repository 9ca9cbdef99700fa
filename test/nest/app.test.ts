import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';

const cwd = resolve(__dirname, '../..');
let app: ChildProcess;
let origin: string;

beforeAll(async () => {
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', 'examples/nest'], {
    cwd,
    stdio: 'inherit',
  });
  app = spawn(process.execPath, ['.scratch/nest/main.mjs'], {
    cwd,
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  origin = String(await once(app.stdout!, 'data')).trim();
});
afterAll(() => app?.kill());

async function send(method: string, path: string, json?: unknown) {
  const headers = json ? { 'content-type': 'application/json' } : undefined;
  const response = await fetch(origin + path, { method, headers, body: JSON.stringify(json) });
  const text = await response.text();
  expect(text).not.toContain('hunter');
  return { status: response.status, body: JSON.parse(text) };
}

const address = { city: 'Berlin', zip: '10115' };
const signup = { email: 'a@example.com', password: 'hunter2hunter2', address };
const user = { id: 1, email: 'a@example.com', active: true, address };

// These follow one user from sign-up to a change, in order.

test('a body is inflated, and the secret does not come back', async () => {
  expect(await send('POST', '/users', { ...signup, id: 99 })).toEqual({ status: 201, body: user });
});

test('@SerializeOptions keeps the secret out of plain rows', async () => {
  expect(await send('GET', '/users/rows')).toEqual({ status: 200, body: [user] });
});

test('a bad body gets a 400 with paths, from asynchronous rules too', async () => {
  const { status, body } = await send('POST', '/users', {
    ...signup,
    password: 'hunter2',
    address: { city: 1, zip: '10115' },
  });
  expect(status).toBe(400);
  expect(body.message).toEqual([
    '$.address.city: city must be a string',
    '$.password: password must be longer than or equal to 8 characters',
    '$.email: email is already registered',
  ]);
  expect(body.issues[0]).toEqual({
    path: ['address', 'city'],
    code: 'constraint',
    message: 'city must be a string',
  });
  expect((await send('POST', '/users')).status).toBe(400);
  expect((await send('POST', '/users', [signup])).body.issues[0].code).toBe('type');
});

test('query and path parameters are coerced, and never guessed', async () => {
  expect((await send('GET', '/users?limit=5&active=true')).body).toEqual({
    total: 1,
    items: [user],
  });
  expect((await send('GET', '/users?active=false&limit=')).body.total).toBe(0);
  expect((await send('GET', '/users?limit=101')).body.message).toEqual([
    '$.limit: limit must not be greater than 100',
  ]);
  expect((await send('GET', '/users/1')).body).toEqual(user);
  expect((await send('GET', '/users/1x')).body.message).toEqual([
    '$.id: expected a number, got "1x"',
  ]);
});

test('a PATCH changes all or nothing', async () => {
  expect((await send('PATCH', '/users/1', { active: false, address: { zip: '1' } })).status).toBe(
    400,
  );
  expect((await send('PATCH', '/users/2', {})).status).toBe(404);
  expect((await send('PATCH', '/users/1', { address: { city: 'Bonn' } })).body).toEqual({
    ...user,
    address: { ...address, city: 'Bonn' },
  });
});

test('Nest’s StandardSchemaValidationPipe takes Mapper.schema', async () => {
  const entry = { entry_id: 1, datetime: '2022-08-20 16:36:00' };
  expect((await send('POST', '/entries', entry)).body).toEqual({ year: 2022, entry });
  expect((await send('POST', '/entries', { ...entry, entry_id: 'x' })).body.message).toEqual([
    'entry_id: expected an integer, got "x"',
  ]);
});

test('the Swagger document describes the classes and the query', async () => {
  const { paths, components } = (await send('GET', '/docs-json')).body;
  expect(components.schemas.User.properties).toMatchObject({
    id: { type: 'integer', readOnly: true },
    password: { type: 'string', writeOnly: true },
  });
  expect(paths['/users'].get.parameters).toMatchObject([
    { name: 'limit', required: false, schema: { type: 'integer', maximum: 100 } },
    { name: 'active', required: false, schema: { type: 'boolean' } },
  ]);
});
