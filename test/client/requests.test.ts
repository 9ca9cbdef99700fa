import { MinLength } from 'class-validator';
import {
  Attr,
  defineClass,
  DefinitionError,
  Mapper,
  MappingError,
  Model,
  PartialType,
  t,
} from 'embody';
import { createClient, endpoint } from 'embody/client';
import { rejectionOf, serve } from './server';

@Model({ naming: 'snake_case' })
class Note {
  @Attr(String, { rules: [MinLength(2)] }) mainText!: string;
  @Attr(t.bigint({ wire: 'number' }), { optional: true }) ownerId?: bigint;
  @Attr(String, { output: false, optional: true }) secret?: string;
}

/** The request that a call makes. */
async function requestOf(described, given, options = {}) {
  const { api, requests } = await serve(undefined, options);
  await api.call(described, given);
  return requests[0];
}

async function issuesOf(described, given): Promise<string[]> {
  const { api, requests } = await serve();
  const error = await rejectionOf(api.call(described, given));
  expect([error instanceof MappingError, requests]).toEqual([true, []]);
  expect(error.message).toContain(`${described.method} ${described.path} was not sent`);
  return error.issues.map(({ code, path }) => `${code} at ${path.join('.')}`);
}

const VALUES = { text: 'a b', list: ['a', 'b,c'], object: { r: 1, g: 'x' } };

describe('styles', () => {
  test.each([
    [{}, ['a%20b', 'a,b%2Cc', 'r,1,g,x']],
    [{ explode: true }, ['a%20b', 'a,b%2Cc', 'r=1,g=x']],
    [{ style: 'label' }, ['.a%20b', '.a,b%2Cc', '.r,1,g,x']],
    [{ style: 'label', explode: true }, ['.a%20b', '.a.b%2Cc', '.r=1.g=x']],
    [{ style: 'matrix' }, [';p=a%20b', ';p=a,b%2Cc', ';p=r,1,g,x']],
    [{ style: 'matrix', explode: true }, [';p=a%20b', ';p=a;p=b%2Cc', ';r=1;g=x']],
  ] as const)('in a path: %j', async (style, expected) => {
    const get = endpoint('GET', '/{p}', { path: { p: t.unknown }, styles: { path: { p: style } } });
    for (const [at, p] of Object.values(VALUES).entries())
      expect((await requestOf(get, { path: { p } })).url).toBe(`/${expected[at]}`);
  });

  test.each([
    [{}, ['p=a%20b', 'p=a&p=b%2Cc', 'r=1&g=x']],
    [{ explode: false }, ['p=a%20b', 'p=a,b%2Cc', 'p=r,1,g,x']],
    [{ style: 'spaceDelimited' }, ['p=a%20b', 'p=a%20b%2Cc', 'p=r%201%20g%20x']],
    [{ style: 'pipeDelimited' }, ['p=a%20b', 'p=a%7Cb%2Cc', 'p=r%7C1%7Cg%7Cx']],
    [{ style: 'deepObject' }, ['p=a%20b', 'p%5B0%5D=a&p%5B1%5D=b%2Cc', 'p%5Br%5D=1&p%5Bg%5D=x']],
    [{ allowReserved: true }, ['p=a%20b', 'p=a&p=b,c', 'r=1&g=x']],
    [
      { style: 'json' },
      Object.values(VALUES).map((value) => `p=${encodeURIComponent(JSON.stringify(value))}`),
    ],
  ] as const)('in a query: %j', async (style, expected) => {
    const get = endpoint('GET', '/', { query: { p: t.unknown }, styles: { query: { p: style } } });
    for (const [at, p] of Object.values(VALUES).entries())
      expect((await requestOf(get, { query: { p } })).url).toBe(`/?${expected[at]}`);
  });

  test('in headers and cookies', async () => {
    const get = endpoint('GET', '/', {
      headers: { ids: { type: [t.int], name: 'X-Ids' } },
      cookies: { a: String, b: t.int },
    });
    const { headers } = await requestOf(get, {
      headers: { ids: [1, 2] },
      cookies: { a: 'x; y=z', b: 1 },
    });
    expect(headers).toMatchObject({ 'x-ids': '1,2', cookie: 'a=x%3B%20y%3Dz; b=1' });
  });
});

describe('text stays text', () => {
  const get = endpoint('GET', '/files/{name}/raw?v=1', {
    query: { q: { type: String, optional: true } },
  });

  test('in a path and a query, after those of the base', async () => {
    const { baseUrl, requests } = await serve();
    const api = createClient({ baseUrl: `${baseUrl}/v1/?key=k` });
    await api.call(get, { path: { name: 'a/b?c#d%2e\\' }, query: { q: 'a&b=c#+' } });
    expect(requests[0].url).toBe('/v1/files/a%2Fb%3Fc%23d%252e%5C/raw?key=k&v=1&q=a%26b%3Dc%23%2B');
  });

  test.each(['..', '.', '', '\ud800'])('%j is no segment', async (name) => {
    expect(await issuesOf(get, { path: { name } })).toEqual(['constraint at path.name']);
  });

  test('nor do two parameters make one together', async () => {
    expect(await issuesOf(endpoint('GET', '/{a}{b}'), { path: { a: '.', b: '.' } })).toEqual([
      'constraint at path.b',
    ]);
  });

  test.each(['a\r\nX-Admin: 1', 'a\nb', '\0', '€'])('%j is no header', async (value) => {
    expect(await issuesOf(endpoint('GET', '/'), { headers: { 'x-a': value } })).toEqual([
      'constraint at headers.x-a',
    ]);
  });

  test('an element cannot hold its list’s delimiter', async () => {
    const styles = { query: { p: { style: 'pipeDelimited' } } } as const;
    const piped = endpoint('GET', '/', { query: { p: [String] }, styles });
    expect(await issuesOf(piped, { query: { p: ['a|b'] } })).toEqual(['constraint at query.p']);
  });
});

describe('a request is checked first', () => {
  const post = endpoint('POST', '/notes/{id}', {
    path: { id: t.int },
    query: { page: t.int },
    body: Note,
  });
  const good = { path: { id: 1 }, query: { page: 1 } };

  test('with all its issues together', async () => {
    expect(
      await issuesOf(post, { path: { id: 'a' }, body: { mainText: 'a' }, querry: {} }),
    ).toEqual([
      'constraint at querry',
      'type at path.id',
      'missing at query.page',
      'constraint at body.mainText',
    ]);
  });

  test('a key that no field takes is not dropped', async () => {
    expect(await issuesOf(post, { ...good, body: { mainText: 'ab', owner_id: 1 } })).toEqual([
      'unknown_key at body.owner_id',
    ]);
    expect(await issuesOf(endpoint('GET', '/'), { query: { a: 1 }, body: {} })).toEqual([
      'constraint at query',
      'constraint at body',
    ]);
  });

  test('an instance that was changed after its rules ran', async () => {
    const body = Object.assign(Mapper.create(Note, { mainText: 'ab' }), { mainText: 'a' });
    expect(await issuesOf(post, { ...good, body })).toEqual(['constraint at body.main_text']);
  });
});

describe('an instance that was edited is checked as a plain body is', () => {
  @Model({
    after(self: Span, fail) {
      if (self.from > self.to) fail('to', 'it ends before it starts');
      self.checks++;
      self.labels.push('checked');
      Object.freeze(self.labels);
    },
  })
  class Span {
    @Attr(t.int) from!: number;
    @Attr(t.int) to!: number;
    @Attr(t.int, { readonly: true }) checks = 0;
    @Attr([String]) labels: string[] = [];
    @Attr(String, { rules: [MinLength(2)] }) title = 'none';
  }
  class Trip {
    @Attr([Span]) spans!: Span[];
  }
  class Box {
    constructor(readonly span: Span) {}
  }
  const boxed = t.codec(Span, {
    is: (value) => value instanceof Box,
    inflate: (span) => new Box(span),
    deflate: (box) => box.span,
  });
  const edited = (changes = {}) => Object.assign(Mapper.create(Span, { from: 1, to: 2 }), changes);

  test.each<[string, any, (span: Span) => unknown]>([
    ['body', Span, (span) => span],
    ['body.spans.0', Trip, (span) => ({ spans: [span] })],
    ['body.spans.0', Trip, (span) => Mapper.create(Trip, { spans: [span] })],
    ['body.a', t.map(Span), (span) => new Map([['a', span]])],
    ['body.box', { box: boxed }, (span) => ({ box: new Box(span) })],
  ])('at %s', async (path, type, around) => {
    const post = endpoint('POST', '/', { body: type });
    const issuesFor = (changes) => issuesOf(post, { body: around(edited(changes)) });
    expect(await issuesFor({ from: 3 })).toEqual([`constraint at ${path}.to`]);
    expect(await issuesFor({ title: 'a' })).toEqual([`constraint at ${path}.title`]);
    expect(await issuesFor({ labels: 7 })).toEqual([`type at ${path}.labels`]);
  });

  test('as parameters too', async () => {
    const get = endpoint('GET', '/', { query: Span });
    expect(await issuesOf(get, { query: edited({ from: 3 }) })).toEqual(['constraint at query.to']);
  });

  test('under groups that only fields name', async () => {
    const { api } = await serve(undefined, { mapper: { groups: ['admin'] } });
    const call = api.call(endpoint('POST', '/', { body: Span }), { body: edited({ title: 'a' }) });
    await expect(call).rejects.toThrow('$.body.title');
  });

  test('after changes neither the instance nor what is sent, and runs once for a plain body', async () => {
    const post = endpoint('POST', '/', { body: Span });
    const span = edited();
    const sent = { from: 1, to: 2, checks: 1, labels: ['checked'], title: 'none' };
    for (const body of [span, { from: 1, to: 2 }])
      expect(JSON.parse((await requestOf(post, { body })).body.toString())).toEqual(sent);
    expect(Mapper.toJSON(span)).toEqual(sent);
  });
});

describe('bodies', () => {
  const bodyOf = async (body, given) => {
    const request = await requestOf(endpoint('POST', '/', { body }), { body: given });
    return [request.headers['content-type'], request.body.toString()];
  };

  test('JSON has exact numbers and nothing hidden', async () => {
    const note = { mainText: 'ab', ownerId: 2n ** 63n, secret: 's' };
    const expected = ['application/json', '{"main_text":"ab","owner_id":9223372036854775808}'];
    expect(await bodyOf(Note, note)).toEqual(expected);
    expect(await bodyOf(Note, Mapper.create(Note, note))).toEqual(expected);
  });

  test('a form, text, bytes, and none', async () => {
    expect(
      await bodyOf({ format: 'form', type: { notes: [Note] } }, { notes: [{ mainText: 'a+b' }] }),
    ).toEqual(['application/x-www-form-urlencoded', 'notes%5B0%5D%5Bmain_text%5D=a%2Bb']);
    expect(await bodyOf({ format: 'text', mediaType: 'text/csv' }, 'a,b')).toEqual([
      'text/csv',
      'a,b',
    ]);
    expect(await bodyOf(Blob, new Blob(['png'], { type: 'image/png' }))).toEqual([
      'image/png',
      'png',
    ]);
    expect(await bodyOf(Uint8Array, Uint8Array.of(65))).toEqual(['application/octet-stream', 'A']);
    expect(await bodyOf({ format: 'json', type: Note, optional: true }, undefined)).toEqual([
      undefined,
      '',
    ]);
  });

  test('one that holds a file is multipart, whatever type the client’s headers have', async () => {
    const upload = endpoint('POST', '/', {
      body: { files: [Blob], note: Note },
      styles: { body: { note: { style: 'json' } } },
    });
    const body = { files: [new File(['x'], 'a.txt')], note: { mainText: 'ab' } };
    const request = await requestOf(
      upload,
      { body },
      { headers: { 'Content-Type': 'application/json' } },
    );
    const form: any = await new Response(request.body, {
      headers: request.headers as any,
    }).formData();
    expect([form.get('files').name, await form.get('files').text(), form.get('note')]).toEqual([
      'a.txt',
      'x',
      '{"main_text":"ab"}',
    ]);
  });

  test('changes are a merge patch', async () => {
    const request = await requestOf(endpoint('PATCH', '/'), {
      changes: { owner_id: 2n ** 63n, a: null },
    });
    expect([request.headers['content-type'], request.body.toString()]).toEqual([
      'application/merge-patch+json',
      '{"owner_id":9223372036854775808,"a":null}',
    ]);
  });
});

test('a mapper’s naming holds for the query, and not for the path or the headers', async () => {
  const get = endpoint('GET', '/{taskId}', {
    path: { taskId: { type: t.int, default: 1 } },
    query: { pageSize: t.int },
    headers: { ifMatch: String },
  });
  const mapper = { naming: 'snake_case', omitDefaults: true };
  const request = await requestOf(
    get,
    { query: { pageSize: 2 }, headers: { ifMatch: 'a' } },
    { mapper },
  );
  expect([request.url, request.headers.ifmatch]).toEqual(['/1?page_size=2', 'a']);
});

test.each<[any, string]>([
  [endpoint('GET', '/', { body: Note }), 'fetch sends no body with GET'],
  [endpoint('GET', '/', { replies: Note } as any), 'there is no option "replies"'],
  [endpoint('GET', '/', { reply: { id: t.int } as any }), '"id" is no status'],
  [
    endpoint('GET', '/{a}', { path: { b: { type: String, optional: true } } }),
    'its path has no field "a"',
  ],
  ['/tasks', 'it needs an endpoint'],
])('a mistake in an endpoint is a DefinitionError: %#', async (described, message) => {
  const error = await rejectionOf((await serve()).api.call(described));
  expect([error instanceof DefinitionError, error.message]).toEqual([
    true,
    expect.stringContaining(message),
  ]);
});

test('a parameter that is null is left out', async () => {
  const query = { cursor: t.nullable(String), text: String };
  const request = await requestOf(endpoint('GET', '/', { query }), {
    query: { cursor: null, text: '' },
  });
  expect(request.url).toBe('/?text=');
});

test('changes must have the keys of the endpoint’s body', async () => {
  const changes = { main_text: 'ab', mainText: 'ab' };
  expect(await issuesOf(endpoint('PATCH', '/', { body: Note }), { changes })).toEqual([
    'unknown_key at changes.mainText',
  ]);
  expect(await issuesOf(endpoint('PATCH', '/', { body: [Note] }), { changes })).toEqual([
    'constraint at changes',
  ]);
});

test('a field of the path needs a place in it', async () => {
  const call = requestOf(endpoint('GET', '/:id', { path: { id: t.int } }), { path: { id: 1 } });
  await expect(call).rejects.toThrow('its path has no place for "id"');
});

test('a credential’s function may give null', async () => {
  const request = await requestOf(endpoint('GET', '/'), {}, { auth: { bearer: () => null } });
  expect(request.headers.authorization).toBeUndefined();
});

test('a PartialType body has only what it was given', async () => {
  const Profile = defineClass('Profile', {
    bio: String,
    theme: { type: String, default: 'light' },
  });
  const Update = PartialType(defineClass('User', { p: Profile }));
  const patch = endpoint('PATCH', '/me', { body: Update });
  const plain = { p: { bio: 'x' } };
  const edited = Mapper.fromJSON(Update, plain);
  edited.p!.theme = 'dark';
  const bodies = [
    plain,
    Mapper.fromJSON(Update, plain),
    { p: { bio: 'x', theme: 'light' } },
    edited,
  ];
  const sent = await Promise.all(bodies.map((body) => requestOf(patch, { body })));
  expect(sent.map(({ body }) => JSON.parse(String(body)).p)).toEqual([
    { bio: 'x' },
    { bio: 'x' },
    { bio: 'x', theme: 'light' },
    { bio: 'x', theme: 'dark' },
  ]);
});
