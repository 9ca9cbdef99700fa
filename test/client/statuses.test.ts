import { defineClass, DefinitionError, MappingError, t } from 'embody';
import { ApiError, endpoint, ReplyError } from 'embody/client';
import { all, rejectionOf, replyingWith, serve } from './server';

const Task = defineClass('Task', { id: t.int });
const Problem = defineClass('Problem', { detail: String });
const create = endpoint('POST', '/tasks', { reply: Task });

describe('every failure after a 2xx is a ReplyError', () => {
  test.each([
    [201, '{"id":"a"}', { id: 'a' }],
    [200, 'Created', 'Created'],
    [200, '', undefined],
    [204, null, undefined],
  ])('%d with %j', async (status, text, body) => {
    const error = await rejectionOf(replyingWith(text, { status }).call(create));
    expect([error instanceof ReplyError, error instanceof MappingError]).toEqual([true, true]);
    expect([error.name, error.status, error.response.status, error.body]).toEqual([
      'ReplyError',
      status,
      status,
      body,
    ]);
    expect(Object.keys(error).sort()).toEqual(['issues', 'status']);
  });

  test('a body that is cut off, or too long', async () => {
    const { api } = await serve((response) =>
      response.writeHead(201).write('{"id":', () => response.destroy()),
    );
    const limited = replyingWith('{"id":1}', { status: 201 }, { mapper: { maxBytes: 3 } });
    for (const each of [api, limited])
      expect(await rejectionOf(each.call(create))).toMatchObject({
        name: 'ReplyError',
        status: 201,
      });
  });

  test('what the program’s own callback throws', async () => {
    const cause = new Error('the log is full');
    const onWarning = () => {
      throw cause;
    };
    const api = replyingWith('{}', {}, { tolerant: true, mapper: { onWarning } });
    expect(await rejectionOf(api.call(create))).toMatchObject({ name: 'ReplyError', cause });
  });

  test('a stream’s bad item', async () => {
    const list = endpoint('GET', '/', { reply: { format: 'lines', type: Task } });
    const error = await rejectionOf(all(await replyingWith('{"id":1}\n{"id":\n').call(list)));
    expect([error instanceof ReplyError, error.body]).toEqual([true, '{"id":']);
  });
});

test('a request that is not sent is no ReplyError, and a mistake in the reply’s type stops it', async () => {
  const { api, requests } = await serve();
  expect(await rejectionOf(api.call(create, { body: 1 }))).not.toBeInstanceOf(ReplyError);
  const broken = endpoint('POST', '/', { reply: t.enum([]) });
  expect([await rejectionOf(api.call(broken)), requests]).toEqual([
    expect.any(DefinitionError),
    [],
  ]);
});

test('a status that reply lists is no error, and does not stand in for a 2xx', async () => {
  const get = endpoint('GET', '/', { reply: { 201: Task, 304: null, '4XX': Problem } });
  const call = (status, text) => replyingWith(text, { status }).call(get);
  expect(await call(304, null)).toBeUndefined();
  expect(await call(404, '{"detail":"Gone"}')).toBeInstanceOf(Problem);
  expect(await call(200, '{"id":1}')).toBeInstanceOf(Task);
  expect(await rejectionOf(call(500, ''))).toBeInstanceOf(ApiError);

  const byDefault = endpoint('GET', '/', { reply: { default: Task } });
  const failed = replyingWith('{"id":1}', { status: 500 }).call(byDefault);
  expect(await rejectionOf(failed)).toBeInstanceOf(ApiError);
});

test('an ApiError has the keys that its body’s type lacks', async () => {
  const sent = { detail: 'Gone', request_id: 'r1' };
  const api = replyingWith(JSON.stringify(sent), { status: 404 });
  const error = await rejectionOf(api.call(endpoint('GET', '/', { errors: { 404: Problem } })));
  expect([error.body, error.raw, Object.keys(error)]).toEqual([
    expect.any(Problem),
    sent,
    ['status'],
  ]);
});
