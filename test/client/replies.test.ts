import { once } from 'node:events';
import { Attr, defineClass, Lazy, MappingError, t } from 'embody';
import { ApiError, endpoint } from 'embody/client';
import { all, answering, rejectionOf, serve } from './server';

class Task {
  @Attr(BigInt) id!: bigint;
  @Lazy @Attr(Date, { optional: true }) dueAt?: Date;
}
class Problem {
  @Attr(String) detail!: string;
}

const getTask = endpoint('GET', '/task', { reply: Task, errors: { '4XX': Problem } });
const replyOf = async (reply, answer, options = {}) =>
  (await serve(answer, options)).api.call(endpoint('GET', '/task', { reply }));
const errorFor = async (answer, options = {}) =>
  rejectionOf((await serve(answer, options)).api.call(getTask));

test('JSON is parsed exactly, and a lazy field waits', async () => {
  const { api, requests } = await serve(answering(201, '{"id":9007199254740993,"dueAt":"never"}'));
  const { data, response } = await api.send(getTask);
  expect([data instanceof Task, data.id, response.status]).toEqual([true, 9007199254740993n, 201]);
  expect(() => data.dueAt).toThrow(MappingError);
  expect(requests[0].headers.accept).toBe('application/json');
});

test('text, bytes and nothing', async () => {
  const latin1 = answering(200, Buffer.from('é', 'latin1'), 'text/plain; charset=ISO-8859-1');
  expect(await replyOf({ format: 'text' }, latin1)).toBe('é');
  expect([await replyOf(String, latin1), await replyOf(String, answering(200, '"a"'))]).toEqual([
    'é',
    'a',
  ]);
  expect([...(await replyOf(Uint8Array, latin1))]).toEqual([0xe9]);
  expect(await replyOf(Blob, answering(200, 'x', 'image/png'))).toMatchObject({
    size: 1,
    type: 'image/png',
  });
  expect(await replyOf(undefined, answering(200, 'ignored'))).toBeUndefined();
});

test('each status has its type, and one that is not listed has the first', async () => {
  const reply = { 200: Task, 202: Problem, 204: null };
  expect(await replyOf(reply, answering(202, '{"detail":"later"}'))).toBeInstanceOf(Problem);
  expect(await replyOf(reply, answering(204, ''))).toBeUndefined();
  expect(await replyOf(reply, answering(201, '{"id":1}'))).toBeInstanceOf(Task);
});

test.each([
  ['{"id":"a"}', 'application/json', '$.id: expected'],
  ['', 'application/json', 'empty'],
  ['<!doctype html><p>Log in', 'text/html', 'HTML'],
  [`{"id":1,"pad":"${'x'.repeat(100)}"}`, 'application/json', 'maxBytes'],
])('a reply that does not fit names the call and the fault: %j', async (body, type, fault) => {
  const error = await errorFor(answering(200, body, type), { mapper: { maxBytes: 100 } });
  expect(error).toBeInstanceOf(MappingError);
  expect(error.message).toMatch(/^GET \/task answered 200, with a body that does not fit:\n/);
  expect(error.message).toContain(fault);
});

test.each([
  [
    404,
    '{"detail":"Gone"}',
    expect.any(Problem),
    'GET /task answered 404 Not Found: {"detail":"Gone"}',
  ],
  [404, '{"code":1}', { code: 1 }, 'GET /task answered 404 Not Found: {"code":1}'],
  [
    500,
    '{"detail":"a"}',
    { detail: 'a' },
    'GET /task answered 500 Internal Server Error: {"detail":"a"}',
  ],
  [
    502,
    '<title>Down</title>',
    '<title>Down</title>',
    'GET /task answered 502 Bad Gateway: a page of HTML or XML, titled "Down"',
  ],
  [401, '', undefined, 'GET /task answered 401 Unauthorized'],
])('%d with %j is an ApiError', async (status, text, body, message) => {
  const error = await errorFor(answering(status, text));
  expect(error).toBeInstanceOf(ApiError);
  expect([error.status, error.response.status, error.body, error.message]).toEqual([
    status,
    status,
    body,
    message,
  ]);
});

test('a connection that is lost, before the reply or within it', async () => {
  expect((await errorFor((response) => response.destroy())).message).toMatch(
    /^GET \/task got no reply: /,
  );
  const error = await errorFor((response) => response.write('{"id":', () => response.destroy()));
  expect([error.message, error.cause]).toEqual([
    expect.stringMatching(/^GET \/task lost its connection/),
    expect.anything(),
  ]);
});

test.each([false, true])(
  'an abort gives the signal’s reason, once the reply has started: %s',
  async (hasStarted) => {
    const controller = new AbortController();
    const abort = () => setTimeout(() => controller.abort(), 20);
    const { api } = await serve((response) => (hasStarted ? response.write('{', abort) : abort()));
    expect(await rejectionOf(api.call(getTask, { signal: controller.signal }))).toBe(
      controller.signal.reason,
    );
  },
);

describe.each([
  ['lines', (json: string) => `${json}\n`],
  ['events', (json: string) => `: ping\r\nevent: task\r\ndata: ${json}\r\n\r\n`],
])('a stream of %s', (format, item) => {
  const reply = { format, type: Task };

  test('gives checked items, wherever its bytes are cut', async () => {
    const bytes = Buffer.from(item('{"id":9007199254740993,"note":"é"}') + item('{"id":2}'));
    const body = new ReadableStream({
      start(controller) {
        for (const byte of bytes) controller.enqueue(Uint8Array.of(byte));
        controller.close();
      },
    });
    const tasks = await all(
      await replyOf(reply, undefined, { fetch: async () => new Response(body) }),
    );
    expect(tasks.map((task) => [task instanceof Task, task.id])).toEqual([
      [true, 9007199254740993n],
      [true, 2n],
    ]);
  });

  test('names the call and the item that does not fit', async () => {
    const error = await rejectionOf(
      all(await replyOf(reply, answering(200, item('{"id":1}') + item('{}')))),
    );
    expect(error.message).toMatch(/^GET \/task answered 200.*\n\$\[1\]\.id: /);
  });

  test('says that its connection was lost', async () => {
    const items = await replyOf(reply, (response) =>
      response.write(item('{"id":1}'), () => setTimeout(() => response.destroy(), 20)),
    );
    expect((await rejectionOf(all(items))).message).toContain('lost its connection');
  });

  test('says that it is a page of HTML', async () => {
    const items = await replyOf(reply, answering(200, '<html>\n</html>', 'text/html'));
    expect((await rejectionOf(all(items))).message).toContain('HTML');
  });

  test('closes its connection when the loop is left', async () => {
    let closed: Promise<unknown>;
    const items = await replyOf(reply, (response) => {
      closed = once(response, 'close');
      response.write(item('{"id":1}'));
    });
    for await (const task of items) if (task) break;
    await expect(closed!).resolves.toBeDefined();
  });
});

test('events end at [DONE], may be text or whole, and are not cut off in silence', async () => {
  const events = async (options, text) =>
    all(await replyOf({ format: 'events', ...options }, answering(200, text, 'text/event-stream')));
  expect(await events({ type: t.int }, 'data: 1\n\ndata: [DONE]\n\ndata: x\n\n')).toEqual([1]);
  expect(await events({ type: String }, 'data: a\ndata: b\n\n')).toEqual(['a\nb']);
  expect(await events({ whole: true }, 'event: a\nid: 1\ndata: {"n":1}\n\ndata: hi\n\n')).toEqual([
    { event: 'a', id: '1', data: { n: 1 } },
    { event: 'message', id: '1', data: 'hi' },
  ]);
  expect(await rejectionOf(events({ type: Task }, 'data: {"id":'))).toBeInstanceOf(MappingError);
});

test('with no reply described, send leaves the body to its caller, and call lets go of it', async () => {
  const bodies: Response[] = [];
  const fetch = async () => (bodies.push(Response.json({ a: 1 })), bodies.at(-1)!);
  const { api } = await serve(answering(500, ''), { fetch });
  const undescribed = endpoint('GET', '/task');
  expect(await (await api.send(undescribed)).response.json()).toEqual({ a: 1 });
  expect(await api.call(undescribed)).toBeUndefined();
  expect(bodies[1].bodyUsed).toBe(true);
});

test('an event’s data is text where only text fits', async () => {
  const events = async (options, text, type = 'text/event-stream') =>
    all(await replyOf({ format: 'events', ...options }, answering(200, text, type)));
  const text = 'data: {"detail":"a"}\n\ndata: ping\n\n';
  expect(await events({ type: t.union(Problem, t.literal('ping')) }, text)).toEqual([
    expect.any(Problem),
    'ping',
  ]);
  const whole = { whole: true, type: defineClass('Event', { data: String }) };
  expect(await events(whole, text)).toEqual([{ data: '{"detail":"a"}' }, { data: 'ping' }]);
  await expect(events({ type: Problem }, text)).rejects.toThrow('$[1]: invalid JSON');
  await expect(events({}, '{"error":1}', 'application/json')).rejects.toThrow('events, got JSON');
});

test('no error shows a secret field that the server has echoed', async () => {
  const Login = defineClass('Login', { user: String, password: { type: String, secret: true } });
  const logIn = endpoint('POST', '/', {
    query: { pin: { type: t.int, secret: true } },
    body: { logins: [Login] },
  });
  const { api } = await serve((response, { url, body }) => response.writeHead(422).end(url + body));
  const body = { logins: [{ user: 'root', password: 'a"b  hunter2' }] };
  const { message } = await rejectionOf(api.call(logIn, { query: { pin: 4711 }, body }));
  expect(message).toContain('/?pin=***{"logins":[{"user":"root","password":"***"}]}');
});
