import { Attr, MappingError, Model, t } from 'embody';
import { endpoint, ReplyError } from 'embody/client';
import { answering, rejectionOf, replyingWith, serve } from './server';

@Model({ transparent: true, immutable: true, args: { address: String } })
class Email {
  constructor(readonly address: string) {
    if (!address.includes('@')) throw new RangeError('an address has an @');
  }
}

@Model({ transparent: true, args: { names: [String] } })
class Topics {
  constructor(readonly names: string[]) {}
}

@Model({
  immutable: true,
  args: {
    id: { type: t.int, replyOnly: true },
    email: Email,
    tags: [String],
    note: { type: String, optional: true },
  },
})
class Account {
  constructor(
    readonly id: number,
    readonly email: Email,
    readonly tags: string[],
    readonly note = 'none',
  ) {}
}

class Settings {
  @Attr(t.int, { required: true }) size = 10;
  @Attr(Topics) topics!: Topics;
}

async function tolerated(reply: any, json: object) {
  const warnings: string[] = [];
  const mapper = { onWarning: ({ path }) => warnings.push(path.join('.')) };
  const api = replyingWith(JSON.stringify(json), {}, { tolerant: true, mapper });
  return [await api.call(endpoint('GET', '/', { reply })), warnings];
}

test('null for an optional argument leaves it to the parameter’s default', async () => {
  const api = replyingWith('{"id":1,"email":"a@b","tags":[],"note":null}');
  const account = await api.call(endpoint('GET', '/', { reply: Account }));
  expect(account).toStrictEqual(new Account(1, new Email('a@b'), []));
});

describe('under tolerant', () => {
  test('a constructor gets an empty list for null, and undefined for a missing key', async () => {
    expect(await tolerated(Account, { email: null, tags: null })).toEqual([
      new Account(undefined!, undefined!, []),
      ['email', 'tags', 'id'],
    ]);
  });

  test('a constructor may still refuse', async () => {
    const error = await rejectionOf(tolerated(Account, { id: 1, email: 'a', tags: [] }));
    expect(error).toBeInstanceOf(ReplyError);
    expect(error.message).toContain('$.email: an address has an @');
  });

  test('a missing required key is a warning, and a transparent list is empty for null', async () => {
    expect(await tolerated(Settings, { topics: null })).toEqual([
      { size: 10, topics: new Topics([]) },
      ['topics', 'size'],
    ]);
  });
});

test('a body is made by its constructor, from an instance of any class or a plain object', async () => {
  const { api, requests } = await serve(answering(204, ''));
  const send = (type: any, body: object) =>
    api.call(endpoint('PUT', '/', { body: type }), { body });
  const account = new Account(1, new Email('a@b'), ['x']);
  await send(Account, account);
  await send(Account, { email: account.email, tags: ['x'] });
  await send({ email: Email }, account);
  const whole = '{"email":"a@b","tags":["x"],"note":"none"}';
  expect(requests.map(({ body }) => String(body))).toEqual([whole, whole, '{"email":"a@b"}']);
  expect(await rejectionOf(send(Account, { tags: [] }))).toBeInstanceOf(MappingError);
});
