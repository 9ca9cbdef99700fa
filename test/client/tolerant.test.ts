import { IsString, MinLength, ValidateBy } from 'class-validator';
import { Attr, defineClass, Lazy, Mapper, MappingError, t } from 'embody';
import { createClient, endpoint, ReplyError } from 'embody/client';
import { all, rejectionOf, replyingWith, serve } from './server';

const optional = (type) => ({ type, optional: true });
const short = t.refine(String, (text) => text.length < 3, 'a short text');
const placesOf = (issues) => issues.map(({ code, path }) => `${code} at ${path.join('.')}`);

describe.each([true, false])('with compile: %s', (compile) => {
  /** What a call gives for this JSON, and where it has warned. */
  async function read(reply, json, tolerant = true, mapper = {}) {
    const issues: any[] = [];
    const options = {
      tolerant,
      mapper: { compile, onWarning: (issue) => issues.push(issue), ...mapper },
    };
    const api = replyingWith(JSON.stringify(json), {}, options);
    const data = await api.call(endpoint('GET', '/', { reply }));
    return { data, issues, warnings: () => placesOf(issues) };
  }
  const issuesOf = async (reply, json, tolerant = true) =>
    placesOf((await rejectionOf(read(reply, json, tolerant))).issues);

  describe.each([true, false])('with tolerant: %s, null in an optional field', (tolerant) => {
    test('counts as absent, with no warning, unless the field takes null', async () => {
      const Owner = defineClass('Owner', { name: optional(String) });
      const Repo = defineClass('Repo', {
        topics: optional([String]),
        owner: optional(Owner),
        admins: [Owner],
        at: { ...optional(Date), lazy: true },
        code: { ...optional(String), rules: [MinLength(2)] },
        note: { ...optional(String), nullable: true },
        any: optional(t.unknown),
      });
      const nulls = { topics: null, owner: null, at: null, code: null, note: null, any: null };
      const { data, issues } = await read(Repo, { ...nulls, admins: [{ name: null }] }, tolerant);
      expect([Mapper.toJSON(data), issues]).toEqual([{ admins: [{}], note: null, any: null }, []]);
    });

    test('changes no union’s choice where a member takes the null', async () => {
      const A = defineClass('A', { x: optional(String), mood: optional(t.enum(['calm'])) });
      const B = defineClass('B', { x: t.nullable(String), y: optional(String) });
      const classOf = async (json) => (await read(t.union(A, B), json, tolerant)).data.constructor;
      expect([await classOf({ x: null }), await classOf({ mood: null })]).toEqual([B, A]);
    });
  });

  test('a null container is empty, wherever it is', async () => {
    const Repo = defineClass('Repo', {
      list: [String],
      set: t.set(String),
      record: t.record(String),
      map: t.map(t.int, String),
      nested: t.record([String]),
      later: { type: [String], lazy: true },
      preset: { type: [String], default: ['a'] },
    });
    const nulls = { list: null, set: null, record: null, map: null, later: null, preset: null };
    const { data, warnings } = await read(Repo, { ...nulls, nested: { a: null } });
    expect({ ...data }).toEqual({
      ...{ list: [], set: new Set(), record: {}, map: new Map() },
      ...{ nested: { a: [] }, later: [], preset: [] },
    });
    expect(warnings()).toHaveLength(7);
    expect(warnings()).toContain('type at nested.a');
    expect((await read([Repo], null)).data).toEqual([]);
  });

  test('any other null, and a missing key, leave the field unset', async () => {
    const User = defineClass('User', {
      name: { type: String, rules: [MinLength(2)] },
      age: t.int,
      at: { type: Date, lazy: true },
      city: { type: String, name: ['address', 'city'] },
      home: { type: defineClass('Home', { zip: String }), flatten: true },
    });
    const { data, issues, warnings } = await read(User, { name: null, at: null, address: null });
    expect(Mapper.toJSON(data)).toEqual({});
    expect(warnings().sort()).toEqual([
      'missing at address.city',
      'missing at age',
      'missing at zip',
      'type at at',
      'type at name',
    ]);
    expect(issues[0].message).toBe('expected a string, got null');
  });

  test('a null element is left out, and the others keep their paths', async () => {
    const { data, warnings } = await read(t.record([short]), { a: [null, 'long', 'b'] });
    expect([data, warnings()]).toEqual([
      { a: ['long', 'b'] },
      ['type at a.0', 'constraint at a.1'],
    ]);
    expect((await read(t.map(t.int), { a: null, b: 1 })).data).toEqual(new Map([['b', 1]]));
    expect((await read([t.nullable(t.int)], [null])).data).toEqual([null]);
  });

  test('a value that breaks a rule is kept', async () => {
    const isFree = ValidateBy({ name: 'isFree', async: true, validator: { validate: async () => false } }); // prettier-ignore
    const User = defineClass('User', {
      name: { type: String, rules: [MinLength(2)] },
      code: short,
      login: { type: String, rules: [isFree] },
      bio: { type: String, lazy: true, rules: [MinLength(2)] },
    });
    const json = { name: 'a', code: 'long', login: 'ada', bio: 'b' };
    const { data, warnings } = await read(User, json);
    expect({ ...data }).toEqual(json);
    expect(warnings().sort()).toEqual(
      ['bio', 'code', 'login', 'name'].map((key) => `constraint at ${key}`),
    );
  });

  test('a value of the wrong kind is still an error', async () => {
    class Dto {
      @IsString() name!: string;
    }
    const Repo = defineClass('Repo', {
      topics: [String],
      state: t.enum(['open']),
      pair: t.tuple(String, String),
      big: t.refine(t.unknown, (value) => typeof value === 'number'),
      dto: Dto,
    });
    const json = { topics: 'a', state: 'x', pair: ['a', null], big: 'a', dto: { name: 1 } };
    expect(await issuesOf(Repo, json)).toEqual([
      'type at topics',
      'type at state',
      'type at pair.1',
      'constraint at big',
      'constraint at dto.name',
    ]);
    expect(await issuesOf(Repo, null)).toEqual(['type at ']);
    expect(await issuesOf([Repo], { topics: [] })).toEqual(['type at ']);
  });

  describe('a union', () => {
    const Card = defineClass('Card', { pin: t.int });
    const Bank = defineClass('Bank', { iban: String, bic: String, holder: short });
    const Payment = t.union(Card, Bank);

    test.each([
      [{ iban: 'a', bic: 'b', holder: 'c' }, []],
      [{ iban: 'a' }, ['missing at bic', 'missing at holder']],
      [{ iban: 'a', bic: null, holder: 'long' }, ['type at bic', 'constraint at holder']],
    ])('gives %j to the member that reads most of it', async (json, expected) => {
      const { data, warnings } = await read(Payment, json);
      expect([data.constructor, warnings()]).toEqual([Bank, expected]);
      expect((await read(t.union([Card], [Bank]), [json])).data[0]).toBeInstanceOf(Bank);
    });

    test('does not hide a wrong kind in a member that lacks the key', async () => {
      expect(await rejectionOf(read(Payment, { pin: 'x' }))).toBeInstanceOf(ReplyError);
    });

    test('does not lose a kept value to a smaller member', async () => {
      const Named = defineClass('Named', { pin: t.int, name: short });
      const { data } = await read(t.union(Card, Named), { pin: 1, name: 'long' });
      expect([data.constructor, data.name]).toEqual([Named, 'long']);
    });
  });

  test('a coercion is chosen by what strictly fits it', async () => {
    const Old = defineClass('Old', { title: String });
    const New = defineClass('New', { name: String });
    const Either = t.coerce(New, Old, ({ title }) => ({ name: title }));
    const { data, issues } = await read([Either], [{ title: 'a' }, { name: 'b' }]);
    expect([data.map(({ name }) => name), issues]).toEqual([['a', 'b'], []]);
  });

  test.each([{}, { lossless: true }])('what it gave is strict from then on: %j', async (mapper) => {
    class Task {
      @Attr(String) title!: string;
      @Attr(short) code!: string;
      @Lazy @Attr([String]) tags!: string[];
    }
    const { data } = await read(Task, { title: null, code: 'long', tags: [] }, true, mapper);
    expect(() => Mapper.patch(data, { code: 'longer' })).toThrow(MappingError);
    expect(() => Mapper.patch(data, { tags: [null] })).toThrow(MappingError);
    expect(() => Object.assign(data, { tags: null }).tags).toThrow(MappingError);

    const { api, requests } = await serve(undefined, { tolerant: true, mapper });
    const put = (body) => rejectionOf(api.call(endpoint('PUT', '/', { body: Task }), { body }));
    data.tags = [];
    expect(placesOf((await put(data)).issues)).toEqual(['missing at body.title']);
    data.title = 'Tea';
    expect(placesOf((await put(data)).issues)).toEqual(['constraint at body.code']);
    expect(placesOf((await put({ code: 'a', tags: null })).issues)).toHaveLength(2);
    expect(requests).toEqual([]);
  });
});

describe('an error says so if tolerant would have helped', () => {
  const Repo = defineClass('Repo', { topics: [String], name: String });

  test.each([
    ['json', (json) => json],
    ['lines', (json) => `${json}\n`],
    ['events', (json) => `data: ${json}\n\n`],
  ] as const)('in %s', async (format, write) => {
    async function read(json, options = {}) {
      const api = replyingWith(write(JSON.stringify(json)), {}, options);
      const data = await api.call(endpoint('GET', '/', { reply: { format, type: Repo } }));
      return format === 'json' ? [data] : all(data);
    }
    const { message, body } = await rejectionOf(read({ topics: null }));
    expect([message, body]).toEqual([expect.stringMatching(/tolerant: true$/), { topics: null }]);
    expect(message).not.toContain('Coerce');
    expect((await rejectionOf(read({ topics: null, name: 1 }))).message).not.toContain('tolerant');
    const tolerant = { tolerant: true, mapper: { onWarning() {} } };
    expect(await read({ topics: null }, tolerant)).toEqual([{ topics: [] }]);
  });
});

test('a warning holds no credential, and an error’s body is not made to fit', async () => {
  const messages: string[] = [];
  const options = {
    tolerant: true,
    auth: { bearer: 'hunter2' },
    mapper: { onWarning: ({ message }) => messages.push(message) },
  };
  const get = endpoint('GET', '/', {
    reply: [short],
    errors: { 404: defineClass('Problem', { detail: String }) },
  });
  await replyingWith('["hunter2"]', {}, options).call(get);
  const { body } = await rejectionOf(replyingWith('{"a":1}', { status: 404 }, options).call(get));
  expect([messages, body]).toEqual([['expected a short text, got "***"'], { a: 1 }]);
});

test('a warning that goes to the console names its call', async () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  const api = createClient({
    baseUrl: 'https://example.com',
    fetch: async () => Response.json({ name: null }),
    tolerant: true,
  });
  await api.call(endpoint('GET', '/repo', { reply: defineClass('Repo', { name: String }) }));
  const { calls } = warn.mock;
  warn.mockRestore();
  expect(calls).toEqual([[expect.stringMatching(/^GET \S*\/repo: \$\.name: expected a string/)]]);
});
